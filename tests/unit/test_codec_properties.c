/* What must hold for every setting of every built-in profile. Random choices have a fixed seed. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "codec_check.h"
#include "codecs/fields/time.h"
#include "codecs/layout.h"
#include "codecs/parser.h"
#include "unit.h"

#define RANDOM_VALUES 200
#define RANDOM_FRAMES 50
#define DAY_SETS 128

struct trial {
    struct responder *responder;
    unsigned seed;
};

static int random_below(struct trial *trial, int limit)
{
    return rand_r(&trial->seed) % limit;
}

/* Every value where they can be listed, and otherwise a number of random ones. */
static size_t count_values(const struct setting *setting)
{
    if (setting->label_count > 0)
        return setting->label_count;
    if (setting->is_numeric)
        return (size_t)((setting->maximum - setting->minimum) * STEP_WHOLE / setting->step + 1);
    if (setting->kind == KIND_SWITCH || setting->kind == KIND_BINARY)
        return 2;
    return setting->kind == KIND_DAYS ? DAY_SETS : RANDOM_VALUES;
}

static struct value days_at(size_t set)
{
    static const char *const names[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    struct value value = value_of(set ? "" : "Never");

    for (size_t day = 0; day < 7; day++) {
        if (set >> day & 1)
            text_append(value.text, sizeof value.text, "%s%s", *value.text ? "," : "", names[day]);
    }
    return value;
}

static struct value random_time(struct trial *trial, const struct setting *setting)
{
    const struct field *field = setting->field;
    const bool has_seconds = field_find_part(field, PART_SECOND) < field->part_count;
    struct tm moment = {.tm_year = 117 + random_below(trial, 20)};
    struct value value;

    moment.tm_mday = 1 + random_below(trial, 365);
    moment.tm_min = random_below(trial, 24 * 60);
    moment.tm_sec = has_seconds ? random_below(trial, 60) : 0;
    timegm(&moment);
    assert_true(strftime(value.text, sizeof value.text,
                         setting->kind == KIND_TIME ? "%H:%M:%S" : "%Y-%m-%d %H:%M:%S", &moment));
    return value;
}

static struct value random_value(struct trial *trial, const struct setting *setting)
{
    const struct field_type *type = setting->field->type;
    const int first = random_below(trial, 34);
    const int second = first + random_below(trial, 34);
    const int third = second + random_below(trial, 35);
    struct value value;

    if (type == &field_limits)
        text_format(value.text, sizeof value.text, "%d,%d,%d", first, second, third);
    else if (type == &field_ip_address)
        text_format(value.text, sizeof value.text, "255.%d.%d.%d", first, second, third);
    else if (type == &field_mac_address)
        text_format(value.text, sizeof value.text, "fe:00:0d:%02x:%02x:%02x", first, second, third);
    else if (type == &field_text)
        text_format(value.text, sizeof value.text, "%d.%d Vé%d", first, second, third);
    else
        value = random_time(trial, setting);
    return value;
}

static struct value value_at(struct trial *trial, const struct setting *setting, size_t index)
{
    if (setting->label_count > 0)
        return value_of(setting->labels[index]);
    if (setting->kind == KIND_SWITCH || setting->kind == KIND_BINARY)
        return value_of(index ? VALUE_ON : VALUE_OFF);
    if (setting->kind == KIND_DAYS)
        return days_at(index);
    if (!setting->is_numeric)
        return random_value(trial, setting);
    return value_from_thousandths(setting->minimum * STEP_WHOLE + (int64_t)index * setting->step);
}

static void for_each_setting(const struct catalog *catalog,
                             void (*check)(struct trial *trial, const struct setting *setting))
{
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);
        struct trial trial = {.responder = responder_new(profile), .seed = 1};

        for (size_t k = 0; k < profile->setting_count; k++)
            check(&trial, &profile->settings[k]);
        if (profile->address_setting)
            check(&trial, profile->address_setting);
        responder_free(trial.responder);
    }
}

