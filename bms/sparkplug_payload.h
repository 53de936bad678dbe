/* Sparkplug B's payloads, to and from values as the gateway spells them. The only code that
 * includes protobuf-c. */
#pragma once

#include <stdbool.h>

#include "base/bytes.h"

#define SPARKPLUG_NO_SEQ (-1)

/* The limits of a command. */
#define SPARKPLUG_COMMAND_SIZE_MAX ((size_t)32 * 1024)
#define SPARKPLUG_COMMAND_METRICS_MAX 256

/* The numbers are the specification's. */
enum sparkplug_type {
    SPARKPLUG_INT64 = 4,
    SPARKPLUG_DOUBLE = 10,
    SPARKPLUG_BOOLEAN = 11,
    SPARKPLUG_STRING = 12,
};

struct sparkplug_metric {
    const char *name;
    enum sparkplug_type type;
    const char *state; /* such as "ON" or "21.5". NULL, or what does not fit the type, is null */
    const char *unit;  /* or NULL */
};

struct sparkplug_payload {
    uint64_t timestamp; /* UTC in milliseconds, for the metrics too; 0 for none */
    int seq;
    const struct sparkplug_metric *metrics;
    size_t count;
};

/* The caller frees the data. */
struct bytes sparkplug_encode(const struct sparkplug_payload *payload);

/* `name` is "" if the metric has no usable one. `value` is "ON" or "OFF" for a Boolean, digits for
 * a number of any type, or a text. It is NULL for a null, another type, or a text that is not
 * UTF-8. */
typedef void sparkplug_visitor(void *context, const char *name, const char *value);

/* Visits a command's metrics in order. False, without a visit, if it is damaged or over a limit. */
bool sparkplug_decode(struct bytes command, sparkplug_visitor *visit, void *context);
