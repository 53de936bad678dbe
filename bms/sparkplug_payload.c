#include "bms/sparkplug_payload.h"

#include <inttypes.h>
#include <sparkplug.pb-c.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/value.h"

/* Types that only a host sends. */
enum {
    TYPE_INT8 = 1,
    TYPE_INT16 = 2,
    TYPE_UINT32 = 7,
    TYPE_UINT64 = 8,
};

/* A metric with all that it points to. */
struct encoded_metric {
    Spb__Metric metric;
    Spb__Properties properties;
    Spb__Property unit;
    char *key;
    Spb__Property *value;
};

static ProtobufCBinaryData data_of(const char *text)
{
    return (ProtobufCBinaryData){.len = strlen(text), .data = (uint8_t *)text};
}

static void set_value(Spb__Metric *metric, enum sparkplug_type type, const char *state)
{
    int64_t number;

    if (state && type == SPARKPLUG_STRING) {
        metric->value_case = SPB__METRIC__VALUE_TEXT;
        metric->text = data_of(state);
    } else if (type == SPARKPLUG_BOOLEAN &&
               (text_equal(state, VALUE_ON) || text_equal(state, VALUE_OFF))) {
        metric->value_case = SPB__METRIC__VALUE_TRUTH;
        metric->truth = text_equal(state, VALUE_ON);
    } else if (state && type == SPARKPLUG_DOUBLE && value_to_thousandths(state, &number)) {
        metric->value_case = SPB__METRIC__VALUE_LONG_REAL;
        metric->long_real = (double)number / STEP_WHOLE;
    } else if (state && type == SPARKPLUG_INT64 &&
               text_parse_integer(state, INT64_MIN, INT64_MAX, &number)) {
        metric->value_case = SPB__METRIC__VALUE_LONG_INTEGER;
        metric->long_integer = (uint64_t)number;
    } else {
        metric->has_is_null = metric->is_null = true;
    }
}

static void set_unit(struct encoded_metric *encoded, const char *unit)
{
    spb__property__init(&encoded->unit);
    encoded->unit.has_type = true;
    encoded->unit.type = SPARKPLUG_STRING;
    encoded->unit.text = (char *)unit;
    encoded->key = (char *)"engUnit";
    encoded->value = &encoded->unit;
    spb__properties__init(&encoded->properties);
    encoded->properties.n_keys = encoded->properties.n_values = 1;
    encoded->properties.keys = &encoded->key;
    encoded->properties.values = &encoded->value;
    encoded->metric.properties = &encoded->properties;
}

/* The specification would have data leave out the type, but some hosts then show no value. */
static void encode_metric(struct encoded_metric *encoded, const struct sparkplug_metric *given,
                          uint64_t timestamp)
{
    Spb__Metric *metric = &encoded->metric;

    spb__metric__init(metric);
    metric->has_name = metric->has_datatype = true;
    metric->name = data_of(given->name);
    metric->datatype = given->type;
    metric->has_timestamp = timestamp != 0;
    metric->timestamp = timestamp;
    set_value(metric, given->type, given->state);
    if (given->unit)
        set_unit(encoded, given->unit);
}

struct bytes sparkplug_encode(const struct sparkplug_payload *payload)
{
    struct encoded_metric *encoded = memory_allocate(payload->count, sizeof *encoded);
    Spb__Payload message;

    spb__payload__init(&message);
    message.has_timestamp = payload->timestamp != 0;
    message.timestamp = payload->timestamp;
    message.has_seq = payload->seq != SPARKPLUG_NO_SEQ;
    message.seq = (uint64_t)payload->seq;
    message.n_metrics = payload->count;
    message.metrics = memory_allocate(payload->count, sizeof *message.metrics);
    for (size_t i = 0; i < payload->count; i++) {
        encode_metric(&encoded[i], &payload->metrics[i], payload->timestamp);
        message.metrics[i] = &encoded[i].metric;
    }

    uint8_t *data = memory_allocate(spb__payload__get_packed_size(&message), 1);
    const size_t length = spb__payload__pack(&message, data);

    free(message.metrics);
    free(encoded);
    return (struct bytes){data, length};
}

/* For the caller to free. NULL unless it is UTF-8. */
static char *copy_text(ProtobufCBinaryData data)
{
    if (data.len == 0)
        return memory_copy_text("");
    if (!text_is_utf8((struct bytes){data.data, data.len}))
        return NULL;
    return memory_require(strndup((const char *)data.data, data.len));
}

/* Hosts put a negative Int8 or Int16 into the field either at its own width or at the field's. */
static int64_t widen(uint32_t field, uint32_t type)
{
    if (type == TYPE_INT8 && field > INT8_MAX && field <= UINT8_MAX)
        return (int64_t)field - UINT8_MAX - 1;
    if (type == TYPE_INT16 && field > INT16_MAX && field <= UINT16_MAX)
        return (int64_t)field - UINT16_MAX - 1;
    return type == TYPE_UINT32 ? (int64_t)field : (int32_t)field;
}

/* For the caller to free. A command need not name the type, so the field decides. */
static char *spell_value(const Spb__Metric *metric)
{
    char number[32];

    switch (metric->is_null ? SPB__METRIC__VALUE__NOT_SET : metric->value_case) {
    case SPB__METRIC__VALUE_TEXT:
        return copy_text(metric->text);
    case SPB__METRIC__VALUE_TRUTH:
        return memory_copy_text(metric->truth ? VALUE_ON : VALUE_OFF);
    case SPB__METRIC__VALUE_SHORT_INTEGER:
        text_format(number, sizeof number, "%" PRId64,
                    widen(metric->short_integer, metric->datatype));
        break;
    case SPB__METRIC__VALUE_LONG_INTEGER:
        if (metric->datatype == TYPE_UINT64)
            text_format(number, sizeof number, "%" PRIu64, metric->long_integer);
        else
            text_format(number, sizeof number, "%" PRId64, (int64_t)metric->long_integer);
        break;
    case SPB__METRIC__VALUE_SHORT_REAL:
        text_format(number, sizeof number, "%.7g", (double)metric->short_real);
        break;
    case SPB__METRIC__VALUE_LONG_REAL:
        text_format(number, sizeof number, "%.15g", metric->long_real);
        break;
    default:
        return NULL;
    }
    return memory_copy_text(number);
}

bool sparkplug_decode(struct bytes command, sparkplug_visitor *visit, void *context)
{
    Spb__Payload *payload = command.length <= SPARKPLUG_COMMAND_SIZE_MAX
                                ? spb__payload__unpack(NULL, command.length, command.data)
                                : NULL;

    if (!payload)
        return false;

    const bool is_usable = payload->n_metrics <= SPARKPLUG_COMMAND_METRICS_MAX;

    for (size_t i = 0; is_usable && i < payload->n_metrics; i++) {
        char *name = copy_text(payload->metrics[i]->name);
        char *value = spell_value(payload->metrics[i]);

        visit(context, name ? name : "", value);
        free(name);
        free(value);
    }
    spb__payload__free_unpacked(payload, NULL);
    return is_usable;
}
