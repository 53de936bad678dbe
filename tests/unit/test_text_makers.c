/* Bytes that other people captured from real displays, and the logins' published examples. */
#include <string.h>

#include "base/text.h"
#include "codecs/login.h"
#include "text_check.h"
#include "unit.h"

#define SETTING(name) codec_setting(*state, id, name)
#define BYTES(literal) ((struct bytes){(const uint8_t *)(literal), sizeof(literal) - 1})

/* From issues of epson_projector and ha-epson-projector-link, and from FHEM's module. */
CATALOG_TEST(epson)
{
    const char *id = "epson-escvp";
    const char *notice = "IMEVENT=0001 03 00000002 00000000 T1 F1\r:";

    assert_request(SETTING("power"), NULL, "PWR?\r");
    assert_outcome(SETTING("power"), NULL, "PWR=01\r:", "ON");
    assert_request(SETTING("power"), "ON", "PWR ON\r");
    assert_outcome(SETTING("power"), "ON", ":", "ok");
    assert_outcome(SETTING("power"), "OFF", notice, "nothing");
    assert_outcome(SETTING("power"), NULL, notice, "nothing");
    assert_outcome(SETTING("input"), NULL, "ERR\r:", "refused");
    assert_outcome(SETTING("fault_code"), NULL, "ERR=00\r:", "No fault");
    assert_outcome(SETTING("power"), NULL, ":PWR?\rPWR=04\r:", "OFF");
}

/* From Tasmota's issue 15841, and benqprojector's notes on a W4000i, W1100, W1110 and W700. */
CATALOG_TEST(benq)
{
    const char *id = "benq-projector";

    assert_request(SETTING("power"), NULL, "\r*pow=?#\r");
    assert_outcome(SETTING("power"), NULL, ">*pow=?#\r\r\n*POW=OFF#\r\n", "OFF");
    assert_outcome(SETTING("power"), NULL, ">*pow=?#\r\r\n*POW=Block item#\r\n", "not now");
    assert_outcome(SETTING("power"), NULL, "*POW=OFF#", "OFF");
    assert_outcome(SETTING("model"), NULL, "*MODELNAME=W4000i#", "W4000i");
    assert_outcome(SETTING("lamp_hours"), NULL, "*LTIM= 1383\r\n", "1383");
    assert_outcome(SETTING("power_on_behavior"), NULL, "DIRECTPOWER=OFF#", "Off");
    assert_outcome(SETTING("model"), NULL, ">*modelname=?#W700\r\n", "W700");
    assert_outcome(SETTING("model"), NULL, "*POW=ON#", "nothing");
    assert_outcome(SETTING("power"), "ON", ">*pow=on#\r\r\n", "nothing");
    assert_outcome(SETTING("volume"), "5", "Illegal format\r\n", "refused");
    assert_outcome(SETTING("key"), "Up", "*DOWN#", "nothing");
}

/* From optoma_link's tests of a UHD60, and a GT5000 that at times says nothing. */
CATALOG_TEST(optoma)
{
    const char *id = "optoma";

    assert_request(SETTING("power"), NULL, "~00124 1\r");
    assert_outcome(SETTING("power"), NULL, "Optoma_PJ> OK1\r", "ON");
    assert_outcome(SETTING("power"), NULL, " \nOptoma_PJ> Optoma_PJ> P\rINFO1\rOk0\r", "OFF");
    assert_outcome(SETTING("power"), NULL, "Optoma_PJ> ", "nothing");
    assert_request(SETTING("input"), "HDMI 2", "~0012 15\r");
    assert_outcome(SETTING("input"), NULL, "Ok15\r", "DisplayPort");
}

/* From a log of a 4T-B80CJ1U in epi-sharp-display. */
CATALOG_TEST(sharp)
{
    const char *id = "sharp-aquos";

    assert_request(SETTING("power"), NULL, "POWR????\r");
    assert_outcome(SETTING("power"), NULL, "1\r", "ON");
    assert_outcome(SETTING("power"), NULL, "ERR\r", "refused");
    assert_request(SETTING("power"), "OFF", "POWR0   \r");
    assert_outcome(SETTING("power"), "OFF", "OK\r", "ok");
    assert_request(SETTING("volume"), NULL, "VOLM????\r");
    assert_outcome(SETTING("volume"), NULL, "30\r", "30");
    assert_request(SETTING("input"), "HDMI 2", "IAVD2   \r");
    assert_request(SETTING("device_name"), NULL, "TVNM1   \r");
    assert_outcome(SETTING("device_name"), NULL, "4T-B80CJ1U-CT1U\r", "4T-B80CJ1U-CT1U");
    assert_request(SETTING("firmware"), NULL, "SWVN1   \r");
    assert_outcome(SETTING("firmware"), NULL, "1.19\r", "1.19");
}

/* From the logs of a VPL-VW295ES in sony-adcp. */
CATALOG_TEST(sony)
{
    const char *id = "sony-adcp";

    assert_request(SETTING("power"), NULL, "power_status ?\r\n");
    assert_outcome(SETTING("power"), NULL, "\"standby\"\r\n", "OFF");
    assert_outcome(SETTING("model"), NULL, "\"VPL-VW295ES\"\r\n", "VPL-VW295ES");
    assert_request(SETTING("operating_hours"), NULL, "timer --operation ?\r\n");
    assert_outcome(SETTING("operating_hours"), NULL, "{\"operation\":6222}\r\n", "6222");
    assert_outcome(SETTING("contrast"), NULL,
                   "[{\"operation\":6222},{\"light_src\":63},{\"prev_light_src\":2058}]\r\n",
                   "nothing");
    assert_request(SETTING("picture_mode"), "Reference", "picture_mode \"reference\"\r\n");
    assert_outcome(SETTING("picture_mode"), "Reference", "ok\r\n", "ok");
    assert_request(SETTING("contrast"), "88", "contrast 88\r\n");
    assert_outcome(SETTING("contrast"), "88", "err_val\r\n", "refused");
    assert_outcome(SETTING("contrast"), NULL, "err_inactive\r\n", "not now");
}

