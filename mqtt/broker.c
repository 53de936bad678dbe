#include "mqtt/broker.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static struct bytes will_of(const struct mqtt_options *options)
{
    if (options->binary_will_length)
        return (struct bytes){(const uint8_t *)options->will_payload, options->binary_will_length};
    return text_bytes(options->will_payload ? options->will_payload : "");
}

struct bytes mqtt_broker_will(const struct mqtt_broker *broker)
{
    return will_of(&broker->options);
}

void mqtt_broker_copy_will(struct mqtt_broker *broker, const struct mqtt_options *options)
{
    const struct bytes payload = will_of(options);
    char *copy = memory_allocate(payload.length + 1, 1);

    memcpy(copy, payload.data, payload.length);
    free((void *)broker->options.will_topic);
    free((void *)broker->options.will_payload);
    broker->options.will_topic = memory_copy_text(options->will_topic);
    broker->options.will_payload = copy;
    broker->options.binary_will_length = options->binary_will_length;
}

void mqtt_broker_init(struct mqtt_broker *broker, const struct mqtt_options *options)
{
    broker->options = (struct mqtt_options){
        .url = memory_copy_text(options->url),
        .client_id = memory_copy_text(options->client_id),
        .username = memory_copy_text(options->username),
        .password = memory_copy_text(options->password),
        .ca_file = memory_copy_text(options->ca_file),
        .cert_file = memory_copy_text(options->cert_file),
        .key_file = memory_copy_text(options->key_file),
        .is_once = options->is_once,
        .max_publish_rate = options->max_publish_rate,
        .payload_max = options->payload_max,
    };
    mqtt_broker_copy_will(broker, options);
    broker->is_url_valid = mqtt_url_parse(options->url, &broker->url, &(struct error){0});

    /* A URL that was refused may hold a password, so no message quotes it. */
    if (!broker->is_url_valid)
        text_copy(broker->url.name, sizeof broker->url.name, "URL");
}

void mqtt_broker_release(struct mqtt_broker *broker)
{
    const struct mqtt_options *options = &broker->options;
    const char *texts[] = {options->url,      options->client_id,  options->username,
                           options->password, options->ca_file,    options->cert_file,
                           options->key_file, options->will_topic, options->will_payload};
    for (size_t i = 0; i < ARRAY_LENGTH(texts); i++)
        free((void *)texts[i]);
}
