/* A port together with the line's login, if it has one. Without a login, a channel is just the
 * port. The steps of each login are in codecs/logins, and this module does their I/O and timing.
 *
 * With a login, a channel counts as open once the display has answered a request. It stays open
 * when a connection ends between requests, and logs in again for the next one. The listener, and so
 * the trace, sees nothing of the login. The functions are those of port.h. */
#pragma once

#include "gateway/port/port.h"

struct channel;

/* Copies `config`. */
struct channel *channel_open(uv_loop_t *loop, const struct line_config *config,
                             const struct port_listener *listener, void *context);
void channel_close(struct channel *channel);

/* One whole request. */
void channel_write(struct channel *channel, struct bytes bytes);

enum channel_failure {
    CHANNEL_FAILURE_PORT,
    CHANNEL_FAILURE_LOGIN,   /* the connection was taken, but no login came of it */
    CHANNEL_FAILURE_REFUSAL, /* the password is missing or wrong, or the login cannot work as set up
                              */
};

/* Why the listener last heard that the channel is closed. */
enum channel_failure channel_failure(const struct channel *channel);
bool channel_knows_cause(const struct channel *channel);

/* Each login is a new connection, which the listener does not otherwise hear of. */
uint64_t channel_count_logins(const struct channel *channel);

void channel_reopen(struct channel *channel);
void channel_hurry(struct channel *channel);
