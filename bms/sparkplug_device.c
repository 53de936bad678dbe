#include "bms/sparkplug_device.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

/* Results that wait for the broker, or for the device to be alive. The oldest are dropped. */
#define RESULTS_MAX 256

/* No state has this hash. */
#define NOT_TOLD 0

enum metric_source {
    METRIC_SETTING,
    METRIC_QUALITY,
    METRIC_RESULT,
};

struct device_metric {
    const char *name;
    enum metric_source source;
    const struct setting *setting; /* or NULL */
    uint64_t told;                 /* the hash of the state that the host has */
};

struct queued_result {
    STAILQ_ENTRY(queued_result) link;
    char *json;
};

static bool is_status_or_sensor(const struct setting *setting)
{
    if (setting_is_own(setting))
        return setting->index == OWN_PROBLEM || setting->is_numeric;
    return setting->is_readable && setting->operation->poll <= POLL_SENSORS;
}

static bool is_metric(const struct sparkplug_config *config, const struct exposed_settings *exposed,
                      const struct setting *setting)
{
    /* `raw` sends any bytes to a display, which is for a person who explores one. */
    if (!exposed_has(exposed, setting) || text_equal(setting->name, "raw"))
        return false;
    if (!setting_has_state(setting) && !config->may_write)
        return false;
    return is_status_or_sensor(setting) || sparkplug_config_names(config, setting->name);
}

static struct device_metric *find_metric(const struct sparkplug_device *device, const char *name)
{
    for (size_t i = 0; i < device->count; i++) {
        if (text_equal(device->metrics[i].name, name))
            return &device->metrics[i];
    }
    return NULL;
}

/* A profile that has a setting of this name keeps it. */
static void add_extra(struct sparkplug_device *device, const char *name, enum metric_source source)
{
    if (!find_metric(device, name))
        device->metrics[device->count++] = (struct device_metric){.name = name, .source = source};
}

void sparkplug_device_init(struct sparkplug_device *device, const struct site *site,
                           const struct site_device *source)
{
    const struct sparkplug_config *config = &site->config->sparkplug;
    const size_t settings = exposed_count(source->exposed);

    *device = (struct sparkplug_device){.site = site, .source = source};
    STAILQ_INIT(&device->results);
    device->metrics = memory_allocate(settings + 2, sizeof *device->metrics);
    for (size_t i = 0; i < settings; i++) {
        const struct setting *setting = exposed_at(source->exposed, i);

        if (is_metric(config, source->exposed, setting))
            device->metrics[device->count++] =
                (struct device_metric){.name = setting->name, .setting = setting};
    }
    if (!source->group)
        add_extra(device, "quality", METRIC_QUALITY);
    if (config->may_write)
        add_extra(device, "result", METRIC_RESULT);
    device->metrics = memory_resize(device->metrics, device->count + 1, sizeof *device->metrics);
}

/* For the caller to free. */
static char *take_result(struct sparkplug_device *device)
{
    struct queued_result *first = STAILQ_FIRST(&device->results);
    char *json = first->json;

    STAILQ_REMOVE_HEAD(&device->results, link);
    device->result_count--;
    free(first);
    return json;
}

void sparkplug_device_release(struct sparkplug_device *device)
{
    while (device->result_count)
        free(take_result(device));
    free(device->last_result);
    free(device->metrics);
}

static enum sparkplug_type type_of(const struct device_metric *metric)
{
    const struct setting *setting = metric->setting;

    if (!setting)
        return SPARKPLUG_STRING;
    if (setting->kind == KIND_SWITCH || setting->kind == KIND_BINARY ||
        setting->kind == KIND_BUTTON)
        return SPARKPLUG_BOOLEAN;
    return setting->is_numeric ? SPARKPLUG_DOUBLE : SPARKPLUG_STRING;
}

static const char *unit_of(const struct device_metric *metric)
{
    return metric->setting ? metric->setting->metadata->unit : NULL;
}

bool sparkplug_device_is_like(const struct sparkplug_device *first,
                              const struct sparkplug_device *second)
{
    if (!text_equal(first->source->id, second->source->id) || first->count != second->count)
        return false;
    for (size_t i = 0; i < first->count; i++) {
        const struct device_metric *one = &first->metrics[i];
        const struct device_metric *other = &second->metrics[i];

        if (!text_equal(one->name, other->name) || type_of(one) != type_of(other) ||
            !text_equal(unit_of(one), unit_of(other)))
            return false;
    }
    return true;
}

void sparkplug_device_succeed(struct sparkplug_device *device, struct sparkplug_device *before)
{
    for (size_t i = 0; i < device->count; i++)
        device->metrics[i].told = before->metrics[i].told;
    device->is_alive = before->is_alive;
    STAILQ_CONCAT(&device->results, &before->results);
    device->result_count = before->result_count;
    device->last_result = before->last_result;
    before->result_count = 0;
    before->last_result = NULL;
}

/* A display in standby stays alive, or every night would raise alarms. */
bool sparkplug_device_is_present(const struct sparkplug_device *device)
{
    if (device->source->group)
        return device->site->is_current;
    return site_quality(device->site, device->source) != QUALITY_STALE;
}

static const char *state_of(const struct sparkplug_device *device,
                            const struct device_metric *metric)
{
    if (metric->source == METRIC_QUALITY)
        return site_quality_names[site_quality(device->site, device->source)];
    if (metric->source == METRIC_RESULT)
        return device->last_result;
    if (metric->setting->kind == KIND_BUTTON)
        return VALUE_OFF;
    return site_state(device->site, device->source, metric->setting);
}

