#include "gateway/bridge/event_log.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"

#define LINES_PER_MINUTE 120

/* How many bytes of events may wait for the broker. */
#define HELD_BYTES_BASE ((size_t)256 * 1024)
#define HELD_BYTES_PER_DISPLAY 1024

struct held_event {
    STAILQ_ENTRY(held_event) next;
    size_t size;
    const char *payload; /* follows the topic */
    char topic[];
};

void event_log_init(struct event_log *log)
{
    *log = (struct event_log){.lines_since = LONG_AGO};
    STAILQ_INIT(&log->held);
}

static void drop_first(struct event_log *log)
{
    struct held_event *held = STAILQ_FIRST(&log->held);

    STAILQ_REMOVE_HEAD(&log->held, next);
    log->held_bytes -= held->size;
    free(held);
}

void event_log_release(struct event_log *log)
{
    while (!STAILQ_EMPTY(&log->held))
        drop_first(log);
}

static bool has_room_for_line(struct event_log *log, int64_t now)
{
    if (now - log->lines_since >= MINUTE) {
        log->lines_since = now;
        log->lines = 0;
    }
    if (log->lines == LINES_PER_MINUTE)
        log_info("much is changing; for up to a minute, only the event topics will tell all of it");
    log->lines += log->lines <= LINES_PER_MINUTE;
    return log->lines <= LINES_PER_MINUTE;
}

static void write_line(struct event_log *log, const char *id, const struct event *event,
                       const char *detail, int64_t now)
{
    const char *old = event->old ? event->old : VALUE_UNKNOWN;
    const char *new = event->new ? event->new : VALUE_UNKNOWN;

    /* The engine logs a change of availability, with its cause. */
    if (text_equal(event->setting, TOPIC_AVAILABILITY))
        return;

    /* It has warned of a display that went offline, too. */
    const bool is_trouble = detail && !text_equal(new, problem_name(PROBLEM_NONE)) &&
                            !text_equal(new, problem_name(PROBLEM_OFFLINE));
    enum log_level level = is_trouble ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO;

    if (!has_room_for_line(log, now))
        level = LOG_LEVEL_DEBUG;

    if (detail)
        log_message(level, "%s: %s went from %s to %s. %s", id, event->setting, old, new, detail);
    else
        log_message(level, "%s: %s went from %s to %s (%s%s%s)", id, event->setting, old, new,
                    command_source_name(event->source), event->transaction ? ", transaction " : "",
                    event->transaction ? event->transaction : "");
}

static char *make_payload(const struct event *event)
{
    cJSON *object = cJSON_CreateObject();
    struct timespec time;

    clock_gettime(CLOCK_REALTIME, &time);
    json_add_time(object, "time", &time);
    json_add_text(object, "setting", event->setting);
    json_add_text(object, "old", event->old);
    json_add_text(object, "new", event->new);
    json_add_text(object, "source", command_source_name(event->source));
    if (event->transaction)
        cJSON_AddRawToObject(object, "transaction", event->transaction);
    return json_finish(object);
}

void event_log_add(struct event_log *log, const struct config *config, size_t display,
                   const struct event *event, const char *detail, int64_t now)
{
    const char *id = config->displays[display].id;
    const struct topic topic = topic_make(config->broker.base_topic, id, NULL, TOPIC_EVENT);
    char *payload = make_payload(event);
    const size_t topic_size = strlen(topic.text) + 1;
    const size_t payload_size = strlen(payload) + 1;
    const size_t size = sizeof(struct held_event) + topic_size + payload_size;
    struct held_event *held = memory_allocate(1, size);

    write_line(log, id, event, detail, now);
    held->size = size;
    memcpy(held->topic, topic.text, topic_size);
    held->payload = memcpy(held->topic + topic_size, payload, payload_size);
    free(payload);
    STAILQ_INSERT_TAIL(&log->held, held, next);
    log->held_bytes += size;
    while (log->held_bytes > HELD_BYTES_BASE + HELD_BYTES_PER_DISPLAY * config->display_count)
        drop_first(log);
}

void event_log_publish(struct event_log *log, struct mqtt_session *session)
{
    while (!STAILQ_EMPTY(&log->held) && mqtt_can_publish(session)) {
        const struct held_event *held = STAILQ_FIRST(&log->held);

        mqtt_publish_surely(session, held->topic, held->payload);
        drop_first(log);
    }
}
