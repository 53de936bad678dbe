/* What the columns of a sheet of displays mean. A column is `id`, a display's key, a part of one
 * such as "keep.volume", or else a label. */
#pragma once

#include <cJSON.h>

#include "gateway/setup/sheet.h"

#define COLUMN_ID "id"
#define COLUMN_LABELS "labels"

struct column {
    const char *heading; /* as typed */
    const char *key;     /* NULL for a column without a heading */
    const char *part;    /* the key within that key, or a label's name; or NULL */
};

/* Whether the cell names `id` or a key. */
bool columns_is_key(const char *cell);

/* One for each cell of the header, in the sheet's pool. Wrong and missing headings add problems. */
struct column *columns_read(struct sheet *sheet, struct problems *problems);

/* A display's entry, with its id under COLUMN_ID, for the caller to delete. Empty cells are left
 * out. It checks only what the configuration's reader cannot. */
cJSON *columns_take_row(const struct sheet *sheet, const struct column *columns,
                        const struct sheet_row *row, struct problems *problems);
