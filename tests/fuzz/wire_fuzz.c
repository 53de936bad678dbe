#include "wire_fuzz.h"

#include <stdlib.h>
#include <string.h>

#include "codecs/hex_command.h"
#include "codecs/parser.h"

struct feed {
    struct parser parser;
    struct bytes rest;
    size_t chunk_size;
};

/* Unlike assert, it holds in a release build too. */
static void require(bool condition)
{
    if (!condition)
        abort();
}

static bool feed_next(struct feed *feed, struct parsed_frame *parsed)
{
    while (feed->rest.length > 0) {
        struct bytes chunk = feed->rest;
        if (chunk.length > feed->chunk_size)
            chunk.length = feed->chunk_size;
        const bool is_found = parser_next(&feed->parser, &chunk, parsed);
        feed->rest.length -= (size_t)(chunk.data - feed->rest.data);
        feed->rest.data = chunk.data;
        if (is_found)
            return true;
    }
    return parser_flush(&feed->parser, parsed);
}

static void check_frame(const struct wire_format *wire, enum spellings spellings,
                        const struct parsed_frame *parsed)
{
    const struct frame *frame = &parsed->frame;
    uint8_t built[FRAME_SIZE_MAX];
    const size_t length = wire_build(wire, frame, built);

    require(frame->data.length <= wire->data_max);
    if (spellings == SPELLINGS_ONE)
        require(length == parsed->length && memcmp(built, parsed->bytes, length) == 0);

    /* An adapter's echo must never count as the answer. */
    if (frame->type == FRAME_READ || frame->type == FRAME_WRITE || frame->type == FRAME_REQUEST) {
        struct frame request = *frame;
        request.type = frame->type == FRAME_READ ? FRAME_READ : FRAME_WRITE;
        require(wire_judge(wire, &request, frame) == VERDICT_UNRELATED);
    }
}

/* Leaves the last frame that it found in `last`. */
static void feed_both_ways(const struct parser *parser, enum spellings spellings,
                           struct bytes input, struct frame *last)
{
    struct feed whole = {.parser = *parser, .rest = input, .chunk_size = SIZE_MAX};
    struct feed dripped = {.parser = *parser, .rest = input, .chunk_size = 1};
    struct parsed_frame first;
    struct parsed_frame second;

    while (feed_next(&whole, &first)) {
        require(feed_next(&dripped, &second));
        require(first.length == second.length);
        require(memcmp(first.bytes, second.bytes, first.length) == 0);
        check_frame(parser->wire, spellings, &first);
        *last = first.frame;
    }
    require(!feed_next(&dripped, &second));
    require(whole.parser.bad_frames == dripped.parser.bad_frames);
}

/* One of each kind, for a format that needs them. */
static struct reply_forms make_forms(struct coded_form forms[3])
{
    forms[0].form = (struct reply_form){.start = "02rrD6"};
    forms[1].form = (struct reply_form){.start = "rrC203D6", .is_write = true, .repeated = 2};
    forms[2].form = (struct reply_form){.start = "CB02rr00", .is_text = true};
    require(hex_command_parse_code("01D6", &forms[0].code) &&
            hex_command_parse_code("C203D6", &forms[1].code) &&
            hex_command_parse_code("CA0200", &forms[2].code));
    return (struct reply_forms){forms, 3};
}

/* As a display, as a controller that has sent nothing, and as one that awaits a reply. */
void wire_fuzz(const struct wire_format *wire, enum spellings spellings, struct bytes input)
{
    struct coded_form forms[3];
    const struct parser display = {
        .wire = wire, .side = SIDE_DISPLAY, .reply_forms = make_forms(forms)};
    struct parser controller = {.wire = wire};
    struct frame request = {.type = FRAME_READ, .address = wire->lowest_address};
    struct frame reply;

    feed_both_ways(&display, spellings, input, &request);
    feed_both_ways(&controller, spellings, input, &reply);
    request.type = request.type == FRAME_WRITE ? FRAME_WRITE : FRAME_READ;
    parser_expect(&controller, &request);
    feed_both_ways(&controller, spellings, input, &reply);
}
