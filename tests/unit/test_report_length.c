/* Replies that name only half of their code, or none of it, must be told apart by their length. */
#include "codec_check.h"
#include "unit.h"
#include "wire_check.h"

CATALOG_TEST(an_lg_report_with_the_same_letter_and_another_length_is_no_answer)
{
    assert_int_equal(codec_verdict(*state, "lg-signage", "gamma", LITERAL_BYTES("n 01 OKad01x")),
                     VERDICT_ANSWERED);

    /* A green gain of 173, and the report of gamma for a read of the temperature. */
    assert_int_equal(codec_verdict(*state, "lg-signage", "gamma", LITERAL_BYTES("n 01 OKadx")),
                     VERDICT_UNRELATED);
    assert_int_equal(
        codec_verdict(*state, "lg-signage", "temperature", LITERAL_BYTES("n 01 OKad01x")),
        VERDICT_UNRELATED);
}

/* Otherwise each later reply would be taken for the next request's, and a muting for a volume. */
CATALOG_TEST(a_late_report_of_a_sonys_power_does_not_answer_the_next_read)
{
    assert_int_equal(
        codec_verdict(*state, "sony-bravia-serial", "mute", LITERAL_BYTES("\x70\x00\x02\x01\x73")),
        VERDICT_UNRELATED);
    assert_int_equal(codec_verdict(*state, "sony-bravia-serial", "mute",
                                   LITERAL_BYTES("\x70\x00\x03\x01\x00\x74")),
                     VERDICT_ANSWERED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_lg_report_with_the_same_letter_and_another_length_is_no_answer),
        cmocka_unit_test(a_late_report_of_a_sonys_power_does_not_answer_the_next_read),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
