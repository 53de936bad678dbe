#include "client/journal.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define KEPT_BYTES_MAX ((size_t)48 * 1024 * 1024)
#define EVENT_BYTES_MAX ((size_t)1024 * 1024)

struct journal {
    TAILQ_HEAD(entries, journal_entry) entries;
    STAILQ_HEAD(, journal_entry) events;
    LIST_HEAD(, journal_reader) readers;
    void *by_topic; /* a search tree of the kept entries */
    unsigned long long count;
    size_t kept_bytes;
    size_t event_bytes;
    void (*changed)(void *context);
    void *context;
};

static int compare_topics(const void *first, const void *second)
{
    return strcmp(((const struct journal_entry *)first)->topic,
                  ((const struct journal_entry *)second)->topic);
}

static size_t size_of(const char *topic, const char *payload)
{
    return sizeof(struct journal_entry) + strlen(topic) + strlen(payload) + 2;
}

static struct journal_entry *append(struct journal *journal, const char *topic, const char *payload)
{
    struct journal_entry *entry = memory_allocate(1, size_of(topic, payload));
    char *topic_copy = (char *)(entry + 1);
    char *payload_copy = stpcpy(topic_copy, topic) + 1;

    stpcpy(payload_copy, payload);
    entry->topic = topic_copy;
    entry->payload = payload_copy;
    entry->number = ++journal->count;
    TAILQ_INSERT_TAIL(&journal->entries, entry, link);
    return entry;
}

static void discard(struct journal *journal, struct journal_entry *entry)
{
    struct journal_reader *reader;

    LIST_FOREACH(reader, &journal->readers, link) {
        if (reader->last == entry)
            reader->last = TAILQ_PREV(entry, entries, link);
        else if (entry->is_event && entry->number > reader->opened_at &&
                 (!reader->last || reader->last->number < entry->number))
            reader->has_missed = true;
    }
    TAILQ_REMOVE(&journal->entries, entry, link);
    free(entry);
}

static void discard_kept(struct journal *journal, struct journal_entry *entry)
{
    tdelete(entry, &journal->by_topic, compare_topics);
    journal->kept_bytes -= size_of(entry->topic, entry->payload);
    discard(journal, entry);
}

static void trim_events(struct journal *journal, size_t limit)
{
    while (journal->event_bytes > limit) {
        struct journal_entry *oldest = STAILQ_FIRST(&journal->events);

        STAILQ_REMOVE_HEAD(&journal->events, event_link);
        journal->event_bytes -= size_of(oldest->topic, oldest->payload);
        discard(journal, oldest);
    }
}

static struct journal_entry *find(const struct journal *journal, const char *topic)
{
    struct journal_entry **found =
        tfind(&(struct journal_entry){.topic = topic}, &journal->by_topic, compare_topics);

    return found ? *found : NULL;
}

static void announce_change(const struct journal *journal)
{
    if (journal->changed)
        journal->changed(journal->context);
}

struct journal *journal_new(void (*changed)(void *context), void *context)
{
    struct journal *journal = memory_allocate(1, sizeof *journal);

    TAILQ_INIT(&journal->entries);
    STAILQ_INIT(&journal->events);
    journal->changed = changed;
    journal->context = context;
    return journal;
}

void journal_free(struct journal *journal)
{
    journal_clear(journal);
    trim_events(journal, 0);
    free(journal);
}

void journal_add_event(struct journal *journal, const char *topic, const char *payload)
{
    trim_events(journal, EVENT_BYTES_MAX);

    struct journal_entry *entry = append(journal, topic, payload);

    entry->is_event = true;
    STAILQ_INSERT_TAIL(&journal->events, entry, event_link);
    journal->event_bytes += size_of(topic, payload);
    announce_change(journal);
}

bool journal_keep(struct journal *journal, const char *topic, const char *payload)
{
    struct journal_entry *old = find(journal, topic);
    const size_t freed = old ? size_of(topic, old->payload) : 0;
    bool fits = journal->kept_bytes - freed + size_of(topic, payload) <= KEPT_BYTES_MAX;

    if (old && strcmp(old->payload, payload) == 0)
        return true;
    if (old)
        discard_kept(journal, old);
    if (*payload && fits) {
        memory_require(
            tsearch(append(journal, topic, payload), &journal->by_topic, compare_topics));
        journal->kept_bytes += size_of(topic, payload);
        announce_change(journal);
    } else if (old) {
        journal_add_event(journal, topic, "");
    }
    return fits;
}

const char *journal_find(const struct journal *journal, const char *topic)
{
    const struct journal_entry *entry = find(journal, topic);

    return entry ? entry->payload : NULL;
}

void journal_clear(struct journal *journal)
{
    struct journal_entry *next;

    for (struct journal_entry *entry = TAILQ_FIRST(&journal->entries); entry; entry = next) {
        next = TAILQ_NEXT(entry, link);
        if (!entry->is_event)
            discard_kept(journal, entry);
    }
}

void journal_open_reader(struct journal *journal, struct journal_reader *reader)
{
    *reader = (struct journal_reader){.opened_at = journal->count};
    LIST_INSERT_HEAD(&journal->readers, reader, link);
}

void journal_close_reader(struct journal_reader *reader)
{
    LIST_REMOVE(reader, link);
}

const struct journal_entry *journal_read(const struct journal *journal,
                                         struct journal_reader *reader)
{
    const struct journal_entry *entry =
        reader->last ? TAILQ_NEXT(reader->last, link) : TAILQ_FIRST(&journal->entries);

    for (; entry; entry = TAILQ_NEXT(entry, link)) {
        reader->last = entry;
        if (!entry->is_event || entry->number > reader->opened_at)
            return entry;
    }
    return NULL;
}
