/* The transaction layer: one request at a time on one connection, and the reply that belongs to it.
 * It owns time-outs, gaps, a wire format's second spelling, and replies that are somebody else's.
 * It does no I/O and reads no clock. The gateway, the one-off commands and the scan all use it. */
#pragma once

#include "codecs/parser.h"
#include "codecs/request.h"
#include "gateway/config/config.h"
#include "gateway/engine/late_replies.h"

/* What the layer knows of one display. Start with it zeroed. */
struct peer {
    struct late_replies late;
    bool prefers_fallback; /* it takes requests only in the wire format's second spelling */
};

struct transaction {
    struct request request;
    struct bytes raw; /* sent as it is, and only once, if the request is raw */
    struct peer *peer;
    bool is_marker;
    int64_t timeout; /* on a serial port, the time on the wire is added */
    int64_t gap;     /* of silence after it */
};

struct reply {
    enum reply_kind kind;
    struct frame frame; /* unless there was none */
    struct bytes bytes; /* of that frame, until the connection is next used */
    int64_t duration;
    bool is_garbled; /* bytes came that were no frame */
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

/* How many stray replies cast doubt on the last reply. If another controller polls only the volume,
 * its replies cannot pass for a schedule. So none count until one has had the last reply's code. */
uint64_t connection_count_competing_replies(const struct connection *connection);

/* How many replies that name no request may still be on their way. See drain.h. */
unsigned connection_count_doubts(const struct connection *connection);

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

/* Returns true, once, if two displays have proved to share an address. */
bool connection_take_twin_address(struct connection *connection, unsigned *address);

/* When transaction_run has work; NEVER if nothing is in flight. */
int64_t transaction_next_run(const struct connection *connection);

/* How long an unanswered request holds a connection, given the display's `timeout`. */
int64_t transaction_timeout(const struct port_config *port, int64_t timeout, size_t request_length);
