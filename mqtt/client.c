#include "mqtt/client.h"

#include <MQTTClient.h>
#include <openssl/crypto.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/clock.h"
#include "mqtt/socket.h"

/* Publishes that may be unacknowledged. mosquitto allows 20 by default. */
enum {
    WINDOW = 16
};

/* MQTT 3.1.1, sections 3.2.2.3 and 3.9.3. */
enum {
    CONNACK_VERSION = 1,
    CONNACK_CLIENT_ID = 2,
    CONNACK_PASSWORD = 4,
    CONNACK_NOT_AUTHORISED = 5,
    SUBACK_FAILURE = 0x80,
};

struct mqtt_client {
    const struct mqtt_broker *broker;
    MQTTClient handle;
    int socket;
    size_t unacknowledged;
};

/* Mirrors Paho's own global state. */
static struct {
    /* Held for the life of a client: two at once would read each other's packets. */
    pthread_mutex_t lock;

    /* Never connected. Paho shuts down with its last client and leaks an OpenSSL index at each
     * start, which years of retries would add up. */
    MQTTClient keeper;
} library = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* Before main, since both steps must come before any thread and any other use of OpenSSL. */
__attribute__((constructor)) static void prepare_process(void)
{
    /* A thread that mqtt_close left behind may still be using OpenSSL when the program exits. */
    OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL);

    /* Paho would send even a loopback connection through these, and no option stops it. */
    unsetenv("http_proxy");
    unsetenv("https_proxy");
}

/* Paho splits host from port at the last colon. It would keep an IPv6 address's opening bracket in
 * the name that it verifies, so that goes without brackets, and a colon in the path is escaped. */
static void format_address(char *buffer, size_t size, const struct mqtt_url *url)
{
    const char *plain = url->is_websocket ? "ws" : "tcp";
    const char *secure = url->is_websocket ? "wss" : "ssl";
    text_format(buffer, size, "%s://%s:%d", url->is_tls ? secure : plain, url->host, url->port);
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
static int open_connection(struct mqtt_client *client)
{
    const struct mqtt_options *options = &client->broker->options;
    char address[2048];
    format_address(address, sizeof address, &client->broker->url);
    const int code = MQTTClient_create(&client->handle, address, options->client_id,
                                       MQTTCLIENT_PERSISTENCE_NONE, NULL);
    if (code != MQTTCLIENT_SUCCESS)
        return code == MQTTCLIENT_BAD_UTF8_STRING ? CONNACK_CLIENT_ID : code;

    MQTTClient_willOptions will = MQTTClient_willOptions_initializer;
    will.topicName = options->will_topic;
    will.message = options->will_payload;
    will.retained = 1;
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
    if (may_be_mid_frame && client->broker->url.is_websocket && library.keeper)
        MQTTClient_destroy(&library.keeper);
    pthread_mutex_unlock(&library.lock);
    free(client);
}

struct mqtt_client *mqtt_client_connect(const struct mqtt_broker *broker,
                                        struct mqtt_failure *failure)
{
    struct mqtt_client *client = memory_allocate(1, sizeof *client);
    client->broker = broker;
    pthread_mutex_lock(&library.lock);
    if (!library.keeper)
        MQTTClient_create(&library.keeper, "", "keeper", MQTTCLIENT_PERSISTENCE_NONE, NULL);

    const int64_t start = mqtt_now();
    const int code = open_connection(client);
    if (code != MQTTCLIENT_SUCCESS) {
        if (code > 0)
            explain_refusal(code, &broker->options, failure);
        else if (mqtt_now() - start >= MQTT_CONNECT_TIMEOUT_MS)
            mqtt_fail(failure, MQTT_CAUSE_SILENT, NULL);
        else
            mqtt_fail(failure, MQTT_CAUSE_NOT_MQTT, NULL);
        destroy(client, code < 0);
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
    /* Paho always says goodbye if it can. */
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
    return client->unacknowledged == 0 ||
           (client->unacknowledged < WINDOW && mqtt_socket_is_writable(client->socket));
}

size_t mqtt_client_count_unacknowledged(const struct mqtt_client *client)
{
    return client->unacknowledged;
}

bool mqtt_client_publish(struct mqtt_client *client, const struct mqtt_queued_message *queued)
{
    /* No token is asked for: Paho would read it from freed memory if the connection broke. */
    const int code = MQTTClient_publish(client->handle, queued->topic, (int)queued->payload.length,
                                        queued->payload.data, 1, queued->is_retained, NULL);
    if (code == MQTTCLIENT_SUCCESS)
        client->unacknowledged++;
    else if (code == MQTTCLIENT_BAD_UTF8_STRING)
        log_warning("%s: not published, because the topic is not UTF-8", queued->topic);
    return code == MQTTCLIENT_SUCCESS;
}

/* Without callbacks, Paho's list of tokens is the only sign of an acknowledgement. */
static bool count_acknowledgements(struct mqtt_client *client)
{
    MQTTClient_deliveryToken *tokens = NULL;
    if (client->unacknowledged == 0 ||
        MQTTClient_getPendingDeliveryTokens(client->handle, &tokens) != MQTTCLIENT_SUCCESS)
        return false;
    const size_t before = client->unacknowledged;
    client->unacknowledged = 0;
    while (tokens && tokens[client->unacknowledged] != -1)
        client->unacknowledged++;
    if (tokens)
        MQTTClient_free(tokens);
    return client->unacknowledged < before;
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
    MQTTClient_receive(client->handle, &topic, &topic_length, &received, 0);

    *message = NULL;
    const bool is_acknowledged = count_acknowledgements(client);
    if (!received)
        return is_acknowledged;

    /* MQTT forbids a NUL in a topic. Cut there, it could pass for a command's. */
    if (strlen(topic) == (size_t)topic_length)
        *message = copy_message(topic, received, client->broker->options.payload_max);
    MQTTClient_freeMessage(&received);
    MQTTClient_free(topic);
    return true;
}

bool mqtt_client_subscribe(struct mqtt_client *client, const char *filter, int qos)
{
    /* Only this form passes on what the broker granted, in place of the QoS. */
    char *const filters[] = {(char *)filter};
    const int code = MQTTClient_subscribeMany(client->handle, 1, filters, &qos);
    return code != MQTTCLIENT_BAD_UTF8_STRING && qos != SUBACK_FAILURE;
}

void mqtt_client_unsubscribe(struct mqtt_client *client, const char *filter)
{
    MQTTClient_unsubscribe(client->handle, filter);
}
