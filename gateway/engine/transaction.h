/* The transaction layer: one request at a time on one connection, and the reply that belongs to it.
 * It owns time-outs, pauses, a wire format's second spelling, and replies that come late or are
 * somebody else's. It does no I/O and reads no clock. The gateway, the one-off commands and the
 * scan all go through it. */
#pragma once

#include "base/instant.h"
#include "codecs/parser.h"
#include "codecs/request.h"
#include "gateway/config/config.h"

/* How often a write is sent, and how many reads in a row may go unanswered on a sound link. */
#define TRIES 3

/* What the layer knows of one display. Start with it zeroed; only this module changes it.
 *
 * An acknowledgement or a refusal names no request, so after a time-out the next reply may be the
 * late one. A display answers in order: once it has answered a later marker, which is a read of
 * power, no late reply can follow. Markers' reports all look alike, so those still owed for earlier
 * markers are counted off first. That count fails when replies take several time-outs, so a display
 * that has proved slow also gets its time to answer a missed write, or to refuse a missed read. */
struct peer {
    unsigned late_replies;  /* that may still come */
    unsigned owed_markers;  /* reports for markers that timed out */
    unsigned stale_markers; /* the owed reports that would arrive before a late reply */
    bool owes_acknowledgement;
    bool has_missed_write;
    int64_t missed_write_at; /* when the last write without a clear reply was sent */
    bool prefers_fallback;

    /* The last request that timed out and was no marker. */
    int64_t missed_at; /* when it was sent */
    size_t missed_operation;
    uint32_t missed_code;
    int64_t code_safe_at;

    unsigned proven_late; /* replies that did come after their time-out */
    int64_t proven_at;    /* when the last of those came */
    int64_t reply_time;   /* what the slowest of them took */
};

struct transaction {
    struct request request;
    struct peer *peer;
    bool is_marker;
    int64_t timeout; /* on a serial port, the time on the wire is added */
    int64_t gap;     /* of silence after it */
};

enum reply_kind {
    REPLY_ANSWER,
    REPLY_REFUSAL,
    REPLY_NOT_NOW,
    REPLY_UNCLEAR, /* the display spoke, but perhaps about an earlier request */
    REPLY_NONE,
};

struct reply {
    enum reply_kind kind;
    struct frame frame; /* unless there was none */
    int64_t duration;
};

/* None of these may call back into the layer. */
struct transaction_io {
    void (*send)(void *context, const struct request *request, struct bytes bytes);

    /* May be NULL. A frame came while `request`, or nothing, was in flight. Without a frame, the
     * request went unanswered. */
    void (*observe)(void *context, const struct request *request, const struct parsed_frame *frame);
};

struct transaction_counts {
    uint64_t requests;
    uint64_t timeouts;
    uint64_t bad_frames;
    uint64_t echoes;          /* requests that came back */
    uint64_t stray_replies;   /* to another request, or after the wait */
    uint64_t extra_answers;   /* strays that suit the last request */
    uint64_t foreign_replies; /* strays that no time-out explains */
    int64_t busy_time;
};

struct connection;

/* It borrows all four. */
struct connection *connection_new(const struct port_config *port, const struct wire_format *wire,
                                  const struct transaction_io *io, void *context);
void connection_free(struct connection *connection);
struct transaction_counts connection_counts(const struct connection *connection);

/* The strays that cast doubt on the last reply: none until one has had its code, as when another
 * controller polls only the volume, and from then on all. */
uint64_t connection_count_rival_replies(const struct connection *connection);

/* When the next request may be sent; NEVER while one is in flight. */
int64_t connection_free_at(const struct connection *connection);

/* Call it before a peer or its profile goes. With the profile's new copy, the peer's transaction
 * carries on. With NULL, or if the request is another profile's, its reply is left to pass. */
void connection_move_peer(struct connection *connection, const struct peer *peer,
                          const struct profile *profile);

/* From then on, the connection speaks the wire format of the request's profile. */
void transaction_begin(struct connection *connection, const struct transaction *transaction,
                       int64_t now);

/* Sends a request whose reply nobody waits for, such as a broadcast. */
void transaction_send_only(struct connection *connection, const struct request *request,
                           int64_t gap, int64_t now);

/* Each returns true, and sets `reply`, if it ended the transaction in flight. */
bool transaction_receive(struct connection *connection, struct bytes bytes, int64_t now,
                         struct reply *reply);
bool transaction_run(struct connection *connection, int64_t now, struct reply *reply);
bool transaction_disconnect(struct connection *connection, int64_t now, struct reply *reply);

/* Hands over, once, the last report that nobody awaited. Returns false if there is none. */
bool connection_take_notice(struct connection *connection, struct frame *notice);

/* When transaction_run has work; NEVER if nothing is in flight. */
int64_t transaction_next_run(const struct connection *connection);

/* How long an unanswered request holds a connection, given the display's `timeout`. */
int64_t transaction_timeout(const struct port_config *port, int64_t timeout, size_t request_length);

/* False while a late reply may still come. Until then, send markers. */
bool peer_is_in_step(const struct peer *peer);

/* From when a read cannot be mistaken for one that timed out. */
int64_t peer_safe_time(const struct peer *peer, const struct operation *operation, int64_t now);

/* A `timeout` that would do for a display whose replies keep coming late; otherwise 0. */
int64_t peer_advised_timeout(const struct peer *peer);

/* Until when the reply to a missed write may still come, as far as its late replies have shown. */
int64_t peer_write_safe_time(const struct peer *peer);
