#include "gateway/config/broker_options.h"

/* Room for the bridge/info of the largest configuration. */
#define PAYLOAD_MAX (8 * 1024 * 1024)

struct mqtt_options broker_options(const struct broker_config *broker)
{
    return (struct mqtt_options){
        .url = broker->url,
        .client_id = broker->client_id,
        .username = broker->username,
        .password = broker->password,
        .ca_file = broker->ca_file,
        .cert_file = broker->cert_file,
        .key_file = broker->key_file,
        .max_publish_rate = broker->max_publish_rate,
        .payload_max = PAYLOAD_MAX,
    };
}

struct mqtt_options broker_operator_options(const struct broker_config *broker)
{
    struct mqtt_options options = broker_options(broker);

    if (broker->operator_username) {
        options.username = broker->operator_username;
        options.password = broker->operator_password;
    }
    return options;
}
