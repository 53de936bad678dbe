/* Turns one protocol's writes into commands to the gateway.
 *
 * A building system may write the same value every second. Each would be a user's command, and
 * would wear out the display and override its opening hours, so a repeat of the last value sends
 * nothing. What was last written goes by id, and outlasts reloads and connections to the broker. */
#pragma once

#include "bms/site.h"

/* Outcomes beside those of the gateway's results. */
#define WRITES_PENDING "pending"
#define WRITES_NO_RESULT "no_result"

/* A value that exposed_parse has given, for a setting that may be written. */
struct write {
    const struct setting *setting;
    struct value value;
};

enum writes_verdict {
    WRITES_ACCEPTED, /* sent, or a repeat */
    WRITES_BUSY,
    WRITES_UNREACHABLE,
};

/* `id` is the display or group that was written to. */
typedef void writes_listener(void *context, const char *id, const struct client_result *result);

struct writes;

/* `listener` may be NULL. Close the mirror before freeing this. */
struct writes *writes_new(uv_loop_t *loop, writes_listener *listener, void *context);
void writes_free(struct writes *writes);

/* Sends those that are no repeats as one command, in order. No setting may be among them twice. */
enum writes_verdict writes_send(struct writes *writes, const struct site *site,
                                const struct site_device *device, const struct write *items,
                                size_t count);

/* Of the newest command: its first error, if it has one. NULL if none was sent. */
const char *writes_last_outcome(const struct writes *writes, const char *id);

bool writes_is_error(const char *outcome);
