/* The oddities of single families. Each is one file here, and does nothing unless a key in the
 * profile asks for it. The rest of the engine calls these hooks, and knows no quirk. Each hook is
 * defined in the file of the one quirk that needs it. */
#pragma once

#include "gateway/engine/transaction.h"

struct display;
struct job;

enum standby_write_state {
    STANDBY_WRITE_DUE,
    STANDBY_WRITE_QUEUED,
    STANDBY_WRITE_DONE
};

struct standby_write {
    enum standby_write_state state;
    unsigned tries; /* since the display came on */
    int64_t tried_at;
};

struct standby_read {
    unsigned failures;    /* of the usual read, in a row */
    bool was_refused;     /* the last of those */
    bool was_disregarded; /* the last short read said ON, and the usual one was to confirm it */
    bool is_kept;
    int64_t kept_until;
};

enum muted_volume {
    MUTED_VOLUME_SETTLED,
    MUTED_VOLUME_AWAITS_MUTE,   /* a 0 was reported */
    MUTED_VOLUME_AWAITS_VOLUME, /* mute is up to date, so the next report decides */
};

/* The last write that a bus acknowledged. */
struct heard_write {
    bool has_happened;
    size_t setting; /* its index */
    int64_t at;
};

/* A display's. Start with it zeroed. Each quirk changes only its own member. */
struct quirks {
    struct standby_write standby_write;
    struct standby_read standby_read;
    enum muted_volume muted_volume;
    struct heard_write heard_write;
};

/* Time has passed. Returns when to call it again. */
int64_t quirks_run(struct display *display, int64_t now);

/* A power OFF is about to be queued. */
void quirks_precede_off(struct display *display, int64_t now);

/* Whether the setting must be read first, and the write left out if it would change nothing. */
bool quirks_skip_if_set(const struct change *change);

/* A write is about to go out for the jobs that are JOB_SENT; and it has been acknowledged. */
void quirks_amend_write(const struct display *display, struct writing *writing);
void quirks_take_write(struct display *display, const struct writing *writing, int64_t now);

/* A read is about to go out; and it has ended. Returns false to have the reply disregarded. */
void quirks_amend_read(const struct display *display, struct request *request, int64_t now);
bool quirks_take_read(struct display *display, const struct request *request,
                      const struct reply *reply, int64_t now);

/* Returns the value to store for the one reported, or NULL if further reads must decide. */
const struct value *quirks_filter_report(struct display *display, const struct setting *setting,
                                         const struct value *found, int64_t now);

/* Each returns whether a quirk has dealt with the job: its write was acknowledged; or a read of
 * power did not confirm it. */
bool quirks_take_acknowledgement(struct display *display, struct job *job, int64_t now);
bool quirks_take_unconfirmed_power(struct display *display, struct job *job, bool was_answered,
                                   int64_t now);

/* Whether the display must not be asked anything for now, unless a command needs it. */
bool quirks_forbid_polls(const struct display *display);

/* As quirks_skip_if_set, for a reason that lies in the display's wire format. */
bool quirks_read_first(const struct display *display, const struct change *change);

/* The read before a write has come. The values of the waiting jobs may change. */
void quirks_take_fetch(struct display *display, const struct data *data);

/* The earliest time for the job's write. */
int64_t quirks_write_time(const struct display *display, const struct job *job);
