/* Takes a display offline and online again, and tells the user why. `liveness` keeps the counts. */
#pragma once

#include "gateway/engine/display.h"
#include "gateway/engine/queue.h"

enum offline_cause {
    OFFLINE_IN_STANDBY,
    OFFLINE_PORT_CLOSED,
    OFFLINE_UNANSWERED,
    OFFLINE_TOO_SLOW,
};

/* What the user has been told. Start with it zeroed. Only this module changes it. */
struct explanation {
    char *offline_reason; /* NULL unless the display is offline */
    enum offline_cause cause;
    unsigned advised_timeout; /* the longest so far, in seconds */
};

void availability_release(struct explanation *explanation);

/* Takes it offline if that is due. Returns when it will be, unless it answers. */
int64_t availability_check(struct display *display, int64_t now);

/* Any reply brings it online, also a refusal. */
void availability_take_answer(struct display *display, bool is_about_power, int64_t now);

/* Call it before the display takes up `config`. */
void availability_reconfigure(struct display *display, const struct display_config *config);

/* Once its replies have proved to come late, logs which `timeout` would do. */
void availability_advise_timeout(struct display *display);

/* Ends a job that the display did not answer or could not be sent, and says why in its result. */
void availability_fail_job(struct display *display, struct job *job);

/* Whether nothing says why the display cannot be reached, so that it may be in standby. */
bool availability_is_only_silent(const struct display *display);
