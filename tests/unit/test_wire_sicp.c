/* Frames without a start byte. The false frames are from github.com/arturormk/philips-sicp-client.
 */
#include "codec_check.h"
#include "unit.h"
#include "wire_check.h"

CATALOG_TEST(a_false_start_does_not_hold_up_the_reply)
{
    assert_int_equal(codec_verdict(*state, "philips-sicp", "power",
                                   LITERAL_BYTES("\x1E\x06\x01\x01\x19\x01\x1E")),
                     VERDICT_ANSWERED);
    assert_int_equal(codec_verdict(*state, "philips-sicp", "power",
                                   LITERAL_BYTES("\x06\x00\x06\x01\x01\x00\x18\x1E")),
                     VERDICT_REFUSED);
}

CATALOG_TEST(an_echo_is_no_report_but_a_reply_from_group_0_is)
{
    assert_int_equal(
        codec_verdict(*state, "philips-sicp", "model", LITERAL_BYTES("\x06\x01\x00\xA1\x00\xA6")),
        VERDICT_UNRELATED);
    assert_int_equal(
        codec_verdict(*state, "philips-sicp", "power", LITERAL_BYTES("\x06\x01\x00\x19\x02\x1C")),
        VERDICT_ANSWERED);
}

CATALOG_TEST(both_refusals_count_and_18_is_one_only_where_the_profile_says_so)
{
    assert_int_equal(
        codec_verdict(*state, "philips-sicp", "model", LITERAL_BYTES("\x06\x01\x01\x00\x15\x13")),
        VERDICT_REFUSED);
    assert_int_equal(
        codec_verdict(*state, "philips-sicp", "model", LITERAL_BYTES("\x06\x01\x01\xA1\x18\xBF")),
        VERDICT_REFUSED);
    assert_int_equal(
        codec_verdict(*state, "philips-sicp", "volume", LITERAL_BYTES("\x06\x01\x01\x45\x18\x5B")),
        VERDICT_ANSWERED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_false_start_does_not_hold_up_the_reply),
        cmocka_unit_test(an_echo_is_no_report_but_a_reply_from_group_0_is),
        cmocka_unit_test(both_refusals_count_and_18_is_one_only_where_the_profile_says_so),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
