/* A list on one line, as a person types it into a cell or after a question: "HDMI 1=Laptop, VGA".
 * Items are parted by commas, semicolons, bars or line breaks. "=" or ":" gives an item a value,
 * and brackets round the whole and quotes round a word are dropped. */
#pragma once

#include <cJSON.h>

/* An array of strings if no item has a value. Otherwise an object, in which an item without one
 * has "". The caller deletes it. */
cJSON *typed_list_parse(const char *text);
