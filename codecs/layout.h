/* How an operation looks on the wire. Private to the codecs and their tests. */
#pragma once

#include "codecs/fields/field.h"
#include "codecs/pattern.h"

#define CODES_MAX 6

/* Several only for a clock that has a code for each part. */
struct codes {
    uint32_t each[CODES_MAX];
    size_t count;
};

struct layout {
    struct codes get;
    struct codes set;
    struct codes replies; /* further codes that an answer may have */

    /* Another code for the same read and write, for displays that refuse the first. */
    bool has_fallback_code;
    uint32_t fallback_code;

    /* A read of power alone, for displays that answer no other in standby. At most one code. */
    struct codes standby_get;

    /* A write that must come before each read, to select what it reports. */
    struct codes select;
    struct pattern select_data;

    /* The codes of the high and the low half of a long count, and how many of it make one of the
     * short count. See long_count.h. */
    struct codes long_count;
    unsigned long_count_divisor;

    bool is_apart; /* its settings share bytes, and each has a write to itself */

    bool has_nameless_report; /* nothing in its report says which read that answers */

    enum coding coding;
    struct pattern get_data;
    struct pattern report_data;
    struct pattern refusal_data; /* a report with just this data is a refusal */
    struct pattern set_data;
    size_t report_length_min;
    size_t report_length_max;

    /* The clock whose parts each have a code, or NULL. Its data is the parts in a row. */
    const struct setting *split_clock;

    /* From the examples that hold. `sample` is the first report, and empty without one. */
    struct data sample;
    bool has_read_example;
    bool has_write_example;
};
