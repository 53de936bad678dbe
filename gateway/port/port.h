/* A device or a connection that opens itself, and opens itself again after any failure, for ever.
 * Its transport does the I/O, as link.h describes. Only port_close can block. A port calls back
 * from the loop, and never from inside one of these functions. A callback may call any of them. */
#pragma once

#include <uv.h>

#include "gateway/config/config.h"

struct port_listener {
    void (*opened)(void *context);

    /* The port was lost, or an attempt to open it failed. The reason names the port, the cause and
     * the fix. The port itself logs only a doubt about a port that did open. */
    void (*closed)(void *context, const char *reason);

    /* At most a few kilobytes per turn of the loop, so that a flood cannot starve other ports. */
    void (*received)(void *context, struct bytes bytes);
};

struct link_operations;
struct port;

/* Copies `config`. */
struct port *port_open(uv_loop_t *loop, const struct port_config *config,
                       const struct port_listener *listener, void *context);

/* The same with the given operations, in place of those of the configured transport. */
struct port *port_open_with(const struct link_operations *operations, uv_loop_t *loop,
                            const struct port_config *config, const struct port_listener *listener,
                            void *context);

/* Releases an open device or connection before it returns, so that it can be opened anew; a stuck
 * adapter can make that slow. No callback follows, and the loop frees the port. */
void port_close(struct port *port);

/* Bytes that the port cannot take now are lost, as on a broken cable. */
void port_write(struct port *port, struct bytes bytes);

/* Closes an open port and opens it again, for a link that went silent. `closed` is called. */
void port_reopen(struct port *port);

/* Whether the reason that the listener last heard is more than silence. See link.h. */
bool port_knows_cause(const struct port *port);

/* Makes the next attempt to open a closed port now, unless one is under way or has just failed. */
void port_hurry(struct port *port);
