/* Opens a serial device or a pty for this program alone: raw, 8N1 and without flow control. The
 * caller reads and writes the descriptor, which never blocks. Opening and closing a device can. */
#pragma once

#include "gateway/config/config.h"

struct sp_port;

/* Start with a zeroed one, and keep it from one opening to the next. */
struct serial {
    int descriptor;
    struct sp_port *device; /* NULL if libserialport does not know it */
    bool is_pty;
    bool is_marked_as_console;
    bool was_denied;
    bool was_unplugged;
};

bool serial_open(struct serial *serial, const struct port_config *config, struct error *error);

/* Whether a login console seems to share an open device, which only root gets to see. */
bool serial_has_console(const struct serial *serial, const struct port_config *config,
                        struct error *doubt);

/* Bytes that a device has not sent yet are dropped. */
void serial_close(struct serial *serial);

/* Tells an unplugged device from a quiet one, since a read returns nothing for both. */
bool serial_has_hung_up(int descriptor);

/* Says why a device has hung up, and remembers an unplugging. Call it before serial_close. */
void serial_note_loss(struct serial *serial, const struct port_config *config,
                      struct error *reason);
