/* What the LD_PRELOAD shims share. harness/shims.py builds and drives them. */
#pragma once

#include <dlfcn.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Ends the declaration of a function that stands in for the C library's `symbol`. */
#define REPLACES(symbol) __asm__(symbol)

/* Gives a replacement a further name. */
#define ALSO_REPLACES(symbol, first) __asm__(".globl " symbol "\n.set " symbol ", " first)

/* The function that `replacement` hides. */
#define ORIGINAL(replacement, symbol)                                                              \
    (__extension__(__typeof__(replacement) *) dlsym(RTLD_NEXT, symbol))

/* `name` below the folder that an environment variable gives. */
static inline const char *shim_path(const char *variable, const char *name, char path[PATH_MAX])
{
    const char *folder = getenv(variable);

    if (!folder || snprintf(path, PATH_MAX, "%s/%s", folder, name) >= PATH_MAX)
        abort();
    return path;
}

/* Appends to the file "events" in that folder. */
__attribute__((format(printf, 2, 3))) static inline void shim_record(const char *variable,
                                                                     const char *format, ...)
{
    char path[PATH_MAX];
    FILE *events = fopen(shim_path(variable, "events", path), "ae");
    va_list arguments;

    if (!events)
        abort();
    va_start(arguments, format);
    (void)vfprintf(events, format, arguments);
    va_end(arguments);
    (void)fclose(events);
}
