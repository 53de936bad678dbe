/* Templates of lines of text, such as "$code=$value". One template both spells a line and
 * recognises it. Matching ignores letter case and never backtracks. Private to the codecs. */
#pragma once

#include "base/error.h"
#include "codecs/wire.h"

enum placeholder {
    PLACEHOLDER_NONE, /* one byte that stands for itself */
    PLACEHOLDER_CODE,
    PLACEHOLDER_VALUE,
    PLACEHOLDER_ANY,
    PLACEHOLDER_ADDRESS,
};

/* What the placeholders stand for. Matching fills in those that are left open. */
struct blanks {
    const char *code;   /* NULL matches any */
    struct bytes value; /* without `data`, it matches any */
    unsigned address;   /* matching sets it, if the template has one */
};

/* False if a "$" starts no placeholder, or if nothing tells where one of them ends. */
bool template_check(const char *template, struct error *error);

size_t template_count(const char *template, enum placeholder placeholder);

/* Whether it starts with $value or $any, and whether it is nothing but one of those. */
bool template_starts_open(const char *template);
bool template_is_bare(const char *template);

/* `line` is trimmed, and white space around the template does not count. */
bool template_match(const char *template, struct bytes line, struct blanks *blanks);

/* Appends the line to the `*length` bytes in `output`. False if it does not fit. */
bool template_spell(const char *template, const struct blanks *blanks,
                    uint8_t output[FRAME_SIZE_MAX], size_t *length);

/* Without the spaces, CR, LF and zero bytes around it. */
struct bytes template_trim(struct bytes line);

/* Whether `line` starts with `start`, in any letter case. */
bool template_starts_with(struct bytes line, struct bytes start);
