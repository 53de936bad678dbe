/* The Modbus registers that every unit has, and how a state is coded in them. The server, the point
 * list and the manual all follow this table. */
#pragma once

#include "bms/site.h"
#include "bms/writes.h"

/* Those that the table does not name read as unknown. */
#define REGISTER_COUNT 64

#define REGISTER_UNKNOWN 0xFFFF

enum register_type {
    REGISTER_UINT16,
    REGISTER_INT16,
    REGISTER_UINT32, /* the high word first */
};

enum register_source {
    SOURCE_SETTING, /* the one of the point's name */
    SOURCE_INPUT,   /* the same, by input_numbers.h */
    SOURCE_QUALITY,
    SOURCE_RESULT,
};

struct point {
    const char *name;
    unsigned address;
    enum register_type type;
    enum register_source source;
    bool is_writable;
    const char *const *codes; /* what 0, 1 and so on stand for, up to a NULL; NULL for a number */
    unsigned per_unit;        /* of a number: 10 for tenths */
    const char *unit;         /* or NULL */
};

/* It ends with an entry without a name. */
extern const struct point points[];

/* The point that starts at this address, or NULL. */
const struct point *registers_find(unsigned address);

/* The setting behind a point, or NULL if the device does not offer one. */
const struct setting *registers_setting(const struct point *point,
                                        const struct site_device *device);

/* Puts `state`, which may be NULL, into the point's place among all of a unit's registers. */
void registers_encode(const struct point *point, const struct site_device *device,
                      const char *state, uint16_t *registers);

/* The reverse, for a point with a setting. False unless the device takes that value. */
bool registers_decode(const struct point *point, const struct site_device *device, uint16_t word,
                      struct write *write);
