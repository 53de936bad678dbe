/* A short session to the broker, for a command that runs once. It has a client id of its own and no
 * last will, so it never disturbs the gateway. Each function blocks. */
#pragma once

#include "gateway/config/config.h"
#include "mqtt/session.h"
#include "mqtt/topics/topics.h"

/* Gets each message under the base topic. It lives only during the call. */
typedef void cli_session_receiver(void *context, const struct topic_parts *topic,
                                  const struct mqtt_message *message);

struct cli_session;

/* NULL unless the broker takes the connection and the gateway is online there. */
struct cli_session *cli_session_open(const struct broker_config *broker,
                                     cli_session_receiver *receiver, void *context,
                                     struct error *error);
void cli_session_close(struct cli_session *cli_session);

/* Unique to this session. */
const char *cli_session_name(const struct cli_session *cli_session);

/* `id` and `setting` may be "+", and `setting` may be NULL. */
void cli_session_subscribe(struct cli_session *cli_session, const char *id, const char *setting,
                           const char *leaf);
void cli_session_publish(struct cli_session *cli_session, const char *id, const char *setting,
                         const char *leaf, const char *payload);

/* Has the receiver get what the broker retains on such topics. */
bool cli_session_fetch(struct cli_session *cli_session, const char *id, const char *setting,
                       const char *leaf, struct error *error);

/* Receives until `*pending` is 0. It fails when the connection ends, or when the count has not
 * moved for `patience` milliseconds. */
bool cli_session_wait(struct cli_session *cli_session, const size_t *pending, int64_t patience,
                      struct error *error);
