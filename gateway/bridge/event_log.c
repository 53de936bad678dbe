#include "gateway/bridge/event_log.h"

#include "base/json.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"

#define LINES_PER_MINUTE 120

/* How many bytes of events may wait for the broker. */
#define HELD_BYTES_BASE ((size_t)256 * 1024)
#define HELD_BYTES_PER_DISPLAY 1024

void event_log_init(struct event_log *log)
{
    *log = (struct event_log){.lines_since = LONG_AGO};
    outbox_init(&log->held);
}

void event_log_release(struct event_log *log)
{
    outbox_release(&log->held);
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

    write_line(log, id, event, detail, now);
    outbox_add(&log->held, topic.text, make_payload(event), 0);
    while (log->held.bytes > HELD_BYTES_BASE + HELD_BYTES_PER_DISPLAY * config->display_count)
        outbox_drop_first(&log->held);
}

void event_log_publish(struct event_log *log, struct mqtt_session *session)
{
    while (outbox_first(&log->held) && mqtt_can_publish(session))
        outbox_publish_first(&log->held, session);
}
