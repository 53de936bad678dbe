#include "mqtt/client.h"

#include <MQTTClient.h>
#include <openssl/crypto.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/clock.h"
#include "mqtt/socket.h"
#include "mqtt/watchdog.h"

enum {
    /* Publishes that may be unacknowledged. A distant broker needs many; AWS IoT allows 100. */
    WINDOW = 100,

    /* Paho's own limit on a wait for the broker. The watchdog must fire earlier. */
    COMMAND_TIMEOUT_MS = 60000,
};

/* MQTT 3.1.1, sections 3.2.2.3 and 3.9.3. */
enum {
    CONNACK_VERSION = 1,
    CONNACK_CLIENT_ID = 2,
    CONNACK_PASSWORD = 4,
    CONNACK_NOT_AUTHORISED = 5,
    SUBACK_FAILURE = 0x80,
};

#define PUBACK_SIZE 4

struct mqtt_client {
    const struct mqtt_broker *broker;
    MQTTClient handle;
    int socket;
    struct mqtt_queue unacknowledged;
    size_t largest_acknowledged;
    bool has_used_qos_0; /* so the socket may be full although all is acknowledged */
};

/* Paho's state is global, so what goes with it is global too. */
static struct {
    /* Held for the life of a client: two at once would read each other's packets. */
    pthread_mutex_t lock;

    /* A client that is never connected, and only keeps Paho initialised. Paho shuts down when its
     * last client is destroyed, and leaks an OpenSSL index each time that it starts again. */
    MQTTClient idle_client;
} library = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* Before main, since both steps must come before any thread and any other use of OpenSSL. */
__attribute__((constructor)) static void prepare_process(void)
{
    /* A thread that mqtt_close left behind may still be using OpenSSL when the program exits. */
    OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL);

    /* Paho would use these proxy variables even for a loopback broker, and has no option against
     * that. */
    unsetenv("http_proxy");
    unsetenv("https_proxy");
}

/* Paho splits host from port at the last colon. It would keep an IPv6 address's opening bracket in
 * the name that it verifies, so that goes without brackets, and a colon in the path is escaped. */
static void format_address(char *buffer, size_t size, const struct mqtt_url *url, const char *host)
{
    const char *plain = url->is_websocket ? "ws" : "tcp";
    const char *secure = url->is_websocket ? "wss" : "ssl";
    text_format(buffer, size, "%s://%s:%d", url->is_tls ? secure : plain, host, url->port);
    for (const char *next = url->path; *next; next++) {
        if (*next == ':')
            text_append(buffer, size, "%%3A");
        else
            text_append(buffer, size, "%c", *next);
    }
}

static MQTTClient_SSLOptions tls_options(const struct mqtt_options *options)
{
    MQTTClient_SSLOptions tls = MQTTClient_SSLOptions_initializer;
    tls.enableServerCertAuth = 1;
    tls.verify = 1; /* the host name, which Paho otherwise ignores */
    tls.trustStore = options->ca_file;
    tls.keyStore = options->cert_file;
    tls.privateKey = options->key_file;
    tls.privateKeyPassword = ""; /* or OpenSSL would ask the terminal */
    return tls;
}

/* Returns Paho's code: 0, the broker's refusal, or a negative number. */
static int open_connection(struct mqtt_client *client, const char *host)
{
    const struct mqtt_options *options = &client->broker->options;
    char address[2048];
    format_address(address, sizeof address, &client->broker->url, host);
    const int code = MQTTClient_create(&client->handle, address, options->client_id,
                                       MQTTCLIENT_PERSISTENCE_NONE, NULL);
    if (code != MQTTCLIENT_SUCCESS)
        return code == MQTTCLIENT_BAD_UTF8_STRING ? CONNACK_CLIENT_ID : code;

    MQTTClient_setCommandTimeout(client->handle, COMMAND_TIMEOUT_MS);

    MQTTClient_willOptions will = MQTTClient_willOptions_initializer;
    will.topicName = options->will_topic;
    will.payload.data = mqtt_broker_will(client->broker).data;
    will.payload.len = (int)mqtt_broker_will(client->broker).length;
    will.retained = options->binary_will_length == 0;
    will.qos = 1;
    MQTTClient_SSLOptions tls = tls_options(options);

    MQTTClient_connectOptions request = MQTTClient_connectOptions_initializer;
    request.MQTTVersion = MQTTVERSION_3_1_1;
    request.cleansession = 1;
    request.keepAliveInterval = MQTT_KEEP_ALIVE_MS / 1000;
    request.connectTimeout = MQTT_CONNECT_TIMEOUT_MS / 1000;
    request.maxInflightMessages = WINDOW;
    request.will = options->will_topic ? &will : NULL;
    request.ssl = client->broker->url.is_tls ? &tls : NULL;
    request.username = options->username;
    if (options->username && options->password) {
        /* As bytes, since Paho refuses a text that is not UTF-8. */
        request.binarypwd.data = options->password;
        request.binarypwd.len = (int)strlen(options->password);
    }
    return MQTTClient_connect(client->handle, &request);
}

