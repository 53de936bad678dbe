/* The running gateway: it connects a runtime's displays to the broker. */
#pragma once

#include <uv.h>

#include "gateway/config/config.h"

struct bridge;

/* It borrows `config` until it is closed or given another. */
struct bridge *bridge_open(uv_loop_t *loop, const struct config *config, bool is_tracing);

void bridge_reload(struct bridge *bridge, const struct config *config);

/* Fails the waiting commands and publishes `offline`. The loop ends once that is done. */
void bridge_close(struct bridge *bridge);

/* False too while it has nothing to bridge, and stays off the broker. */
bool bridge_is_connected(const struct bridge *bridge);

size_t bridge_count_online(const struct bridge *bridge);
