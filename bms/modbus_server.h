/* The Modbus TCP port and its connections. Nothing here waits: a turn of the loop takes a few
 * requests from each client, and a client that does not read its replies is dropped. */
#pragma once

#include "bms/modbus_units.h"

struct modbus_server;

/* It borrows `config` and `units`. NULL if it cannot listen. */
struct modbus_server *modbus_server_open(uv_loop_t *loop, const struct modbus_config *config,
                                         struct modbus_units *units, struct error *error);

/* For a configuration with the same `listen`. Closes the connections that it does not allow. */
void modbus_server_use_config(struct modbus_server *server, const struct modbus_config *config);

/* The port is free at once, and the memory when the loop has run again. */
void modbus_server_close(struct modbus_server *server);
