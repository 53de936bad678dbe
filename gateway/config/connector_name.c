#include "gateway/config/connector_name.h"

#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/text.h"

#define DIGITS "0123456789"
#define CARD "card"

const char *connector_name_without_card(const char *name)
{
    if (strncmp(name, CARD, strlen(CARD)) != 0)
        return name;

    const char *end = name + strlen(CARD) + strspn(name + strlen(CARD), DIGITS);

    return *end == '-' ? end + 1 : name;
}

bool connector_name_parse(const char *text, char *name, size_t size)
{
    static const char *const types[] = {"HDMI-A-", "HDMI-B-", "DP-", "DVI-D-", "DVI-I-", "VGA-"};
    const char *type = connector_name_without_card(text);

    for (size_t i = 0; i < ARRAY_LENGTH(types); i++) {
        if (strncasecmp(type, types[i], strlen(types[i])) != 0)
            continue;

        const char *number = type + strlen(types[i]);

        return *number && !number[strspn(number, DIGITS)] &&
               text_format(name, size, "%.*s%s%s", (int)(type - text), text, types[i], number);
    }
    return false;
}
