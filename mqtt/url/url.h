/* A broker's URL, taken apart. The configuration and the session both read it with this. */
#pragma once

#include "base/endpoint.h"

#define MQTT_URL_PATH_SIZE 512

struct mqtt_url {
    bool is_tls;
    bool is_websocket;
    char host[ENDPOINT_HOST_SIZE]; /* an IPv6 address has no brackets here */
    int port;
    char path[MQTT_URL_PATH_SIZE];      /* of a WebSocket; empty for the usual one, /mqtt */
    char name[ENDPOINT_HOST_SIZE + 32]; /* all but the path: "mqtts://host:8883" */
};

/* SCHEME://HOST[:PORT][/PATH], with the scheme's default port. Credentials are refused, and the
 * error never quotes the text. */
bool mqtt_url_parse(const char *text, struct mqtt_url *url, struct error *error);
