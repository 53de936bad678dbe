#include "bms/site.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

const char *const site_quality_names[] = {
    [QUALITY_STALE] = "stale", [QUALITY_STANDBY] = "standby", [QUALITY_GOOD] = "good", NULL};

static int compare_ids(const void *first, const void *second)
{
    return strcmp((*(struct site_device *const *)first)->id,
                  (*(struct site_device *const *)second)->id);
}

struct site_device *site_find(const struct site *site, const char *id)
{
    const struct site_device *wanted = &(struct site_device){.id = id};
    struct site_device **found =
        bsearch(&wanted, site->by_id, site->count, sizeof *site->by_id, compare_ids);

    return found ? *found : NULL;
}

static struct site_device describe_device(const struct config *config, size_t index)
{
    if (index < config->display_count) {
        const struct display_config *display = &config->displays[index];

        return (struct site_device){.id = display->id,
                                    .name = display->name,
                                    .exposed = &display->exposed,
                                    .modbus_unit = display->modbus_unit};
    }

    const struct group_config *group = &config->groups[index - config->display_count];

    return (struct site_device){.id = group->id,
                                .name = group->name,
                                .exposed = &group->exposed,
                                .group = group,
                                .modbus_unit = group->modbus_unit};
}

static void inherit(struct site_device *device, const struct site_device *before)
{
    const struct profile *profile = device->exposed->profile;

    if (before && before->exposed->profile->fingerprint == profile->fingerprint)
        memcpy(device->is_outdated, before->is_outdated, profile->setting_count * sizeof(bool));
}

struct site *site_new(const struct config *config, const struct site *previous)
{
    struct site *site = memory_allocate(1, sizeof *site);

    if (previous)
        *site = *previous;
    site->config = config;
    site->count = config->display_count + config->group_count;
    site->devices = memory_allocate(site->count, sizeof *site->devices);
    site->by_id = memory_allocate(site->count, sizeof *site->by_id);
    for (size_t i = 0; i < site->count; i++) {
        struct site_device *device = &site->devices[i];

        *device = describe_device(config, i);
        device->revision = 1;
        device->is_outdated =
            memory_allocate(device->exposed->profile->setting_count, sizeof(bool));
        inherit(device, previous ? site_find(previous, device->id) : NULL);
        site->by_id[i] = device;
    }
    qsort(site->by_id, site->count, sizeof *site->by_id, compare_ids);
    return site;
}

void site_free(struct site *site)
{
    for (size_t i = 0; i < site->count; i++)
        free(site->devices[i].is_outdated);
    free(site->devices);
    free(site->by_id);
    free(site);
}

/* The gateway itself withdraws the state of power when that is no longer known. */
static bool can_be_outdated(const struct setting *setting)
{
    return setting->is_readable && setting != setting->operation->profile->power;
}

static bool is_in_telemetry(const struct setting *setting)
{
    return setting->operation->poll <= POLL_SENSORS;
}

static bool is_online(const struct site *site, const char *id)
{
    return text_equal(mirror_find(site->mirror, id, NULL, TOPIC_AVAILABILITY), PAYLOAD_ONLINE);
}

/* A display that comes back is online before it has been read again, and its old states still stand
 * on the broker. For status and sensors, telemetry tells which a recent read backs. Any other
 * setting counts again once its state is published anew. */
static void set_outdated(struct site_device *device, bool is_outdated)
{
    const struct profile *profile = device->exposed->profile;

    for (size_t i = 0; !device->group && i < profile->setting_count; i++)
        device->is_outdated[i] = is_outdated && can_be_outdated(&profile->settings[i]);
}

static void take_telemetry(struct site_device *device, struct bytes payload)
{
    const struct profile *profile = device->exposed->profile;
    struct error error;
    cJSON *telemetry = json_parse(payload, &error);

    for (size_t i = 0; cJSON_IsObject(telemetry) && i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (can_be_outdated(setting) && is_in_telemetry(setting))
            device->is_outdated[i] =
                cJSON_IsNull(cJSON_GetObjectItemCaseSensitive(telemetry, setting->name));
    }
    cJSON_Delete(telemetry);
}

static void take_new_state(const struct site *site, struct site_device *device, const char *name)
{
    const struct setting *setting =
        name ? profile_find_setting(device->exposed->profile, name) : NULL;

    if (setting && !is_in_telemetry(setting) && is_online(site, device->id))
        device->is_outdated[setting->index] = false;
}

bool site_awaits_state(const struct site *site, const struct site_device *device,
                       const struct setting *setting)
{
    return device->is_outdated[setting->index] && !is_in_telemetry(setting) &&
           exposed_has(device->exposed, setting) && is_online(site, device->id);
}

void site_ask(const struct site *site, const struct site_device *device,
              const struct setting *setting)
{
    struct error error;

    mirror_publish(site->mirror, device->id, setting->name, TOPIC_GET, "", &error);
}

