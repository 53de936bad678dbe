#include "mqtt/watchdog.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

static void *watch(void *context)
{
    const struct mqtt_watchdog *watchdog = context;
    struct pollfd wanted = {.fd = watchdog->stop, .events = POLLIN};
    if (poll(&wanted, 1, watchdog->timeout_ms) == 0)
        shutdown(watchdog->socket, SHUT_RDWR);
    return NULL;
}

void mqtt_watchdog_start(struct mqtt_watchdog *watchdog, int socket, int timeout_ms)
{
    *watchdog = (struct mqtt_watchdog){.socket = fcntl(socket, F_DUPFD_CLOEXEC, 0),
                                       .stop = eventfd(0, EFD_CLOEXEC),
                                       .timeout_ms = timeout_ms > 0 ? timeout_ms : 0};
    watchdog->is_running = watchdog->socket >= 0 && watchdog->stop >= 0 &&
                           pthread_create(&watchdog->thread, NULL, watch, watchdog) == 0;
}

void mqtt_watchdog_stop(struct mqtt_watchdog *watchdog)
{
    if (watchdog->is_running) {
        eventfd_write(watchdog->stop, 1);
        pthread_join(watchdog->thread, NULL);
    }
    if (watchdog->socket >= 0)
        close(watchdog->socket);
    if (watchdog->stop >= 0)
        close(watchdog->stop);
}