static size_t tell(struct sparkplug_device *device, bool is_birth, struct sparkplug_metric *metrics)
{
    size_t count = 0;

    for (size_t i = 0; i < device->count; i++) {
        struct device_metric *metric = &device->metrics[i];
        const char *state = state_of(device, metric);
        const uint64_t hash = text_hash(TEXT_HASH_START, text_bytes(state ? state : ""));

        if (!is_birth && hash == metric->told)
            continue;
        metric->told = hash;
        metrics[count++] = (struct sparkplug_metric){.name = metric->name,
                                                     .type = type_of(metric),
                                                     .state = state,
                                                     .unit = is_birth ? unit_of(metric) : NULL};
    }
    return count;
}

size_t sparkplug_device_tell_all(struct sparkplug_device *device, struct sparkplug_metric *metrics)
{
    return tell(device, true, metrics);
}

static void tell_again(const struct sparkplug_device *device, const char *name)
{
    struct device_metric *metric = find_metric(device, name);

    if (metric)
        metric->told = NOT_TOLD;
}

size_t sparkplug_device_tell_changes(struct sparkplug_device *device,
                                     struct sparkplug_metric *metrics)
{
    if (device->result_count) {
        free(device->last_result);
        device->last_result = take_result(device);
        tell_again(device, "result");
    }
    return tell(device, false, metrics);
}

static char *format_result(const struct client_result *result)
{
    cJSON *object = cJSON_CreateObject();
    const bool is_error = writes_is_error(result->outcome);

    json_add_text(object, "display", result->display);
    json_add_text(object, "setting", result->setting);
    json_add_text(object, "value", result->value);
    json_add_text(object, "status", is_error ? "error" : result->outcome);
    if (is_error) {
        json_add_text(object, "error", result->outcome);
        json_add_text(object, "message", result->message);
    }
    if (result->is_assumed)
        cJSON_AddTrueToObject(object, "assumed");
    return json_finish(object);
}

/* A host shows what it wrote until it is told otherwise. So it gets the value again after an error,
 * and after a press, which leaves no state. */
void sparkplug_device_add_result(struct sparkplug_device *device,
                                 const struct client_result *result)
{
    struct queued_result *queued = memory_allocate(1, sizeof *queued);

    for (size_t i = 0; i < device->count; i++) {
        struct device_metric *metric = &device->metrics[i];

        if (metric->setting && (!result->setting || text_equal(metric->name, result->setting)) &&
            (writes_is_error(result->outcome) || !setting_has_state(metric->setting)))
            metric->told = NOT_TOLD;
    }
    if (device->result_count == RESULTS_MAX)
        free(take_result(device));
    queued->json = format_result(result);
    STAILQ_INSERT_TAIL(&device->results, queued, link);
    device->result_count++;
}

struct incoming {
    struct sparkplug_device *device;
    struct write items[SPARKPLUG_COMMAND_METRICS_MAX];
    size_t count;
};

/* `setting` and `value` may be NULL. */
static void refuse(struct sparkplug_device *device, const char *setting, const char *value,
                   const char *outcome, const char *message)
{
    const struct value short_setting = value_of(setting ? setting : "");
    const struct value short_value = value_of(value ? value : "");

    sparkplug_device_add_result(device, &(struct client_result){
                                            .display = device->source->id,
                                            .setting = setting ? short_setting.text : NULL,
                                            .value = value ? short_value.text : NULL,
                                            .outcome = outcome,
                                            .message = message,
                                        });
}

/* If a command names a metric twice, the later value counts. */
static void add_write(struct incoming *incoming, const struct write *write)
{
    size_t kept = 0;

    for (size_t i = 0; i < incoming->count; i++) {
        if (incoming->items[i].setting != write->setting)
            incoming->items[kept++] = incoming->items[i];
    }
    incoming->items[kept] = *write;
    incoming->count = kept + 1;
}

static void take_metric(void *context, const char *name, const char *value)
{
    struct incoming *incoming = context;
    struct sparkplug_device *device = incoming->device;
    const struct exposed_settings *exposed = device->source->exposed;
    const struct device_metric *metric = find_metric(device, name);
    struct write write = {.setting = metric ? metric->setting : NULL};
    const bool is_button = write.setting && write.setting->kind == KIND_BUTTON;
    struct error error;

    if (is_button && (text_equal(value, VALUE_OFF) || text_equal(value, "0")))
        return;
    if (is_button && (text_equal(value, VALUE_ON) || text_equal(value, "1")))
        value = VALUE_PRESS;
    if (!metric)
        refuse(device, name, value, "unknown_setting",
               "the device has no such metric; if it is a setting, add it to sparkplug.settings");
    else if (!write.setting || !exposed_can_write(exposed, write.setting))
        refuse(device, name, value, "read_only", "this metric cannot be written");
    else if (!value)
        refuse(device, name, NULL, "invalid_value", "give a Boolean, a number or a String");
    else if (!exposed_parse(exposed, write.setting, value, &write.value, &error))
        refuse(device, name, value, "invalid_value", error.text);
    else
        add_write(incoming, &write);
}

void sparkplug_device_command(struct sparkplug_device *device, struct writes *writes,
                              struct bytes payload)
{
    struct incoming incoming = {.device = device};

    if (!sparkplug_decode(payload, take_metric, &incoming))
        refuse(device, NULL, NULL, "bad_request",
               "the command is no Sparkplug B payload, or is too large");

    const enum writes_verdict verdict =
        writes_send(writes, device->site, device->source, incoming.items, incoming.count);

    for (size_t i = 0; verdict != WRITES_ACCEPTED && i < incoming.count; i++)
        refuse(device, incoming.items[i].setting->name, incoming.items[i].value.text,
               verdict == WRITES_BUSY ? "busy" : "offline",
               verdict == WRITES_BUSY ? "too many commands wait for their results"
                                      : "the gateway is offline");
}
