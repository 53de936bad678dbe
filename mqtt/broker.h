/* The broker to connect to, and how: a private copy of the options, with the URL taken apart. */
#pragma once

#include "mqtt/session.h"
#include "mqtt/url/url.h"

struct mqtt_broker {
    struct mqtt_options options; /* owns its texts */
    struct mqtt_url url;
    bool is_url_valid;
};

void mqtt_broker_init(struct mqtt_broker *broker, const struct mqtt_options *options);
void mqtt_broker_release(struct mqtt_broker *broker);

/* Replaces the will with the one in `options`. */
void mqtt_broker_copy_will(struct mqtt_broker *broker, const struct mqtt_options *options);

/* The will's payload. */
struct bytes mqtt_broker_will(const struct mqtt_broker *broker);
