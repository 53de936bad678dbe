#include "bms/modbus_units.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

struct unit {
    const struct site_device *device; /* NULL if no display or group has the unit */
    unsigned long long revision;      /* of the device, when `registers` were filled */
    uint16_t registers[REGISTER_COUNT];
};

struct modbus_units {
    const struct site *site;
    struct writes *writes;
    struct unit by_number[UINT8_MAX + 1];
};

struct modbus_units *modbus_units_new(uv_loop_t *loop)
{
    struct modbus_units *units = memory_allocate(1, sizeof *units);

    units->writes = writes_new(loop, NULL, NULL);
    return units;
}

void modbus_units_free(struct modbus_units *units)
{
    writes_free(units->writes);
    free(units);
}

void modbus_units_use_site(struct modbus_units *units, const struct site *site)
{
    units->site = site;
    memset(units->by_number, 0, sizeof units->by_number);
    for (size_t i = 0; i < site->count; i++) {
        if (site->devices[i].modbus_unit)
            units->by_number[site->devices[i].modbus_unit].device = &site->devices[i];
    }
}

static void fill_settings(const struct site *site, struct unit *unit)
{
    for (size_t i = 0; i < REGISTER_COUNT; i++)
        unit->registers[i] = REGISTER_UNKNOWN;
    for (const struct point *point = points; point->name; point++) {
        const struct setting *setting = registers_setting(point, unit->device);

        registers_encode(point, unit->device,
                         setting ? site_state(site, unit->device, setting) : NULL, unit->registers);
    }
    unit->revision = unit->device->revision;
}

/* A group's quality and the last result can change without a new revision. */
static void read_unit(const struct modbus_units *units, struct unit *unit, uint16_t *registers)
{
    const struct site_device *device = unit->device;

    if (unit->revision != device->revision)
        fill_settings(units->site, unit);
    memcpy(registers, unit->registers, sizeof unit->registers);
    for (const struct point *point = points; point->name; point++) {
        if (point->source == SOURCE_QUALITY)
            registers[point->address] = (uint16_t)site_quality(units->site, device);
        else if (point->source == SOURCE_RESULT)
            registers_encode(point, device, writes_last_outcome(units->writes, device->id),
                             registers);
    }
}

static bool is_writable(const struct site_device *device, unsigned address)
{
    const struct point *point = registers_find(address);
    const struct setting *setting = point ? registers_setting(point, device) : NULL;

    return setting && point->is_writable && exposed_can_write(device->exposed, setting);
}

/* Nothing is sent unless every register and every value is right. */
static unsigned write_unit(const struct modbus_units *units, const struct site_device *device,
                           const struct modbus_request *request)
{
    static const unsigned exceptions[] = {
        [WRITES_ACCEPTED] = 0,
        [WRITES_BUSY] = MODBUS_EXCEPTION_SLAVE_OR_SERVER_BUSY,
        [WRITES_UNREACHABLE] = MODBUS_EXCEPTION_GATEWAY_TARGET,
    };
    struct write items[REGISTER_COUNT];

    for (unsigned i = 0; i < request->count; i++) {
        if (!is_writable(device, request->address + i))
            return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
    }
    for (unsigned i = 0; i < request->count; i++) {
        if (!registers_decode(registers_find(request->address + i), device,
                              modbus_request_word(request, i), &items[i]))
            return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
    }
    return exceptions[writes_send(units->writes, units->site, device, items, request->count)];
}

unsigned modbus_units_serve(struct modbus_units *units, const struct modbus_request *request,
                            uint16_t registers[REGISTER_COUNT])
{
    struct unit *unit = &units->by_number[request->unit];

    if (!unit->device)
        return MODBUS_EXCEPTION_GATEWAY_PATH;
    if (request->exception)
        return request->exception;
    if (request->words && !units->site->config->modbus.may_write)
        return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
    if (request->address + request->count > REGISTER_COUNT)
        return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
    if (request->words)
        return write_unit(units, unit->device, request);
    read_unit(units, unit, registers);
    return 0;
}
