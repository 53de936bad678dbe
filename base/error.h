/* Why something failed, in words for a person: the thing, the cause and the next step. */
#pragma once

#include <stdbool.h>

/* The exit status of both programs. */
enum exit_status {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,     /* wrong usage or configuration */
    EXIT_DIFFERENT = 3, /* only from restore --check */
};

struct error {
    char text[768];
};

/* Always false, so that a failing function can end with `return error_set(...)`. */
__attribute__((format(printf, 2, 3))) bool error_set(struct error *error, const char *format, ...);
