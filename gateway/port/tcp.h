/* Makes a TCP connection, trying each of the host's addresses in turn, and tunes it for short
 * exchanges with a peer that may vanish. */
#pragma once

#include <uv.h>

#include "gateway/config/config.h"

/* Called from the loop. After `connected` or `failed`, the attempt is gone. */
struct tcp_listener {
    void (*connected)(void *context, int descriptor); /* takes over the descriptor */
    void (*failed)(void *context, const char *reason, bool is_silence); /* refused or unreachable */
    void (*delayed)(void *context, const char *reason); /* the name is slow to resolve */
};

struct tcp_attempt;

/* Borrows `config` and `listener`. */
struct tcp_attempt *tcp_connect(uv_loop_t *loop, const struct port_config *config,
                                const struct tcp_listener *listener, void *context);

/* No callback follows. */
void tcp_cancel(struct tcp_attempt *attempt);

/* Bytes that the connection cannot take now are lost. A failure shows at the next read. */
void tcp_send(int descriptor, struct bytes bytes);

/* To call after each read. A serial server may hold back the rest of a reply until the first part
 * is acknowledged, which Linux would put off for 40 ms. */
void tcp_acknowledge(int descriptor);

/* Closes the connection. Bytes that have not reached the peer yet never will. */
void tcp_close(int descriptor);

/* Why a connection ended: `cause` is an errno value, or 0 if the peer closed it. */
void tcp_explain_loss(const struct port_config *config, int cause, bool was_brief,
                      struct error *reason);
