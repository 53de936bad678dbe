/* Matches a gateway's results to the commands that this program sent, by their `transaction`. It
 * has no clock and no I/O. Programs use it through mirror_send. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include "base/bytes.h"

/* What became of one setting at one display. The texts are valid during the callback. */
struct client_result {
    const char *display;
    const char *setting; /* NULL if the gateway rejected the command as a whole */
    const char *value;   /* or NULL */
    const char *outcome; /* "ok", "superseded", or the name of an error, such as "timeout" */
    const char *message; /* or NULL */
    const char *reply;   /* to `raw`; or NULL */
    bool is_assumed;
};

/* What the sender of a command waits for. */
struct expectation {
    size_t display_count; /* 1, or the number of a group's members */
    int64_t deadline;     /* on the loop's clock, or NEVER */

    void (*result)(void *context, const struct client_result *result);

    /* Called once and last. `failure` is NULL if every result came, and otherwise says why not. */
    void (*ended)(void *context, const char *failure);

    void *context;
};

/* Start with a zeroed struct. */
struct results {
    LIST_HEAD(, sent_command) waiting;
};

/* `command` is an object of at least one setting. This adds a new `transaction` to it. */
void results_expect(struct results *results, cJSON *command, const struct expectation *expectation);

/* Takes the payload of a display's result topic, which a NUL must follow. It passes over the
 * results of other clients, and a result that the broker delivers a second time. */
void results_take(struct results *results, const char *display, struct bytes payload);

/* Ends the commands whose deadline has passed. */
void results_expire(struct results *results, int64_t now);

/* Ends every command, with `reason` as its failure. */
void results_abandon(struct results *results, const char *reason);
