/* Where a line meets the outside: a pty behind a symlink, a TCP port or a local socket. */
#pragma once

#include <uv.h>

#include "base/bytes.h"
#include "base/error.h"

struct endpoint_listener {
    void (*on_bytes)(void *context, struct bytes bytes);
    void (*on_connection)(void *context, bool is_open);
    void *context;
};

struct endpoint;

struct endpoint_type {
    /* An endpoint may be opened and closed many times, as a cable is plugged in and pulled. */
    bool (*open)(struct endpoint *endpoint, struct error *error);
    void (*close)(struct endpoint *endpoint);

    /* What the other side has no room for is lost, as on a wire. */
    void (*send)(struct endpoint *endpoint, struct bytes bytes);

    /* The rest may be NULL. */
    bool (*has_baud)(const struct endpoint *endpoint, unsigned baud);
    void (*hang_up)(struct endpoint *endpoint);
    void (*stall)(struct endpoint *endpoint, bool is_stalled); /* the present connections */
};

#define ENDPOINT_NAME_SIZE 512

/* It starts closed. Close it and then free() it. */
struct endpoint {
    const struct endpoint_type *type;
    char name[ENDPOINT_NAME_SIZE]; /* the port for the gateway's configuration, once opened */
    bool is_network;
    uv_loop_t *loop;
    struct endpoint_listener listener; /* for the owner to fill in */
};

/* `link` is the symlink to make. */
struct endpoint *endpoint_new_pty(uv_loop_t *loop, const char *link, struct error *error);

/* `address` is "HOST:PORT", "[IPV6]:PORT", ":PORT" or "". The host defaults to loopback, and the
 * port to a free one. */
struct endpoint *endpoint_new_tcp(uv_loop_t *loop, const char *address, struct error *error);

/* For a wire format that travels on a bus in a video cable. */
struct endpoint *endpoint_new_socket(uv_loop_t *loop, const char *path, struct error *error);
