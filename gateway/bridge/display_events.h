/* Tells the publishers which topics are due, when a display reports something or time passes. */
#pragma once

#include "gateway/bridge/inbox.h"

/* The context of each is the inbox. */
extern const struct display_listener display_events_listener;
extern const struct rules_listener display_events_rules_listener;

/* Call it once a second. It marks telemetry whose values have aged, and changed identities. */
void display_events_tick(struct publish_queue *queue, int64_t now);

/* Has every display's telemetry sent, changed or not. */
void display_events_repeat_telemetry(struct publish_queue *queue);
