/* Reads the payloads of `set` topics. Whatever it is given, the handler gets only clean text. */
#pragma once

#include <stdbool.h>

#include "base/bytes.h"
#include "gateway/engine/command.h"

#define COMMAND_VALUE_MAX 1024
#define COMMANDS_JSON_MAX (32 * 1024)
#define COMMANDS_SETTINGS_MAX 256
#define COMMANDS_TRANSACTION_MAX 256

struct command_handler {
    /* A command's transaction is JSON text. */
    void (*command)(void *context, const struct command *command);

    /* The payload as a whole is unusable, and no command follows. */
    void (*reject)(void *context, const struct result *result);

    void *context;
};

/* A NUL must follow each payload. */

/* <id>/<setting>/set: one command. */
void commands_from_value(const char *setting, struct bytes payload,
                         const struct command_handler *handler);

/* <id>/set: a command for each member of a JSON object. */
void commands_from_json(struct bytes payload, const struct command_handler *handler);
