#include "gateway/bridge/tracer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/json.h"
#include "mqtt/topics/topics.h"

#define DURATION (5 * MINUTE)

bool tracer_is_private(const struct setting *setting)
{
    static const char *const words[] = {"serial", "password", "pin",  "address", "ip",
                                        "mac",    "gateway",  "dns",  "subnet",  "ssid",
                                        "host",   "hostname", "name", "uuid"};
    char padded[NAME_SIZE + 2];
    char word[NAME_SIZE];

    text_format(padded, sizeof padded, "_%s_", setting->name);
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        text_format(word, sizeof word, "_%s_", words[i]);
        if (strstr(padded, word))
            return true;
    }
    return false;
}

/* Bytes that answer no request may be a late reply, or a piece of one, with anything in it. */
static bool may_be_private(const struct traced_frame *frame)
{
    if (!frame->bytes.length)
        return false;
    if (!frame->request || (!frame->is_sent && !frame->is_answer))
        return true;
    if (frame->is_sent && frame->request->frame.type == FRAME_READ)
        return false;
    for (size_t i = 0; i < frame->request->operation->setting_count; i++) {
        if (tracer_is_private(&frame->request->operation->settings[i]))
            return true;
    }
    return false;
}

static void publish(struct tracer *tracer, const char *id, const struct traced_frame *frame)
{
    char hex[3 * FRAME_SIZE_MAX + 1];
    struct timespec time;

    if (!*tracer->session || !mqtt_can_publish(*tracer->session)) {
        tracer->lost++;
        return;
    }

    cJSON *object = cJSON_CreateObject();

    clock_gettime(CLOCK_REALTIME, &time);
    text_format_hex(hex, sizeof hex, frame->bytes);
    json_add_time(object, "time", &time);
    json_add_text(object, "display", id);
    json_add_text(object, "direction", frame->is_sent ? "sent" : "received");
    json_add_text(object, "hex", hex);
    json_add_text(object, "meaning", frame->meaning);
    if (frame->elapsed_microseconds >= 0)
        cJSON_AddNumberToObject(object, "elapsed_ms", (double)frame->elapsed_microseconds / 1000);
    cJSON_AddBoolToObject(object, "private", may_be_private(frame));
    if (tracer->lost)
        cJSON_AddNumberToObject(object, "lost", tracer->lost);
    tracer->lost = 0;

    char *payload = json_finish(object);

    mqtt_publish(
        *tracer->session,
        topic_make(tracer->config->broker.base_topic, TOPIC_BRIDGE, NULL, TOPIC_TRACE).text,
        payload, false);
    free(payload);
}

static bool is_of(const struct traced_frame *frame, const struct display_config *display)
{
    return !frame->request || frame->request->frame.address == display->address ||
           frame->request->frame.address == display->exposed.profile->wire->broadcast_address;
}

static bool on_frame(void *context, const struct line *line, const struct traced_frame *frame)
{
    struct tracer *tracer = context;
    bool is_line_traced = false;

    for (size_t i = 0; i < TRACER_DISPLAYS_MAX; i++) {
        const struct trace *trace = &tracer->traces[i];

        if (!trace->display || trace->until < runtime_now(tracer->runtime) ||
            runtime_line(tracer->runtime, trace->display->line) != line)
            continue;
        is_line_traced = true;
        if (is_of(frame, trace->display))
            publish(tracer, trace->display->id, frame);
    }
    return is_line_traced;
}

void tracer_reset(struct tracer *tracer, const struct config *config, const struct runtime *runtime,
                  struct mqtt_session *const *session)
{
    *tracer = (struct tracer){.config = config, .runtime = runtime, .session = session};
}

void tracer_start(struct tracer *tracer, const struct display_config *display)
{
    struct trace *chosen = &tracer->traces[0];

    for (size_t i = 1; i < TRACER_DISPLAYS_MAX && chosen->display != display; i++) {
        if (tracer->traces[i].display == display || tracer->traces[i].until < chosen->until)
            chosen = &tracer->traces[i];
    }
    *chosen = (struct trace){.display = display, .until = runtime_now(tracer->runtime) + DURATION};
    runtime_watch_line(tracer->runtime, display->line, on_frame, tracer);
}
