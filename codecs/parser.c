#include "codecs/parser.h"

#include <assert.h>
#include <string.h>

static void release(struct parser *parser, size_t count)
{
    parser->held_length -= count;
    memmove(parser->held, parser->held + count, parser->held_length);
}

/* One byte only, because a good frame may start anywhere inside a bad one. */
static void skip_byte(struct parser *parser, enum frame_status status)
{
    /* The formats without a checksum are text, to which a display may add a line end of its own. */
    const bool is_line_end =
        !parser->wire->has_checksum && (parser->held[0] == '\r' || parser->held[0] == '\n');

    if (!is_line_end && (status == FRAME_DAMAGED || !parser->is_in_noise))
        parser->bad_frames++;
    parser->is_in_noise |= !is_line_end;
    release(parser, 1);
}

static enum frame_status parse(const struct parser *parser, struct bytes input, bool is_final,
                               struct parsed_frame *parsed)
{
    const struct parse_context context = {.side = parser->side,
                                          .request = parser->has_request ? &parser->request : NULL,
                                          .reply_forms = parser->reply_forms,
                                          .is_echo_over =
                                              parser->has_echoed || parser->is_echo_free,
                                          .is_final = is_final};

    return wire_parse(parser->wire, input, context, &parsed->frame, &parsed->length);
}

static void note_echo(struct parser *parser, const struct frame *frame)
{
    if (frame_is_request(frame)) {
        parser->has_echoed = true;
        parser->is_echo_free = false;
    } else if (parser->has_request && parser->request.type == FRAME_READ) {
        parser->is_echo_free = !parser->has_echoed;
    }
}

/* Returns false once the bytes held are none, or the start of a frame. */
static bool take_held_frame(struct parser *parser, bool is_final, struct parsed_frame *parsed)
{
    while (parser->held_length > 0) {
        const struct bytes held = {.data = parser->held, .length = parser->held_length};
        const enum frame_status status = parse(parser, held, is_final, parsed);
        if (status == FRAME_INCOMPLETE)
            return false;
        if (status == FRAME_COMPLETE) {
            memcpy(parsed->bytes, parser->held, parsed->length);
            release(parser, parsed->length);
            parser->is_in_noise = false;
            note_echo(parser, &parsed->frame);
            return true;
        }
        if (status == FRAME_FILLER || status == FRAME_FOREIGN) {
            parser->bad_frames += status == FRAME_FOREIGN && !parser->is_in_noise;
            parser->is_in_noise = false;
            release(parser, parsed->length);
        } else {
            skip_byte(parser, status);
        }
    }
    return false;
}

void parser_expect(struct parser *parser, const struct frame *request)
{
    parser->request = *request;
    parser->has_request = true;
    parser->has_echoed = false;
}

/* A byte at a time, so that the outcome cannot depend on how the input was split. */
bool parser_next(struct parser *parser, struct bytes *input, struct parsed_frame *parsed)
{
    while (!take_held_frame(parser, false, parsed)) {
        if (input->length == 0)
            return false;
        assert(parser->held_length < sizeof(parser->held));
        parser->held[parser->held_length++] = *input->data++;
        input->length--;
    }
    return true;
}

bool parser_flush(struct parser *parser, struct parsed_frame *parsed)
{
    while (!take_held_frame(parser, true, parsed)) {
        if (parser->held_length == 0) {
            parser->is_in_noise = false;
            return false;
        }
        skip_byte(parser, FRAME_INCOMPLETE);
    }
    return true;
}

bool parser_take_message(struct parser *parser, struct bytes message, struct parsed_frame *parsed)
{
    if (message.length > FRAME_SIZE_MAX)
        message.length = FRAME_SIZE_MAX;
    if (message.length == 0 || parse(parser, message, true, parsed) != FRAME_COMPLETE) {
        parser->bad_frames++;
        return false;
    }
    memcpy(parsed->bytes, message.data, parsed->length);
    return true;
}
