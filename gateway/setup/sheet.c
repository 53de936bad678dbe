#include "gateway/setup/sheet.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/document.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"

#define SEPARATORS ",;\t|"
#define NO_BREAK_SPACE "\xC2\xA0"
#define ZERO_WIDTH_SPACE "\xE2\x80\x8B"

/* The file as it reads with one separator. */
struct reading {
    struct sheet sheet;
    const char **cells; /* of the row that is being read */
    size_t cell_count;
    unsigned row_number;
    bool has_open_quote;
    size_t header;
    size_t heading_count;
};

static void replace_all(char *text, const char *unwanted, const char *shorter)
{
    char *to = text;

    for (const char *from = text; *from;) {
        if (strncmp(from, unwanted, strlen(unwanted)) == 0) {
            to = mempcpy(to, shorter, strlen(shorter));
            from += strlen(unwanted);
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
}

/* Text that was pasted from a web page brings unseen spaces. ="007" keeps a spreadsheet from
 * dropping the zeros. */
static const char *tidy_cell(char *text)
{
    replace_all(text, NO_BREAK_SPACE, " ");
    replace_all(text, ZERO_WIDTH_SPACE, "");
    text = text_trim(text);
    if (strncmp(text, "=\"", 2) != 0 || strchr(text + 2, '"') != text + strlen(text) - 1)
        return text;
    text[strlen(text) - 1] = '\0';
    return text + 2;
}

static void on_cell(void *text, __attribute__((unused)) size_t length, void *context)
{
    struct reading *reading = context;

    reading->cells = (const char **)memory_resize((void *)reading->cells, reading->cell_count + 1,
                                                  sizeof *reading->cells);
    reading->cells[reading->cell_count++] =
        tidy_cell(pool_copy_text(&reading->sheet.pool, text ? text : ""));
}

static void on_row_end(__attribute__((unused)) int terminator, void *context)
{
    struct reading *reading = context;
    struct sheet *sheet = &reading->sheet;
    struct sheet_row row = {.number = reading->row_number++, .count = reading->cell_count};

    reading->cell_count = 0;
    while (row.count > 0 && !*reading->cells[row.count - 1])
        row.count--;
    if (row.count == 0)
        return;
    row.cells = (const char **)pool_allocate(&sheet->pool, row.count, sizeof *row.cells);
    for (size_t i = 0; i < row.count; i++)
        row.cells[i] = reading->cells[i];
    sheet->rows = memory_resize(sheet->rows, sheet->count + 1, sizeof row);
    sheet->rows[sheet->count++] = row;
}

/* A quote inside a cell, as in 55" screen, is taken as it is. One that never closes is not. */
static void parse(struct reading *reading, const char *text, char separator)
{
    const unsigned char options = CSV_REPALL_NL | CSV_APPEND_NULL;
    struct csv_parser parser;

    csv_init(&parser, options);
    csv_set_delim(&parser, (unsigned char)separator);
    if (csv_parse(&parser, text, strlen(text), on_cell, on_row_end, reading) != strlen(text))
        memory_require(NULL);
    csv_set_opts(&parser, options | CSV_STRICT | CSV_STRICT_FINI);
    reading->has_open_quote = csv_fini(&parser, on_cell, on_row_end, reading) != 0;
    csv_free(&parser);
    free((void *)reading->cells);
}

static void find_header(struct reading *reading, bool (*is_heading)(const char *cell))
{
    for (size_t i = 0; i < reading->sheet.count; i++) {
        const struct sheet_row *row = &reading->sheet.rows[i];
        size_t count = 0;

        for (size_t j = 0; j < row->count; j++)
            count += is_heading(row->cells[j]);
        if (count > reading->heading_count) {
            reading->header = i;
            reading->heading_count = count;
        }
    }
}

static bool is_same_row(const struct sheet_row *first, const struct sheet_row *second)
{
    for (size_t i = 0; i < first->count && i < second->count; i++) {
        if (strcasecmp(first->cells[i], second->cells[i]) != 0)
            return false;
    }
    return first->count == second->count;
}

/* Sheets that were joined, or laid out for printing, repeat their header. */
static void drop_title_and_repeats(struct sheet *sheet, size_t header)
{
    size_t kept = 0;

    for (size_t i = header; i < sheet->count; i++) {
        if (i == header || !is_same_row(&sheet->rows[0], &sheet->rows[i]))
            sheet->rows[kept++] = sheet->rows[i];
    }
    sheet->count = kept;
}

static char *read_text(const char *path, struct problems *problems)
{
    struct error error;
    size_t length;
    char *content = file_read(path, DOCUMENT_SIZE_MAX, &length, &error);
    char *text = NULL;

    if (!content)
        problems_add(problems, (struct place){.file = path}, "%s", error.text);
    else if (strncmp(content, "PK\3\4", 4) == 0 || strncmp(content, "\xD0\xCF\x11\xE0", 4) == 0)
        problems_add(problems, (struct place){.file = path},
                     "this is a spreadsheet's own format; save the sheet as CSV");
    else
        text = encoding_to_utf8(path, (struct bytes){(const uint8_t *)content, length}, problems);
    free(content);
    return text;
}

bool sheet_load(struct sheet *sheet, const char *path, bool (*is_heading)(const char *cell),
                struct problems *problems)
{
    char *text = read_text(path, problems);
    struct reading best = {0};

    for (const char *separator = SEPARATORS; text && *separator; separator++) {
        struct reading reading = {.row_number = 1};

        parse(&reading, text, *separator);
        find_header(&reading, is_heading);
        if (reading.heading_count > best.heading_count) {
            sheet_clear(&best.sheet);
            best = reading;
        } else {
            sheet_clear(&reading.sheet);
        }
    }
    *sheet = best.sheet;
    drop_title_and_repeats(sheet, best.header);
    if (best.has_open_quote)
        problems_add(problems, (struct place){.file = path},
                     "row %u opens a quotation mark that is never closed; close or remove it",
                     best.row_number);

    const bool is_read = text && !best.has_open_quote;

    free(text);
    return is_read;
}

void sheet_clear(struct sheet *sheet)
{
    free(sheet->rows);
    pool_clear(&sheet->pool);
    *sheet = (struct sheet){0};
}
