/* Every reason for having no connection to the broker, and the words for each. */
#pragma once

#include <stdbool.h>

#include "base/error.h"
#include "mqtt/broker.h"

enum mqtt_cause {
    MQTT_CAUSE_BAD_URL,
    MQTT_CAUSE_LOCAL,
    MQTT_CAUSE_UNRESOLVED,
    MQTT_CAUSE_REFUSED,
    MQTT_CAUSE_UNREACHABLE,
    MQTT_CAUSE_SILENT,
    MQTT_CAUSE_NOT_MQTT,
    MQTT_CAUSE_WEB_SERVER,
    MQTT_CAUSE_OTHER_ADDRESS,
    MQTT_CAUSE_WILL,
    MQTT_CAUSE_LOST, /* the detail, if any, is a message that the broker may have hung up on */
    MQTT_CAUSE_UNACKNOWLEDGED,

    MQTT_CAUSE_CA_FILE,
    MQTT_CAUSE_CERT_FILE,
    MQTT_CAUSE_KEY_FILE,
    MQTT_CAUSE_NOT_TLS,
    MQTT_CAUSE_HANDSHAKE,
    MQTT_CAUSE_WRONG_NAME,
    MQTT_CAUSE_UNKNOWN_AUTHORITY,
    MQTT_CAUSE_EXPIRED,
    MQTT_CAUSE_NOT_YET_VALID,
    MQTT_CAUSE_BAD_CERTIFICATE,
    MQTT_CAUSE_CLIENT_CERTIFICATE_REQUIRED,
    MQTT_CAUSE_CLIENT_CERTIFICATE_REFUSED,

    MQTT_CAUSE_VERSION,
    MQTT_CAUSE_CLIENT_ID,
    MQTT_CAUSE_UNAVAILABLE,
    MQTT_CAUSE_PASSWORD,
    MQTT_CAUSE_NOT_AUTHORISED,

    MQTT_CAUSE_COUNT,
};

struct mqtt_failure {
    enum mqtt_cause cause;
    char detail[384]; /* such as a file's name or the system's words; may be empty */
};

/* Always false, so that a failing function can end with it. `detail` may be NULL. */
bool mqtt_fail(struct mqtt_failure *failure, enum mqtt_cause cause, const char *detail);

/* "broker URL: what happened (detail); the next step" */
void mqtt_failure_describe(const struct mqtt_failure *failure, const struct mqtt_broker *broker,
                           struct error *message);
