#include "bms/point_list.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "bms/input_numbers.h"
#include "bms/registers.h"

#define POINT_COLUMNS "register,point,type,access,scale,measured_in,unknown,values"

struct values {
    char text[8192];
};

static void print_field(const char *text, char end)
{
    const bool is_quoted = strpbrk(text, ",\"") != NULL;

    printf("%s", is_quoted ? "\"" : "");
    for (; *text; text++)
        printf("%s%c", *text == '"' ? "\"" : "", *text);
    printf("%s%c", is_quoted ? "\"" : "", end);
}

static void add_value(struct values *values, unsigned number, const char *meaning)
{
    text_append(values->text, sizeof values->text, "%s%u=%s", *values->text ? "; " : "", number,
                meaning);
}

static void add_codes(struct values *values, const struct point *point)
{
    for (unsigned i = 0; point->codes && point->codes[i]; i++)
        add_value(values, i, point->codes[i]);
}

static void print_point(const struct point *point, bool is_writable, const struct values *values)
{
    static const struct {
        const char *name;
        const char *unknown;
    } types[] = {
        [REGISTER_UINT16] = {"uint16", "0xFFFF"},
        [REGISTER_INT16] = {"int16", "0x8000"},
        [REGISTER_UINT32] = {"uint32", "0xFFFFFFFF"},
    };
    const struct value scale =
        value_from_thousandths(point->per_unit ? STEP_WHOLE / point->per_unit : STEP_WHOLE);

    printf("%u,%s,%s,%s,%s,%s,%s,", point->address, point->name, types[point->type].name,
           is_writable ? "read_write" : "read", scale.text, point->unit ? point->unit : "",
           point->source == SOURCE_QUALITY ? "" : types[point->type].unknown);
    print_field(values->text, '\n');
}

static void add_own_values(struct values *values, const struct point *point,
                           const struct exposed_settings *exposed, const struct setting *setting)
{
    if (point->is_writable && setting->is_numeric)
        text_format(values->text, sizeof values->text, "%" PRId64 " to %" PRId64, setting->minimum,
                    setting->maximum);
    for (size_t i = 0; point->source == SOURCE_INPUT && i < setting->label_count; i++) {
        const char *name = exposed_label(exposed, setting, i);

        if (name)
            add_value(values, input_number(setting, i), name);
    }
}

static void print_unit(const struct site_device *device, bool may_write)
{
    for (const struct point *point = points; point->name; point++) {
        const struct setting *setting = registers_setting(point, device);
        struct values values = {""};

        if (!setting && point->source != SOURCE_QUALITY &&
            !(point->source == SOURCE_RESULT && may_write))
            continue;
        add_codes(&values, point);
        if (setting)
            add_own_values(&values, point, device->exposed, setting);
        printf("%u,%s,", device->modbus_unit, device->id);
        print_field(device->name, ',');
        print_point(point,
                    may_write && point->is_writable && exposed_can_write(device->exposed, setting),
                    &values);
    }
}

void point_list_print_site(const struct config *config)
{
    struct site *site = site_new(config, NULL);

    puts("unit,id,name," POINT_COLUMNS);
    for (unsigned unit = 1; unit <= MODBUS_UNIT_MAX; unit++) {
        for (size_t i = 0; i < site->count; i++) {
            if (site->devices[i].modbus_unit == unit)
                print_unit(&site->devices[i], config->modbus.may_write);
        }
    }
    site_free(site);
}

void point_list_print_template(void)
{
    puts(POINT_COLUMNS);
    for (const struct point *point = points; point->name; point++) {
        struct values values = {""};

        add_codes(&values, point);
        for (size_t i = 0; point->source == SOURCE_INPUT && input_kinds[i].name; i++)
            add_value(&values, input_kinds[i].base, input_kinds[i].name);
        print_point(point, point->is_writable, &values);
    }
}
