#include "gateway/bridge/devices.h"

#include "base/memory.h"

size_t devices_count(const struct config *config)
{
    return config->display_count + config->group_count + 1;
}

struct device *devices_from_config(const struct config *config)
{
    size_t count = devices_count(config);
    struct device *devices = memory_allocate(count, sizeof *devices);
    struct device *next = devices;

    for (size_t i = 0; i < config->display_count; i++)
        *next++ = (struct device){
            .type = DEVICE_DISPLAY,
            .id = config->displays[i].id,
            .exposed = &config->displays[i].exposed,
            .name = config->displays[i].name,
            .area = config->displays[i].area,
        };
    for (size_t i = 0; i < config->group_count; i++)
        *next++ = (struct device){
            .type = DEVICE_GROUP,
            .id = config->groups[i].id,
            .exposed = &config->groups[i].exposed,
            .name = config->groups[i].name,
            .area = config->groups[i].area,
        };
    *next = (struct device){.type = DEVICE_GATEWAY, .id = TOPIC_BRIDGE};

    for (size_t i = 0; i < count; i++) {
        devices[i].base_topic = config->broker.base_topic;
        devices[i].prefix = config->discovery_prefix;
        devices[i].page_url = config->configuration_url;
    }
    discovery_mark_twins(devices, count - 1);
    return devices;
}
