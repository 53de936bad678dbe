#include "codecs/raw_frame.h"

#include <ctype.h>

#include "base/text.h"
#include "codecs/pattern.h"
#include "codecs/wire/template.h"

/* A display may begin anew at a control character, or at the mark that starts its lines, as "*". */
static bool has_second_start(const struct raw_frame *raw)
{
    const struct bytes line = template_trim((struct bytes){raw->bytes, raw->length});

    for (size_t i = 1; i + 1 < line.length; i++) {
        const uint8_t byte = line.data[i];

        if ((byte < ' ' && byte != '\t') ||
            (byte == line.data[0] && byte != line.data[i - 1] && !isalnum(byte)))
            return true;
    }
    return false;
}

static const char *find_fault(enum frame_status status, const struct raw_frame *raw, size_t length)
{
    if (status == FRAME_INCOMPLETE)
        return "it is not a whole frame; check its length and its end";
    if (status == FRAME_DAMAGED)
        return "its checksum or its end is wrong";
    if (status != FRAME_COMPLETE || !frame_is_request(&raw->request.frame))
        return "it is not a request of this display's protocol";
    return length < raw->length ? "more bytes follow the frame; send one frame at a time" : NULL;
}

bool raw_frame_parse(const struct profile *profile, unsigned address, const char *text,
                     struct raw_frame *raw, struct error *error)
{
    const struct parse_context context = {.side = SIDE_DISPLAY,
                                          .reply_forms = profile->reply_forms};
    struct frame *frame = &raw->request.frame;
    size_t length = 0;

    *raw = (struct raw_frame){.request = {.operation = profile->power->operation, .is_raw = true}};
    if (!pattern_parse_frame(text, raw->bytes, &raw->length, error))
        return false;

    const enum frame_status status =
        wire_parse(profile->wire, (struct bytes){raw->bytes, raw->length}, context, frame, &length);
    const char *fault = find_fault(status, raw, length);

    if (fault)
        return error_set(error, "%s", fault);
    if (profile->wire->is_text && has_second_start(raw))
        return error_set(error, "a second command may start inside it; send one frame at a time");
    if (wire_has_addresses(profile->wire) && frame->address != address)
        return error_set(error, "the frame is for address %u, and this display has %u",
                         frame->address, address);

    /* A request that may write is treated with a write's care. */
    if (frame->type == FRAME_REQUEST)
        frame->type = FRAME_WRITE;
    frame->reply_form = profile_reply_form(profile, frame->code);
    return true;
}

static bool is_plain(uint8_t byte)
{
    return byte >= ' ' && byte <= '~' && byte != ')';
}

void raw_frame_format(const struct wire_format *wire, struct bytes bytes,
                      char text[RAW_FRAME_TEXT_SIZE])
{
    text[0] = '\0';
    for (size_t at = 0; at < bytes.length;) {
        int run = 0;

        while (wire->is_text && at + (size_t)run < bytes.length &&
               is_plain(bytes.data[at + (size_t)run]))
            run++;
        text_append(text, RAW_FRAME_TEXT_SIZE, "%s", at ? " " : "");
        if (run > 1)
            text_append(text, RAW_FRAME_TEXT_SIZE, "(%.*s)", run, (const char *)bytes.data + at);
        else
            text_append(text, RAW_FRAME_TEXT_SIZE, "%02X", bytes.data[at]);
        at += run > 1 ? (size_t)run : 1;
    }
}
