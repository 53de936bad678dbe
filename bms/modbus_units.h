/* What each Modbus request means for the site: the registers to answer with, a command, or an
 * exception. No network I/O. */
#pragma once

#include "bms/modbus_request.h"
#include "bms/registers.h"

struct modbus_units;

/* Call modbus_units_use_site next. Close the mirror before freeing this. */
struct modbus_units *modbus_units_new(uv_loop_t *loop);
void modbus_units_free(struct modbus_units *units);

/* It borrows the site until the next call. */
void modbus_units_use_site(struct modbus_units *units, const struct site *site);

/* Returns the exception, or 0. For a read it fills in all of the unit's registers. */
unsigned modbus_units_serve(struct modbus_units *units, const struct modbus_request *request,
                            uint16_t registers[REGISTER_COUNT]);
