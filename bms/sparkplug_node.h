/* The gateway as a Sparkplug B edge node: the order of births, data and deaths, both sequence
 * numbers, and the primary host. A message is made only when the session has room for it. */
#pragma once

#include "bms/site.h"

struct sparkplug_node;

/* It calls `start_over` when the connection must be closed and made anew, which the owner then does
 * outside the call. Call sparkplug_node_use_site next. */
struct sparkplug_node *sparkplug_node_open(uv_loop_t *loop, void (*start_over)(void *context),
                                           void *context);

/* Close the mirror first. The loop must run again. */
void sparkplug_node_close(struct sparkplug_node *node);

/* It borrows the site until the next call. If the devices or their metrics differ from the last
 * site's, all are born again. Detach first unless sparkplug_node_can_stay holds. */
void sparkplug_node_use_site(struct sparkplug_node *node, const struct site *site);

/* Whether a connection that was made for the first can serve the second. */
bool sparkplug_node_can_stay(const struct sparkplug_config *first,
                             const struct sparkplug_config *second);

/* For the session that is attached. Its context is the node. */
extern const struct mqtt_listener sparkplug_node_listener;

/* Attach a session right after opening it. Closing it publishes the node's death. */
void sparkplug_node_attach(struct sparkplug_node *node, struct mqtt_session *session);
void sparkplug_node_detach(struct sparkplug_node *node);

/* The mirror has all retained topics, so the devices can be born. */
void sparkplug_node_note_fetched(struct sparkplug_node *node);

/* A device of the site may have changed, or with NULL, all of them. */
void sparkplug_node_note_change(struct sparkplug_node *node, const struct site_device *source);
