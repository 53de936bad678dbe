/* A dialect: how one maker spells the text format. It is that format's `parameters`, and the loader
 * fills it in from a profile. Private to the codecs. */
#pragma once

#include "codecs/wire/template.h"

/* Of a request whose code the profile lacks. Its data is the whole line, with its end mark. */
#define DIALECT_UNLISTED_CODE 0

#define DIALECT_WRAPPING_SIZE 24

/* A line from the display is tried against the kinds up to LINE_REPORT, in this order. */
enum line_kind {
    LINE_IGNORE,
    LINE_NOTICE,
    LINE_WAIT,
    LINE_NOT_NOW,
    LINE_REFUSED,
    LINE_ACCEPTED,
    LINE_REPORT,
    LINE_READ,
    LINE_WRITE,
    LINE_KIND_COUNT,
};

/* The first is the one that is sent. */
struct templates {
    const char *const *each;
    size_t count;
};

/* One read or one write, with the lines that go with it. */
struct dialect_code {
    uint32_t code; /* a hash, so that it is the same in every profile and after a reload */
    const char *name;
    bool is_write;
    struct templates lines[LINE_KIND_COUNT];
    const struct dialect_code *next;
};

struct dialect {
    struct dialect_code usual; /* without a name: the lines of the `text` section */
    const struct dialect_code *codes;
    const char *ends;
    const char *prompt; /* may be empty */
    size_t pad;
    uint8_t request_end; /* the last byte of every request */

    /* How a display wraps its lines, as templates. Only the simulator needs these. */
    char before[DIALECT_WRAPPING_SIZE];
    char after[DIALECT_WRAPPING_SIZE];
    bool answers_in_capitals;
};

/* Whether a value can travel in a line without ending it, and so without starting another. */
bool dialect_can_carry(const struct dialect *dialect, struct bytes value);

/* Takes the wrapping from the last line in a display's reply to the read of `name`. */
void dialect_learn_wrapping(struct dialect *dialect, struct bytes reply, const char *name);

/* For the two files of the format. */

/* `usual` if the code is not listed. */
const struct dialect_code *dialect_find(const struct dialect *dialect, uint32_t code);

/* `line` is trimmed. False if it is no request. */
bool dialect_read_request(const struct dialect *dialect, struct bytes line, struct frame *frame);

/* The `parse` of a controller. */
enum frame_status dialect_parse_reply(const struct wire_format *wire, struct bytes input,
                                      struct parse_context context, struct frame *frame,
                                      size_t *length);

/* The first that fits, or NULL. */
const char *dialect_match(struct templates templates, struct bytes line, struct blanks *blanks);

/* Cuts what does not fit. */
struct data dialect_data(struct bytes bytes);
