/* A profile: everything about one model family, as loaded from YAML. The catalog owns it, and it
 * does not change. Every profile has a readable switch named "power". */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "codecs/framing.h"
#include "codecs/vocabulary.h"
#include "codecs/wire.h"

/* The longest setting name or label, with its NUL. */
#define NAME_SIZE 64

#define OPERATION_SETTINGS_MAX 16

/* The step of a number that takes every whole value. */
#define STEP_WHOLE 1000

/* In milliseconds, for a profile and a configuration alike. */
#define DISPLAY_TIMEOUT_MAX 60000
#define DISPLAY_GAP_MAX 10000

enum setting_kind {
    KIND_SWITCH,
    KIND_NUMBER,
    KIND_SELECT,
    KIND_SENSOR,
    KIND_BINARY,
    KIND_TIME,
    KIND_DAYS,
    KIND_TEXT,
    KIND_BUTTON,
    KIND_KEY,
};

/* In the order in which a display is first read. */
enum poll_class {
    POLL_STATUS,
    POLL_SENSORS,
    POLL_IDENTITY, /* once each time the display comes online */
    POLL_SETTINGS,
    POLL_NEVER, /* cannot be read */
};

struct field;  /* where a setting stands in its operation's data, and how it is coded */
struct layout; /* an operation's codes, selectors and fixed bytes */

enum effect_on_power {
    EFFECT_POWER_NONE,
    EFFECT_POWER_OFF,
    EFFECT_POWER_RESTART,
};

/* What writing a setting does beyond changing it. */
struct effect {
    bool is_barrier;     /* later writes wait until a read confirms it */
    int64_t settle_time; /* milliseconds from its acknowledgement until it must show */
    enum effect_on_power power;
    int64_t pause;          /* milliseconds for which the display is then left alone */
    int64_t pause_after_on; /* for power: the same, after an ON that woke it */
    int64_t timeout; /* milliseconds that the acknowledgement may take, if longer than usual */
    int64_t timeout_of_on;  /* for power: the same, for ON */
    bool checks_before_off; /* for power: OFF is written only if a read has just said ON */
    bool is_void_when_off;  /* the other way round: what switching off does to the setting */
    bool is_zero_when_muted;
    bool is_off_while_writing;         /* a write of its frame goes first with this switch OFF */
    const char *standby_value;         /* what it must be set to before standby; or NULL */
    const char *network_standby_value; /* the same, if it is reached on its own TCP port */

    const char *const *patterns; /* of the names that it invalidates */
    size_t pattern_count;
    const bool *dependents; /* by setting index; NULL if there are none */
};

struct setting {
    const char *name;
    size_t index; /* in the profile's settings */
    enum setting_kind kind;
    const struct operation *operation;
    const struct metadata *metadata; /* never NULL */
    bool is_readable;
    bool is_writable;

    bool is_numeric; /* a number, or a sensor that measures */
    int64_t minimum;
    int64_t maximum;
    int64_t step;   /* between its values, in thousandths; they start from the minimum */
    int64_t stride; /* of UP and DOWN, where the display would round a single step away; or 0 */

    /* The options of a select or a sensor, or the names of keys, in the order to show them. */
    const char *const *labels;
    size_t label_count;

    bool is_read_scaled;         /* it is read on another scale than it is written */
    bool is_reset;               /* it exists only with `allow_reset` */
    bool is_clock;               /* a date or time that runs on by itself */
    const struct setting *syncs; /* for a button: the clock that it sets to the local time */

    struct effect effect;
    const struct field *field;
};

/* One read or write in the protocol. No two operations of a profile send the same read. */
struct operation {
    size_t index; /* in the profile's operations */
    const struct profile *profile;
    enum poll_class poll;
    const struct setting *settings; /* a run of the profile's settings */
    size_t setting_count;

    /* A write carries more than the one setting, so the rest must be read first. */
    bool is_shared;

    /* Unless NULL: it may be written only while this setting has this value. */
    const struct setting *required_setting;
    const char *required_value;

    /* Unless NULL: a write also gives this setting this value, and what was written holds only as
     * long as it has it. */
    const struct setting *also_set_setting;
    const char *also_set_value;

    const struct layout *layout;
};

/* The reads with which a display lists its own inputs. */
struct input_list {
    const uint32_t *codes; /* to be tried in turn; there may be none */
    size_t code_count;
    bool has_names;
    uint32_t name_code;
};

struct profile {
    const char *id;
    const char *name; /* the family as people call it, such as "PD-Q" */
    const char *manufacturer;
    const char *const *models; /* names on the label; may hold "*" and "#" */
    size_t model_count;
    bool has_built_in_id; /* it is built in, or a user's file that adjusts or replaces such a one */
    bool extends_built_in; /* a user's file with an id of its own, beside the family that it extends
                            */
    const char *variant_of; /* the id of the family in which these models differ, or NULL */
    const char *file;       /* NULL for a built-in one */

    /* The same for profiles loaded from the same texts, whose indexes then match. */
    uint64_t fingerprint;

    const struct wire_format *wire; /* its own instance; see wire_retain */
    struct reply_forms reply_forms;
    unsigned baud;
    struct framing framing;
    unsigned tcp_port; /* 0 if the manual gives none */
    unsigned address;  /* as it leaves the factory */

    /* Those that some of its models have instead. */
    const unsigned *other_addresses;
    size_t other_address_count;

    /* Milliseconds. */
    int64_t boot_time;
    int64_t timeout; /* 0 if the port's usual one is enough */
    int64_t gap;

    struct input_list input_list;
    bool identifies_in_standby; /* its identity can be read while it is off */

    const struct setting *settings;
    size_t setting_count;
    const struct operation *operations;
    size_t operation_count;
    const struct setting *power;
    const struct setting *model; /* what it calls itself, or NULL if that cannot be read */
    const struct setting *fault; /* the summary of its fault flags, or NULL without any */

    /* The number with `zero_when_muted` and the switch that it follows; or both NULL. */
    const struct setting *muted_volume;
    const struct setting *mute;

    const struct setting *standby_setting; /* the one with `before_standby`, or NULL */

    /* Reads that are safe on any display of this wire format, and tell families apart. */
    const struct operation *const *probes;
    size_t probe_count;

    /* A number that holds the display's own address, outside `settings`; or NULL. Requests for it
     * go to the wire format's `alone_address`. */
    const struct setting *address_setting;
};

/* By exact name, or NULL. */
const struct setting *profile_find_setting(const struct profile *profile, const char *name);

/* A zeroed form if the code has none. */
struct reply_form profile_reply_form(const struct profile *profile, uint32_t code);

/* Whether a model name, as on the label or as the display reports it, is of this family. */
bool profile_has_model(const struct profile *profile, const char *model);

/* "switch", "binary" and so on, as in the meta topic. */
const char *setting_kind_name(enum setting_kind kind);

/* False for buttons and keys. */
bool setting_has_state(const struct setting *setting);

/* Whether `fault` sums it up: it is a binary sensor whose name ends in "_fault". */
bool setting_is_fault_flag(const struct setting *setting);

/* How many digits a number's values may have after the point. */
int setting_decimals(const struct setting *setting);

/* Whether a change of `cause` may change the setting, or what a write of it applies to. */
bool setting_depends_on(const struct setting *setting, const struct setting *cause);
