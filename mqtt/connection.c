#include "mqtt/connection.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "mqtt/dial.h"
#include "mqtt/io_loop.h"

struct mqtt_connection {
    struct mqtt_broker broker; /* its own, since it may outlive the session */
    struct mqtt_thread_queue thread_queue;
    struct mqtt_failure failure;
    pthread_t thread;
};

static void destroy(struct mqtt_connection *connection)
{
    mqtt_thread_queue_release(&connection->thread_queue);
    mqtt_broker_release(&connection->broker);
    free(connection);
}

static void *run(void *context)
{
    struct mqtt_connection *connection = context;
    pthread_setname_np(pthread_self(), "mqtt");
    struct mqtt_client *client = mqtt_dial(&connection->broker, &connection->failure);
    if (client)
        mqtt_client_disconnect(client, mqtt_io_loop_run(client, &connection->thread_queue,
                                                        connection->broker.options.max_publish_rate,
                                                        &connection->failure));
    if (mqtt_thread_queue_end(&connection->thread_queue))
        destroy(connection);
    return NULL;
}

/* Signals are the loop's business. Returns 0 or an errno. */
static int start_thread(struct mqtt_connection *connection)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int error = pthread_create(&connection->thread, NULL, run, connection);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

struct mqtt_connection *mqtt_connection_start(const struct mqtt_options *options, uv_async_t *wake,
                                              struct mqtt_failure *failure)
{
    struct mqtt_connection *connection = memory_allocate(1, sizeof *connection);
    if (!mqtt_thread_queue_init(&connection->thread_queue, wake)) {
        mqtt_fail(failure, MQTT_CAUSE_LOCAL, strerror(errno));
        free(connection);
        return NULL;
    }
    mqtt_broker_init(&connection->broker, options);

    const int error = start_thread(connection);
    if (error == 0)
        return connection;
    mqtt_fail(failure, MQTT_CAUSE_LOCAL, strerror(error));
    destroy(connection);
    return NULL;
}

struct mqtt_thread_queue *mqtt_connection_thread_queue(struct mqtt_connection *connection)
{
    return &connection->thread_queue;
}

struct mqtt_failure mqtt_connection_failure(const struct mqtt_connection *connection)
{
    return connection->failure;
}

void mqtt_connection_release(struct mqtt_connection *connection)
{
    const pthread_t thread = connection->thread;
    if (mqtt_thread_queue_leave(&connection->thread_queue)) {
        pthread_join(thread, NULL);
        destroy(connection);
    } else {
        pthread_detach(thread);
    }
}
