/* The transaction layer on a port of its own, with calls that block. It is for `scan` and
 * `address`, which talk to displays that no configuration describes. Durations are in milliseconds.
 */
#pragma once

#include "codecs/request.h"
#include "gateway/config/config.h"

enum dialogue_outcome {
    DIALOGUE_ANSWERED,
    DIALOGUE_REFUSED,
    DIALOGUE_SILENT,
    DIALOGUE_BROKEN, /* the port is gone, and stays so; dialogue_failure says why */
};

/* What has arrived besides the replies that were waited for. */
struct dialogue_tally {
    uint64_t noise;         /* damaged frames and runs of other bytes */
    uint64_t echoes;        /* requests that came back */
    uint64_t stray_replies; /* to another request, or after the wait */
    uint64_t extra_answers; /* those strays that suit the last request */
};

struct dialogue_options {
    const struct port_config *port;
    const struct wire_format *wire;
    struct login_config login; /* where the wire format has one */
    int64_t timeout;           /* on a serial port, the time on the wire is added */
    bool is_tracing;
};

struct dialogue;

/* Waits for the first attempt to open the port. Returns NULL if that fails. */
struct dialogue *dialogue_open(const struct dialogue_options *options, struct error *error);
void dialogue_close(struct dialogue *dialogue);

/* The request may be sent twice: in its second spelling, or after the connection was dropped.
 * `reply` is set if it was answered or refused. */
enum dialogue_outcome dialogue_ask(struct dialogue *dialogue, const struct request *request,
                                   struct frame *reply);

/* Asks all that a command's read takes. `data` is set if it was answered. */
enum dialogue_outcome dialogue_read(struct dialogue *dialogue, const struct operation *operation,
                                    unsigned address, struct data *data);

/* Sends without waiting. */
void dialogue_send(struct dialogue *dialogue, const struct request *request);

/* Lets time pass, and counts what arrives. */
void dialogue_listen(struct dialogue *dialogue, int64_t duration);

struct dialogue_tally dialogue_tally(const struct dialogue *dialogue);

/* NULL unless the port is gone. */
const char *dialogue_failure(const struct dialogue *dialogue);
