/* How to reach a broker. It stands apart so that the configuration can fill it in without Paho. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Copied by mqtt_open. All but the URL and the client id may be NULL. */
struct mqtt_options {
    const char *url; /* mqtt://, mqtts://, ws:// or wss://, without credentials */
    const char *client_id;
    const char *username;
    const char *password;
    const char *ca_file;
    const char *cert_file;
    const char *key_file;

    /* Retained by the broker if the connection breaks, and published by mqtt_close. */
    const char *will_topic;
    const char *will_payload;

    /* Unless 0, the payload is this many bytes of any value, and the will is not retained. */
    size_t binary_will_length;

    /* For a one-off command: give up at the first failure, and log nothing. */
    bool is_once;

    /* Publishes a second, or 0 for as many as the broker takes. */
    unsigned max_publish_rate;

    /* Longer payloads are delivered cut to this many bytes. */
    size_t payload_max;
};
