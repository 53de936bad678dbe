#include "gateway/bridge/payloads.h"

#include <stdlib.h>

#include "base/instant.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/payload_parts.h"

static const enum own_setting own_in_telemetry[] = {OWN_PROBLEM, OWN_ESTIMATED_POWER, OWN_ENERGY};

static void add_settings(cJSON *meta, const struct exposed_settings *exposed)
{
    cJSON *settings = cJSON_AddObjectToObject(meta, "settings");

    for (size_t i = 0; i < exposed_count(exposed); i++) {
        const struct setting *setting = exposed_at(exposed, i);

        if (!exposed_has(exposed, setting))
            continue;

        cJSON *description = json_add_description(settings, exposed, setting);

        json_add_text(description, "title", setting->metadata->title);
        json_add_text(description, "section", setting->metadata->section);
    }
}

static void add_labels(cJSON *meta, const struct display_config *display)
{
    cJSON *labels = cJSON_AddObjectToObject(meta, "labels");

    for (size_t i = 0; i < display->label_count; i++)
        json_add_text(labels, display->labels[i].name, display->labels[i].text);
}

static void add_hours(cJSON *meta, const struct hours_config *hours)
{
    cJSON *object = cJSON_AddObjectToObject(meta, "hours");

    json_add_text(object, "name", hours->name);

    cJSON *week = cJSON_AddObjectToObject(object, "week");
    cJSON *closed = cJSON_AddArrayToObject(object, "closed");

    for (size_t i = 0; i < DAYS_PER_WEEK; i++) {
        const struct day_config *day = &hours->week[i];
        cJSON *spans = cJSON_AddArrayToObject(week, hours_day_names[i]);

        for (size_t j = 0; j < day->span_count; j++)
            cJSON_AddItemToArray(spans, cJSON_CreateString(hours_show_span(&day->spans[j]).text));
    }
    for (size_t i = 0; i < hours->closed_count; i++)
        cJSON_AddItemToArray(closed, cJSON_CreateString(hours_show_dates(&hours->closed[i]).text));
}

static void add_keep(cJSON *meta, const struct display_config *display)
{
    cJSON *object = cJSON_AddObjectToObject(meta, "keep");

    if (display->keeps_power)
        json_add_text(object, display->exposed.profile->power->name, VALUE_ON);
    for (size_t i = 0; i < display->keep_count; i++) {
        const struct kept_value *kept = &display->keep[i];

        json_add_text(object, kept->setting->name,
                      exposed_show(&display->exposed, kept->setting, &kept->value));
    }
}

char *payload_display_meta(const struct display_config *display, const char *manufacturer)
{
    cJSON *meta = cJSON_CreateObject();

    json_add_text(meta, "name", display->name);
    json_add_text(meta, "area", display->area);
    add_labels(meta, display);
    json_add_text(meta, "profile", display->exposed.profile->id);
    json_add_text(meta, "manufacturer", manufacturer);
    if (display->hours)
        add_hours(meta, display->hours);
    if (display->keeps_power || display->keep_count)
        add_keep(meta, display);
    add_settings(meta, &display->exposed);
    return json_finish(meta);
}

char *payload_group_meta(const struct config *config, const struct group_config *group)
{
    cJSON *meta = cJSON_CreateObject();

    json_add_text(meta, "name", group->name);
    json_add_text(meta, "area", group->area);
    json_add_members(meta, config, group);
    add_settings(meta, &group->exposed);
    return json_finish(meta);
}

static const char *quality_of(const struct display *display)
{
    if (display_availability(display) == AVAILABILITY_ONLINE)
        return "good";
    return display_is_in_standby(display) ? "standby" : "stale";
}

static bool is_in_telemetry(const struct exposed_settings *exposed, const struct setting *setting)
{
    return setting->operation->poll <= POLL_SENSORS && setting->is_readable &&
           exposed_has(exposed, setting);
}

/* `fault` is as fresh as the freshest of its flags. */
static int64_t fresh_until(const struct display *display, const struct setting *setting)
{
    const struct profile *profile = setting->operation->profile;
    int64_t until = display_fresh_until(display, setting->operation);

    for (size_t i = 0; setting == profile->fault && i < profile->setting_count; i++) {
        if (setting_is_fault_flag(&profile->settings[i]))
            until = later(until, display_fresh_until(display, profile->settings[i].operation));
    }
    return until;
}

/* NULL if it is unknown or too old. A display that went silent in standby is still off. */
static const char *fresh_state(const struct display *display, const struct setting *setting,
                               int64_t now)
{
    const struct exposed_settings *exposed = &display_config(display)->exposed;
    const struct value *value = display_value(display, setting);
    bool is_lasting = setting == exposed->profile->power && display_is_in_standby(display);

    if (!value || !(is_lasting || now <= fresh_until(display, setting)))
        return NULL;
    return exposed_show(exposed, setting, value);
}

/* For the caller to free. NULL if it is not offered. */
static char *own_state(const struct telemetry_source *source, enum own_setting own)
{
    if (!exposed_has(&display_config(source->display)->exposed, &own_settings[own]))
        return NULL;

    char *state = rules_state(source->rules, source->index, own);

    return state ? state : memory_copy_text(VALUE_UNKNOWN);
}

char *payload_telemetry(const struct telemetry_source *source, const struct timespec *read_at,
                        int64_t now)
{
    const struct display *display = source->display;
    const struct display_config *config = display_config(display);
    const struct profile *profile = config->exposed.profile;
    cJSON *object = cJSON_CreateObject();

    json_add_time(object, "time", read_at);
    json_add_text(object, "display", config->id);
    json_add_text(object, "quality", quality_of(display));
    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (is_in_telemetry(&config->exposed, setting))
            json_add_state(object, setting, fresh_state(display, setting, now));
    }
    for (size_t i = 0; i < ARRAY_LENGTH(own_in_telemetry); i++) {
        char *state = own_state(source, own_in_telemetry[i]);

        if (state)
            json_add_state(object, &own_settings[own_in_telemetry[i]],
                           text_equal(state, VALUE_UNKNOWN) ? NULL : state);
        free(state);
    }
    return json_finish(object);
}

struct telemetry_summary payload_summarise_telemetry(const struct telemetry_source *source,
                                                     int64_t now)
{
    const struct display *display = source->display;
    const struct exposed_settings *exposed = &display_config(display)->exposed;
    uint64_t hash = text_hash(TEXT_HASH_START, text_bytes(quality_of(display)));
    int64_t expiry = display_availability(display) == AVAILABILITY_ONLINE ? NEVER : LONG_AGO;

    for (size_t i = 0; i < exposed->profile->setting_count; i++) {
        const struct setting *setting = &exposed->profile->settings[i];

        if (!is_in_telemetry(exposed, setting))
            continue;

        const struct value *value = display_value(display, setting);
        const char *state = fresh_state(display, setting, now);

        hash = text_hash(text_hash(hash, text_bytes("\n")), text_bytes(state ? state : ""));
        if (value && value_is_known(value))
            expiry = earlier(expiry, fresh_until(display, setting));
    }
    for (size_t i = 0; i < ARRAY_LENGTH(own_in_telemetry); i++) {
        char *state = own_state(source, own_in_telemetry[i]);

        hash = text_hash(text_hash(hash, text_bytes("\n")), text_bytes(state ? state : ""));
        free(state);
    }
    return (struct telemetry_summary){.hash = hash, .expiry = expiry};
}
