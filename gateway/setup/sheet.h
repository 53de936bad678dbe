/* A table as spreadsheets save it: in any usual encoding, with commas, semicolons, tabs or bars
 * between its cells, and perhaps with a title above its header. */
#pragma once

#include "base/pool.h"
#include "base/problems.h"

struct sheet_row {
    unsigned number;    /* as a spreadsheet shows it, from 1 */
    const char **cells; /* without outer white space, and without empty ones at the end */
    size_t count;
};

struct sheet {
    struct sheet_row *rows; /* the header, and then each row below it that is not empty */
    size_t count;
    struct pool pool;
};

/* The header is the first of the rows with the most cells that `is_heading` knows. A sheet in
 * which it knows none has no rows. Clear the sheet after a failure too. */
bool sheet_load(struct sheet *sheet, const char *path, bool (*is_heading)(const char *cell),
                struct problems *problems);
void sheet_clear(struct sheet *sheet);
