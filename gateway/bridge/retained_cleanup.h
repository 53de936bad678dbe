/* Tidies the retained topics that the last run left on the broker. It clears the topics of
 * displays, groups and settings that are no longer configured. It resets the states of an id that
 * now names another screen. A display that is silent in standby keeps its retained OFF, and the
 * rules get the states that they go on from. Last, it
 * replaces bridge/info. Only results are published meanwhile, so bridge/info lists everything that
 * is on the broker even if the gateway is stopped half way. */
#pragma once

#include "gateway/bridge/publish_queue.h"

struct retained_cleanup;

/* It borrows its arguments. Nothing else may fetch on the session until it has finished. */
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

/* Does as much of the work as the session's queue has room for. Returns true once it has
 * finished. */
bool retained_cleanup_run(struct retained_cleanup *cleanup);
