/* The gateway's side of the protocol: the requests that read or write an operation, and what the
 * replies mean. Most operations take one request; a clock may take several. */
#pragma once

#include "codecs/value.h"

/* A clock's six parts, of which three may be written twice. */
#define WRITE_STEPS_MAX 9

struct request {
    const struct operation *operation;
    bool is_raw; /* a user spelt it, so `operation` only names the profile; see raw_frame.h */
    struct frame frame;
    int64_t timeout; /* milliseconds that its answer may take, if longer than usual */
};

/* Whether `reply` belongs to `request`, by address, code, selector and shape. */
enum verdict request_judge_frame(const struct request *request, const struct frame *reply);

/* The same, but a refusal counts as an answer where the reading has another way to go on. */
enum verdict request_judge(const struct request *request, const struct frame *reply);

/* Whether it is a read of power in text, whose report must start with a number. */
bool request_expects_number(const struct request *request);

/* Whether a refused request is worth sending again in its second spelling. */
bool request_has_fallback(const struct request *request);

/* Picks the spelling of a request that has two. */
void request_set_fallback(struct request *request, bool is_fallback);

/* The profile's `standby_get`: another read of power, whose report ends after that setting. */
bool operation_has_standby_read(const struct operation *operation);
void request_make_standby_read(struct request *request);
bool request_is_standby_read(const struct request *request);

/* Whether the same report would answer the read of another operation, such as another slot's. */
bool report_suits_another_read(const struct operation *operation, const struct data *data);

/* The operation whose change a frame reports unasked. NULL if it is no such report, or could be
 * that of several. */
const struct operation *notice_find_operation(const struct profile *profile,
                                              const struct frame *frame);

/* A read in progress. It may start with a write that selects what is read. */
struct reading {
    struct request request; /* the one to send next */
    struct data data;       /* the operation's data, whole once reading_accept returns true */
    unsigned step;
    struct data earlier; /* what the last read gave, once it has been repeated */
    unsigned repetitions;
    bool has_rolled_over; /* the clock that is being read */
};

void reading_start(struct reading *reading, const struct operation *operation, unsigned address);

/* Takes a reply that was judged VERDICT_ANSWERED. Returns false if another request is needed. */
bool reading_accept(struct reading *reading, const struct frame *reply);

/* Whether its report does not name the read, so that any stray line could pass for it. */
bool reading_may_be_anothers(const struct reading *reading);

/* For such a reading, once it is whole. Returns true, to have it sent again, until two agree.
 * The first `doubts` answers may belong to earlier requests, and do not count. */
bool reading_repeat(struct reading *reading, unsigned doubts);

enum decoding {
    DECODING_DONE,    /* the value may still be unknown, where the manual says that it is */
    DECODING_ABSENT,  /* the data is too short to hold it */
    DECODING_FOREIGN, /* not a value that the profile lists */
};

/* Sets `value` in every case; it is unknown unless the result is DECODING_DONE. */
enum decoding setting_decode(const struct setting *setting, const struct data *data,
                             struct value *value);

/* What a write of `wanted` would read back as, given the operation's data as just read. That
 * differs only for a relative number, on a display that counts more coarsely. */
struct value setting_nearest(const struct setting *setting, const struct data *current,
                             const struct value *wanted);

struct change {
    const struct setting *setting;
    struct value value; /* from value_parse, but not VALUE_TOGGLE */
};

/* Whether the frame is a notice of a setting that cannot be read, such as a key of the remote. */
bool notice_find_change(const struct profile *profile, const struct frame *frame,
                        struct change *change);

/* The requests of a write, each to be acknowledged before the next. */
struct writing {
    struct request steps[WRITE_STEPS_MAX];
    size_t step_count;
};

/* Plans one write of `changes`: one change, or several of a shared operation. `current` is its
 * data as just read if it is shared, and otherwise NULL. Fails only if `current` is too short for
 * one of them, or names a lower maximum. A button that syncs a clock is written as a change of that
 * clock instead. */
bool writing_plan(struct writing *writing, unsigned address, const struct change *changes,
                  size_t change_count, const struct data *current, struct error *error);
