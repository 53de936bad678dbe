/* The record of a display's replies that may still come after their time-out.
 *
 * An acknowledgement does not name its request. If a write of the volume times out, the next
 * acknowledgement may be its late one, and would confirm the wrong write. So after a time-out only
 * power is read. Such a read is called a marker. Displays answer in order, so once a marker is
 * answered, no late reply can follow, and the display is in step again.
 *
 * Markers can time out too, and their reports all look alike. If two are still owed when a write
 * times out, the next two reports of power prove nothing about that write, and only a third does.
 */
#pragma once

#include "base/instant.h"
#include "codecs/request.h"

/* How often a write is sent, and how many reads in a row may go unanswered on a sound link. */
#define TRIES 3

/* For this long after a time-out, a reply that nobody awaits is taken for a late one. */
#define LATE_REPLY_SPAN (30 * SECOND)

enum reply_kind {
    REPLY_ANSWER,
    REPLY_REFUSAL,
    REPLY_NOT_NOW,
    REPLY_UNCLEAR, /* the display spoke, but perhaps about an earlier request */
    REPLY_NONE,
};

/* One for each display. Start with it zeroed. Only this module changes it. */
struct late_replies {
    unsigned owed;          /* replies that may still come */
    unsigned owed_markers;  /* reports for markers that timed out */
    unsigned stale_markers; /* those of them that would arrive before another late reply */
    bool owes_acknowledgement;
    bool has_missed_write;
    int64_t missed_write_at; /* when the last write without a clear reply was sent */

    /* The last request that timed out and was no marker. */
    int64_t missed_at; /* when it was sent */
    size_t missed_operation;
    uint32_t missed_code;
    int64_t code_safe_at;

    unsigned proven;    /* replies that did come after their time-out */
    int64_t proven_at;  /* when the last of those came */
    int64_t reply_time; /* what the slowest of them took */
};

/* A request on the line. Each line keeps the oldest that timed out, to time its late reply. */
struct sent_request {
    struct request request;
    struct late_replies *record; /* of its display; NULL if there is no such request */
    bool is_marker;
    int64_t timeout;
    int64_t sent_at;
    int64_t reply_time; /* to the first frame that suited it; or 0 */
};

/* What a frame with this verdict says about the request. */
enum reply_kind late_replies_classify(const struct sent_request *sent, enum verdict verdict,
                                      int64_t now);

/* Notes how a request ended. */
void late_replies_take_end(const struct sent_request *sent, enum reply_kind kind,
                           struct sent_request *oldest_missed, int64_t now);

/* Call it with every reply. `is_stray` if no request awaited it. */
void late_replies_take_frame(struct sent_request *oldest_missed, const struct frame *frame,
                             bool is_stray, int64_t now);

/* False while a late reply may still come. Until then, send markers. */
bool late_replies_are_over(const struct late_replies *record);

/* From when a read, or a write, cannot be mistaken for one that timed out. */
int64_t late_replies_read_time(const struct late_replies *record, const struct operation *operation,
                               int64_t now);
int64_t late_replies_write_time(const struct late_replies *record);

/* A `timeout` that would do for a display whose replies keep coming late; otherwise 0. */
int64_t late_replies_advised_timeout(const struct late_replies *record);
