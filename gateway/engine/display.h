/* A display on a line: what is known of its settings, whether it answers, and the commands that
 * wait for it. */
#pragma once

#include "gateway/engine/command.h"
#include "gateway/engine/line_io.h"
#include "gateway/engine/liveness.h"

/* How many commands may wait for one display. */
#define DISPLAY_QUEUE_MAX 256

struct display;

/* The new value is the display's present one. Either may be unknown. */
struct value_change {
    const struct setting *setting;
    struct value old;
    enum command_source source;
    const char *transaction; /* of the command that made it, or NULL */
};

/* What can be relied on about a display's power. */
enum power_phase {
    PHASE_UNKNOWN,
    PHASE_OFF,      /* it says so, or is silent in standby */
    PHASE_ON,       /* it says so, and takes commands */
    PHASE_CHANGING, /* a power command waits, or the display has yet to confirm one */
};

/* Each may be NULL. They may look at any display, but change none. */
struct display_listener {
    /* The value changed, was first determined, or was asked for with display_refresh. */
    void (*reported)(void *context, struct display *display, const struct setting *setting);

    /* Follows `reported` for a value that changed or was first determined. */
    void (*changed)(void *context, struct display *display, const struct value_change *change);

    void (*availability_changed)(void *context, struct display *display);

    /* A key of the display's remote control has reached the gateway. */
    void (*pressed)(void *context, struct display *display, const struct change *key);

    /* A read was answered with data. */
    void (*was_read)(void *context, struct display *display);

    void (*finished)(void *context, struct display *display, const struct result *result);
};

/* Carries on under a configuration for which line_can_keep holds. */
void display_adopt(struct display *display, const struct display_config *config, int64_t now);

/* Checks the command and queues it. Exactly one result follows, at once if the command is wrong.
 * Commands given before the line next runs are merged as far as they share frames. */
void display_command(struct display *display, const struct command *command, int64_t now);

/* Reads a setting ahead of polling, or with NULL all that are offered, and reports each even if it
 * is unchanged. Nothing is reported if the display turns out to be offline. */
void display_refresh(struct display *display, const struct setting *setting, int64_t now);

/* Reads a setting ahead of polling, and reports it only if it has changed. */
void display_read_soon(struct display *display, const struct setting *setting, int64_t now);

const struct display_config *display_config(const struct display *display);
enum availability display_availability(const struct display *display);

/* Why it is offline, in the words of the log; else NULL. */
const char *display_offline_reason(const struct display *display);

/* NULL until the setting is first determined, be it as unknown. */
const struct value *display_value(const struct display *display, const struct setting *setting);

/* Whether a `get` awaits a read of the setting. */
bool display_is_refreshing(const struct display *display, const struct setting *setting);

/* When a read of the setting last brought data, or LONG_AGO. */
int64_t display_read_at(const struct display *display, const struct setting *setting);

/* Whether a command for the setting waits, or no read has confirmed the last one yet. */
bool display_is_writing(const struct display *display, const struct setting *setting);

enum power_phase display_power_phase(const struct display *display);

/* Whether it is booting or warming up, so that commands wait. */
bool display_is_starting(const struct display *display);

/* Whether it was last known to be switched off. */
bool display_is_off(const struct display *display);

/* Whether being off explains its silence. A serial adapter that is gone says nothing about the
 * display, but a display may well shut its own network port. One that stayed silent when it was
 * switched on has probably lost its mains. */
bool display_is_in_standby(const struct display *display);

/* Whether it has been silent ever since an ON that it did not answer. */
bool display_has_failed_to_start(const struct display *display);

/* In seconds, if its replies have proved to come after its `timeout`; otherwise 0. */
unsigned display_advised_timeout(const struct display *display);

/* The last moment at which the operation counts as read within three of its polls. */
int64_t display_fresh_until(const struct display *display, const struct operation *operation);

/* Whether its status and sensors have each been tried, or it is offline. */
bool display_is_surveyed(const struct display *display);

/* For how long a display that shares its port with so many others is awaited after power-on. */
int64_t display_boot_window(const struct display_config *config, const struct port_config *port,
                            size_t neighbours);

/* Takes OFF as the power, if the display has not answered yet. */
void display_assume_off(struct display *display, int64_t now);

/* Takes it that an ON went unanswered before the gateway started, if it has not answered since. */
void display_assume_failed_start(struct display *display);
