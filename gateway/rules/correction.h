/* Paces the corrections of one value, so that the gateway never fights a display or wears out its
 * memory. It keeps counts and times, and calls nothing. */
#pragma once

#include <stdbool.h>

#include "base/instant.h"

/* Start with correction_restart. Only this module changes it. */
struct correction {
    int64_t next_try;
    int64_t tried_at;
    int64_t right_since; /* NEVER while the value is wrong */
    unsigned failures;   /* tries in a row that the display did not take */
    unsigned undone;     /* corrections in a row that lasted less than a minute */
    bool is_on_trial;    /* one was made, and has not been seen undone */
};

void correction_restart(struct correction *correction);

/* The display was away, which explains its failures. It gets a try at once, unless it was fighting.
 */
void correction_excuse(struct correction *correction);

/* Whether the last try may itself have made the display fall silent or start again. That must not
 * earn it a fresh start, or it would be written to for ever. */
bool correction_is_recent(const struct correction *correction, int64_t now);

/* Each may be called again and again while the value stays so. */
void correction_take_right(struct correction *correction, int64_t now);
void correction_take_wrong(struct correction *correction, int64_t now);

void correction_take_success(struct correction *correction, int64_t now);

/* The next try comes ever later, but after `longest_wait` at most. */
void correction_take_failure(struct correction *correction, int64_t longest_wait, int64_t now);

/* Whether the value is wrong, and is now tried only once an hour. */
bool correction_is_losing(const struct correction *correction);
