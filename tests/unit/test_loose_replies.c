/* A reply is matched by no more than identifies it, and still by all of that. */
#include "base/text.h"
#include "codec_check.h"
#include "codecs/parser.h"
#include "unit.h"
#include "wire_check.h"

/* The value that `input` gives a read of the setting, or the word for another verdict. Asserts
 * that nothing in it counts as damage. */
static struct value outcome_of(const struct catalog *catalog, const char *profile, const char *name,
                               struct bytes input)
{
    const struct setting *setting = codec_setting(catalog, profile, name);
    struct parser parser = {.wire = setting->operation->profile->wire};
    struct value outcome = value_of("unrelated");
    struct parsed_frame parsed;
    struct reading reading;

    reading_start(&reading, setting->operation, setting->operation->profile->address);
    parser_expect(&parser, &reading.request.frame);
    while (parser_next(&parser, &input, &parsed)) {
        const enum verdict verdict = request_judge(&reading.request, &parsed.frame);

        if (verdict == VERDICT_ANSWERED)
            outcome = codec_decode(setting, &parsed.frame.data);
        else if (verdict != VERDICT_UNRELATED)
            outcome = value_of(verdict == VERDICT_REFUSED ? "refused" : "not now");
    }
    assert_int_equal(parser.bad_frames, 0);
    return outcome;
}

#define assert_outcome(profile, name, input, expected)                                             \
    assert_string_equal(outcome_of(*state, profile, name, LITERAL_BYTES(input)).text, expected)

/* "Class 1" is an Optoma X351's, from the tracker of pypjlink. */
CATALOG_TEST(a_projector_names_its_class_in_many_ways)
{
    assert_outcome("pjlink", "protocol_version", "%2CLSS=2\r", "2");
    assert_outcome("pjlink", "protocol_version", "%1CLSS=Version1\r", "1");
    assert_outcome("pjlink", "protocol_version", "%1CLSS=Class 1\r", "1");
    assert_outcome("pjlink", "protocol_version", "%1CLSS=none\r", "None");
}

CATALOG_TEST(a_projector_may_vary_class_case_spaces_and_line_ends)
{
    assert_outcome("pjlink", "serial_number", "%1SNUM=ERR1\r", "refused");
    assert_outcome("pjlink", "power", "%1POWR=1\r\n", "ON");
    assert_outcome("pjlink", "power", "%1POWR= 1 \n", "ON");
    assert_outcome("pjlink", "input", "%1INPT=err3 \r", "not now");
    assert_outcome("pjlink", "input", "%2inpt=3a\r", "Digital A");
    assert_outcome("pjlink", "device_name", "%1NAME=Erri\r", "Erri");
    assert_outcome("pjlink", "power", "%1FREZ=1\r", "unrelated");
}

TEST(erra_rejects_the_login_whatever_command_it_names)
{
    const struct frame frame = wire_parsed(&wire_pjlink, text_bytes("%1POWR=ERRA\r"));

    assert_int_equal(frame.type, FRAME_GREETING);
    codec_assert_data(&frame.data, "(ERRA)");
}

CATALOG_TEST(an_lg_may_vary_case_and_end_its_lines)
{
    assert_outcome("lg-signage", "power", "A 01 OK01x", "ON");
    assert_outcome("lg-signage", "power", "a 1 ok01x\r\n", "ON");
    assert_outcome("lg-signage", "operating_hours", "L 01 OK1C2AX", "7210");
    assert_outcome("lg-signage", "input", "B 01 NG92X", "refused");
    assert_outcome("lg-signage", "serial_number", "Y 01 OK904KCXX1A234x", "904KCXX1A234");
    assert_outcome("lg-signage", "power", "B 01 OK01x", "unrelated");
    assert_outcome("lg-signage", "power", "A 02 OK01x", "unrelated");
}

CATALOG_TEST(a_viewsonic_may_pad_less)
{
    assert_outcome("viewsonic-lfd", "model", "201r4CDE75G3-1C   \r", "CDE75G3-1C");
    assert_outcome("viewsonic-lfd", "operating_hours", "201r1001234\0\r\n", "1234");
    assert_outcome("viewsonic-lfd", "input", "801rj00a\r", "Android");

    /* Without any padding, nothing shows that the text is whole. */
    assert_int_equal(wire_status(&wire_viewsonic, text_bytes("201r4CDE75\r")), FRAME_DAMAGED);
}

CATALOG_TEST(a_line_end_between_frames_is_no_damage)
{
    assert_outcome("sony-bravia-ip", "volume", "*SAVOLU0000000000000020\r\n", "20");
    assert_outcome("benq-rm03a", "volume", "801rf020\r\n", "20");
}

/* The maker's SDK takes this spelling of a key's acknowledgement too. */
CATALOG_TEST(an_nec_may_acknowledge_a_key_under_the_requests_own_code)
{
    const struct change change =
        codec_change(codec_setting(*state, "nec-multisync", "key"), "Menu");
    struct writing writing;
    struct error error;

    assert_true(writing_plan(&writing, 1, &change, 1, NULL, &error));

    const struct parse_context context = {.request = &writing.steps[0].frame};
    const struct frame done =
        wire_parsed_in(&wire_nec, context, LITERAL_BYTES("\00100AB0E\00200C210002003\003\006\r"));
    const struct frame failed =
        wire_parsed_in(&wire_nec, context, LITERAL_BYTES("\00100AB0E\00201C210002003\003\007\r"));

    assert_int_equal(request_judge(&writing.steps[0], &done), VERDICT_ANSWERED);
    assert_int_equal(request_judge(&writing.steps[0], &failed), VERDICT_REFUSED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_projector_names_its_class_in_many_ways),
        cmocka_unit_test(a_projector_may_vary_class_case_spaces_and_line_ends),
        cmocka_unit_test(erra_rejects_the_login_whatever_command_it_names),
        cmocka_unit_test(an_lg_may_vary_case_and_end_its_lines),
        cmocka_unit_test(a_viewsonic_may_pad_less),
        cmocka_unit_test(a_line_end_between_frames_is_no_damage),
        cmocka_unit_test(an_nec_may_acknowledge_a_key_under_the_requests_own_code),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
