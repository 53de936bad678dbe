/* A display's power as one state machine. docs/architecture.md has the diagram. It is told events,
 * and calls nothing. */
#pragma once

#include <stdbool.h>

#include "base/instant.h"

/* How long an acknowledged change of power may take to show in a read. */
#define POWER_SETTLE_TIME (10 * SECOND)

enum power_state {
    POWER_UNKNOWN,
    POWER_OFF,
    POWER_WAKING,     /* ON was sent, and not acknowledged */
    POWER_BOOTING,    /* it took the ON, and has not said since that it is on */
    POWER_WARMING,    /* a projector says that it is on, and takes no commands yet */
    POWER_JUST_ON,    /* it says that it is on, but some displays only then fall silent to boot */
    POWER_RECHECKING, /* ON was sent to a display that was last seen on */
    POWER_ON,
    POWER_STOPPING,   /* it took the OFF, and has not said since that it is off */
    POWER_RESTARTING, /* it took a restart, and may answer for a while yet */
};

enum power_event {
    POWER_SENT_ON, /* the first try of a command */
    POWER_TOOK_ON,
    POWER_REFUSED_ON,
    POWER_TOOK_OFF,
    POWER_TOOK_RESTART,
    POWER_REPORTED_ON,
    POWER_REPORTED_WARMING,
    POWER_REPORTED_OFF,
    POWER_REPORTED_NOTHING, /* it refused the read, or sent a value that the profile lacks */
    POWER_ANSWERED,         /* any request */
    POWER_FELL_SILENT,
    POWER_WENT_OFFLINE,
    POWER_ASSUMED_OFF, /* as the broker remembers it */
    POWER_DOUBTED,     /* something shows that its silence is not that of standby */
    POWER_TIME_UP,
};

/* Start with it zeroed. Only this module changes it. */
struct power {
    int64_t boot_window;
    enum power_state state;
    int64_t entered_at;
    int64_t woken_at;  /* when it last left POWER_WAKING */
    int64_t deadline;  /* of a passing state */
    bool was_off;      /* as last reported or acknowledged */
    bool is_listening; /* it has reported its power since the last ON or silence */
};

/* For how long a start is awaited. */
void power_set_boot_window(struct power *power, int64_t boot_window);

void power_handle(struct power *power, enum power_event event, int64_t now);

/* When POWER_TIME_UP is due; NEVER in a lasting state. */
int64_t power_deadline(const struct power *power);

/* For an ON that has just succeeded: when the start that it belongs to first showed, or LONG_AGO if
 * the display was on already. */
int64_t power_woken_at(const struct power *power);

bool power_is_on(const struct power *power);
bool power_is_off(const struct power *power);

/* Whether it is on its way up: it is asked gently, silence is no fault, and commands wait. */
bool power_is_starting(const struct power *power);

/* Whether its reports of power lag behind a change that it acknowledged. */
bool power_is_pending(const struct power *power);

/* Whether it keeps saying that it is off although it was switched on. */
bool power_denies_on(const struct power *power);

/* Whether an OFF could be lost in the display's boot, and must wait. */
bool power_defers_off(const struct power *power, int64_t now);
