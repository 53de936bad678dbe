#include "wire_check.h"

#include <string.h>

#include "unit.h"

struct frame wire_frame(enum frame_type type, unsigned address, uint32_t code, struct bytes data)
{
    struct frame frame = {
        .type = type, .address = address, .code = code, .data = {.length = data.length}};
    assert_in_range(data.length, 0, FRAME_DATA_MAX);
    memcpy(frame.data.bytes, data.data, data.length);
    return frame;
}

struct frame wire_parsed_in(const struct wire_format *wire, struct parse_context context,
                            struct bytes bytes)
{
    struct frame frame = {0};
    size_t length = 0;
    assert_int_equal(wire_parse(wire, bytes, context, &frame, &length), FRAME_COMPLETE);
    assert_int_equal(length, bytes.length);
    return frame;
}

struct frame wire_parsed(const struct wire_format *wire, struct bytes bytes)
{
    return wire_parsed_in(wire, (struct parse_context){0}, bytes);
}

enum frame_status wire_status_in(const struct wire_format *wire, struct parse_context context,
                                 struct bytes bytes)
{
    struct frame frame = {0};
    size_t length = 0;
    return wire_parse(wire, bytes, context, &frame, &length);
}

enum frame_status wire_status(const struct wire_format *wire, struct bytes bytes)
{
    return wire_status_in(wire, (struct parse_context){0}, bytes);
}

void wire_assert_builds(const struct wire_format *wire, struct frame frame, struct bytes expected)
{
    uint8_t built[FRAME_SIZE_MAX];
    assert_int_equal(wire_build(wire, &frame, built), expected.length);
    assert_memory_equal(built, expected.data, expected.length);
}

void wire_assert_cannot_build(const struct wire_format *wire, struct frame frame)
{
    uint8_t built[FRAME_SIZE_MAX];
    assert_int_equal(wire_build(wire, &frame, built), 0);
}

void wire_assert_spelling(const struct wire_format *wire, struct frame frame, struct bytes bytes)
{
    wire_assert_builds(wire, frame, bytes);

    const struct coded_form form = {frame.code, frame.reply_form};
    const struct parse_context context = {.side = frame_is_request(&frame) ? SIDE_DISPLAY
                                                                           : SIDE_CONTROLLER,
                                          .reply_forms = {&form, 1}};
    const struct frame parsed = wire_parsed_in(wire, context, bytes);
    assert_int_equal(parsed.type, frame.type);
    assert_int_equal(parsed.address, frame.address);
    assert_int_equal(parsed.code, frame.code);
    assert_int_equal(parsed.is_fallback, frame.is_fallback);
    assert_int_equal(parsed.data.length, frame.data.length);
    assert_memory_equal(parsed.data.bytes, frame.data.bytes, frame.data.length);

    while (bytes.length-- > 0)
        assert_int_equal(wire_status_in(wire, context, bytes), FRAME_INCOMPLETE);
}

enum verdict wire_verdict(const struct wire_format *wire, struct frame request, struct bytes reply)
{
    const struct frame parsed =
        wire_parsed_in(wire, (struct parse_context){.request = &request}, reply);
    return wire_judge(wire, &request, &parsed);
}