/* The controller's step after `heard`, to which it must have said `said`. */
static enum login_step hear(struct login_session *session, struct bytes heard, struct bytes said)
{
    enum login_step step = LOGIN_CONTINUE;

    if (!session->state) {
        login_begin(session);
        step = session->login->start(session);
    }
    for (size_t i = 0; i < heard.length && step == LOGIN_CONTINUE; i++)
        step = session->login->take(session, heard.data[i]);

    const struct bytes output = login_take_output(session);

    assert_int_equal(output.length, said.length);
    assert_memory_equal(output.data, said.data, said.length);
    return step;
}

static enum login_step log_in(const struct login_method *login, const char *password,
                              struct bytes heard, struct bytes said)
{
    struct login_session session = {.login = login, .username = "admin", .password = password};
    const enum login_step step = hear(&session, heard, said);

    login_end(&session);
    return step;
}

#define HELLO "ESC/VP.net\x10\x03\0\0"

TEST(the_login_of_epson)
{
    const struct bytes plain = BYTES(HELLO "\0\0");
    const struct bytes secret = BYTES(HELLO "\0\x01\x01\x01sesame\0\0\0\0\0\0\0\0\0\0");

    assert_int_equal(log_in(&login_escvp, NULL, BYTES(HELLO "\x20\0"), plain), LOGIN_READY);
    assert_int_equal(log_in(&login_escvp, NULL, BYTES(HELLO "\x41\0"), plain),
                     LOGIN_NEEDS_PASSWORD);
    assert_int_equal(log_in(&login_escvp, "sesame", BYTES(HELLO "\x43\0"), secret), LOGIN_REJECTED);
    assert_int_equal(log_in(&login_escvp, NULL, BYTES(HELLO "\x20\x01:"), plain), LOGIN_CONTINUE);
    assert_int_equal(log_in(&login_escvp, NULL, BYTES("Some other ban \0"), plain), LOGIN_CONTINUE);
    assert_int_equal(log_in(&login_escvp, "seventeen letters", BYTES(""), BYTES("")),
                     LOGIN_IMPOSSIBLE);
}

TEST(the_login_of_sony)
{
    const struct bytes proof =
        BYTES("283121d4374034199c6f08f1a68d1639bfc8eae257fc2e0ac661d65c7e9f0607\r\n");
    const char *password = "password1234";

    assert_int_equal(log_in(&login_adcp, password, BYTES("1a2b3c4d\r\n"), proof), LOGIN_CONTINUE);
    assert_int_equal(log_in(&login_adcp, password, BYTES("1a2b3c4d\r\nOK\r\n"), proof),
                     LOGIN_READY);
    assert_int_equal(log_in(&login_adcp, password, BYTES("1a2b3c4d\r\nerr_auth\r\n"), proof),
                     LOGIN_REJECTED);
    assert_int_equal(log_in(&login_adcp, NULL, BYTES("1a2b3c4d\r\n"), BYTES("")),
                     LOGIN_NEEDS_PASSWORD);
    assert_int_equal(log_in(&login_adcp, password, BYTES("NOKEY\r\n"), BYTES("")), LOGIN_READY);
    assert_int_equal(log_in(&login_adcp, NULL, BYTES("SSH-2.0\r\n"), BYTES("")), LOGIN_CONTINUE);
}

TEST(the_login_of_sharp)
{
    const struct bytes answers = BYTES("admin\rsesame\r");
    const struct bytes wrong = BYTES("Login:\r\nPassword:\r\nLogin incorrect\r\n");
    struct login_session late = {.login = &login_prompts};

    assert_int_equal(
        log_in(&login_prompts, "sesame", BYTES("Login:\r\nPassword:\r\nOK\r\n"), answers),
        LOGIN_READY);
    assert_int_equal(log_in(&login_prompts, "sesame", wrong, answers), LOGIN_REJECTED);
    assert_int_equal(log_in(&login_prompts, NULL, wrong, BYTES("admin\r\r")), LOGIN_NEEDS_PASSWORD);

    /* A television may never ask. One that asks after all gets a new connection. */
    assert_int_equal(hear(&late, BYTES(""), BYTES("")), LOGIN_CONTINUE);
    assert_int_equal(login_prompts.take_silence(&late), LOGIN_READY);
    assert_int_equal(hear(&late, BYTES("Login:"), BYTES("")), LOGIN_RECONNECT);
    login_end(&late);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(epson),
        cmocka_unit_test(benq),
        cmocka_unit_test(optoma),
        cmocka_unit_test(sharp),
        cmocka_unit_test(sony),
        cmocka_unit_test(the_login_of_epson),
        cmocka_unit_test(the_login_of_sony),
        cmocka_unit_test(the_login_of_sharp),
    };

    return cmocka_run_group_tests(tests, codec_set_up, codec_tear_down);
}
