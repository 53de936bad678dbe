/* Each sensor's readings since the program started. A series has a fixed number of points, which
 * move further apart as time passes. Times are in seconds, on any steady clock. */
#pragma once

#include <cJSON.h>
#include <stdint.h>

/* Start with a zeroed struct. */
struct history {
    void *by_id; /* a search tree */
    size_t series_count;
};

void history_clear(struct history *history);

/* Starts a series for each measuring sensor among the `settings` of a display's meta. */
void history_track(struct history *history, const char *id, const cJSON *settings);
void history_add(struct history *history, const char *id, const cJSON *telemetry, uint32_t now);

/* Marks a gap in every series. */
void history_interrupt(struct history *history, uint32_t now);

/* {"temperature": [[seconds ago, value or null], ...]}, for the caller to delete. */
cJSON *history_json(const struct history *history, const char *id, uint32_t now);
