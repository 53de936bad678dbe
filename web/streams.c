#include "web/streams.h"

#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/config.h"
#include "mqtt/topics/topics.h"

#define STREAMS_MAX 64
#define PAGE_NAME_SIZE 64
#define HEARTBEAT (3 * SECOND)

/* When a page turns to another display, that display's states are sent from a second reader. */
enum replay {
    REPLAY_NONE,
    REPLAY_DUE,
    REPLAY_RUNNING,
};

struct stream {
    LIST_ENTRY(stream) link;
    struct streams *streams;
    struct http_request *request;
    char page[PAGE_NAME_SIZE];
    struct journal_reader readers[GATEWAYS_MAX];
    size_t turn; /* the gateway whose journal was read last */

    size_t gateway;   /* of `id` */
    char id[ID_SIZE]; /* the display that the page follows, or empty */
    enum replay replay;
    struct journal_reader replay_reader;

    bool is_ready_due;
    char *event; /* the one being sent, or NULL */
    size_t sent;
};

struct streams {
    LIST_HEAD(, stream) all;
    struct journal *journals[GATEWAYS_MAX];
    size_t journal_count;
    uv_timer_t heartbeat;
};

/* The settings that the overview and the table show, with those named *_fault. A page gets their
 * states for every display. */
static const char *const common_settings[] = {
    "power",       "power_state",   "signal",          "fault",          "picture_mute",
    "av_mute",     "freeze",        "problem",         "problem_detail", "automatic",
    "overrides",   "hours_state",   "hours_until",     "input",          "volume",
    "temperature", "illuminance",   "operating_hours", "lamp_hours",     "energy",
    "model",       "serial_number", "firmware"};

/* `state` is the part of a topic after the id. A new page asks this of every state of the site. */
static bool is_common(const char *state)
{
    const size_t length = strcspn(state, "/");

    for (size_t i = 0; i < ARRAY_LENGTH(common_settings); i++) {
        const char *name = common_settings[i];

        if (*name == *state && strncmp(name, state, length) == 0 && !name[length])
            return true;
    }
    return strstr(state, "_fault/") != NULL;
}

/* "volume/state" for "lobby/volume/state"; NULL for a topic that is no state. */
static const char *state_part(const char *topic)
{
    const char *slash = strchr(topic, '/');

    return topic[0] != '#' && slash && strchr(slash + 1, '/') ? slash + 1 : NULL;
}

static bool is_followed_state(const struct stream *stream, size_t gateway, const char *topic)
{
    const size_t length = strlen(stream->id);

    return gateway == stream->gateway && length && strncmp(topic, stream->id, length) == 0 &&
           state_part(topic) == topic + length + 1;
}

static bool is_wanted(const struct stream *stream, size_t gateway, const char *topic)
{
    const char *state = state_part(topic);

    if (strcmp(topic, TOPIC_BRIDGE "/" TOPIC_TRACE) == 0)
        return stream->id[0] && gateway == stream->gateway;
    return !state || is_followed_state(stream, gateway, topic) || is_common(state);
}

static char *format_event(size_t gateway, const char *topic, const char *payload)
{
    cJSON *array = cJSON_CreateStringArray((const char *[]){topic, payload}, 2);

    if (gateway)
        cJSON_AddItemToArray(array, cJSON_CreateNumber((double)gateway));

    char *pair = json_finish(array);
    size_t size = strlen(pair) + sizeof "data:\n\n";
    char *event = memory_allocate(size, 1);

    text_format(event, size, "data:%s\n\n", pair);
    free(pair);
    return event;
}

static void end_replay(struct stream *stream)
{
    if (stream->replay == REPLAY_RUNNING)
        journal_close_reader(&stream->replay_reader);
    stream->replay = REPLAY_NONE;
}

static char *next_replayed(struct stream *stream)
{
    struct journal *journal = stream->streams->journals[stream->gateway];
    const struct journal_entry *entry;

    if (stream->replay == REPLAY_DUE) {
        journal_open_reader(journal, &stream->replay_reader);
        stream->replay = REPLAY_RUNNING;
        return format_event(stream->gateway, "#follow", stream->id);
    }
    while ((entry = journal_read(journal, &stream->replay_reader))) {
        if (is_followed_state(stream, stream->gateway, entry->topic))
            return format_event(stream->gateway, entry->topic, entry->payload);
    }
    end_replay(stream);
    return format_event(stream->gateway, "#followed", stream->id);
}

/* The gateways take turns, so that a busy one does not hold up the others. */
static char *next_event(struct stream *stream)
{
    const struct streams *streams = stream->streams;
    const struct journal_entry *entry;

    if (stream->replay != REPLAY_NONE)
        return next_replayed(stream);
    for (size_t i = 0; i < streams->journal_count; i++) {
        const size_t gateway = stream->turn = (stream->turn + 1) % streams->journal_count;

        while ((entry = journal_read(streams->journals[gateway], &stream->readers[gateway]))) {
            if (is_wanted(stream, gateway, entry->topic))
                return format_event(gateway, entry->topic, entry->payload);
        }
    }
    if (!stream->is_ready_due)
        return NULL;
    stream->is_ready_due = false;
    return format_event(0, "#ready", "");
}

static bool has_missed(const struct stream *stream)
{
    for (size_t i = 0; i < stream->streams->journal_count; i++) {
        if (stream->readers[i].has_missed)
            return true;
    }
    return false;
}

static ssize_t read_stream(void *context, __attribute__((unused)) uint64_t position, char *buffer,
                           size_t size)
{
    struct stream *stream = context;
    size_t length = 0;

    /* A page that has missed something connects again, and starts afresh. */
    if (has_missed(stream) || http_has_client_left(stream->request))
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
    for (size_t i = 0; i < stream->streams->journal_count; i++)
        journal_close_reader(&stream->readers[i]);
    end_replay(stream);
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

void streams_serve(struct streams *streams, struct http_request *request, const char *page,
                   size_t gateway, const char *id)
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
    *stream = (struct stream){
        .streams = streams, .request = request, .gateway = gateway, .is_ready_due = true};
    text_copy(stream->page, sizeof stream->page, page ? page : "");
    text_copy(stream->id, sizeof stream->id, id ? id : "");
    for (size_t i = 0; i < streams->journal_count; i++)
        journal_open_reader(streams->journals[i], &stream->readers[i]);
    LIST_INSERT_HEAD(&streams->all, stream, link);
    http_respond_stream(request, "text/event-stream", read_stream, release_stream, stream);
}

bool streams_follow(struct streams *streams, const char *page, size_t gateway, const char *id)
{
    struct stream *stream;

    LIST_FOREACH(stream, &streams->all, link) {
        if (!stream->page[0] || !text_equal(stream->page, page))
            continue;
        end_replay(stream);
        stream->replay = REPLAY_DUE;
        stream->gateway = gateway;
        text_copy(stream->id, sizeof stream->id, id ? id : "");
        http_resume(stream->request);
        return true;
    }
    return false;
}

void streams_add_journal(struct streams *streams, struct journal *journal)
{
    streams->journals[streams->journal_count++] = journal;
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
