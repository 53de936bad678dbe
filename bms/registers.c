#include "bms/registers.h"

#include "base/text.h"
#include "bms/input_numbers.h"

#define SIGNED_UNKNOWN 0x8000

/* Building systems store these numbers and addresses. Add at the end, and never change one. */

static const char *const problems[] = {"ok",      "no_signal",       "drift", "fault",
                                       "offline", "failed_to_start", NULL};
static const char *const switches[] = {VALUE_OFF, VALUE_ON, NULL};
static const char *const outcomes[] = {
    "ok",          WRITES_PENDING,   "superseded", "invalid_value", "unknown_setting",
    "read_only",   "refused",        "timeout",    "offline",       "busy",
    "bad_request", WRITES_NO_RESULT, NULL};

const struct point points[] = {
    {.address = 0, .name = "quality", .source = SOURCE_QUALITY, .codes = site_quality_names},
    {.address = 1, .name = "problem", .codes = problems},
    {.address = 2, .name = "power", .is_writable = true, .codes = switches},
    {.address = 3, .name = "input", .is_writable = true, .source = SOURCE_INPUT},
    {.address = 4, .name = "volume", .is_writable = true, .per_unit = 1},
    {.address = 5, .name = "temperature", .type = REGISTER_INT16, .per_unit = 10, .unit = "°C"},
    {.address = 6, .name = "illuminance", .type = REGISTER_UINT32, .per_unit = 1, .unit = "lx"},
    {.address = 8, .name = "operating_hours", .type = REGISTER_UINT32, .per_unit = 1, .unit = "h"},
    {.address = 10, .name = "lamp_hours", .type = REGISTER_UINT32, .per_unit = 1, .unit = "h"},
    {.address = 12, .name = "energy", .type = REGISTER_UINT32, .per_unit = 1000, .unit = "kWh"},
    {.address = 14, .name = "signal", .codes = switches},
    {.address = 15, .name = "fault", .codes = switches},
    {.address = 16, .name = "mute", .is_writable = true, .codes = switches},
    {.address = 17, .name = "backlight", .is_writable = true, .per_unit = 1},
    {.address = 18, .name = "automatic", .is_writable = true, .codes = switches},
    {.address = 19, .name = "result", .source = SOURCE_RESULT, .codes = outcomes},
    {0},
};

const struct point *registers_find(unsigned address)
{
    for (const struct point *point = points; point->name; point++) {
        if (point->address == address)
            return point;
    }
    return NULL;
}

const struct setting *registers_setting(const struct point *point, const struct site_device *device)
{
    const bool has_setting = point->source == SOURCE_SETTING || point->source == SOURCE_INPUT;

    return has_setting ? site_setting(device, point->name) : NULL;
}

/* The state has the name that the configuration gives the input. */
static bool number_input(const struct site_device *device, const char *state, int64_t *number)
{
    const struct setting *input = site_setting(device, "input");

    for (size_t i = 0; input && i < input->label_count; i++) {
        if (text_equal(exposed_label(device->exposed, input, i), state)) {
            *number = input_number(input, i);
            return true;
        }
    }
    return false;
}

static bool to_number(const struct point *point, const struct site_device *device,
                      const char *state, int64_t *number)
{
    int64_t thousandths;

    if (point->source == SOURCE_INPUT)
        return number_input(device, state, number);
    if (point->codes) {
        for (*number = 0; point->codes[*number]; ++*number) {
            if (text_equal(point->codes[*number], state))
                return true;
        }
        return false;
    }
    if (!value_to_thousandths(state, &thousandths))
        return false;

    const int64_t step = STEP_WHOLE / point->per_unit;

    *number = thousandths / step + thousandths % step * 2 / step;
    return true;
}

/* A number that its register cannot hold is unknown too. */
void registers_encode(const struct point *point, const struct site_device *device,
                      const char *state, uint16_t *registers)
{
    uint16_t *words = &registers[point->address];
    int64_t number = 0;
    const bool is_known = state && to_number(point, device, state, &number);

    if (point->type == REGISTER_INT16) {
        const bool fits = is_known && number > INT16_MIN && number <= INT16_MAX;

        words[0] = fits ? (uint16_t)number : SIGNED_UNKNOWN;
    } else if (point->type == REGISTER_UINT16) {
        const bool fits = is_known && number >= 0 && number < UINT16_MAX;

        words[0] = fits ? (uint16_t)number : REGISTER_UNKNOWN;
    } else {
        const bool fits = is_known && number >= 0 && number < UINT32_MAX;

        words[0] = fits ? (uint16_t)(number >> 16) : REGISTER_UNKNOWN;
        words[1] = fits ? (uint16_t)number : REGISTER_UNKNOWN;
    }
}

/* Unknown if the number stands for nothing. */
static struct value to_state(const struct point *point, const struct setting *setting,
                             uint16_t word)
{
    if (word == REGISTER_UNKNOWN)
        return (struct value){0};
    if (point->per_unit)
        return value_from_thousandths((int64_t)word * STEP_WHOLE / point->per_unit);
    for (size_t i = 0; point->codes && point->codes[i]; i++) {
        if (i == word)
            return value_of(point->codes[i]);
    }
    for (size_t i = 0; point->source == SOURCE_INPUT && i < setting->label_count; i++) {
        if (word != INPUT_NUMBER_OTHER && input_number(setting, i) == word)
            return value_of(setting->labels[i]);
    }
    return (struct value){0};
}

bool registers_decode(const struct point *point, const struct site_device *device, uint16_t word,
                      struct write *write)
{
    struct error error;

    write->setting = registers_setting(point, device);

    const struct value state = to_state(point, write->setting, word);

    return value_is_known(&state) &&
           exposed_parse(device->exposed, write->setting, state.text, &write->value, &error);
}