static bool says_offline(const struct topic_parts *topic, const struct mqtt_message *message)
{
    return text_equal(topic->leaf, TOPIC_AVAILABILITY) &&
           text_equal((const char *)message->payload.data, PAYLOAD_OFFLINE);
}

/* For a gateway that was offline before this connection. It says "online" before it has read these
 * again. Its first telemetry may have been missed, so nothing may wait for that. */
static void outdate_slow_settings(struct site *site)
{
    for (size_t i = 0; i < site->config->display_count; i++) {
        const struct profile *profile = site->devices[i].exposed->profile;

        for (size_t j = 0; j < profile->setting_count; j++)
            site->devices[i].is_outdated[j] |=
                can_be_outdated(&profile->settings[j]) && !is_in_telemetry(&profile->settings[j]);
    }
}

struct site_device *site_take(struct site *site, const struct topic_parts *topic,
                              const struct mqtt_message *message)
{
    struct site_device *device = site_find(site, topic->id);

    if (text_equal(topic->id, TOPIC_BRIDGE) && says_offline(topic, message))
        outdate_slow_settings(site);
    if (!device)
        return NULL;
    if (text_equal(topic->leaf, TOPIC_TELEMETRY)) {
        take_telemetry(device, message->payload);
    } else if (text_equal(topic->leaf, TOPIC_AVAILABILITY)) {
        if (says_offline(topic, message))
            set_outdated(device, true);
    } else if (!text_equal(topic->leaf, TOPIC_STATE)) {
        return NULL;
    } else if (!message->is_retained) {
        take_new_state(site, device, topic->setting);
    }
    device->revision++;
    return device;
}

/* A broker that crashed may bring back the "online" of a gateway that has gone since. */
static bool has_gateway_answered(const struct site *site)
{
    return mirror_find(site->mirror, TOPIC_BRIDGE, NULL, TOPIC_HEALTH) != NULL;
}

bool site_awaits_gateway(const struct site *site)
{
    return site->is_online && !site->is_current && !mirror_status(site->mirror)->is_shut_out;
}

bool site_review_gateway(struct site *site)
{
    static const struct mirror_status no_mirror = {0};
    const struct mirror_status *status = site->mirror ? mirror_status(site->mirror) : &no_mirror;
    const bool is_current = status->is_online && !status->is_shut_out && has_gateway_answered(site);
    const bool is_changed = is_current != site->is_current;

    for (size_t i = 0; i < site->count; i++) {
        /* Telemetry that comes while the broker is away is lost, so nothing may wait for it. */
        if (!status->is_connected || (site->is_online && !status->is_online))
            set_outdated(&site->devices[i], status->is_connected);
        site->devices[i].revision += is_changed;
    }
    site->is_online = status->is_online;
    site->is_current = is_current;
    return is_changed;
}

static const char *find_state(const struct site *site, const char *id, const char *setting)
{
    const char *state = mirror_find(site->mirror, id, setting, TOPIC_STATE);

    return text_equal(state, VALUE_UNKNOWN) ? NULL : state;
}

static bool is_off(const struct site *site, const char *id)
{
    return text_equal(find_state(site, id, "power"), VALUE_OFF);
}

static enum quality quality_of_display(const struct site *site, const char *id)
{
    if (is_online(site, id))
        return QUALITY_GOOD;
    return is_off(site, id) ? QUALITY_STANDBY : QUALITY_STALE;
}

enum quality site_quality(const struct site *site, const struct site_device *device)
{
    enum quality best = QUALITY_STALE;

    if (!site->is_current)
        return QUALITY_STALE;
    if (!device->group)
        return quality_of_display(site, device->id);
    for (size_t i = 0; i < device->group->member_count && best != QUALITY_GOOD; i++) {
        const enum quality own =
            quality_of_display(site, site->devices[device->group->members[i]].id);

        if (own > best)
            best = own;
    }
    return best;
}

static bool lasts_while_off(const struct setting *setting)
{
    const enum poll_class poll = setting->operation->poll;

    return setting == setting->operation->profile->power || poll == POLL_SENSORS ||
           poll == POLL_IDENTITY;
}

const char *site_state(const struct site *site, const struct site_device *device,
                       const struct setting *setting)
{
    if (!site->is_current)
        return NULL;

    /* The gateway knows these without the display. */
    if (setting_is_own(setting))
        return find_state(site, device->id, setting->name);
    if (device->is_outdated[setting->index] ||
        (!lasts_while_off(setting) && is_off(site, device->id)))
        return NULL;

    /* A group has no availability: the gateway leaves out its offline members. */
    return device->group ? find_state(site, device->id, setting->name)
                         : mirror_state(site->mirror, device->id, setting->name);
}

const struct setting *site_setting(const struct site_device *device, const char *name)
{
    const struct setting *setting = profile_find_setting(device->exposed->profile, name);

    if (!setting || !exposed_has(device->exposed, setting))
        setting = exposed_find_own(device->exposed, name);
    return setting && text_equal(setting->name, name) ? setting : NULL;
}
