#include "codec_check.h"

#include <string.h>

#include "base/text.h"
#include "codecs/parser.h"
#include "codecs/pattern.h"
#include "unit.h"
#include "wire_check.h"

static void assert_no_problem(const struct problems *problems)
{
    assert_string_equal(problems->kept > 0 ? problems->messages[0] : "", "");
}

int codec_set_up(void **state)
{
    struct problems problems = {0};

    *state = catalog_load(NULL, &problems);
    assert_no_problem(&problems);
    return 0;
}

int codec_tear_down(void **state)
{
    catalog_free(*state);
    return 0;
}

const struct profile *codec_profile(const struct catalog *catalog, const char *id)
{
    struct error error;
    const struct profile *profile = catalog_find(catalog, id, &error);

    if (!profile)
        fail_msg("%s", error.text);
    return profile;
}

const struct setting *codec_setting(const struct catalog *catalog, const char *id, const char *name)
{
    const struct setting *setting = profile_find_setting(codec_profile(catalog, id), name);

    if (!setting)
        fail_msg("%s has no %s", id, name);
    return setting;
}

struct change codec_change(const struct setting *setting, const char *text)
{
    struct change change = {.setting = setting};
    struct error error;

    if (!value_parse(setting, text, &change.value, &error))
        fail_msg("%s", error.text);
    return change;
}

struct catalog *codec_parse_profile(const char *text)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_parse("test.yaml", text_bytes(text), &problems);

    assert_no_problem(&problems);
    assert_int_equal(catalog_count(catalog), 1);
    return catalog;
}

struct data codec_data(const char *spelling)
{
    const struct node node = {.type = NODE_SCALAR, .text = spelling};
    struct problems problems = {0};
    struct pattern pattern = {0};

    pattern_load(&node, (struct pattern_rules){0}, &pattern, &problems);
    assert_no_problem(&problems);
    return pattern_data(&pattern);
}

void codec_assert_data(const struct data *data, const char *spelling)
{
    const struct data expected = codec_data(spelling);
    char actual_hex[3 * FRAME_DATA_MAX];
    char expected_hex[3 * FRAME_DATA_MAX];

    text_format_hex(actual_hex, sizeof actual_hex, (struct bytes){data->bytes, data->length});
    text_format_hex(expected_hex, sizeof expected_hex,
                    (struct bytes){expected.bytes, expected.length});
    assert_string_equal(actual_hex, expected_hex);
}

static struct frame transmit(const struct wire_format *wire, struct parse_context context,
                             const struct frame *frame)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t length = wire_build(wire, frame, bytes);

    return wire_parsed_in(wire, context, (struct bytes){bytes, length});
}

/* A line of text may have a prompt and a second end mark behind it. */
static struct frame transmit_line(const struct wire_format *wire, const struct frame *request,
                                  const struct frame *reply)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    struct bytes input = {bytes, wire_build(wire, reply, bytes)};
    struct parser parser = {.wire = wire, .is_echo_free = true};
    struct parsed_frame parsed;
    struct parsed_frame surplus;

    parser_expect(&parser, request);
    assert_true(parser_next(&parser, &input, &parsed));
    assert_false(parser_next(&parser, &input, &surplus) || parser_flush(&parser, &surplus));
    assert_int_equal(parser.bad_frames, 0);
    return parsed.frame;
}

struct frame codec_exchange(struct responder *responder, const struct request *request)
{
    const struct wire_format *wire = request->operation->profile->wire;
    const struct frame received =
        transmit(wire,
                 (struct parse_context){.side = SIDE_DISPLAY,
                                        .reply_forms = request->operation->profile->reply_forms},
                 &request->frame);
    const struct frame reply = responder_answer(responder, &received, CODEC_ADDRESS);

    if (wire->is_text)
        return transmit_line(wire, &request->frame, &reply);
    return transmit(wire, (struct parse_context){.request = &request->frame}, &reply);
}

struct data codec_read(struct responder *responder, const struct operation *operation)
{
    struct reading reading;
    struct frame reply;

    reading_start(&reading, operation, CODEC_ADDRESS);
    do {
        reply = codec_exchange(responder, &reading.request);
        assert_int_equal(request_judge(&reading.request, &reply), VERDICT_ANSWERED);
    } while (!reading_accept(&reading, &reply));
    return reading.data;
}

void codec_write(struct responder *responder, const struct change *change)
{
    const struct operation *operation = change->setting->operation;
    struct data current = {0};
    struct writing writing;
    struct error error;

    if (operation->is_shared)
        current = codec_read(responder, operation);
    assert_true(writing_plan(&writing, CODEC_ADDRESS, change, 1,
                             operation->is_shared ? &current : NULL, &error));
    for (size_t i = 0; i < writing.step_count; i++) {
        const struct frame reply = codec_exchange(responder, &writing.steps[i]);

        if (request_judge(&writing.steps[i], &reply) != VERDICT_ANSWERED)
            fail_msg("%s did not take %s=%s", operation->profile->id, change->setting->name,
                     change->value.text);
    }
}

struct value codec_decode(const struct setting *setting, const struct data *data)
{
    struct value value;
    const enum decoding decoding = setting_decode(setting, data, &value);

    if (decoding == DECODING_DONE)
        return value_is_known(&value) ? value : value_of(VALUE_UNKNOWN);
    assert_false(value_is_known(&value));
    return value_of(decoding == DECODING_ABSENT ? "absent" : "foreign");
}

void codec_assert_decodes(const struct setting *setting, const char *data, const char *expected)
{
    const struct data bytes = codec_data(data);
    const struct value value = codec_decode(setting, &bytes);

    assert_string_equal(value.text, expected);
}

enum verdict codec_verdict(const struct catalog *catalog, const char *profile, const char *name,
                           struct bytes input)
{
    const struct operation *operation = codec_setting(catalog, profile, name)->operation;
    struct parser parser = {.wire = operation->profile->wire};
    struct parsed_frame parsed;
    struct reading reading;
    enum verdict verdict = VERDICT_UNRELATED;

    reading_start(&reading, operation, CODEC_ADDRESS);
    parser_expect(&parser, &reading.request.frame);
    while (parser_next(&parser, &input, &parsed))
        verdict = request_judge(&reading.request, &parsed.frame);
    return verdict;
}
