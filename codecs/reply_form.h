/* How the reply to a code is spelt, in a format whose replies follow no one rule. Profiles give
 * these under `replies`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define REPLY_START_SIZE 13

struct reply_form {
    /* What stands before the data, in capital hex digits, with "rr" for a result byte that is 00
     * for success. Empty for a code that has no form. */
    char start[REPLY_START_SIZE];
    bool is_text;     /* the data is characters rather than hex pairs */
    bool is_write;    /* the reply is an acknowledgement */
    uint8_t repeated; /* bytes of the write that it repeats */
};

struct coded_form {
    uint32_t code;
    struct reply_form form;
};

struct reply_forms {
    const struct coded_form *each;
    size_t count;
};
