#include "bms/service.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/notify.h"
#include "base/text.h"
#include "bms/modbus_server.h"
#include "bms/sparkplug_node.h"
#include "gateway/config/broker_options.h"
#include "gateway/config/config_option.h"
#include "gateway/config/cut_off.h"

struct service {
    uv_loop_t *loop;
    const struct arguments *arguments;
    struct config *config;
    struct site *site;

    /* NULL while neither protocol is switched on. */
    struct client *client;
    struct mirror *mirror;
    struct journal *journal;
    char base_topic[BASE_TOPIC_SIZE]; /* the mirror outlives the configuration */
    uint64_t info_hash;               /* of the last bridge/info; 0 before the first */

    struct sparkplug_node *node;
    struct modbus_units *units;
    struct modbus_server *server; /* or NULL */

    /* For what cannot be done from inside a callback of the connection. */
    uv_timer_t soon;
    bool is_reload_due;
    bool is_reconnect_due;
};

static bool is_switched_on(const struct config *config)
{
    return config->sparkplug.group || config->modbus.listen;
}

static void review_gateway(const struct service *service)
{
    if (site_review_gateway(service->site))
        sparkplug_node_note_change(service->node, NULL);
}

static void on_soon(uv_timer_t *timer);

static void on_status_changed(void *context,
                              __attribute__((unused)) const struct mirror_status *status)
{
    review_gateway(context);
}

/* The gateway publishes bridge/info whenever it may have taken another configuration. A retained
 * one that has changed shows that it did so while this program was not connected. */
static void take_info(struct service *service, const struct mqtt_message *message)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, message->payload);

    if (!message->is_retained || (service->info_hash && hash != service->info_hash)) {
        service->is_reload_due = true;
        uv_timer_start(&service->soon, on_soon, 0, 0);
    }
    service->info_hash = hash;
}

static bool is_offered(const struct config *config, const struct site_device *device,
                       const struct setting *setting)
{
    for (const struct point *point = points;
         config->modbus.listen && device->modbus_unit && point->name; point++) {
        if (text_equal(point->name, setting->name))
            return true;
    }
    return config->sparkplug.group && sparkplug_config_names(&config->sparkplug, setting->name);
}

static void ask_again(const struct service *service, const struct site_device *device)
{
    const struct profile *profile = device->exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (site_awaits_state(service->site, device, setting) &&
            is_offered(service->config, device, setting))
            site_ask(service->site, device, setting);
    }
}

static void ask_all_again(const struct service *service)
{
    for (size_t i = 0; i < service->config->display_count; i++)
        ask_again(service, &service->site->devices[i]);
}

static void on_received(void *context, const struct topic_parts *topic,
                        const struct mqtt_message *message)
{
    struct service *service = context;
    const struct site_device *changed = site_take(service->site, topic, message);

    if (changed)
        sparkplug_node_note_change(service->node, changed);
    if (changed && !message->is_retained && text_equal(topic->leaf, TOPIC_AVAILABILITY))
        ask_again(service, changed);
    if (!text_equal(topic->id, TOPIC_BRIDGE))
        return;
    if (text_equal(topic->leaf, TOPIC_INFO))
        take_info(service, message);
    else if (text_equal(topic->leaf, TOPIC_HEALTH))
        review_gateway(service);
}

static void on_fetched(void *context)
{
    const struct service *service = context;

    sparkplug_node_note_fetched(service->node);
    ask_all_again(service);
}

/* The client id is fixed. After a crash, the broker thus ends the old connection and publishes its
 * NDEATH before the new NBIRTH, which may have the same `bdSeq`. */
static void open_client(struct service *service)
{
    const struct config *config = service->config;
    struct mqtt_options options = broker_operator_options(&config->broker);
    char id[TITLE_SIZE + sizeof "-bms"];

    if (!config->sparkplug.group) {
        service->client = client_open(service->loop, &options, "display2mqttbms");
        return;
    }
    text_format(id, sizeof id, "%s-bms", config->broker.client_id);
    options.client_id = id;
    service->client =
        client_open_shared(service->loop, &options, &sparkplug_node_listener, service->node);
    sparkplug_node_attach(service->node, client_session(service->client));
}

static void connect_broker(struct service *service)
{
    static const struct mirror_listener listener = {
        .status_changed = on_status_changed,
        .received = on_received,
        .fetched = on_fetched,
    };

    if (!is_switched_on(service->config))
        return;
    open_client(service);
    text_copy(service->base_topic, sizeof service->base_topic, service->config->broker.base_topic);
    service->journal = journal_new(NULL, NULL);
    service->mirror = mirror_open(service->client, &(struct mirror_options){
                                                       .base_topic = service->base_topic,
                                                       .journal = service->journal,
                                                       .follows_everything = true,
                                                       .listener = &listener,
                                                       .context = service,
                                                   });
    service->site->mirror = service->mirror;
}

