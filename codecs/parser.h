/* Finds frames in a stream of bytes that come in any chunks, with noise between them. It finds
 * requests too, so that an adapter's echo is passed over whole. Start with {.wire = format},
 * and in a display also with its side and its profile's reply forms. */
#pragma once

#include "codecs/wire.h"

/* A frame with the bytes that it came as. */
struct parsed_frame {
    struct frame frame;
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;
};

struct parser {
    const struct wire_format *wire;
    enum side side;
    struct reply_forms reply_forms;
    struct frame request;
    bool has_request;
    bool has_echoed;   /* the last request has come back */
    bool is_echo_free; /* the last read was answered without coming back first */
    uint8_t held[FRAME_SIZE_MAX];
    size_t held_length;
    uint64_t bad_frames; /* damaged frames and runs of noise */
    bool is_in_noise;
};

/* Call it for each request that is sent: some formats cannot read a reply without it. */
void parser_expect(struct parser *parser, const struct frame *request);

/* Consumes `input` up to the end of the next frame. Call it until it returns false. */
bool parser_next(struct parser *parser, struct bytes *input, struct parsed_frame *parsed);

/* For when no more bytes are coming: gives up an unfinished frame, which may have been a false
 * header in front of good ones. Call it until it returns false; nothing is held after that. */
bool parser_flush(struct parser *parser, struct parsed_frame *parsed);

/* In place of those two, where the transport delivers whole messages. A message holds one frame,
 * from its first byte, and any bytes after that frame are padding. Otherwise it is a bad frame. */
bool parser_take_message(struct parser *parser, struct bytes message, struct parsed_frame *parsed);
