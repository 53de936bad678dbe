/* The pjlink wire format and its login. The lines from real projectors are from openHAB's issue
 * 6725 and pypjlink's issue 1 (Optoma), and from the tests of aiopjlink (Epson). */
#include "base/text.h"
#include "codec_check.h"
#include "codecs/logins/pjlink.h"
#include "unit.h"
#include "wire_check.h"

static const struct wire_format *const wire = &wire_pjlink;

static enum verdict verdict(const char *request, const char *reply)
{
    return wire_verdict(wire, wire_parsed(wire, text_bytes(request)), text_bytes(reply));
}

static void assert_report(const char *request, const char *reply, const char *data)
{
    const struct frame frame = wire_parsed(wire, text_bytes(reply));

    wire_assert_builds(wire, wire_parsed(wire, text_bytes(request)), text_bytes(request));
    assert_int_equal(verdict(request, reply), VERDICT_ANSWERED);
    codec_assert_data(&frame.data, data);
}

TEST(captured_replies_answer_their_requests_in_either_case)
{
    assert_report("%1POWR ?\r", "%1powr=0\r", "(0)");
    assert_report("%1NAME ?\r", "%1name=Optoma UHD\r", "(Optoma UHD)");
    assert_report("%1INF2 ?\r", "%1inf2=Optoma UHD\r", "(Optoma UHD)");
    assert_report("%1CLSS ?\r", "%1CLSS=Class 1\r", "(Class 1)");
    assert_report("%1INF1 ?\r", "%1INF1=EPSON\r", "(EPSON)");
    assert_report("%1INF2 ?\r", "%1INF2=EPSON PU1007B/PU1007W\r", "(EPSON PU1007B/PU1007W)");
    assert_report("%1NAME ?\r", "%1NAME=EB000000\r", "(EB000000)");
    assert_report("%2INNM ?31\r", "%2INNM=DVI-D\r", "(DVI-D)");
    assert_int_equal(verdict("%1POWR 1\r", "%1powr=OK\r"), VERDICT_ANSWERED);
}

TEST(a_value_acknowledges_no_write_and_ok_answers_no_read)
{
    assert_int_equal(verdict("%1POWR 1\r", "%1powr=0\r"), VERDICT_UNRELATED);
    assert_int_equal(verdict("%1INPT ?\r", "%1INPT=OK\r"), VERDICT_NOT_NOW);
    assert_int_equal(verdict("%1INPT ?\r", "%1INPT=ERR3\r"), VERDICT_NOT_NOW);
    assert_int_equal(verdict("%1LAMP ?\r", "%1LAMP=ERR1\r"), VERDICT_REFUSED);
    assert_int_equal(verdict("%1LAMP ?\r", "%1INPT=ERR1\r"), VERDICT_UNRELATED);
}

TEST(zero_bytes_are_dropped_and_a_cut_line_is_damaged)
{
    const struct frame frame = wire_parsed(wire, LITERAL_BYTES("%1PO\0WR=\0001\r"));

    codec_assert_data(&frame.data, "(1)");
    assert_int_equal(wire_status(wire, LITERAL_BYTES("%1NAME=Ro%1POWR=1\r")), FRAME_DAMAGED);
}

/* The first and the last are the standard's examples. */
TEST(proofs_are_those_of_the_standard)
{
    char proof[PJLINK_PROOF_SIZE];

    pjlink_prove_md5("498e4a67", "JBMIAProjectorLink", proof);
    assert_string_equal(proof, "5d8409bc1c3fa39749434aa3a5c38682");
    pjlink_prove_md5("1d651e5b", "JBMIAProjectorLink", proof);
    assert_string_equal(proof, "83a3e3f02cea00e5215c5b0ea8495dfd");
    pjlink_prove_sha256("3db25e10f69c47a85adb24cf361897e0", "c14b279e603d8a5f17e849ba360f2dc5",
                        "JBMIAProjectorLink", proof);
    assert_string_equal(proof, "c14b279e603d8a5f17e849ba360f2dc5"
                               "70ab129eac6924d4c129c9c4fcf45be42e1e776325a66db67e5b6eee50f2a692");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(captured_replies_answer_their_requests_in_either_case),
        cmocka_unit_test(a_value_acknowledges_no_write_and_ok_answers_no_read),
        cmocka_unit_test(zero_bytes_are_dropped_and_a_cut_line_is_damaged),
        cmocka_unit_test(proofs_are_those_of_the_standard),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
