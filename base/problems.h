/* The mistakes found in configuration and profile files, so that one run can report them all.
 * Start with a zeroed struct. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* A place in a file. `line` counts from 1, and is 0 for the file as a whole. `file` is NULL for
 * what was typed on the command line. */
struct place {
    const char *file;
    unsigned line;
};

struct problems {
    char **messages; /* "FILE:LINE: what is wrong, and what would be right" */
    size_t kept;     /* how many `messages` holds, each only once */
    size_t count;    /* how many were added */
    size_t dropped;  /* how many came after `kept` had reached its limit */
};

__attribute__((format(printf, 3, 4))) void
problems_add(struct problems *problems, struct place place, const char *format, ...);

/* Whether further problems are only counted, so that a costly hint would be wasted. */
bool problems_are_full(const struct problems *problems);

/* Logs each as an error, in the order of files and lines. */
void problems_log(const struct problems *problems);
void problems_log_as_warnings(const struct problems *problems);

/* Frees the messages and zeroes the struct. */
void problems_clear(struct problems *problems);
