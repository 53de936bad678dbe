/* Works out a display's `problem`, and the sentence that names its cause. */
#pragma once

#include "gateway/engine/display.h"

#define DETAIL_ALL_IS_WELL "Nothing is wrong."

enum start_state {
    START_SETTLED,
    START_AWAITED, /* an ON succeeded, and the display has yet to report that it is on */
    START_FAILED,
};

/* What a diagnosis must remember. Start with symptoms_init. Only this module changes it. */
struct symptoms {
    enum start_state start;
    bool was_on_refused;    /* with START_FAILED */
    int64_t signal_lost_at; /* NEVER unless it is on and has no signal */
};

struct diagnosis {
    enum problem problem;
    char detail[STATE_SIZE];
};

void symptoms_init(struct symptoms *symptoms);

/* Pass on the result of each power command, whoever sent it. */
void symptoms_take_power_result(struct symptoms *symptoms, const struct result *result);

/* Follows the display. Returns when to call it again even if the display reports nothing. */
int64_t symptoms_run(struct symptoms *symptoms, const struct display *display, int64_t now);

/* Whether a change of the setting may change the diagnosis, apart from those of the status. */
bool diagnosis_depends_on(const struct setting *setting);

/* `drift` is a sentence that says how hours or keep fail, or "" if they do not. */
struct diagnosis diagnosis_make(const struct symptoms *symptoms, const struct display *display,
                                const char *drift, int64_t now);
