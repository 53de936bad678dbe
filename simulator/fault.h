/* The ways in which a display or a line can misbehave, and the words that switch them. */
#pragma once

#include "base/error.h"
#include "codecs/profile.h"
#include "simulator/random.h"

enum fault_kind {
    FAULT_NOISE,
    FAULT_FALSE_HEADER,
    FAULT_TAIL,
    FAULT_SPLIT,
    FAULT_JOIN,
    FAULT_CUT,
    FAULT_CORRUPT,
    FAULT_NEIGHBOUR,
    FAULT_EARLY_ACK,
    FAULT_UNASKED,
    FAULT_LATE,
    FAULT_LOSE,
    FAULT_SLOW,
    FAULT_IGNORE,
    FAULT_REFUSE,
    FAULT_FOREIGN,
    FAULT_DIRTY_TEXT,
    FAULT_SHORT,
    FAULT_LOOSE,
    FAULT_TWIN,

    FAULT_SLOW_INPUT,
    FAULT_GARBLE_INPUT,
    FAULT_PER_INPUT,
    FAULT_MUTE_ZERO,
    FAULT_SHORT_COUNT,
    FAULT_DOZE,
    FAULT_REFUSE_STANDBY,
    FAULT_IGNORE_STANDBY,
    FAULT_SILENT_WAKE,
    FAULT_REFUSE_REPEAT,
    FAULT_OFF_WAKES,
    FAULT_READ_WAKES,
    FAULT_TERSE_STANDBY,
    FAULT_SILENT_STANDBY,
    FAULT_DEAF_STANDBY,
    FAULT_DEEP_STANDBY,
    FAULT_POWER_READ_STANDBY,
    FAULT_ONLY_STATUS,
    FAULT_BUSY,
    FAULT_BOOT,
    FAULT_WARM_UP,
    FAULT_COOL_DOWN,
    FAULT_MAINS_OFF,

    FAULT_ECHO,
    FAULT_FLOOD,
    FAULT_IDLE_DROP,
    FAULT_HANG_UP,
    FAULT_HALF_OPEN,
    FAULT_NEWEST_ONLY,
    FAULT_POWER_NOISE,
    FAULT_POWER_DROP,
    FAULT_UNPLUGGED,
    FAULT_STRICT_BAUD,
    FAULT_ERRA_REPLY,

    FAULT_COUNT,
};

enum fault_scope {
    SCOPE_REPLY, /* strikes single exchanges, and can be narrowed to some of them */
    SCOPE_DISPLAY,
    SCOPE_LINE,
};

struct fault_type {
    const char *name;
    enum fault_scope scope;
    int64_t usual_duration; /* nanoseconds; 0 if it takes none */
    const char *help;
};

extern const struct fault_type fault_types[FAULT_COUNT];

/* Zeroed, it is off. */
struct fault {
    bool is_on;
    unsigned percent;
    unsigned remaining;            /* how often it still strikes; 0 for no limit */
    int64_t duration;              /* nanoseconds */
    const struct setting *setting; /* only exchanges that carry this; or NULL */
};

/* What a person asked for. */
struct fault_choice {
    enum fault_kind kind; /* FAULT_COUNT ends them all */
    struct fault fault;
    const char *setting_name; /* borrowed from the text; or NULL */
};

/* Parses words such as "late 800ms 10% volume", "noise off" or "none", and changes `text`.
 * "=" and ":" part words as spaces do. */
bool fault_parse(char *text, struct fault_choice *choice, struct error *error);

/* Whether it strikes an exchange for `operation`, which may be NULL. That counts as one time. */
bool fault_strikes(struct fault *fault, const struct operation *operation, struct random *random);
