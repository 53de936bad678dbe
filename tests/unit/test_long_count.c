/* NEC's operating time. The codes and units are those of the maker's SDK, and the messages are
 * worked out from the manuals' layout of a parameter's report. */
#include <string.h>

#include "base/text.h"
#include "codec_check.h"
#include "unit.h"
#include "wire_check.h"

#define BUSY "BE"

struct step {
    uint32_t code;
    const char *reply;
};

static struct frame reply_of(const struct request *request, const char *message)
{
    uint8_t bytes[FRAME_SIZE_MAX];
    uint8_t check = 0;

    text_format((char *)bytes, sizeof bytes, "\00100A%c%02zX\002%s\003",
                text_equal(message, BUSY) ? 'B' : 'D', strlen(message) + 2, message);

    size_t length = strlen((const char *)bytes);

    for (size_t i = 1; i < length; i++)
        check ^= bytes[i];
    bytes[length++] = check;
    bytes[length++] = '\r';
    return wire_parsed(request->operation->profile->wire, (struct bytes){bytes, length});
}

/* `steps` ends with a zeroed one. */
static void assert_hours(const struct catalog *catalog, const struct step *steps, const char *hours)
{
    const struct setting *setting = codec_setting(catalog, "nec-multisync", "operating_hours");
    struct reading reading;

    reading_start(&reading, setting->operation, 1);
    for (; steps->reply; steps++) {
        const struct frame reply = reply_of(&reading.request, steps->reply);

        assert_int_equal(reading.request.frame.code, steps->code);
        assert_int_equal(request_judge(&reading.request, &reply), VERDICT_ANSWERED);
        assert_int_equal(reading_accept(&reading, &reply), !steps[1].reply);
    }
    assert_string_equal(codec_decode(setting, &reading.data).text, hours);
}

CATALOG_TEST(minutes_go_beyond_the_end_of_the_half_hours)
{
    const struct step steps[] = {{0x11FE, "0011FE00FFFF0024"}, {0x11FF, "0011FF00FFFF9F00"}, {0}};

    assert_hours(*state, steps, "40000");
}

CATALOG_TEST(a_carry_between_the_halves_loses_no_hours)
{
    const struct step steps[] = {{0x11FE, "0011FE00FFFF0024"},
                                 {0x11FF, "0011FF00FFFF0000"},
                                 {0x11FE, "0011FE00FFFF0025"},
                                 {0}};

    assert_hours(*state, steps, "40413");
}

CATALOG_TEST(an_older_model_gives_half_hours)
{
    const struct step refused[] = {{0x11FE, "0111FE0000000000"}, {0x00FF, "0000FF00FFFF09A5"}, {0}};
    const struct step put_off[] = {
        {0x11FE, BUSY}, {0x11FE, BUSY}, {0x00FF, "0000FF00FFFF09A5"}, {0}};

    assert_hours(*state, refused, "1234");
    assert_hours(*state, put_off, "1234");
}

CATALOG_TEST(a_busy_display_does_not_fall_back_to_the_end_of_the_half_hours)
{
    const struct step once[] = {
        {0x11FE, BUSY}, {0x11FE, "0011FE00FFFF0024"}, {0x11FF, "0011FF00FFFF9F00"}, {0}};
    const struct step twice[] = {{0x11FE, BUSY}, {0x11FE, BUSY}, {0x00FF, "0000FF00FFFFFFFF"}, {0}};

    assert_hours(*state, once, "40000");
    assert_hours(*state, twice, "absent");
}

CATALOG_TEST(a_refusal_of_the_half_hours_too_is_final)
{
    struct reading reading;

    reading_start(&reading, codec_setting(*state, "nec-multisync", "operating_hours")->operation,
                  1);

    const struct frame first = reply_of(&reading.request, "0111FE0000000000");
    const struct frame second = reply_of(&reading.request, "0100FF0000000000");

    assert_false(reading_accept(&reading, &first));
    assert_int_equal(request_judge(&reading.request, &second), VERDICT_REFUSED);
}

TEST(a_relative_that_fixes_the_size_reads_half_hours_as_before)
{
    struct catalog *catalog = codec_parse_profile("id: own\nextends: nec-multisync\n"
                                                  "change: {operating_hours: {size: 2}}\n");
    struct reading reading;

    reading_start(&reading, codec_setting(catalog, "own", "operating_hours")->operation, 1);
    assert_int_equal(reading.request.frame.code, 0x00FF);
    catalog_free(catalog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(minutes_go_beyond_the_end_of_the_half_hours),
        cmocka_unit_test(a_carry_between_the_halves_loses_no_hours),
        cmocka_unit_test(an_older_model_gives_half_hours),
        cmocka_unit_test(a_busy_display_does_not_fall_back_to_the_end_of_the_half_hours),
        cmocka_unit_test(a_refusal_of_the_half_hours_too_is_final),
        cmocka_unit_test(a_relative_that_fixes_the_size_reads_half_hours_as_before),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
