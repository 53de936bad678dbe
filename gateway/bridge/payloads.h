/* The JSON payloads about one display or group. The caller frees each. */
#pragma once

#include <time.h>

#include "gateway/rules/rules.h"

char *payload_display_meta(const struct display_config *display, const char *manufacturer);
char *payload_group_meta(const struct config *config, const struct group_config *group);

struct telemetry_source {
    const struct display *display;
    const struct rules *rules;
    size_t index; /* of the display in the configuration */
};

/* `read_at` is the time of the last good read, or zeroed if there was none. */
char *payload_telemetry(const struct telemetry_source *source, const struct timespec *read_at,
                        int64_t now);

struct telemetry_summary {
    uint64_t hash; /* changes when anything in the telemetry but its time does */

    /* Until then, the hash changes only when the display or the rules report something. */
    int64_t expiry;
};

struct telemetry_summary payload_summarise_telemetry(const struct telemetry_source *source,
                                                     int64_t now);
