/* Adds the displays of a sheet, all of them or none. Each step notes a mistake in the row that has
 * it and goes on, so that one run finds them all. `path` is the main file's, and `main_text` is as
 * for store_add. */
#pragma once

#include "gateway/config/config.h"
#include "gateway/setup/columns.h"

struct import_row {
    unsigned number;
    const char *id; /* may be empty */
    cJSON *values;  /* the display's entry */
    bool is_configured;
    struct problems mistakes;
};

struct import {
    struct sheet sheet;
    const struct column *columns;
    struct import_row *rows;
    size_t count;
};

/* Fails if the file or its header is unusable, and has then logged why. Clear it in either case. */
bool import_load(struct import *import, const char *sheet_path);
void import_clear(struct import *import);

__attribute__((format(printf, 2, 3))) void import_row_fail(struct import_row *row,
                                                           const char *format, ...);

/* Whether the row is to be added, as far as is known. */
bool import_row_is_new(const struct import_row *row);

/* Marks the rows whose id is configured. Such a row is wrong if one of its cells says otherwise
 * than the configuration. In import_match.c. */
void import_match(struct import *import, const struct config *config);

/* Scans the ports of the new rows, checks their models, and fills in what they leave out. It
 * blocks. In import_scan.c. */
void import_scan(struct import *import, const struct config *config);

/* Checks the new rows that have a model, as part of the whole configuration. It fails only for a
 * mistake that belongs to no row. */
bool import_check(struct import *import, const char *path, const char *main_text,
                  struct error *error);

/* Checks again under the lock, and writes a file for each new row. After a failure none is left. */
bool import_save(struct import *import, const char *path, const char *main_text,
                 struct error *error);
