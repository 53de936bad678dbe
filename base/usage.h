/* A command line described once, for both parsing and --help. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

struct usage_option {
    const char *name;     /* without the dashes */
    char letter;          /* or 0 */
    const char *argument; /* "FILE", or NULL for a flag */
    const char *help;
};

struct usage {
    const char *command;                /* "display2mqtt get" */
    const char *operands;               /* "ID [SETTING...]", or NULL */
    const char *description;            /* whole lines */
    const char *examples;               /* whole lines */
    const struct usage_option *options; /* ends with an entry without a name */
    size_t minimum_operands;
    size_t maximum_operands;
};

#define USAGE_OPTIONS_MAX 32

/* The texts are borrowed from argv. */
struct arguments {
    const struct usage *usage;
    const char *values[USAGE_OPTIONS_MAX];
    char **operands;
    size_t operand_count;
    int argc;
    char **argv;
};

/* Parses what follows argv[0]. Returns false when the program should end with `*status`, having
 * printed the help or the mistake. */
bool usage_parse(const struct usage *usage, int argc, char **argv, struct arguments *arguments,
                 enum exit_status *status);

/* The option's argument, "" for a flag, or NULL if it was not given. */
const char *arguments_option(const struct arguments *arguments, const char *name);

/* For an option that may be repeated: fills `values`, which has room for `argc` of them, with each
 * argument in the order given, and returns their number. */
size_t arguments_repeated(const struct arguments *arguments, const char *name, const char **values);

/* These leave their output alone if the option was not given, and return false, having printed
 * the mistake, if it is wrong. Durations are in milliseconds. */
bool arguments_integer(const struct arguments *arguments, const char *name, int64_t minimum,
                       int64_t maximum, int64_t *number);
bool arguments_duration(const struct arguments *arguments, const char *name, int64_t *duration);

/* Prints a mistake with a pointer to --help, and returns EXIT_USAGE. */
__attribute__((format(printf, 2, 3))) enum exit_status usage_mistake(const struct usage *usage,
                                                                     const char *format, ...);
