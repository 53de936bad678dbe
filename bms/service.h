/* The running program: one connection to the broker, the two protocols on it, and reloads. */
#pragma once

#include <uv.h>

#include "base/usage.h"
#include "gateway/config/config.h"

struct service;

/* It takes over `config`, and borrows the arguments that named it. If it cannot start, it logs why
 * and returns NULL. The loop must run again in either case. */
struct service *service_open(uv_loop_t *loop, const struct arguments *arguments,
                             struct config *config);

/* The loop must then run until the broker has been told. */
void service_close(struct service *service);

/* Reads the configuration again. If that fails, the old one keeps running. */
void service_reload(struct service *service);
