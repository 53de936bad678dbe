/* The mirror of a gateway for a command that runs once, with functions that block. */
#pragma once

#include "client/mirror.h"
#include "gateway/config/config.h"

/* Gets each message under the base topic, except the gateway's own availability. The message is
 * valid during the call. */
typedef void cli_session_receiver(void *context, const struct topic_parts *topic,
                                  const struct mqtt_message *message);

struct cli_session;

/* NULL unless the broker takes the connection and the gateway is online there. `receiver` may be
 * NULL. */
struct cli_session *cli_session_open(const struct broker_config *broker,
                                     cli_session_receiver *receiver, void *context,
                                     struct error *error);
void cli_session_close(struct cli_session *cli_session);

/* For reading what has been received, and for mirror_send. */
struct mirror *cli_session_mirror(const struct cli_session *cli_session);

/* `id` and `setting` may be "+", and `setting` may be NULL. */
void cli_session_subscribe(struct cli_session *cli_session, const char *id, const char *setting,
                           const char *leaf);
void cli_session_publish(struct cli_session *cli_session, const char *id, const char *setting,
                         const char *leaf, const char *payload);

/* Brings what the broker retains on such topics into the mirror, and to the receiver. */
bool cli_session_fetch(struct cli_session *cli_session, const char *id, const char *setting,
                       const char *leaf, struct error *error);

/* Receives until `*pending` is 0. It fails when the connection ends, or when the count has not
 * moved for `patience` milliseconds. */
bool cli_session_wait(struct cli_session *cli_session, const size_t *pending, int64_t patience,
                      struct error *error);