static void disconnect_broker(struct service *service)
{
    if (!service->client)
        return;
    mirror_close(service->mirror);
    journal_free(service->journal);
    sparkplug_node_detach(service->node);
    client_close(service->client);
    service->client = NULL;
    service->site->mirror = service->mirror = NULL;
    review_gateway(service);
}

static void on_start_over(void *context)
{
    struct service *service = context;

    service->is_reconnect_due = true;
    uv_timer_start(&service->soon, on_soon, 0, 0);
}

static bool open_server(struct service *service, const struct modbus_config *modbus)
{
    struct error error;

    if (!modbus->listen)
        return true;
    service->server = modbus_server_open(service->loop, modbus, service->units, &error);
    if (service->server)
        log_info("Modbus: listening on %s", modbus->listen);
    else
        log_error("%s", error.text);
    return service->server != NULL;
}

static void close_server(struct service *service)
{
    if (service->server)
        modbus_server_close(service->server);
    service->server = NULL;
}

/* The old port is closed first, since the new one may overlap it. */
static bool move_server(struct service *service, const struct modbus_config *modbus)
{
    if (service->server && text_equal(service->config->modbus.listen, modbus->listen)) {
        modbus_server_use_config(service->server, modbus);
        return true;
    }
    close_server(service);
    if (open_server(service, modbus))
        return true;
    open_server(service, &service->config->modbus);
    return false;
}

static void report_config(const struct service *service, const char *verb)
{
    const struct config *config = service->config;
    char status[256] = "nothing to do; add a \"sparkplug\" or \"modbus\" section, and reload";
    size_t units = 0;

    for (size_t i = 0; config->modbus.listen && i < service->site->count; i++)
        units += service->site->devices[i].modbus_unit != 0;
    if (is_switched_on(config))
        text_format(status, sizeof status, "Sparkplug devices: %zu, Modbus units: %zu",
                    config->sparkplug.group ? service->site->count : 0, units);
    log_info("%s %s: %s", verb, config->path, status);
    if (config->modbus.listen && units == 0)
        log_warning("Modbus has no unit to offer; give a display or a group a \"modbus_unit\"");
    notify_manager("STATUS=%s", status);
}

static void use_config(struct service *service, struct config *config)
{
    struct site *site = site_new(config, service->site);

    sparkplug_node_use_site(service->node, site);
    modbus_units_use_site(service->units, site);
    if (service->site)
        site_free(service->site);
    config_free(service->config);
    service->site = site;
    service->config = config;
    log_set_level(config->log_level);
    if (!service->client)
        connect_broker(service);
    else
        ask_all_again(service);
}

static bool can_keep_connection(const struct config *running, const struct config *next)
{
    return is_switched_on(next) && broker_config_equal(&running->broker, &next->broker) &&
           text_equal(running->broker.operator_username, next->broker.operator_username) &&
           text_equal(running->broker.operator_password, next->broker.operator_password) &&
           sparkplug_node_can_stay(&running->sparkplug, &next->sparkplug);
}

void service_reload(struct service *service)
{
    struct config *config = config_option_load(service->arguments);
    struct error error;
    const bool is_whole = config && cut_off_check(service->config, config, &error);

    if (config && !is_whole)
        log_error("%s", error.text);
    if (!is_whole || !move_server(service, &config->modbus)) {
        log_error("the configuration was not reloaded, and the old one keeps running");
        config_free(config);
        return;
    }
    if (!can_keep_connection(service->config, config))
        disconnect_broker(service);
    use_config(service, config);
    report_config(service, "reloaded");
}

static void on_soon(uv_timer_t *timer)
{
    struct service *service = timer->data;

    if (service->is_reconnect_due) {
        disconnect_broker(service);
        connect_broker(service);
    }
    if (service->is_reload_due)
        service_reload(service);
    service->is_reconnect_due = service->is_reload_due = false;
}

struct service *service_open(uv_loop_t *loop, const struct arguments *arguments,
                             struct config *config)
{
    struct service *service = memory_allocate(1, sizeof *service);

    service->loop = loop;
    service->arguments = arguments;
    service->units = modbus_units_new(loop);
    if (!open_server(service, &config->modbus)) {
        modbus_units_free(service->units);
        config_free(config);
        free(service);
        return NULL;
    }
    uv_timer_init(loop, &service->soon);
    service->soon.data = service;
    service->node = sparkplug_node_open(loop, on_start_over, service);
    use_config(service, config);
    report_config(service, "started with");
    return service;
}

static void free_service(uv_handle_t *soon)
{
    free(soon->data);
}

void service_close(struct service *service)
{
    close_server(service);
    disconnect_broker(service);
    sparkplug_node_close(service->node);
    modbus_units_free(service->units);
    site_free(service->site);
    config_free(service->config);
    uv_close((uv_handle_t *)&service->soon, free_service);
}
