/* What someone asks of a display, and the one result that each such command gets. */
#pragma once

#include <stdbool.h>

struct result;

enum command_source {
    SOURCE_COMMAND, /* a user, or a user's program */
    SOURCE_GATEWAY, /* the gateway's own upkeep, such as setting a display's clock */
    SOURCE_HOURS,
    SOURCE_KEEP,
    SOURCE_DISPLAY, /* of a change that no command made */
};

/* Who sent a command. Zeroed, it is a user. */
struct origin {
    enum command_source source;

    /* Unless NULL, this gets the result in place of the display's listener. */
    void (*finished)(void *context, const struct result *result);
    void *context;
};

/* As it was received; nothing in it has been checked. */
struct command {
    const char *setting;
    const char *value;
    const char *flaw;        /* unless NULL, why the value is unusable whatever the setting */
    const char *transaction; /* or NULL; the engine only hands it back */
    struct origin origin;
    bool follows; /* it came in one message with the command before it */
};

enum outcome {
    OUTCOME_OK,
    OUTCOME_SUPERSEDED,
    OUTCOME_INVALID_VALUE,
    OUTCOME_UNKNOWN_SETTING,
    OUTCOME_READ_ONLY,
    OUTCOME_REFUSED,
    OUTCOME_TIMEOUT,
    OUTCOME_OFFLINE,
    OUTCOME_BUSY,
    OUTCOME_BAD_REQUEST,
};

/* Any text may be NULL. They are valid during the callback that gets the result. */
struct result {
    const char *setting;
    const char *value;
    enum outcome outcome;
    bool is_assumed;     /* ok, although the display did not say so */
    const char *message; /* for an error */
    const char *reply;   /* the display's, to `raw` */
    const char *transaction;
    enum command_source source;
};

/* As in an event. */
const char *command_source_name(enum command_source source);

/* "ok", "superseded", or the error's public name. */
const char *outcome_name(enum outcome outcome);

/* OUTCOME_BAD_REQUEST for NULL or a name that it does not know. */
enum outcome outcome_from_name(const char *name);

bool outcome_is_error(enum outcome outcome);