static void check_has_examples(struct trial *trial, const struct setting *setting)
{
    const struct layout *layout = setting->operation->layout;

    (void)trial;
    if (setting->is_readable && !layout->has_read_example)
        fail_msg("%s has no example that reads %s", setting->operation->profile->id, setting->name);
    if (setting->is_writable && !layout->has_write_example)
        fail_msg("%s has no example that writes %s", setting->operation->profile->id,
                 setting->name);
}

/* Loading has run the examples, and counts only those that hold. */
CATALOG_TEST(every_operation_has_an_example_for_each_direction)
{
    assert_true(catalog_count(*state) >= 5);
    for_each_setting(*state, check_has_examples);
}

static void check_round_trip(struct trial *trial, const struct setting *setting)
{
    const size_t count = setting_has_state(setting) ? count_values(setting) : 0;

    /* Counters of hours have too many values to try each. */
    const size_t stride = count > 5000 ? count / 1000 + 1 : 1;

    for (size_t left = count; left > 0; left -= left > stride ? stride : left) {
        const struct value value = value_at(trial, setting, left - 1);
        const struct change change = codec_change(setting, value.text);
        struct value seen;

        assert_string_equal(change.value.text, value.text);
        if (setting->is_writable)
            codec_write(trial->responder, &change);
        else
            assert_true(responder_change(trial->responder, setting, &value));
        if (setting->is_readable) {
            const struct data data = codec_read(trial->responder, setting->operation);

            seen = codec_decode(setting, &data);
        } else {
            seen = responder_value(trial->responder, setting);
        }
        assert_string_equal(seen.text, value.text);
    }
}

CATALOG_TEST(every_legal_value_survives_the_wire_both_ways)
{
    for_each_setting(*state, check_round_trip);
}

static void check_is_understood(struct trial *trial, const struct setting *setting)
{
    if (setting_has_state(setting) || setting->syncs)
        return;
    for (size_t i = 0; i < (setting->kind == KIND_KEY ? setting->label_count : 1); i++) {
        const struct change change =
            codec_change(setting, setting->kind == KIND_KEY ? setting->labels[i] : VALUE_PRESS);
        struct writing writing;
        struct intent intent;
        struct error error;

        assert_true(writing_plan(&writing, CODEC_ADDRESS, &change, 1, NULL, &error));
        responder_understand(trial->responder, &writing.steps[0].frame, &intent);
        assert_true(intent.is_write && intent.is_valid);
        assert_int_equal(intent.change_count, 1);
        assert_ptr_equal(intent.changes[0].setting, setting);
        assert_string_equal(intent.changes[0].value.text, change.value.text);
    }
}

CATALOG_TEST(every_key_and_button_arrives_as_itself)
{
    for_each_setting(*state, check_is_understood);
}

static void assert_rest_is_kept(const struct setting *setting, const struct data *before,
                                const struct data *after)
{
    const struct operation *operation = setting->operation;
    const struct pattern *slot = &operation->layout->set_data;

    assert_int_equal(after->length, before->length);
    for (size_t i = 0; i < before->length; i++) {
        const unsigned own =
            field_bits_at(setting->field, i) | (i < slot->length ? slot->mask[i] : 0U);

        assert_int_equal(after->bytes[i] & ~own, before->bytes[i] & ~own);
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        struct value old;
        struct value new;

        setting_decode(&operation->settings[i], before, &old);
        setting_decode(&operation->settings[i], after, &new);
        if (&operation->settings[i] != setting && value_is_known(&old))
            assert_string_equal(new.text, old.text);
    }
}

