/* How a channel runs a login, and how long it rests after a failed one. The projector is a loopback
 * socket, and the loop's clock moves only when a test moves it. */
#include "tests/unit/unit.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/port/channel.h"
#include "tests/unit/config_check.h"

#define TURNS_MAX 30000

#define GREETING "PJLINK 1 498e4a67\r"

struct bench {
    uv_loop_t loop;
    struct channel *channel;
    int server;
    int peer;
    unsigned opened;
    unsigned closed;
    struct error reason;
};

static int milliseconds;

/* Takes the place of the C library's, also for libuv. */
int clock_gettime(clockid_t clock_id, struct timespec *tp)
{
    (void)clock_id;
    *tp =
        (struct timespec){.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000L};
    return 0;
}

static void on_opened(void *context)
{
    ((struct bench *)context)->opened++;
}

static void on_closed(void *context, const char *reason)
{
    error_set(&((struct bench *)context)->reason, "%s", reason);
    ((struct bench *)context)->closed++;
}

static void on_received(void *context, struct bytes bytes)
{
    (void)context;
    fail_msg("the listener got %zu bytes of the login", bytes.length);
}

static void turn(struct bench *bench, int turns)
{
    assert_true(turns < TURNS_MAX);
    usleep(1000);
    uv_run(&bench->loop, UV_RUN_NOWAIT);
}

static void run_until(struct bench *bench, const unsigned *counter, unsigned count)
{
    for (int turns = 0; *counter < count; turns++)
        turn(bench, turns);
}

static void accept_connection(struct bench *bench)
{
    if (bench->peer >= 0)
        close(bench->peer);
    for (int turns = 0; (bench->peer = accept(bench->server, NULL, NULL)) < 0; turns++)
        turn(bench, turns);
}

static void say(const struct bench *bench, const char *text)
{
    assert_int_equal(write(bench->peer, text, strlen(text)), strlen(text));
}

static void answer_login(struct bench *bench, const char *verdict)
{
    char request[256];

    accept_connection(bench);
    say(bench, GREETING);
    for (int turns = 0; recv(bench->peer, request, sizeof request, MSG_DONTWAIT) <= 0; turns++)
        turn(bench, turns);
    say(bench, verdict);
}

/* Nothing that the line asks for meanwhile may shorten the rest. */
static void expect_rest(struct bench *bench, int length)
{
    static const char request[] = "%1POWR ?\r";

    for (int left = length; left > 0; left -= 1000) {
        channel_write(bench->channel, (struct bytes){(const uint8_t *)request, strlen(request)});
        channel_hurry(bench->channel);
        channel_reopen(bench->channel);
        uv_run(&bench->loop, UV_RUN_NOWAIT);
        assert_int_equal(uv_backend_timeout(&bench->loop), left);
        assert_int_equal(accept(bench->server, NULL, NULL), -1);
        milliseconds += 1000;
    }
}

/* A login unlike PJLink's. The controller speaks first and sends the password in the clear. The
 * display accepts it with "+", and may reject it at any time with "!". Each request gets a prefix.
 */
static enum login_step plain_start(struct login_session *session)
{
    login_send_text(session, session->password);
    return LOGIN_CONTINUE;
}

static enum login_step plain_take(struct login_session *session, uint8_t byte)
{
    (void)session;
    if (byte == '!')
        return LOGIN_REJECTED;
    return byte == '+' ? LOGIN_READY : LOGIN_CONTINUE;
}

static void plain_wrap(struct login_session *session, struct bytes request)
{
    login_send_text(session, "key:");
    login_send(session, request);
}

static const struct login_method plain_login = {.state_size = 1,
                                                .sends_password = true,
                                                .start = plain_start,
                                                .take = plain_take,
                                                .wrap = plain_wrap};

static void expect_bytes(struct bench *bench, const char *expected)
{
    char bytes[256] = "";

    for (int turns = 0; recv(bench->peer, bytes, sizeof bytes - 1, MSG_DONTWAIT) <= 0; turns++)
        turn(bench, turns);
    assert_string_equal(bytes, expected);
}

static void accept_plain_login(struct bench *bench, const char *first_request)
{
    accept_connection(bench);
    expect_bytes(bench, "hunter2");
    say(bench, "%1NAME=hunter2\r+");
    expect_bytes(bench, first_request);
}

/* `login` is used in place of PJLink's, unless it is NULL. */
static int set_up_with(void **state, const struct login_method *login)
{
    static const struct port_listener listener = {
        .opened = on_opened, .closed = on_closed, .received = on_received};
    struct bench *bench = memory_allocate(1, sizeof *bench);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    char text[200];

    *bench = (struct bench){.server = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0), .peer = -1};
    if (bench->server < 0 || bind(bench->server, (struct sockaddr *)&address, size) != 0 ||
        getsockname(bench->server, (struct sockaddr *)&address, &size) != 0 ||
        listen(bench->server, 16) != 0)
        abort();
    text_format(text, sizeof text,
                "displays:\n"
                "  hall: {model: pjlink, port: 'tcp://127.0.0.1:%u', password: a, digest: md5}\n",
                ntohs(address.sin_port));

    struct config *config = config_check_load(text);

    if (login) {
        config->lines[0].login.method = login;
        text_copy(config->lines[0].login.password, LOGIN_PASSWORD_SIZE, "hunter2");
    }
    uv_loop_init(&bench->loop);
    bench->channel = channel_open(&bench->loop, &config->lines[0], &listener, bench);
    config_free(config);
    *state = bench;
    return 0;
}

