/* How long a channel rests after a failed login. The projector is a loopback socket, and the
 * loop's clock moves only when a test moves it. */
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
    (void)reason;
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

static int set_up(void **state)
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

    uv_loop_init(&bench->loop);
    bench->channel = channel_open(&bench->loop, &config->lines[0], &listener, bench);
    config_free(config);
    *state = bench;
    return 0;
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

#define ON_BENCH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(a_refused_password_is_tried_once_a_minute_until_it_is_taken),
        ON_BENCH(a_password_that_has_worked_gets_one_more_try_before_the_rest),
        ON_BENCH(a_login_that_gets_no_answer_rests_only_five_seconds),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
