#include "web/watch.h"

#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/text.h"
#include "client/inventory.h"

static uint32_t seconds_now(const struct watch *watch)
{
    return (uint32_t)(uv_now(watch->loop) / SECOND);
}

static void on_status_changed(void *context, const struct mirror_status *status)
{
    struct watch *watch = context;
    cJSON *object = cJSON_CreateObject();

    if (!status->is_online)
        history_interrupt(&watch->history, seconds_now(watch));
    cJSON_AddBoolToObject(object, "connected", status->is_connected);
    json_add_text(object, "failure", status->failure.text);
    cJSON_AddBoolToObject(object, "shut_out", status->is_shut_out);
    cJSON_AddBoolToObject(object, "full", status->is_full);

    char *text = json_finish(object);

    journal_keep(watch->journal, "#status", text);
    free(text);
}

static void on_described(void *context, const char *id, const cJSON *meta)
{
    struct watch *watch = context;

    history_track(&watch->history, id, cJSON_GetObjectItemCaseSensitive(meta, "settings"));
}

static void take_event(struct watch *watch, const char *id, struct bytes payload)
{
    char count[32];

    recent_add(&watch->recent, id, payload);
    text_format(count, sizeof count, "%zu", watch->recent.count);
    journal_keep(watch->journal, "#recent", count);
}

static void on_received(void *context, const struct topic_parts *topic,
                        const struct mqtt_message *message)
{
    struct watch *watch = context;

    if (strcmp(topic->leaf, "event") == 0 && !topic->setting && !message->is_retained)
        take_event(watch, topic->id, message->payload);
    if (strcmp(topic->leaf, TOPIC_TELEMETRY) != 0)
        return;

    cJSON *telemetry = cJSON_Parse((const char *)message->payload.data);

    history_add(&watch->history, topic->id, telemetry, seconds_now(watch));
    cJSON_Delete(telemetry);
}

void watch_open(struct watch *watch, struct client *client, const char *base_topic,
                struct streams *streams)
{
    static const struct mirror_listener listener = {
        .status_changed = on_status_changed,
        .described = on_described,
        .received = on_received,
    };

    *watch = (struct watch){.loop = client_loop(client),
                            .base_topic = base_topic,
                            .journal = journal_new(streams_wake, streams)};
    watch->mirror = mirror_open(client, &(struct mirror_options){.base_topic = base_topic,
                                                                 .journal = watch->journal,
                                                                 .follows_everything = true,
                                                                 .listener = &listener,
                                                                 .context = watch});
    on_status_changed(watch, mirror_status(watch->mirror));
}

void watch_close(struct watch *watch)
{
    mirror_close(watch->mirror);
    history_clear(&watch->history);
    recent_clear(&watch->recent);
    journal_free(watch->journal);
}

cJSON *watch_history(const struct watch *watch, const char *id)
{
    return history_json(&watch->history, id, seconds_now(watch));
}

void watch_add_inventory(const struct watch *watch, cJSON *rows, bool names_gateway)
{
    cJSON *info = cJSON_Parse(mirror_find(watch->mirror, TOPIC_BRIDGE, NULL, TOPIC_INFO));
    const cJSON *displays = cJSON_GetObjectItemCaseSensitive(info, "displays");

    for (const cJSON *display = cJSON_IsObject(displays) ? displays->child : NULL; display;
         display = display->next) {
        cJSON *row = inventory_row(watch->mirror, display->string);

        if (names_gateway)
            json_add_text(row, "gateway", watch->base_topic);
        cJSON_AddItemToArray(rows, row);
    }
    cJSON_Delete(info);
}
