#include "bms/input_numbers.h"

#include <string.h>

#include "base/text.h"

/* Building systems store these numbers. Add new kinds at the end, and never change one. */
const struct input_kind input_kinds[] = {
    {"HDMI", 100},
    {"DisplayPort", 200},
    {"DVI", 300},
    {"DVI-D", 300},
    {"VGA", 400},
    {"USB-C", 500},
    {"HDBaseT", 600},
    {"OPS", 700},
    {"USB", 800},
    {"Component", 900},
    {"Video", 1000},
    {"S-Video", 1100},
    {"AV", 1200},
    {"SCART", 1300},
    {"BNC", 1400},
    {"RGB", 1500},
    {"RGB/HV", 1600},
    {"Digital", 1700},
    {"Storage", 1800},
    {"Network", 1900},
    {"Internal", 2000},
    {"TV", 2100},
    {"Tuner", 2200},
    {"Digital TV", 2300},
    {"Analog TV", 2400},
    {"Digital antenna", 2500},
    {"Digital cable", 2600},
    {"Analog antenna", 2700},
    {"Analog cable", 2800},
    {"Satellite", 2900},
    {"Mini DisplayPort", 3000},
    {"MHL-HDMI", 3100},
    {"Card DVI-D", 3200},
    {"HDMI or DVI", 3300},
    {"HDMI 3 or DVI", 3400},
    {"HDMI 3 alternate", 3500},
    {"HDMI 2 or OPS", 3600},
    {"OPS or DVI", 3700},
    {"SDM", 3800},
    {"OCM", 3900},
    {"Plug-in module", 4000},
    {"Compute module", 4100},
    {"Android", 4200},
    {"Home", 4300},
    {"App", 4400},
    {"Browser", 4500},
    {"Web browser", 4600},
    {"URL launcher", 4700},
    {"Media player", 4800},
    {"Media server", 4900},
    {"PDF player", 5000},
    {"Internal storage", 5100},
    {"Internal or USB", 5200},
    {"Whiteboard", 5300},
    {"EZWrite", 5400},
    {"Screen mirroring", 5500},
    {"Screen share", 5600},
    {"Google Cast", 5700},
    {"Wi-Fi", 5800},
    {"Multi-screen", 5900},
    {"Remote workspace", 6000},
    {"Kiosk", 6100},
    {"Smart Info", 6200},
    {"Interact", 6300},
    {"SmartCMS", 6400},
    {"CMND Play Web", 6500},
    {"MagicInfo", 6600},
    {"MagicInfo S", 6700},
    {"Shared", 6800},
    {"Custom", 6900},
    {"Input", 7000},
    {"LAN", 7100},
    {"Slot", 7200},
    {"Screen transfer", 7300},
    {"Memory viewer", 7400},
    {"Smart system", 7500},
    {0},
};

/* From 1, or 0 if `rest` is not a space and one digit or capital. */
static unsigned read_count(const char *rest)
{
    static const char counts[] = "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const char *found = rest[0] == ' ' && rest[1] && !rest[2] ? strchr(counts, rest[1]) : NULL;

    return found ? (unsigned)(found - counts) + 1 : 0;
}

/* A label without a count gets the base of its kind. */
static unsigned look_up(const char *label)
{
    unsigned number = INPUT_NUMBER_OTHER;

    for (const struct input_kind *kind = input_kinds; kind->name; kind++) {
        const size_t length = strlen(kind->name);

        if (text_equal(label, kind->name))
            return kind->base;
        if (strncmp(label, kind->name, length) == 0 && read_count(label + length))
            number = kind->base + read_count(label + length);
    }
    return number;
}

unsigned input_number(const struct setting *input, size_t index)
{
    const unsigned number = look_up(input->labels[index]);

    if (number == INPUT_NUMBER_OTHER || number % 100 != 0)
        return number;
    for (size_t i = 0; i < input->label_count; i++) {
        if (look_up(input->labels[i]) == number + 1)
            return number;
    }
    return number + 1;
}
