/* Assertions that the tests of the wire formats and the parser share. */
#pragma once

#include "codecs/wire_replies.h"

/* Of a string literal, which may hold NULs. */
#define LITERAL_BYTES(text)                                                                        \
    ((struct bytes){.data = (const uint8_t *)(text), .length = sizeof(text) - 1})

struct frame wire_frame(enum frame_type type, unsigned address, uint32_t code, struct bytes data);

/* Asserts that the bytes are one whole frame, and returns it. */
struct frame wire_parsed(const struct wire_format *wire, struct bytes bytes);

enum frame_status wire_status(const struct wire_format *wire, struct bytes bytes);

/* The two above are these for a controller that has sent nothing. */
struct frame wire_parsed_in(const struct wire_format *wire, struct parse_context context,
                            struct bytes bytes);
enum frame_status wire_status_in(const struct wire_format *wire, struct parse_context context,
                                 struct bytes bytes);

void wire_assert_builds(const struct wire_format *wire, struct frame frame, struct bytes expected);
void wire_assert_cannot_build(const struct wire_format *wire, struct frame frame);

/* The frame builds to the bytes, they parse to the frame, and every start of them is incomplete. */
void wire_assert_spelling(const struct wire_format *wire, struct frame frame, struct bytes bytes);

enum verdict wire_verdict(const struct wire_format *wire, struct frame request, struct bytes reply);
