/* The newest payload of each topic, and recent events such as results, in the order in which they
 * came. A reader, such as an open page, is only a position in it, so a slow one costs no memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

struct journal_entry {
    TAILQ_ENTRY(journal_entry) link;
    STAILQ_ENTRY(journal_entry) event_link;
    unsigned long long number;
    bool is_event;
    const char *topic;
    const char *payload;
};

struct journal_reader {
    LIST_ENTRY(journal_reader) link;
    const struct journal_entry *last; /* NULL before the first */
    unsigned long long opened_at;     /* earlier events are not for this reader */
    bool has_missed;                  /* an event was dropped before it was read */
};

struct journal;

/* `changed` is called after each addition, unless it is NULL. */
struct journal *journal_new(void (*changed)(void *context), void *context);
void journal_free(struct journal *journal);

/* Replaces the topic's payload; an empty one removes it. False if the journal is full. */
bool journal_keep(struct journal *journal, const char *topic, const char *payload);
void journal_add_event(struct journal *journal, const char *topic, const char *payload);

/* The kept payload, or NULL. */
const char *journal_find(const struct journal *journal, const char *topic);

/* Forgets every kept payload, without telling the readers. */
void journal_clear(struct journal *journal);

void journal_open_reader(struct journal *journal, struct journal_reader *reader);
void journal_close_reader(struct journal_reader *reader);

/* NULL at the end. The entry is valid until the journal changes. */
const struct journal_entry *journal_read(const struct journal *journal,
                                         struct journal_reader *reader);
