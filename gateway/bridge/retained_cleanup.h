/* Takes over from the run that left its topics on the broker. It clears those of displays, groups
 * and settings that have left the configuration, voids the states of an id that now names another
 * screen, and lets a display that is silent in standby keep its OFF. Then it replaces bridge/info.
 * Only results are published meanwhile, so that this record covers what is on the broker, wherever
 * the gateway is stopped. */
#pragma once

#include "gateway/bridge/publish_queue.h"

struct retained_cleanup;

/* It borrows all four, and needs the session's fetches for itself. */
struct retained_cleanup *retained_cleanup_new(const struct publish_queue *queue,
                                              const struct runtime *runtime,
                                              struct mqtt_session *session, const char *instance);

/* Takes NULL too. */
void retained_cleanup_free(struct retained_cleanup *cleanup);

/* Whether it waits for a fetch. */
bool retained_cleanup_is_fetching(const struct retained_cleanup *cleanup);

/* Whether it has published the new bridge/info. */
bool retained_cleanup_has_published(const struct retained_cleanup *cleanup);

/* Whether the broker has replayed bridge/info with the retain flag, as MQTT demands. */
bool retained_cleanup_saw_replay(const struct retained_cleanup *cleanup);

/* Pass on every message, and the end of each fetch. */
void retained_cleanup_receive(struct retained_cleanup *cleanup, const struct mqtt_message *message);
void retained_cleanup_fetched(struct retained_cleanup *cleanup);

/* Gets on as far as the session allows. Returns true once it has finished. */
bool retained_cleanup_run(struct retained_cleanup *cleanup);
