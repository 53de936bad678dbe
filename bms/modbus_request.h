/* Finds Modbus TCP requests in a stream of bytes, and checks their form. libmodbus would block
 * until a whole request has come, and sleeps after some that are malformed, so it sees only what
 * has passed here. No I/O.
 *
 *     transaction (2) | protocol 0 (2) | length of the rest (2) | unit | function | data…
 */
#pragma once

#include <modbus.h>
#include <stdbool.h>

#include "base/bytes.h"

enum modbus_framing {
    FRAMING_INCOMPLETE,
    FRAMING_WHOLE,
    FRAMING_RUBBISH, /* where the next request starts cannot be known */
};

/* It points into the input. */
struct modbus_request {
    struct bytes frame;
    unsigned unit;

    /* Unless 0, the request is malformed or its function is not served, and the rest is not set. */
    unsigned exception;

    unsigned address;
    unsigned count;
    const uint8_t *words; /* of a write; NULL for a read */
};

/* Looks at the start of `input`. `request` is set only if that is whole. */
enum modbus_framing modbus_request_parse(struct bytes input, struct modbus_request *request);

/* One of a write's `count` values. */
uint16_t modbus_request_word(const struct modbus_request *request, size_t index);
