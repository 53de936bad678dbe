/* The bytes of one TCP connection to a display or a serial server. It recognises a telnet server
 * by its first bytes, and from then on translates both ways. No timers, and no reading. */
#pragma once

#include "gateway/port/last_words.h"
#include "gateway/port/telnet.h"

#define TCP_STREAM_EARLY_SIZE (2 * FRAME_SIZE_MAX)

enum tcp_stream_mode {
    TCP_STREAM_UNDECIDED,
    TCP_STREAM_RAW,
    TCP_STREAM_TELNET,

    /* Telnet, but an FF was sent before that was known. The server has taken it for the start of a
     * command, and would misread what follows. */
    TCP_STREAM_SPOILT,
};

/* Only this module changes it. */
struct tcp_stream {
    enum tcp_stream_mode mode;
    int descriptor;
    struct telnet_link *telnet;
    struct last_words last_words;

    /* While it is undecided. */
    uint8_t start[TELNET_GREETING_SIZE];
    size_t start_length;
    bool has_sent_ff;

    uint8_t early[TCP_STREAM_EARLY_SIZE];
    size_t early_length;
};

/* Takes over the descriptor. */
void tcp_stream_open(struct tcp_stream *stream, int descriptor);
void tcp_stream_close(struct tcp_stream *stream);

/* Speaks telnet without waiting for the server to. `baud` is as for telnet_link_new. */
void tcp_stream_start_telnet(struct tcp_stream *stream, unsigned baud, struct framing framing);

/* Returns the display's bytes, if any, in what was read. They may lie in `buffer`, which must be
 * TELNET_GREETING_SIZE longer than `input`. */
struct bytes tcp_stream_receive(struct tcp_stream *stream, struct bytes input, uint8_t *buffer);

void tcp_stream_send(struct tcp_stream *stream, struct bytes bytes);

/* Keeps bytes that came before anyone listened, unless they are too many. */
void tcp_stream_keep_early(struct tcp_stream *stream, struct bytes bytes);

/* Copies those early bytes to `buffer`, so that they stay valid if the stream is closed. */
struct bytes tcp_stream_copy_early(const struct tcp_stream *stream,
                                   uint8_t buffer[TCP_STREAM_EARLY_SIZE]);
