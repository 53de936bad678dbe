/* The session with the broker, which copies the gateway's topics into the journal and the history.
 *
 * Topics in the journal lack the base topic. The mirror adds three of its own, with a "#" that no
 * MQTT topic can have:
 *
 *     #status         JSON: whether the broker is connected, and if not, why
 *     #reset          an event: forget all topics, which are about to come again
 *     #settings/HASH  the `settings` of a meta, which names this topic; most displays share one
 */
#pragma once

#include <cJSON.h>
#include <uv.h>

#include "gateway/config/config.h"
#include "web/journal.h"

struct mirror;

/* It borrows the broker's configuration and the journal. */
struct mirror *mirror_open(uv_loop_t *loop, const struct broker_config *broker,
                           struct journal *journal);
void mirror_close(struct mirror *mirror);

/* Fails unless the gateway is online, so that nothing is delivered later. `setting` may be NULL. */
bool mirror_publish(struct mirror *mirror, const char *id, const char *setting, const char *leaf,
                    const char *payload, struct error *error);

/* Has the gateway publish its health, within a second. */
void mirror_ask_health(struct mirror *mirror);

/* As history_json gives it. */
cJSON *mirror_history(const struct mirror *mirror, const char *id);