static void explain_refusal(int code, const struct mqtt_options *options,
                            struct mqtt_failure *failure)
{
    switch (code) {
    case CONNACK_VERSION:
        mqtt_fail(failure, MQTT_CAUSE_VERSION, NULL);
        break;
    case CONNACK_CLIENT_ID:
        mqtt_fail(failure, MQTT_CAUSE_CLIENT_ID, options->client_id);
        break;
    case CONNACK_PASSWORD:
    case CONNACK_NOT_AUTHORISED: /* which is also mosquitto's answer to a wrong password */
        mqtt_fail(failure, options->username ? MQTT_CAUSE_PASSWORD : MQTT_CAUSE_NOT_AUTHORISED,
                  code == CONNACK_NOT_AUTHORISED && options->username ? "not authorised" : NULL);
        break;
    default:
        mqtt_fail(failure, MQTT_CAUSE_UNAVAILABLE, NULL);
    }
}

/* Paho keeps a half-read WebSocket frame for the next connection, unless it shuts down. */
static void destroy(struct mqtt_client *client, bool may_be_mid_frame)
{
    if (client->handle)
        MQTTClient_destroy(&client->handle);
    if (may_be_mid_frame && client->broker->url.is_websocket && library.idle_client)
        MQTTClient_destroy(&library.idle_client);
    pthread_mutex_unlock(&library.lock);
    mqtt_queue_clear(&client->unacknowledged);
    free(client);
}

struct mqtt_client *mqtt_client_connect(const struct mqtt_broker *broker, const char *host,
                                        struct mqtt_failure *failure)
{
    struct mqtt_client *client = memory_allocate(1, sizeof *client);
    client->broker = broker;
    pthread_mutex_lock(&library.lock);
    if (!library.idle_client)
        MQTTClient_create(&library.idle_client, "", "idle", MQTTCLIENT_PERSISTENCE_NONE, NULL);

    const int64_t start = mqtt_now();
    const int code = open_connection(client, host);
    if (code != MQTTCLIENT_SUCCESS) {
        /* A failed WebSocket upgrade gives a positive code too. */
        const bool is_refusal = code > 0 && code <= CONNACK_NOT_AUTHORISED;
        if (is_refusal)
            explain_refusal(code, &broker->options, failure);
        else if (mqtt_now() - start >= MQTT_CONNECT_TIMEOUT_MS)
            mqtt_fail(failure, MQTT_CAUSE_SILENT, NULL);
        else
            mqtt_fail(failure, MQTT_CAUSE_NOT_MQTT, NULL);
        destroy(client, !is_refusal);
        return NULL;
    }

    client->socket = mqtt_socket_find(broker->url.port);
    if (client->socket < 0) {
        mqtt_fail(failure, MQTT_CAUSE_LOST, NULL);
        mqtt_client_disconnect(client, false);
        return NULL;
    }
    return client;
}

void mqtt_client_disconnect(struct mqtt_client *client, bool says_goodbye)
{
    /* Paho always sends DISCONNECT if it can. To have the broker publish the will, cut the socket
     * first. */
    if (!says_goodbye && mqtt_client_socket(client) >= 0)
        shutdown(client->socket, SHUT_RDWR);
    MQTTClient_disconnect(client->handle, 0);
    destroy(client, true);
}

int mqtt_client_socket(const struct mqtt_client *client)
{
    return MQTTClient_isConnected(client->handle) ? client->socket : -1;
}

bool mqtt_client_has_room(const struct mqtt_client *client)
{
    /* Paho meets a full socket by blocking for 100 ms at a time. */
    return (client->unacknowledged.count == 0 && !client->has_used_qos_0) ||
           (client->unacknowledged.count < WINDOW && mqtt_socket_is_writable(client->socket));
}

struct mqtt_queue *mqtt_client_unacknowledged(struct mqtt_client *client)
{
    return &client->unacknowledged;
}

const struct mqtt_queued_message *mqtt_client_find_suspect(const struct mqtt_client *client)
{
    const struct mqtt_queued_message *suspect = NULL;
    for (const struct mqtt_queued_message *next = client->unacknowledged.first; next;
         next = next->next) {
        if (next->size > (suspect ? suspect->size : client->largest_acknowledged))
            suspect = next;
    }
    return suspect;
}

void mqtt_client_publish(struct mqtt_client *client, struct mqtt_queued_message *queued)
{
    /* Do not ask for the delivery token: if the connection broke, Paho would read it from freed
     * memory. */
    const int code = MQTTClient_publish(client->handle, queued->topic, (int)queued->payload.length,
                                        queued->payload.data, queued->is_qos_0 ? 0 : 1,
                                        queued->is_retained, NULL);
    queued->token = 0;
    queued->sent_at = mqtt_now();
    client->has_used_qos_0 |= queued->is_qos_0;
    if (!queued->is_qos_0 && (code == MQTTCLIENT_SUCCESS || mqtt_client_socket(client) < 0)) {
        mqtt_queue_push(&client->unacknowledged, queued);
        return;
    }
    if (code == MQTTCLIENT_BAD_UTF8_STRING)
        log_warning("%s: not published, because the topic is not UTF-8", queued->topic);
    free(queued);
}

