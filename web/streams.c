#include "web/streams.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/config.h"
#include "mqtt/topics/topics.h"

#define STREAMS_MAX 64
#define HEARTBEAT (3 * SECOND)

struct stream {
    LIST_ENTRY(stream) link;
    struct http_request *request;
    struct journal *journal;
    struct journal_reader reader;
    char id[ID_SIZE]; /* empty for the overview */
    bool is_ready_due;
    char *event; /* the one being sent, or NULL */
    size_t sent;
};

struct streams {
    LIST_HEAD(, stream) all;
    uv_timer_t heartbeat;
};

/* The states that tell how a display is doing. A group's page shows that for its members. */
static const char *const condition_topics[] = {"power/*", "power_state/*", "signal/*",
                                               "fault/*", "*_fault/*",     NULL};

/* The other states on a card of the overview. */
static const char *const card_topics[] = {
    "input/*",      "volume/*", "temperature/*", "illuminance/*", "operating_hours/*",
    "lamp_hours/*", NULL};

static bool matches_any(const char *const *patterns, const char *text)
{
    for (; *patterns; patterns++) {
        if (fnmatch(*patterns, text, 0) == 0)
            return true;
    }
    return false;
}

static bool is_wanted(const struct stream *stream, const char *topic)
{
    size_t id_length = strcspn(topic, "/");
    const char *rest = topic + id_length + (topic[id_length] != '\0');
    bool is_state = topic[0] != '#' && strchr(rest, '/');

    if (strcmp(topic, TOPIC_BRIDGE "/" TOPIC_TRACE) == 0)
        return stream->id[0];
    if (!is_state || matches_any(condition_topics, rest))
        return true;
    if (stream->id[0])
        return strlen(stream->id) == id_length && strncmp(topic, stream->id, id_length) == 0;
    return matches_any(card_topics, rest);
}

static char *format_event(const char *topic, const char *payload)
{
    char *pair = json_finish(cJSON_CreateStringArray((const char *[]){topic, payload}, 2));
    size_t size = strlen(pair) + sizeof "data:\n\n";
    char *event = memory_allocate(size, 1);

    text_format(event, size, "data:%s\n\n", pair);
    free(pair);
    return event;
}

static char *next_event(struct stream *stream)
{
    const struct journal_entry *entry;

    while ((entry = journal_read(stream->journal, &stream->reader))) {
        if (is_wanted(stream, entry->topic))
            return format_event(entry->topic, entry->payload);
    }
    if (!stream->is_ready_due)
        return NULL;
    stream->is_ready_due = false;
    return format_event("#ready", "");
}

static ssize_t read_stream(void *context, __attribute__((unused)) uint64_t position, char *buffer,
                           size_t size)
{
    struct stream *stream = context;
    size_t length = 0;

    /* A page that has missed something connects again, and starts afresh. */
    if (stream->reader.has_missed || http_has_client_left(stream->request))
        return MHD_CONTENT_READER_END_WITH_ERROR;
    while (length < size && (stream->event || (stream->event = next_event(stream)))) {
        size_t part = strnlen(stream->event + stream->sent, size - length);

        memcpy(buffer + length, stream->event + stream->sent, part);
        length += part;
        stream->sent += part;
        if (!stream->event[stream->sent]) {
            free(stream->event);
            stream->event = NULL;
            stream->sent = 0;
        }
    }
    if (!length)
        http_pause(stream->request);
    return (ssize_t)length;
}

static void release_stream(void *context)
{
    struct stream *stream = context;

    LIST_REMOVE(stream, link);
    journal_close_reader(&stream->reader);
    free(stream->event);
    free(stream);
}

void streams_wake(void *context)
{
    struct streams *streams = context;
    struct stream *stream;

    LIST_FOREACH(stream, &streams->all, link)
        http_resume(stream->request);
}

void streams_serve(struct streams *streams, struct journal *journal, struct http_request *request,
                   const char *id)
{
    struct stream *stream;
    size_t count = 0;

    streams_wake(streams); /* ends the streams whose page has closed */
    LIST_FOREACH(stream, &streams->all, link)
        count += !http_has_client_left(stream->request);
    if (count >= STREAMS_MAX) {
        http_respond_text(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                          "Too many pages are open; the limit is %d.", STREAMS_MAX);
        return;
    }
    stream = memory_allocate(1, sizeof *stream);
    *stream = (struct stream){.request = request, .journal = journal, .is_ready_due = true};
    text_copy(stream->id, sizeof stream->id, id ? id : "");
    journal_open_reader(journal, &stream->reader);
    LIST_INSERT_HEAD(&streams->all, stream, link);
    http_respond_stream(request, "text/event-stream", read_stream, release_stream, stream);
}

static void on_heartbeat(uv_timer_t *timer)
{
    struct streams *streams = timer->data;
    struct stream *stream;

    LIST_FOREACH(stream, &streams->all, link)
        stream->is_ready_due = true;
    streams_wake(streams);
}

struct streams *streams_new(uv_loop_t *loop)
{
    struct streams *streams = memory_allocate(1, sizeof *streams);

    uv_timer_init(loop, &streams->heartbeat);
    streams->heartbeat.data = streams;
    uv_timer_start(&streams->heartbeat, on_heartbeat, HEARTBEAT, HEARTBEAT);
    return streams;
}

static void on_closed(uv_handle_t *heartbeat)
{
    free(heartbeat->data);
}

void streams_free(struct streams *streams)
{
    uv_close((uv_handle_t *)&streams->heartbeat, on_closed);
}
