/* Finds a host's addresses without holding up the loop. */
#pragma once

#include <netdb.h>

#include "gateway/port/blocking_task.h"

/* Takes over `addresses`, to release with freeaddrinfo(). If they are NULL, `cause` says why. */
typedef void resolver_callback(void *context, struct addrinfo *addresses, const char *cause);

/* Calls back once, from the loop, unless the task is cancelled. */
struct blocking_task *resolver_start(uv_loop_t *loop, const char *host, unsigned tcp_port,
                                     resolver_callback *callback, void *context);