static void check_leaves_rest_alone(struct trial *trial, const struct setting *setting)
{
    const size_t end = setting->field->at + field_length(setting->field);

    if (!setting->operation->is_shared || !setting->is_writable || setting->syncs)
        return;
    for (int i = 0; i < RANDOM_FRAMES; i++) {
        const size_t index = (size_t)random_below(trial, (int)count_values(setting));
        const struct change change = {setting, value_at(trial, setting, index)};
        struct data before = {.length = end + (size_t)random_below(trial, 10)};
        struct writing writing;
        struct error error;

        for (size_t k = 0; k < before.length; k++)
            before.bytes[k] = (uint8_t)random_below(trial, i % 2 ? 256 : 8);
        assert_true(writing_plan(&writing, CODEC_ADDRESS, &change, 1, &before, &error));
        assert_int_equal(writing.step_count, 1);
        assert_rest_is_kept(setting, &before, &writing.steps[0].frame.data);

        const struct value written = codec_decode(setting, &writing.steps[0].frame.data);

        assert_string_equal(written.text, change.value.text);
    }
}

CATALOG_TEST(a_write_leaves_the_rest_of_its_frame_alone)
{
    for_each_setting(*state, check_leaves_rest_alone);
}

static size_t count_answers(const struct request *request, struct bytes input)
{
    struct parser parser = {.wire = request->operation->profile->wire};
    struct parsed_frame parsed;
    size_t count = 0;

    while (parser_next(&parser, &input, &parsed) || parser_flush(&parser, &parsed))
        count += request_judge(request, &parsed.frame) == VERDICT_ANSWERED;
    return count;
}

static void check_corruption(struct trial *trial, const struct setting *setting)
{
    const struct operation *operation = setting->operation;
    const struct wire_format *wire = operation->profile->wire;
    struct reading reading;
    uint8_t bytes[FRAME_SIZE_MAX];

    if (!text_equal(wire->name, "a6") || setting != operation->settings || !setting->is_readable)
        return;
    reading_start(&reading, operation, CODEC_ADDRESS);

    const struct frame reply = codec_exchange(trial->responder, &reading.request);
    const struct bytes input = {bytes, wire_build(wire, &reply, bytes)};

    assert_int_equal(count_answers(&reading.request, input), 1);
    for (size_t at = 0; at < input.length; at++) {
        for (unsigned flips = 1; flips <= UINT8_MAX; flips++) {
            bytes[at] ^= flips;
            if (count_answers(&reading.request, input) > 0)
                fail_msg("%s of %s is read with byte %zu as %02X", setting->name,
                         operation->profile->id, at, bytes[at]);
            bytes[at] ^= flips;
        }
    }
}

CATALOG_TEST(no_single_corrupted_byte_in_an_a6_reply_yields_a_value)
{
    for_each_setting(*state, check_corruption);
}

static void check_random_reports(struct trial *trial, const struct setting *setting)
{
    for (int i = 0; setting->is_readable && i < RANDOM_VALUES; i++) {
        struct data data = {.length = (size_t)random_below(
                                trial, (int)setting->operation->profile->wire->data_max + 1)};
        struct value value;

        for (size_t k = 0; k < data.length; k++)
            data.bytes[k] = (uint8_t)random_below(trial, i % 2 ? 256 : 64);
        setting_decode(setting, &data, &value);
        assert_true(text_is_utf8(text_bytes(value.text)));
        if (value_is_known(&value)) {
            const struct change again = codec_change(setting, value.text);

            assert_string_equal(again.value.text, value.text);
        }
    }
}

CATALOG_TEST(any_report_gives_a_legal_value_or_none)
{
    for_each_setting(*state, check_random_reports);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_operation_has_an_example_for_each_direction),
        cmocka_unit_test(every_legal_value_survives_the_wire_both_ways),
        cmocka_unit_test(every_key_and_button_arrives_as_itself),
        cmocka_unit_test(a_write_leaves_the_rest_of_its_frame_alone),
        cmocka_unit_test(no_single_corrupted_byte_in_an_a6_reply_yields_a_value),
        cmocka_unit_test(any_report_gives_a_legal_value_or_none),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
