/* The names that Linux gives to the sockets for screens. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Whether `text` is like "HDMI-A-1", "dp-2" or "card1-HDMI-A-1". If so, `name` gets it as Linux
 * spells it. Built-in panels do not count. */
bool connector_name_parse(const char *text, char *name, size_t size);

/* The part after "cardN-", or else the whole. */
const char *connector_name_without_card(const char *name);