static int set_up(void **state)
{
    return set_up_with(state, NULL);
}

static int set_up_plain(void **state)
{
    return set_up_with(state, &plain_login);
}

static int tear_down(void **state)
{
    struct bench *bench = *state;

    channel_close(bench->channel);
    close(bench->peer);
    close(bench->server);
    for (int turns = 0; uv_loop_close(&bench->loop) != 0; turns++)
        turn(bench, turns);
    free(bench);
    return 0;
}

static void a_refused_password_is_tried_once_a_minute_until_it_is_taken(void **state)
{
    struct bench *bench = *state;

    for (unsigned refusals = 1; refusals <= 3; refusals++) {
        answer_login(bench, "PJLINK ERRA\r");
        run_until(bench, &bench->closed, refusals);
        assert_int_equal(channel_failure(bench->channel), CHANNEL_FAILURE_REFUSAL);
        expect_rest(bench, 60000);
    }
    answer_login(bench, "%1POWR=1\r");
    run_until(bench, &bench->opened, 1);
}

static void a_password_that_has_worked_gets_one_more_try_before_the_rest(void **state)
{
    struct bench *bench = *state;

    answer_login(bench, "%1POWR=1\r");
    run_until(bench, &bench->opened, 1);
    channel_reopen(bench->channel);
    answer_login(bench, "PJLINK ERRA\r");
    answer_login(bench, "PJLINK ERRA\r");
    run_until(bench, &bench->closed, 1);
    expect_rest(bench, 60000);
    accept_connection(bench);
}

static void a_login_that_gets_no_answer_rests_only_five_seconds(void **state)
{
    struct bench *bench = *state;

    answer_login(bench, "");
    milliseconds += 5000;
    run_until(bench, &bench->closed, 1);
    assert_int_equal(channel_failure(bench->channel), CHANNEL_FAILURE_LOGIN);
    expect_rest(bench, 5000);
    accept_connection(bench);
}

static void a_login_may_speak_first_wrap_each_request_and_reject_after_a_reply(void **state)
{
    static const char request[] = "%1POWR 1\r";
    struct bench *bench = *state;

    accept_plain_login(bench, "key:%1POWR ?\r");
    say(bench, "%1POWR=0\r");
    run_until(bench, &bench->opened, 1);
    channel_write(bench->channel, (struct bytes){(const uint8_t *)request, strlen(request)});
    milliseconds += 300;
    expect_bytes(bench, "key:%1POWR 1\r");
    say(bench, "!");
    accept_plain_login(bench, "key:%1POWR 1\r");
    say(bench, "!");
    run_until(bench, &bench->closed, 1);
    assert_int_equal(channel_failure(bench->channel), CHANNEL_FAILURE_REFUSAL);
    assert_non_null(strstr(bench->reason.text, "the password is wrong"));
}

static void a_write_is_not_sent_into_a_connection_that_the_display_is_about_to_close(void **state)
{
    static const char request[] = "%1POWR 1\r";
    struct bench *bench = *state;

    accept_plain_login(bench, "key:%1POWR ?\r");
    say(bench, "%1POWR=0\r");
    run_until(bench, &bench->opened, 1);
    channel_write(bench->channel, (struct bytes){(const uint8_t *)request, strlen(request)});
    accept_plain_login(bench, "key:%1POWR 1\r");
    assert_int_equal(bench->closed, 0);
}

static void an_echo_of_the_password_is_not_quoted_when_the_display_hangs_up(void **state)
{
    struct bench *bench = *state;

    accept_connection(bench);
    expect_bytes(bench, "hunter2");
    say(bench, "There is no user called hunter2 on this display\r\n");
    shutdown(bench->peer, SHUT_WR);
    run_until(bench, &bench->closed, 1);
    assert_non_null(strstr(bench->reason.text, "hung up"));
    assert_null(strstr(bench->reason.text, "hunter2"));
}

#define WITH_PLAIN_LOGIN(test) cmocka_unit_test_setup_teardown(test, set_up_plain, tear_down)
#define ON_BENCH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(a_refused_password_is_tried_once_a_minute_until_it_is_taken),
        ON_BENCH(a_password_that_has_worked_gets_one_more_try_before_the_rest),
        ON_BENCH(a_login_that_gets_no_answer_rests_only_five_seconds),
        WITH_PLAIN_LOGIN(a_write_is_not_sent_into_a_connection_that_the_display_is_about_to_close),
        WITH_PLAIN_LOGIN(a_login_may_speak_first_wrap_each_request_and_reject_after_a_reply),
        WITH_PLAIN_LOGIN(an_echo_of_the_password_is_not_quoted_when_the_display_hangs_up),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
