/* What the parts of a time or a clock hold. Private to the codecs. */
#pragma once

#include "codecs/fields/field.h"

enum time_part {
    PART_YEAR,
    PART_MONTH,
    PART_DAY,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND,

    /* These are worked out from the others. */
    PART_WEEKDAY,   /* 0 is Sunday */
    PART_AM,        /* 1 before noon; the hour then runs from 1 to 12 */
    PART_CENTURY,   /* 20 in 2026 */
    PART_YEAR_HIGH, /* the upper byte of the full year, whose lower byte is the year's part */
    PART_COUNT,
};

/* Ends with NULL. */
extern const char *const time_part_names[];

/* Where `part` stands among the field's parts; `part_count` if it has none such. */
size_t field_find_part(const struct field *field, enum time_part part);
