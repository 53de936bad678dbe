#include "base/problems.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"

#define KEPT_MAX 100

bool problems_are_full(const struct problems *problems)
{
    return problems->kept == KEPT_MAX;
}

/* A mistake under an anchor is found again at each of its aliases. */
static void keep_once(struct problems *problems, const char *message)
{
    for (size_t i = 0; i < problems->kept; i++) {
        if (strcmp(problems->messages[i], message) == 0)
            return;
    }
    problems->messages = memory_resize(problems->messages, problems->kept + 1, sizeof(char *));
    problems->messages[problems->kept++] = memory_copy_text(message);
}

void problems_add(struct problems *problems, struct place place, const char *format, ...)
{
    char cause[1024];
    char message[2048];
    va_list arguments;

    problems->count++;
    if (problems_are_full(problems)) {
        problems->dropped++;
        return;
    }
    va_start(arguments, format);
    text_format_list(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!place.file)
        text_copy(message, sizeof message, cause);
    else if (place.line)
        text_format(message, sizeof message, "%s:%u: %s", place.file, place.line, cause);
    else
        text_format(message, sizeof message, "%s: %s", place.file, cause);
    text_clean(message);
    keep_once(problems, message);
}

static int compare_places(const void *first, const void *second)
{
    return strverscmp(*(const char *const *)first, *(const char *const *)second);
}

static void log_at(enum log_level level, const struct problems *problems)
{
    const char *sorted[KEPT_MAX];

    for (size_t i = 0; i < problems->kept; i++)
        sorted[i] = problems->messages[i];
    qsort(sorted, problems->kept, sizeof sorted[0], compare_places);
    for (size_t i = 0; i < problems->kept; i++)
        log_message(level, "%s", sorted[i]);
    if (problems->dropped)
        log_message(level, "and %zu more", problems->dropped);
}

void problems_log(const struct problems *problems)
{
    log_at(LOG_LEVEL_ERROR, problems);
}

void problems_log_as_warnings(const struct problems *problems)
{
    log_at(LOG_LEVEL_WARNING, problems);
}

void problems_clear(struct problems *problems)
{
    for (size_t i = 0; i < problems->kept; i++)
        free(problems->messages[i]);
    free(problems->messages);
    *problems = (struct problems){0};
}
