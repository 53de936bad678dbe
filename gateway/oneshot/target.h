/* The display or group that a command is about, reached through the running gateway or directly on
 * a port. Each function blocks. */
#pragma once

#include "base/instant.h"
#include "gateway/config/config.h"
#include "gateway/engine/command.h"

/* Hears what became of one command at one display. */
typedef void target_listener(void *context, const char *display, const struct result *result);

/* How long the next answer is awaited, on top of the time that a display may take to start. */
#define TARGET_PATIENCE (30 * SECOND)

struct target;

/* As it is published; empty if it is unknown. */
struct target_state {
    char text[STATE_SIZE];
};

/* How a target is reached. Callers use the functions below instead. */
struct route {
    bool (*read)(struct target *target, const bool *is_wanted, struct error *error);
    bool (*read_own)(struct target *target, unsigned settings, struct error *error); /* or NULL */
    bool (*write)(struct target *target, const struct command *commands, size_t count,
                  struct error *error);
    void (*close)(struct target *target);
};

struct target {
    const char *id;
    const struct exposed_settings *exposed;
    const struct config *config;
    bool is_direct;                       /* reached on its port, not through the gateway */
    const struct display_config *display; /* NULL for a group */
    const struct group_config *group;     /* NULL for a display */
    struct target_state *states;          /* by position among the exposed settings, as last read */

    const struct route *route;
    target_listener *listener; /* during a write */
    void *context;
};

/* Finds a display or group in the configuration, which it borrows. The error suggests the nearest
 * id. Nothing is connected until the first read or write. */
struct target *target_through_broker(const struct config *config, const char *id,
                                     struct error *error);

/* The only display of the configuration, which it borrows. */
struct target *target_direct(const struct config *config, bool is_tracing, struct error *error);

void target_close(struct target *target);

/* Reads anew each setting for which `is_wanted`, by setting index, is true. */
bool target_read(struct target *target, const bool *is_wanted, struct error *error);

/* Asks the gateway for a set of its own settings, which it has even for an offline display. */
bool target_read_own(struct target *target, unsigned settings, struct error *error);

/* A state as last read, or NULL if it is unknown. */
const char *target_state(const struct target *target, const struct setting *setting);

/* Gives the commands together, and passes on each result. It fails only if results are missing. */
bool target_write(struct target *target, const struct command *commands, size_t count,
                  target_listener *listener, void *context, struct error *error);
