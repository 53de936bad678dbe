/* The list of a site's displays for a spreadsheet, which the page and `status` both give. */
#pragma once

#include "client/mirror.h"

/* The settings that have a column, ending with NULL. */
extern const char *const inventory_states[];

/* {"id", "name", "area", "availability", STATE..., "labels"}, from the display's meta and states.
 * What is not known is null. A display that is offline keeps its serial number and the like. */
cJSON *inventory_row(const struct mirror *mirror, const char *id);

/* An array of such rows as CSV, for the caller to free. Each text in the first row has a column,
 * and so has each label. A cell that a spreadsheet would take for a formula starts with "'". */
char *inventory_csv(const cJSON *rows);
