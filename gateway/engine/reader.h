/* Turns a display's replies into values, and settles written values against what it reports. */
#pragma once

#include "gateway/engine/scheduler.h"
#include "gateway/engine/transaction.h"

/* Only this module changes it. */
struct reader {
    struct reading reading; /* in progress if it has an operation */

    /* The hash of a report that awaits a second one like it; or 0. */
    uint64_t unconfirmed_report;
};

/* Call it whenever the display has a new copy of its profile. */
void reader_bind(struct display *display);

/* The next request of a read. */
struct request reader_begin(struct display *display, const struct operation *operation,
                            int64_t now);

/* Takes an answer. Returns the operation's data once it is whole, else NULL. Either way, the
 * read's operation is in `reader.reading` until reader_end. */
const struct data *reader_accept(struct display *display, const struct frame *answer);
void reader_end(struct display *display);

/* Each takes the outcome of a read. `is_confirmed` if a second report need not be awaited. Returns
 * false if further reads must decide some of its values. */
bool reader_take_data(struct display *display, const struct operation *operation,
                      const struct data *data, bool is_confirmed, int64_t now);
void reader_take_refusal(struct display *display, const struct operation *operation,
                         bool is_for_now, int64_t now);

/* `operation` is NULL if it was a write that went unanswered. */
void reader_take_silence(struct display *display, const struct operation *operation, int64_t now);

/* Believes an acknowledged write, and has it and all that it affects read back. */
void reader_take_write(struct display *display, const struct change *change, int64_t now);

/* Voids what cannot outlast the display's silence. Call it before power learns of that. */
void reader_take_offline(struct display *display, int64_t now);

/* Stops taking a silent display for one that is switched off. */
void reader_doubt_standby(struct display *display, int64_t now);

/* Has the setting reported after a read that begins from now on. */
void reader_ask(struct display *display, const struct setting *setting, int64_t now);

/* Stores a value, and reports it if it is new. Returns whether it was. */
bool reader_store(struct display *display, const struct setting *setting, const struct value *value,
                  int64_t now);
