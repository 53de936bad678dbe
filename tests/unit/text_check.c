#include "text_check.h"

#include <string.h>

#include "base/text.h"
#include "codecs/parser.h"
#include "unit.h"

static struct request make_request(const struct setting *setting, const char *value)
{
    const unsigned address = setting->operation->profile->address;
    struct reading reading;
    struct writing writing;
    struct error error;

    if (!value) {
        reading_start(&reading, setting->operation, address);
        return reading.request;
    }

    const struct change change = codec_change(setting, value);

    assert_true(writing_plan(&writing, address, &change, 1, NULL, &error));
    return writing.steps[0];
}

struct value text_check_request(const struct setting *setting, const char *value)
{
    const struct request request = make_request(setting, value);
    uint8_t bytes[FRAME_SIZE_MAX];
    const size_t length = wire_build(setting->operation->profile->wire, &request.frame, bytes);
    struct value text = {0};

    assert_in_range(length, 1, sizeof text.text - 1);
    memcpy(text.text, bytes, length);
    return text;
}

struct value text_check_outcome(const struct setting *setting, const char *value, const char *bytes)
{
    const struct request request = make_request(setting, value);
    struct parser parser = {.wire = setting->operation->profile->wire, .is_echo_free = true};
    struct bytes input = text_bytes(bytes);
    struct parsed_frame parsed;

    parser_expect(&parser, &request.frame);
    while (parser_next(&parser, &input, &parsed) || parser_flush(&parser, &parsed)) {
        const enum verdict verdict = request_judge(&request, &parsed.frame);

        if (verdict == VERDICT_ANSWERED)
            return value ? value_of("ok") : codec_decode(setting, &parsed.frame.data);
        if (verdict != VERDICT_UNRELATED)
            return value_of(verdict == VERDICT_REFUSED ? "refused" : "not now");
    }
    return value_of("nothing");
}
