/* A line in simulated time, with a pretend screen for each configured display. Hours pass in
 * milliseconds, and everything that is sent or reported is recorded. */
#pragma once

#include "codecs/responder.h"
#include "gateway/engine/group.h"
#include "gateway/engine/line.h"
#include "gateway/rules/rules.h"

#define RIG_DISPLAYS_MAX 9

/* How long a screen takes from a request to the end of its reply. */
#define RIG_EXCHANGE 28

struct late_write {
    int64_t at;
    struct frame request;
};

/* The fields after the responder are faults, for a test to set. */
struct screen {
    struct responder *responder;
    bool is_dead;
    bool is_silent_in_standby; /* but it hears a write of power */
    int64_t boot_time;         /* it is silent for this long after it is switched on */
    int64_t silent_until;
    bool ignores_writes;      /* it acknowledges them, and does nothing */
    const char *ignores;      /* it never answers a request about this setting */
    const char *refuses;      /* it refuses every request about this setting */
    unsigned replies_to_lose; /* it acts on that many requests, but its replies are lost */
    unsigned loss_percent;
    const char *is_late_with; /* its next reply about this setting takes `lateness` longer */
    int64_t lateness;
    bool overtakes; /* later replies do not wait for the late one */
    int64_t busy_until;

    int64_t effect_delay;     /* from acknowledging a write to acting on it */
    const char *slow_setting; /* the only one with that delay, unless NULL */
    struct late_write late_writes[8];
    size_t late_write_count;
    bool refuses_in_standby; /* all but power */
    bool refuses_on_once_on;
    const char *refuses_writes;   /* of this setting */
    const char *refuses_on_input; /* `refuses` holds only while this is the input */
    int64_t reply_delay;
    bool is_one_at_a_time;    /* that delay starts only when the reply before has gone */
    int64_t twin_delay;       /* unless 0, each reply comes again this much later */
    int64_t puts_off_until;   /* it says "not now" to all but power */
    bool has_only_status;     /* it never answers other reads */
    uint32_t standby_code;    /* unless 0, it refuses every other code in standby */
    bool ignores_other_codes; /* in place of refusing them */

    /* The screen keeps its brightness for each input, by the label's index. */
    bool is_per_input;
    struct value brightness[64];
};

struct sent {
    int64_t at;
    unsigned address;
    const struct operation *operation;
    bool is_write;
    char hex[3 * FRAME_SIZE_MAX];
};

struct outcome_record {
    int64_t at;
    size_t display;
    char text[160]; /* "volume=30 ok" */
};

struct report {
    size_t display;
    const struct setting *setting;
    struct value value;
};

struct incoming {
    int64_t at;
    uint8_t bytes[2 * FRAME_SIZE_MAX];
    size_t length;
};

struct rig {
    struct config *config;
    struct config *first_config; /* the screens keep to its profiles */
    struct line *line;
    struct display *displays[RIG_DISPLAYS_MAX];
    struct screen screens[RIG_DISPLAYS_MAX];
    struct group *group; /* the first, or NULL */
    struct rules *rules; /* NULL unless rules_rig.h has set them up */
    int64_t now;
    unsigned seed;
    struct host_clock clock;
    struct bytes reply_prefix; /* noise in front of every reply */
    bool echoes;

    /* May change each reply before it is sent. */
    void (*tamper)(struct rig *rig, const struct intent *intent, struct frame *reply);
    unsigned tampered;

    struct sent *sent;
    size_t sent_count;
    struct outcome_record *results;
    size_t result_count;
    struct error message; /* of the last result */
    struct report *reports;
    size_t report_count;
    unsigned times_offline[RIG_DISPLAYS_MAX];
    unsigned wakes;
    unsigned reopens;

    struct incoming incoming[64];
    size_t incoming_count;
    bool is_reopening;
    bool is_stirred;
};

/* `config` is a whole configuration with one line. The port is open, and no time has passed. */
struct rig *rig_new(const char *config);

/* As rig_new, and then runs until everything has been read and forgets what was recorded. */
struct rig *rig_settled(const char *config);
void rig_free(struct rig *rig);

/* Ends the gateway's side, and starts it anew after `downtime`. The screens carry on. */
void rig_restart(struct rig *rig, int64_t downtime);

/* Takes up another configuration of the same displays, as a reload does. */
void rig_reload(struct rig *rig, const char *config);

void rig_run(struct rig *rig, int64_t duration);
void rig_forget(struct rig *rig);

/* Has bytes arrive on the line after `delay`. */
void rig_inject(struct rig *rig, struct bytes bytes, int64_t delay);

void rig_command(struct rig *rig, size_t display, const char *setting, const char *value);
void rig_command_group(struct rig *rig, const char *setting, const char *value);

const struct setting *rig_setting(const struct rig *rig, size_t display, const char *name);

/* Changes a setting at the screen, as its remote control would. */
void rig_change(struct rig *rig, size_t display, const char *setting, const char *value);

/* The brightness that a screen with `is_per_input` keeps for an input. */
struct value rig_brightness(struct rig *rig, size_t display, const char *input);

/* What the gateway believes ("None" if unknown, "" if undetermined), and what is so. */
const char *rig_state(const struct rig *rig, size_t display, const char *setting);
struct value rig_truth(const struct rig *rig, size_t display, const char *setting);

/* The recorded results of a display, or the values reported for a setting, joined by ", ". */
struct listing {
    char text[4096];
};
struct listing rig_results(const struct rig *rig, size_t display);
struct listing rig_reports(const struct rig *rig, size_t display, const char *setting);

/* The recorded writes on the whole line in hex, joined by ", ". */
struct listing rig_writes(const struct rig *rig);

/* How many recorded requests went to a display, about one setting unless that is NULL. */
size_t rig_count(const struct rig *rig, size_t display, const char *setting);

#define assert_results(rig, display, expected)                                                     \
    assert_string_equal(rig_results(rig, display).text, expected)
#define assert_reports(rig, display, setting, expected)                                            \
    assert_string_equal(rig_reports(rig, display, setting).text, expected)
#define assert_writes(rig, expected) assert_string_equal(rig_writes(rig).text, expected)
#define assert_truth(rig, display, setting, expected)                                              \
    assert_string_equal(rig_truth(rig, display, setting).text, expected)

/* Pieces of a configuration. The port is never opened. */
#define RIG_DISPLAYS "displays:\n"
#define RIG_DISPLAY(address, model, more)                                                          \
    "  d" #address ": {model: " model ", port: /nonexistent/port, address: " #address ", " more    \
    "}\n"
#define RIG_ONE(model, more) RIG_DISPLAYS RIG_DISPLAY(1, model, more)
#define RIG_THREE(model, more)                                                                     \
    RIG_ONE(model, more) RIG_DISPLAY(2, model, more) RIG_DISPLAY(3, model, more)
#define RIG_SIX(model, more)                                                                       \
    RIG_THREE(model, more)                                                                         \
    RIG_DISPLAY(4, model, more) RIG_DISPLAY(5, model, more) RIG_DISPLAY(6, model, more)
#define RIG_NINE(model, more)                                                                      \
    RIG_SIX(model, more)                                                                           \
    RIG_DISPLAY(7, model, more) RIG_DISPLAY(8, model, more) RIG_DISPLAY(9, model, more)
