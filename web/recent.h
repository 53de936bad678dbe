/* The newest messages on one gateway's ID/event topics. The broker does not keep them. */
#pragma once

#include <cJSON.h>

#include "base/bytes.h"

#define RECENT_KEPT 5000

/* Start with a zeroed struct. */
struct recent {
    struct recent_event *events[RECENT_KEPT]; /* a ring */
    size_t count;                             /* of all that were added */
};

void recent_clear(struct recent *recent);

/* Ignores a payload that is no JSON object, or far longer than an event. */
void recent_add(struct recent *recent, const char *id, struct bytes payload);

/* The newest events of one id, or of all if it is NULL, each with its `id`. The newest comes first.
 * The caller deletes the array. */
cJSON *recent_json(const struct recent *recent, const char *id);
