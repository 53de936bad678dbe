#include "base/advice.h"

#include <stdlib.h>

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
