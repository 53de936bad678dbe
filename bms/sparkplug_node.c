#include "bms/sparkplug_node.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "bms/sparkplug_device.h"

#define NAMESPACE "spBv1.0"
#define REBIRTH "Node Control/Rebirth"

enum node_phase {
    PHASE_DISCONNECTED,
    PHASE_WAITING,    /* for the subscriptions to be granted, and for the primary host */
    PHASE_ANNOUNCING, /* NBIRTH is due */
    PHASE_BEARING,    /* DBIRTHs are due */
    PHASE_REPORTING,
    PHASE_LEAVING, /* the primary host has gone, and the connection is about to be closed */
};

struct sparkplug_node {
    uv_prepare_t before_sleep;
    void (*start_over)(void *context);
    void *context;
    struct writes *writes;

    const struct site *site;
    struct sparkplug_device *devices; /* as the site's; none without the `sparkplug` section */
    size_t count;
    size_t born_count;
    STAILQ_HEAD(, sparkplug_device) due;

    struct mqtt_session *session; /* or NULL */
    enum node_phase phase;
    unsigned ungranted; /* subscriptions */
    bool is_fetched;
    uint8_t seq;    /* of the next message */
    uint8_t bd_seq; /* of this connection, or of the next while there is none */

    bool is_host_online;
    double host_timestamp; /* the newest that it has sent */
};

static const struct sparkplug_config *config_of(const struct sparkplug_node *node)
{
    return &node->site->config->sparkplug;
}

/* `device` is NULL for the node's own topics. */
static struct topic topic_of(const struct sparkplug_node *node, const char *type,
                             const char *device)
{
    struct topic topic;

    text_format(topic.text, sizeof topic.text, NAMESPACE "/%s/%s/%s%s%s", config_of(node)->group,
                type, config_of(node)->node, device ? "/" : "", device ? device : "");
    return topic;
}

static struct topic host_topic(const struct sparkplug_node *node)
{
    struct topic topic;

    text_format(topic.text, sizeof topic.text, NAMESPACE "/STATE/%s",
                config_of(node)->primary_host);
    return topic;
}

