/* A frame that a user spells out, for a command that no profile has. */
#pragma once

#include "base/error.h"
#include "codecs/request.h"

/* Enough for any frame as text, with its NUL. */
#define RAW_FRAME_TEXT_SIZE (3 * FRAME_SIZE_MAX + 1)

struct raw_frame {
    struct request request;
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;
};

/* `text` is written as in a profile's examples. False unless it is exactly one valid request to
 * `address`. */
bool raw_frame_parse(const struct profile *profile, unsigned address, const char *text,
                     struct raw_frame *raw, struct error *error);

/* Writes bytes in the same way: as hex pairs, or for the text format as text in round brackets. */
void raw_frame_format(const struct wire_format *wire, struct bytes bytes,
                      char text[RAW_FRAME_TEXT_SIZE]);
