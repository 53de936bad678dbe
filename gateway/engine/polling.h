/* When each of a display's operations is next read. It keeps times, and calls nothing. */
#pragma once

#include "base/instant.h"
#include "gateway/config/config.h"

/* Reads are kept in four kinds, so that many of one kind cannot hide those of another. */
enum {
    READ_IS_URGENT = 1,
    READ_IS_STATUS = 2,
    READ_KINDS = 4
};

struct poll_state {
    int64_t due;
    int64_t read_at;
    uint8_t retries;  /* reads in a row that decided nothing */
    uint8_t failures; /* useless polls in a row; each doubles the interval */
    bool is_wanted;   /* it has an exposed setting */
    bool is_kept;     /* it has a setting that `keep` names, so it is polled as status */
    bool is_urgent;
    bool was_tried;
};

/* Only this module changes it. */
struct polling {
    const struct display_config *config;
    struct poll_state *states; /* by operation index */
    bool is_on_demand;         /* only urgent reads are made */
    bool is_in_standby;        /* only power and sensors are polled */

    /* Looking through every operation of every display for each transaction would be most of the
     * gateway's work, so the answer of polling_first is kept until a time changes. */
    bool is_first_known;
    const struct operation *first[READ_KINDS];
};

void polling_init(struct polling *polling, const struct display_config *config, bool is_on_demand,
                  int64_t now);
void polling_release(struct polling *polling);
void polling_reconfigure(struct polling *polling, const struct display_config *config, int64_t now);
void polling_set_standby(struct polling *polling, bool is_in_standby);

const struct poll_state *polling_state(const struct polling *polling,
                                       const struct operation *operation);
int64_t polling_interval(const struct polling *polling, const struct operation *operation);

/* Whether it is read at its interval at present. */
bool polling_includes(const struct polling *polling, const struct operation *operation);

/* Whether it is a read of status, unless the display keeps refusing or ignoring it. */
bool polling_is_status(const struct polling *polling, const struct operation *operation);

/* The read of this kind that falls due first; or NULL. */
const struct operation *polling_first(struct polling *polling, unsigned kind);

/* When the first read of any kind falls due. */
int64_t polling_next_due(struct polling *polling);

/* Has everything read again: status, then sensors, then the rest. */
void polling_restart(struct polling *polling, int64_t now);

/* Each has the operation read by `time`: as a poll, or ahead of the polls. */
void polling_advance(struct polling *polling, const struct operation *operation, int64_t time);
void polling_hasten(struct polling *polling, const struct operation *operation, int64_t time);

/* For after a command whose effect nobody knows. */
void polling_advance_status(struct polling *polling, int64_t time);

/* Each ends a read, and sets the time of the next. */
void polling_schedule(struct polling *polling, const struct operation *operation, int64_t due);
void polling_succeeded(struct polling *polling, const struct operation *operation, int64_t now);

/* Ends a read that brought nothing. Unless someone asked for it, the next comes ever later. */
void polling_back_off(struct polling *polling, const struct operation *operation, int64_t now);

/* Notes that the read brought data. */
void polling_mark_read(struct polling *polling, const struct operation *operation, int64_t now);

/* Has the read made again at `due`. Returns false if it has had its `tries` in a row. */
bool polling_retry(struct polling *polling, const struct operation *operation, unsigned tries,
                   int64_t due);