/* A message gets its `seq` as it is handed over, and is never dropped or sent twice afterwards. */
static void publish(struct sparkplug_node *node, const char *type, const char *device,
                    const struct sparkplug_metric *metrics, size_t count)
{
    struct timespec now;

    clock_gettime(CLOCK_REALTIME, &now);

    const struct bytes payload = sparkplug_encode(&(struct sparkplug_payload){
        .timestamp = (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000,
        .seq = node->seq++,
        .metrics = metrics,
        .count = count,
    });

    mqtt_publish_bytes(node->session, topic_of(node, type, device).text, payload);
    free((void *)payload.data);
}

/* The metric points into `digits`. */
static struct sparkplug_metric bd_seq_metric(const struct sparkplug_node *node,
                                             struct value *digits)
{
    text_format(digits->text, sizeof digits->text, "%u", node->bd_seq);
    return (struct sparkplug_metric){
        .name = "bdSeq", .type = SPARKPLUG_INT64, .state = digits->text};
}

static void set_will(const struct sparkplug_node *node)
{
    struct value digits;
    const struct sparkplug_metric metric = bd_seq_metric(node, &digits);
    const struct bytes payload = sparkplug_encode(
        &(struct sparkplug_payload){.seq = SPARKPLUG_NO_SEQ, .metrics = &metric, .count = 1});

    mqtt_set_binary_will(node->session, topic_of(node, "NDEATH", NULL).text, payload);
    free((void *)payload.data);
}

static void mark_due(struct sparkplug_node *node, struct sparkplug_device *device)
{
    if (device->is_due)
        return;
    device->is_due = true;
    STAILQ_INSERT_TAIL(&node->due, device, due_link);
}

static void announce_node(struct sparkplug_node *node)
{
    struct value digits;
    const struct sparkplug_metric metrics[] = {
        bd_seq_metric(node, &digits),
        {.name = REBIRTH, .type = SPARKPLUG_BOOLEAN, .state = VALUE_OFF},
    };

    node->seq = 0;
    publish(node, "NBIRTH", NULL, metrics, ARRAY_LENGTH(metrics));
    for (size_t i = 0; i < node->count; i++)
        node->devices[i].is_alive = false;
    node->born_count = 0;
    node->phase = PHASE_BEARING;
}

/* Publishes a birth, or changes if there are any. The device stays due, since more may follow:
 * other results, or the death of a device that was born only so that the host knows of it. */
static void report(struct sparkplug_node *node, struct sparkplug_device *device)
{
    struct sparkplug_metric *metrics = memory_allocate(device->count, sizeof *metrics);
    const bool is_birth = !device->is_alive;
    const size_t count = is_birth ? sparkplug_device_tell_all(device, metrics)
                                  : sparkplug_device_tell_changes(device, metrics);

    if (is_birth || count > 0) {
        publish(node, is_birth ? "DBIRTH" : "DDATA", device->source->id, metrics, count);
        device->is_alive = true;
        mark_due(node, device);
    }
    free(metrics);
}

static void bury(struct sparkplug_node *node, struct sparkplug_device *device)
{
    if (device->is_alive)
        publish(node, "DDEATH", device->source->id, NULL, 0);
    device->is_alive = false;
}

static bool bear_next(struct sparkplug_node *node)
{
    if (!node->is_fetched || site_awaits_gateway(node->site))
        return false;
    if (node->born_count < node->count)
        report(node, &node->devices[node->born_count++]);
    else
        node->phase = PHASE_REPORTING;
    return true;
}

static bool report_next(struct sparkplug_node *node)
{
    struct sparkplug_device *device = STAILQ_FIRST(&node->due);

    if (!device)
        return false;
    STAILQ_REMOVE_HEAD(&node->due, due_link);
    device->is_due = false;
    if (sparkplug_device_is_present(device))
        report(node, device);
    else
        bury(node, device);
    return true;
}

/* Publishes one message at most. Returns false if there is nothing more to do. */
static bool step(struct sparkplug_node *node)
{
    switch (node->phase) {
    case PHASE_WAITING:
        if (node->ungranted > 0 || (config_of(node)->primary_host && !node->is_host_online))
            return false;
        log_info("Sparkplug: the node %s/%s is online", config_of(node)->group,
                 config_of(node)->node);
        announce_node(node);
        return true;
    case PHASE_ANNOUNCING:
        announce_node(node);
        return true;
    case PHASE_BEARING:
        return bear_next(node);
    case PHASE_REPORTING:
        return report_next(node);
    default:
        return false;
    }
}

static void on_before_sleep(uv_prepare_t *handle)
{
    struct sparkplug_node *node = handle->data;

    while (node->session && mqtt_can_publish(node->session) && step(node))
        continue;
}

static bool is_born(const struct sparkplug_node *node)
{
    return node->phase >= PHASE_ANNOUNCING && node->phase <= PHASE_REPORTING;
}

static struct sparkplug_device *find_device(const struct sparkplug_node *node, const char *id)
{
    const struct site_device *source = node->count ? site_find(node->site, id) : NULL;

    return source ? &node->devices[source - node->site->devices] : NULL;
}

static void subscribe(struct sparkplug_node *node, struct topic filter)
{
    mqtt_subscribe(node->session, filter.text);
    node->ungranted++;
}

static void on_connected(void *context)
{
    struct sparkplug_node *node = context;
    const struct sparkplug_config *config = config_of(node);

    node->phase = PHASE_WAITING;
    node->ungranted = 0;
    node->is_fetched = node->is_host_online = false;
    subscribe(node, topic_of(node, "NCMD", NULL));
    if (config->may_write)
        subscribe(node, topic_of(node, "DCMD", "+"));
    if (config->primary_host) {
        subscribe(node, host_topic(node));
        log_info("Sparkplug: waiting for the primary host \"%s\"", config->primary_host);
    }
}

static void on_subscribed(void *context, const char *filter)
{
    struct sparkplug_node *node = context;

    if (node->ungranted > 0 && strncmp(filter, NAMESPACE "/", strlen(NAMESPACE "/")) == 0)
        node->ungranted--;
}

/* An attempt that never became a connection uses up no `bdSeq`. */
static void end_connection(struct sparkplug_node *node)
{
    if (node->phase != PHASE_DISCONNECTED)
        node->bd_seq++;
    node->phase = PHASE_DISCONNECTED;
}

static void on_disconnected(void *context, __attribute__((unused)) const char *reason)
{
    end_connection(context);
    set_will(context);
}

/* An older timestamp belongs to the will of a host's earlier connection. */
static void take_host_state(struct sparkplug_node *node, struct bytes payload)
{
    struct error error;
    cJSON *state = json_parse(payload, &error);
    const cJSON *online = cJSON_GetObjectItemCaseSensitive(state, "online");
    const cJSON *timestamp = cJSON_GetObjectItemCaseSensitive(state, "timestamp");

    if (!cJSON_IsBool(online) || !cJSON_IsNumber(timestamp)) {
        log_warning("Sparkplug: %s is ignored, since it is not JSON with \"online\" and "
                    "\"timestamp\"; set the host to Sparkplug 3.0",
                    host_topic(node).text);
    } else if (timestamp->valuedouble >= node->host_timestamp) {
        node->host_timestamp = timestamp->valuedouble;
        node->is_host_online = cJSON_IsTrue(online);
    }
    cJSON_Delete(state);
    if (is_born(node) && !node->is_host_online) {
        log_warning("Sparkplug: the primary host \"%s\" has gone offline",
                    config_of(node)->primary_host);
        node->phase = PHASE_LEAVING;
        node->start_over(node->context);
    }
}

static void take_node_metric(void *context, const char *name, const char *value)
{
    struct sparkplug_node *node = context;

    if (text_equal(name, REBIRTH) && (text_equal(value, VALUE_ON) || text_equal(value, "1")))
        node->phase = PHASE_ANNOUNCING;
}

static void take_command(struct sparkplug_node *node, const struct mqtt_message *message)
{
    const struct topic prefix = topic_of(node, "DCMD", "");
    const size_t length = strlen(prefix.text);

    if (text_equal(message->topic, topic_of(node, "NCMD", NULL).text)) {
        sparkplug_decode(message->payload, take_node_metric, node);
    } else if (config_of(node)->may_write && strncmp(message->topic, prefix.text, length) == 0) {
        struct sparkplug_device *device = find_device(node, message->topic + length);

        if (!device)
            return;
        sparkplug_device_command(device, node->writes, message->payload);
        mark_due(node, device);
    }
}

/* A retained command would be carried out again at each connection. */
static void on_received(void *context, const struct mqtt_message *message)
{
    struct sparkplug_node *node = context;

    if (config_of(node)->primary_host && text_equal(message->topic, host_topic(node).text))
        take_host_state(node, message->payload);
    else if (is_born(node) && !message->is_retained)
        take_command(node, message);
}

const struct mqtt_listener sparkplug_node_listener = {
    .connected = on_connected,
    .disconnected = on_disconnected,
    .received = on_received,
    .subscribed = on_subscribed,
};

static void on_result(void *context, const char *id, const struct client_result *result)
{
    struct sparkplug_device *device = find_device(context, id);

    if (!device)
        return;
    sparkplug_device_add_result(device, result);
    mark_due(context, device);
}

void sparkplug_node_attach(struct sparkplug_node *node, struct mqtt_session *session)
{
    node->session = session;
    set_will(node);
}

void sparkplug_node_detach(struct sparkplug_node *node)
{
    end_connection(node);
    node->session = NULL;
}

void sparkplug_node_note_fetched(struct sparkplug_node *node)
{
    node->is_fetched = true;
}

void sparkplug_node_note_change(struct sparkplug_node *node, const struct site_device *source)
{
    if (source && node->count)
        mark_due(node, &node->devices[source - node->site->devices]);
    for (size_t i = 0; !source && i < node->count; i++)
        mark_due(node, &node->devices[i]);
}

bool sparkplug_node_can_stay(const struct sparkplug_config *first,
                             const struct sparkplug_config *second)
{
    return text_equal(first->group, second->group) && text_equal(first->node, second->node) &&
           text_equal(first->primary_host, second->primary_host) &&
           first->may_write == second->may_write;
}

static void release_devices(struct sparkplug_node *node)
{
    for (size_t i = 0; i < node->count; i++)
        sparkplug_device_release(&node->devices[i]);
    free(node->devices);
}

void sparkplug_node_use_site(struct sparkplug_node *node, const struct site *site)
{
    const size_t count = site->config->sparkplug.group ? site->count : 0;
    struct sparkplug_device *devices = memory_allocate(count, sizeof *devices);
    bool is_alike = count == node->count;

    for (size_t i = 0; i < count; i++) {
        sparkplug_device_init(&devices[i], site, &site->devices[i]);
        is_alike = is_alike && sparkplug_device_is_like(&devices[i], &node->devices[i]);
    }
    for (size_t i = 0; i < node->count; i++) {
        if (is_alike)
            sparkplug_device_succeed(&devices[i], &node->devices[i]);
        else if (is_born(node) && !site_find(site, node->devices[i].source->id))
            bury(node, &node->devices[i]);
    }
    if (!is_alike && is_born(node))
        node->phase = PHASE_ANNOUNCING;
    if (node->site &&
        !text_equal(config_of(node)->primary_host, site->config->sparkplug.primary_host))
        node->host_timestamp = 0;
    release_devices(node);
    node->site = site;
    node->devices = devices;
    node->count = count;
    STAILQ_INIT(&node->due);
    sparkplug_node_note_change(node, NULL);
}

struct sparkplug_node *sparkplug_node_open(uv_loop_t *loop, void (*start_over)(void *context),
                                           void *context)
{
    struct sparkplug_node *node = memory_allocate(1, sizeof *node);

    node->start_over = start_over;
    node->context = context;
    node->writes = writes_new(loop, on_result, node);
    uv_prepare_init(loop, &node->before_sleep);
    node->before_sleep.data = node;
    uv_prepare_start(&node->before_sleep, on_before_sleep);
    return node;
}

static void free_node(uv_handle_t *handle)
{
    free(handle->data);
}

void sparkplug_node_close(struct sparkplug_node *node)
{
    release_devices(node);
    writes_free(node->writes);
    uv_close((uv_handle_t *)&node->before_sleep, free_node);
}
