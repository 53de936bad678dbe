#include "mqtt/url/url.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static const struct scheme {
    const char *name;
    unsigned port;
    bool is_tls;
    bool is_websocket;
} schemes[] = {
    {.name = "mqtt", .port = 1883},
    {.name = "mqtts", .port = 8883, .is_tls = true},
    {.name = "ws", .port = 80, .is_websocket = true},
    {.name = "wss", .port = 443, .is_tls = true, .is_websocket = true},
};

static bool parse_rest(const struct scheme *scheme, const char *authority, struct mqtt_url *url,
                       struct error *error)
{
    const char *path = strchrnul(authority, '/');
    struct endpoint endpoint;

    if (!endpoint_parse(authority, (size_t)(path - authority), &endpoint, error))
        return false;
    if (!scheme->is_websocket && strlen(path) > 1)
        return error_set(error, "only ws:// and wss:// take a path; topics go in \"base_topic\"");
    if (strpbrk(path, " \t\r\n"))
        return error_set(error, "its path cannot hold a space; write %%20");
    if (scheme->is_websocket && !text_copy(url->path, sizeof url->path, path))
        return error_set(error, "its path can have at most %d bytes", MQTT_URL_PATH_SIZE - 1);
    if (!endpoint.port)
        endpoint.port = scheme->port;
    url->is_tls = scheme->is_tls;
    url->is_websocket = scheme->is_websocket;
    url->port = (int)endpoint.port;
    text_copy(url->host, sizeof url->host, endpoint.host);
    endpoint_format(&endpoint, scheme->name, url->name, sizeof url->name);
    return true;
}

bool mqtt_url_parse(const char *text, struct mqtt_url *url, struct error *error)
{
    *url = (struct mqtt_url){0};
    if (strchr(text, '@'))
        return error_set(error, "credentials do not belong in it; use the keys \"username\" and "
                                "\"password\" or \"password_file\"");
    for (size_t i = 0; i < ARRAY_LENGTH(schemes); i++) {
        const char *authority = endpoint_after_scheme(text, schemes[i].name);

        if (authority)
            return parse_rest(&schemes[i], authority, url, error);
    }
    return error_set(error, "it must start with mqtt://, mqtts://, ws:// or wss://, as in "
                            "mqtt://localhost:1883");
}
