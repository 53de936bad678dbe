/* Clears the retained topics of displays, groups and settings that have left the configuration, and
 * then replaces bridge/info. It runs before anything else is published on a connection, so that the
 * retained record always covers what is on the broker, wherever the gateway is stopped. */
#pragma once

#include "gateway/bridge/publish_queue.h"

struct retained_cleanup;

/* It borrows both, and needs the session's fetches for itself. */
struct retained_cleanup *retained_cleanup_new(const struct publish_queue *queue,
                                              struct mqtt_session *session);

/* Takes NULL too. */
void retained_cleanup_free(struct retained_cleanup *cleanup);

/* Whether it waits for a fetch. */
bool retained_cleanup_is_fetching(const struct retained_cleanup *cleanup);

/* Pass on every message, and the end of each fetch. */
void retained_cleanup_receive(struct retained_cleanup *cleanup, const struct mqtt_message *message);
void retained_cleanup_fetched(struct retained_cleanup *cleanup);

/* Gets on as far as the session allows. Returns true once it has finished. */
bool retained_cleanup_run(struct retained_cleanup *cleanup);
