#include "base/advice.h"

#include <stdlib.h>

#include "base/text.h"

#define VARIABLE "DISPLAY2MQTT_MANAGED"

void advice_write_for_page(void)
{
    (void)setenv(VARIABLE, "1", 1);
}

bool advice_is_for_page(void)
{
    return getenv(VARIABLE) != NULL;
}

const char *advice_choose(const char *for_terminal, const char *for_page)
{
    return advice_is_for_page() ? for_page : for_terminal;
}

const char *advice_for_unreadable(void)
{
    return advice_choose("use sudo, or let this user read it", "let the app or container read it");
}

void advice_append_listing(struct error *error, const char *profile_id)
{
    if (advice_is_for_page())
        text_append(error->text, sizeof error->text, "; the documentation lists them");
    else
        text_append(error->text, sizeof error->text, "; \"display2mqtt profiles%s%s\" lists them",
                    profile_id ? " " : "", profile_id ? profile_id : "");
}