/* Finds the publishes that the broker has acknowledged, and returns whether there were any. Without
 * callbacks, the only sign is that a token leaves Paho's list of pending ones. That list is in the
 * order of sending, which tells which token a new publish has. A broker may acknowledge in any
 * order, so call this also before Paho reads, while the list still has the new tokens. */
static bool match_tokens(struct mqtt_client *client)
{
    struct mqtt_queue sent = client->unacknowledged;
    MQTTClient_deliveryToken *tokens = NULL;

    /* Paho forgets what is pending when the connection ends, which looks like acknowledgements. */
    if (sent.count == 0 || mqtt_client_socket(client) < 0 ||
        MQTTClient_getPendingDeliveryTokens(client->handle, &tokens) != MQTTCLIENT_SUCCESS)
        return false;
    size_t count = 0;
    while (tokens && tokens[count] != -1)
        count++;

    const bool is_any_acknowledged = count < sent.count;
    client->unacknowledged = (struct mqtt_queue){0};
    for (size_t next = 0; sent.first;) {
        struct mqtt_queued_message *queued = mqtt_queue_pop(&sent);
        if (next < count &&
            (queued->token ? queued->token == tokens[next] : sent.count < count - next)) {
            queued->token = tokens[next++];
            mqtt_queue_push(&client->unacknowledged, queued);
            continue;
        }
        if (queued->size > client->largest_acknowledged)
            client->largest_acknowledged = queued->size;
        free(queued);
    }
    if (tokens)
        MQTTClient_free(tokens);
    return is_any_acknowledged;
}

static void learn_tokens(struct mqtt_client *client)
{
    if (client->unacknowledged.first && !client->unacknowledged.last->token)
        match_tokens(client);
}

static struct mqtt_queued_message *
copy_message(const char *topic, const MQTTClient_message *message, size_t payload_max)
{
    const size_t length = (size_t)message->payloadlen;
    struct mqtt_queued_message *queued = mqtt_queued_message_create(
        MQTT_QUEUED_MESSAGE, topic, message->payload, length < payload_max ? length : payload_max);
    queued->is_retained = message->retained;
    return queued;
}

bool mqtt_client_read(struct mqtt_client *client, struct mqtt_queued_message **message)
{
    char *topic = NULL;
    int topic_length = 0;
    MQTTClient_message *received = NULL;
    learn_tokens(client);

    /* Paho reads one packet a call. Listing its tokens costs more than that, so the
     * acknowledgements that seem to have arrived are read together. */
    size_t packets = client->unacknowledged.count;
    if (packets > 1)
        packets = MIN(packets, mqtt_socket_count_unread(client->socket) / PUBACK_SIZE);
    while (MQTTClient_receive(client->handle, &topic, &topic_length, &received, 0) ==
               MQTTCLIENT_SUCCESS &&
           !received && packets > 1)
        packets--;

    *message = NULL;
    const bool is_acknowledged = match_tokens(client);
    if (!received)
        return is_acknowledged;

    /* MQTT forbids a NUL in a topic. Such a message is dropped, since the part before the NUL could
     * look like a command's topic. */
    if (strlen(topic) == (size_t)topic_length)
        *message = copy_message(topic, received, client->broker->options.payload_max);
    MQTTClient_freeMessage(&received);
    MQTTClient_free(topic);
    return true;
}

void mqtt_client_subscribe(struct mqtt_client *client, struct mqtt_filters *filters, int qos,
                           int timeout_ms)
{
    /* Paho overwrites each requested QoS with the one that the broker granted. */
    int levels[MQTT_FILTERS_MAX];
    for (int i = 0; i < MQTT_FILTERS_MAX; i++)
        levels[i] = qos;

    struct mqtt_watchdog watchdog;
    learn_tokens(client);
    mqtt_watchdog_start(&watchdog, client->socket, timeout_ms);
    const int code = MQTTClient_subscribeMany(client->handle, filters->count,
                                              (char *const *)filters->texts, levels);
    mqtt_watchdog_stop(&watchdog);
    for (int i = 0; i < filters->count; i++)
        filters->is_granted[i] = code != MQTTCLIENT_BAD_UTF8_STRING && levels[i] != SUBACK_FAILURE;
}

void mqtt_client_unsubscribe(struct mqtt_client *client, const struct mqtt_filters *filters,
                             int timeout_ms)
{
    struct mqtt_watchdog watchdog;
    learn_tokens(client);
    mqtt_watchdog_start(&watchdog, client->socket, timeout_ms);
    MQTTClient_unsubscribeMany(client->handle, filters->count, (char *const *)filters->texts);
    mqtt_watchdog_stop(&watchdog);
}
