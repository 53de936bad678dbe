/* Cuts a socket if a call that blocks on it takes too long. When Paho itself gives up waiting, it
 * says goodbye, and a broker that still hears it then discards the will. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

struct mqtt_watchdog {
    pthread_t thread;
    int socket; /* a duplicate, since Paho may close its own */
    int stop;
    int timeout_ms;
    bool is_running; /* false if the machine is out of threads or descriptors */
};

void mqtt_watchdog_start(struct mqtt_watchdog *watchdog, int socket, int timeout_ms);
void mqtt_watchdog_stop(struct mqtt_watchdog *watchdog);
