#include "gateway/bridge/tracer.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"

/* A frame that finds the session's queue full would be lost, whereas a state is sent later. So this
 * many frames in a row may be added to a full queue. */
#define OVERFLOW_MAX 128

static const char *const private_words[] = {"serial",  "password", "pin",    "address", "ip", "mac",
                                            "gateway", "dns",      "subnet", "uuid",    NULL};

/* A text setting may hold a serial number or a password. It counts as private unless its name
 * contains one of these words. */
static const char *const public_text_words[] = {"model",      "manufacturer", "firmware",
                                                "version",    "platform",     "date",
                                                "resolution", "limits",       NULL};

static bool has_word(const char *name, const char *const *words)
{
    char padded[NAME_SIZE + 2];
    char word[NAME_SIZE];

    text_format(padded, sizeof padded, "_%s_", name);
    for (; *words; words++) {
        text_format(word, sizeof word, "_%s_", *words);
        if (strstr(padded, word))
            return true;
    }
    return false;
}

bool tracer_is_private(const struct setting *setting)
{
    bool is_open_ended = setting->kind == KIND_TEXT || setting->kind == KIND_NUMBER ||
                         (setting->kind == KIND_SENSOR && !setting->label_count);

    if (!is_open_ended || setting->is_clock)
        return false;
    return has_word(setting->name, private_words) ||
           (!setting->is_numeric && !has_word(setting->name, public_text_words));
}

/* Bytes that answer no request may be a late reply, or a piece of one, with anything in it. */
static bool may_be_private(const struct traced_frame *frame)
{
    if (!frame->bytes.length)
        return false;
    if (!frame->request || frame->request->is_raw || (!frame->is_sent && !frame->is_answer))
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

    if (*tracer->session && mqtt_can_publish(*tracer->session)) {
        tracer->overflow = 0;
    } else if (*tracer->session && tracer->overflow < OVERFLOW_MAX) {
        tracer->overflow++;
    } else {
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

    for (size_t i = 0; i < TRACE_LIST_SIZE; i++) {
        const struct display_config *display =
            trace_list_at(&tracer->list, i, runtime_now(tracer->runtime));

        if (!display || runtime_line(tracer->runtime, display->line) != line)
            continue;
        is_line_traced = true;
        if (is_of(frame, display))
            publish(tracer, display->id, frame);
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
    trace_list_start(&tracer->list, display, runtime_now(tracer->runtime));
    runtime_watch_line(tracer->runtime, display->line, on_frame, tracer);
}
