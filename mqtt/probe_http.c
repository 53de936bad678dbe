#include "mqtt/probe_http.h"

#include <poll.h>
#include <string.h>

#include "mqtt/clock.h"

enum {
    ANSWER_TIMEOUT_MS = 1000
};

bool mqtt_probe_http(BIO *link, struct mqtt_failure *failure)
{
    static const char request[] = "HEAD / HTTP/1.0\r\n\r\n";
    const int64_t deadline = mqtt_now() + ANSWER_TIMEOUT_MS;
    struct pollfd wanted = {.fd = (int)BIO_get_fd(link, NULL), .events = POLLIN};
    char answer[sizeof "HTTP/"] = "";

    if (BIO_write(link, request, sizeof request - 1) <= 0)
        return true;
    while (BIO_read(link, answer, sizeof answer - 1) <= 0 && BIO_should_retry(link)) {
        const int64_t left = deadline - mqtt_now();
        if (left <= 0 || poll(&wanted, 1, (int)left) <= 0)
            return true;
    }
    return strcmp(answer, "HTTP/") != 0 || mqtt_fail(failure, MQTT_CAUSE_WEB_SERVER, NULL);
}
