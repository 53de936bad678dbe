/* The coding of Modbus registers, and the numbers of inputs. */
#include "base/array.h"
#include "base/text.h"
#include "bms/input_numbers.h"
#include "bms/registers.h"
#include "unit.h"

static uint32_t encode(unsigned address, const char *state)
{
    const struct point *point = registers_find(address);
    uint16_t registers[REGISTER_COUNT] = {0};

    registers_encode(point, NULL, state, registers);
    if (point->type == REGISTER_UINT32)
        return (uint32_t)registers[address] << 16 | registers[address + 1];
    return registers[address];
}

TEST(a_temperature_is_in_signed_tenths)
{
    assert_int_equal(encode(5, "21.5"), 215);
    assert_int_equal(encode(5, "-0.5"), 0xFFFB);
    assert_int_equal(encode(5, "-12.25"), 0xFF85);
    assert_int_equal(encode(5, "21.26"), 213);
    assert_int_equal(encode(5, NULL), 0x8000);
    assert_int_equal(encode(5, "3276.8"), 0x8000);
}

TEST(what_does_not_fit_is_unknown)
{
    assert_int_equal(encode(4, "65534"), 65534);
    assert_int_equal(encode(4, "65536"), 0xFFFF);
    assert_int_equal(encode(4, "-3"), 0xFFFF);
    assert_int_equal(encode(4, "loud"), 0xFFFF);
    assert_int_equal(encode(1, "something new"), 0xFFFF);
    assert_int_equal(encode(6, "100000"), 100000);
    assert_int_equal(encode(12, "1234.567"), 1234567);
    assert_int_equal(encode(12, "4294967.296"), 0xFFFFFFFF);
}

TEST(the_codes_of_problems_stay_as_released)
{
    static const char *const problems[] = {"ok",    "no_signal", "drift",
                                           "fault", "offline",   "failed_to_start"};

    assert_int_equal(ARRAY_LENGTH(problems), own_settings[OWN_PROBLEM].label_count);
    for (size_t i = 0; i < ARRAY_LENGTH(problems); i++) {
        assert_int_equal(encode(1, problems[i]), i);
        assert_int_not_equal(encode(1, own_settings[OWN_PROBLEM].labels[i]), 0xFFFF);
    }
}

static unsigned number_of(const char *label, const char *other_label)
{
    const char *const labels[] = {label, other_label};

    return input_number(&(struct setting){.labels = labels, .label_count = 2}, 0);
}

TEST(an_input_has_the_hundreds_of_its_kind_and_its_count)
{
    assert_int_equal(number_of("HDMI 2", "VGA"), 102);
    assert_int_equal(number_of("HDMI", "VGA"), 101);
    assert_int_equal(number_of("HDMI", "HDMI 1"), 100);
    assert_int_equal(number_of("DVI-D", "VGA"), 301);
    assert_int_equal(number_of("Digital A", "VGA"), 1710);
    assert_int_equal(number_of("MagicInfo S", "MagicInfo"), 6701);
    assert_int_equal(number_of("Custom", "VGA"), 6901);
    assert_int_equal(number_of("Slide projector", "VGA"), INPUT_NUMBER_OTHER);
}

TEST(every_built_in_input_has_a_number_of_its_own)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_load(NULL, &problems);

    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);
        const struct setting *input = profile_find_setting(profile, "input");

        for (size_t j = 0; input && j < input->label_count; j++) {
            bool is_own = input_number(input, j) != INPUT_NUMBER_OTHER;

            for (size_t k = 0; k < j; k++)
                is_own = is_own && input_number(input, j) != input_number(input, k);
            if (!is_own)
                fail_msg("%s: add \"%s\" to bms/input_numbers.c", profile->id, input->labels[j]);
        }
    }
    catalog_free(catalog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_temperature_is_in_signed_tenths),
        cmocka_unit_test(what_does_not_fit_is_unknown),
        cmocka_unit_test(the_codes_of_problems_stay_as_released),
        cmocka_unit_test(an_input_has_the_hundreds_of_its_kind_and_its_count),
        cmocka_unit_test(every_built_in_input_has_a_number_of_its_own),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
