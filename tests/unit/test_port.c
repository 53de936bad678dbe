/* Ports, on ptys and loopback sockets. What needs a pretend adapter or name server is among the
 * system tests. */
#include "tests/unit/unit.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/port/port.h"

#define PATIENCE_MS 30000

struct bench {
    uv_loop_t loop;
    uv_timer_t tick;
    struct port_config config;
    struct port *port;
    int server; /* a socket, or a pty's master */
    size_t descriptors_before;

    size_t opened;
    size_t closed;
    size_t received;
    size_t largest_chunk;
    uint8_t bytes[256];
    struct error reason;
    bool closes_in_callback;
};

static size_t count_descriptors(void)
{
    DIR *folder = opendir("/proc/self/fd");
    size_t count = 0;

    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

static void close_port(struct bench *bench)
{
    if (bench->port)
        port_close(bench->port);
    bench->port = NULL;
}

static void on_opened(void *context)
{
    struct bench *bench = context;

    bench->opened++;
}

static void on_closed(void *context, const char *reason)
{
    struct bench *bench = context;

    bench->closed++;
    error_set(&bench->reason, "%s", reason);
    if (bench->closes_in_callback)
        close_port(bench);
}

static void on_received(void *context, struct bytes bytes)
{
    struct bench *bench = context;

    if (bench->received + bytes.length <= sizeof bench->bytes)
        memcpy(bench->bytes + bench->received, bytes.data, bytes.length);
    bench->received += bytes.length;
    if (bytes.length > bench->largest_chunk)
        bench->largest_chunk = bytes.length;
}

static const struct port_listener listener = {
    .opened = on_opened, .closed = on_closed, .received = on_received};

static void on_tick(uv_timer_t *timer)
{
    uv_stop(timer->loop);
}

static int set_up(void **state)
{
    struct bench *bench = memory_allocate(1, sizeof *bench);

    uv_loop_init(&bench->loop);
    uv_timer_init(&bench->loop, &bench->tick);
    uv_timer_start(&bench->tick, on_tick, 2, 2);
    bench->server = -1;
    bench->descriptors_before = count_descriptors();
    *state = bench;
    return 0;
}

/* Fails a test that leaves a descriptor or a handle open. */
static int tear_down(void **state)
{
    struct bench *bench = *state;
    bool is_clean;

    close_port(bench);
    if (bench->server >= 0)
        close(bench->server);
    is_clean = count_descriptors() == bench->descriptors_before;
    uv_close((uv_handle_t *)&bench->tick, NULL);
    uv_run(&bench->loop, UV_RUN_NOWAIT);
    is_clean = uv_loop_close(&bench->loop) == 0 && is_clean;
    free(bench);
    return is_clean ? 0 : -1;
}

static void run_until(struct bench *bench, const size_t *counter, size_t count)
{
    uint64_t deadline = uv_now(&bench->loop) + PATIENCE_MS;

    while (*counter < count) {
        assert_true(uv_now(&bench->loop) < deadline);
        uv_run(&bench->loop, UV_RUN_DEFAULT);
    }
}

static void open_port(struct bench *bench)
{
    bench->port = port_open(&bench->loop, &bench->config, &listener, bench);
}

static void use_path(struct bench *bench, const char *path)
{
    bench->config = (struct port_config){.transport = &transport_serial, .baud = 19200};
    text_copy(bench->config.name, sizeof bench->config.name, path);
    text_copy(bench->config.location, sizeof bench->config.location, path);
}

static void use_pty(struct bench *bench)
{
    bench->server = posix_openpt(O_RDWR | O_NOCTTY);
    assert_int_equal(unlockpt(bench->server), 0);
    use_path(bench, ptsname(bench->server));
}

/* It refuses connections until listen() is called. */
static void use_socket(struct bench *bench)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;

    bench->server = socket(AF_INET, SOCK_STREAM, 0);
    if (bench->server < 0)
        abort();
    assert_int_equal(bind(bench->server, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(bench->server, (struct sockaddr *)&address, &size), 0);
    bench->config = (struct port_config){.name = "tcp://test",
                                         .transport = &transport_tcp,
                                         .location = "127.0.0.1",
                                         .tcp_port = ntohs(address.sin_port)};
}

static int connect_to_socket(struct bench *bench)
{
    use_socket(bench);
    assert_int_equal(listen(bench->server, 16), 0);
    open_port(bench);
    run_until(bench, &bench->opened, 1);
    return accept(bench->server, NULL, NULL);
}

static void expect_reason(struct bench *bench, const char *words)
{
    run_until(bench, &bench->closed, 1);
    if (!strstr(bench->reason.text, words) || !strstr(bench->reason.text, bench->config.name))
        fail_msg("\"%s\" lacks \"%s\" or the port's name", bench->reason.text, words);
}

static void expect_every_byte_to_pass(struct bench *bench, int peer)
{
    uint8_t all[256];
    uint8_t arrived[sizeof all];

    for (size_t i = 0; i < sizeof all; i++)
        all[i] = (uint8_t)i;
    assert_int_equal(write(peer, all, sizeof all), sizeof all);
    run_until(bench, &bench->received, sizeof all);
    assert_memory_equal(bench->bytes, all, sizeof all);

    port_write(bench->port, (struct bytes){all, sizeof all});
    for (size_t i = 0; i < sizeof arrived; i++)
        assert_int_equal(read(peer, &arrived[i], 1), 1);
    assert_memory_equal(arrived, all, sizeof all);
}

static void a_pty_carries_every_byte_unchanged_at_the_given_rate(void **state)
{
    struct bench *bench = *state;
    struct termios settings;

    use_pty(bench);
    open_port(bench);
    run_until(bench, &bench->opened, 1);
    expect_every_byte_to_pass(bench, bench->server);
    assert_int_equal(tcgetattr(bench->server, &settings), 0);
    assert_int_equal(cfgetospeed(&settings), B19200);
}

static void a_connection_carries_every_byte_unchanged(void **state)
{
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);

    expect_every_byte_to_pass(bench, peer);
    close(peer);
}

/* Returns once the port has read it. */
static void send_byte(struct bench *bench, int peer, uint8_t byte)
{
    struct pollfd loop = {.fd = uv_backend_fd(&bench->loop), .events = POLLIN};

    uv_run(&bench->loop, UV_RUN_NOWAIT);
    assert_int_equal(write(peer, &byte, 1), 1);
    assert_int_equal(poll(&loop, 1, PATIENCE_MS), 1);
    uv_run(&bench->loop, UV_RUN_NOWAIT);
}

static void a_start_that_only_resembles_telnet_is_passed_on_whole(void **state)
{
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);

    send_byte(bench, peer, 0xFF);
    send_byte(bench, peer, 0xFB);
    assert_int_equal(bench->received, 0);
    assert_int_equal(write(peer, "\x7F\xFF\xFF", 3), 3);
    run_until(bench, &bench->received, 5);
    assert_string_equal((const char *)bench->bytes, "\xFF\xFB\x7F\xFF\xFF");
    close(peer);
}

static void a_telnet_greeting_is_recognised_in_pieces(void **state)
{
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);

    send_byte(bench, peer, 0xFF);
    send_byte(bench, peer, 0xFB);
    assert_int_equal(write(peer, "\x03\xFF\xFF!", 4), 4);
    run_until(bench, &bench->received, 2);
    assert_string_equal((const char *)bench->bytes, "\xFF!");
    close(peer);
}

static void an_ff_sent_before_a_telnet_greeting_makes_it_start_again(void **state)
{
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);

    port_write(bench->port, (struct bytes){(const uint8_t *)"\xFF", 1});
    assert_int_equal(write(peer, "\xFF\xFB\x03!", 4), 4);
    expect_reason(bench, "speaks telnet");
    run_until(bench, &bench->opened, 2);
    assert_int_equal(bench->received, 0);
    close(peer);
}

static void input_from_before_the_opening_is_dropped(void **state)
{
    struct bench *bench = *state;

    use_pty(bench);
    assert_int_equal(write(bench->server, "stale\n", 6), 6);
    open_port(bench);
    run_until(bench, &bench->opened, 1);
    assert_int_equal(write(bench->server, "fresh", 5), 5);
    run_until(bench, &bench->received, 5);
    assert_string_equal((const char *)bench->bytes, "fresh");
}

static void a_pty_whose_other_end_closes_is_lost(void **state)
{
    struct bench *bench = *state;

    use_pty(bench);
    bench->closes_in_callback = true;
    open_port(bench);
    run_until(bench, &bench->opened, 1);
    close(bench->server);
    bench->server = -1;
    expect_reason(bench, "closed by the program behind it");
}

static void a_second_user_is_kept_out_until_the_first_closes(void **state)
{
    struct bench *bench = *state;
    struct bench first = {0};

    use_pty(bench);
    first.port = port_open(&bench->loop, &bench->config, &listener, &first);
    run_until(bench, &first.opened, 1);
    open_port(bench);
    expect_reason(bench, "held by another program");
    close_port(&first);
    run_until(bench, &bench->opened, 1);
}

static void what_is_no_serial_port_is_called_so(void **state)
{
    static const char *const cases[][2] = {
        {"/dev/null", "is not a serial port"},
        {"/", "is not a serial port"},
        {"/proc/self/exe", "is not a serial port"},
        {"/dev/null/missing", "does not exist"},
    };
    struct bench *bench = *state;

    bench->closes_in_callback = true;
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        bench->closed = 0;
        use_path(bench, cases[i][0]);
        open_port(bench);
        expect_reason(bench, cases[i][1]);
    }
}

static void a_refused_connection_is_tried_until_it_is_accepted(void **state)
{
    struct bench *bench = *state;

    use_socket(bench);
    open_port(bench);
    expect_reason(bench, "refused the connection");
    assert_int_equal(listen(bench->server, 1), 0);
    run_until(bench, &bench->opened, 1);
}

static void attempts_slow_down_when_the_peer_accepts_and_closes(void **state)
{
    struct bench *bench = *state;
    uint64_t start = uv_now(&bench->loop);

    close(connect_to_socket(bench));
    for (size_t count = 2; count <= 4; count++) {
        run_until(bench, &bench->opened, count);
        close(accept(bench->server, NULL, NULL));
    }
    assert_true(uv_now(&bench->loop) - start >= 100 + 200 + 400);
}

static void hurrying_does_not_make_a_port_spin(void **state)
{
    struct bench *bench = *state;
    uint64_t start = uv_now(&bench->loop);

    use_socket(bench);
    open_port(bench);
    while (bench->closed < 5) {
        port_hurry(bench->port);
        uv_run(&bench->loop, UV_RUN_DEFAULT);
    }
    assert_true(uv_now(&bench->loop) - start >= 100 + 200 + 400 + 400);
}

static void what_came_before_a_reset_is_delivered(void **state)
{
    static const struct linger reset = {.l_onoff = 1};
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);

    assert_int_equal(write(peer, "last", 4), 4);
    assert_int_equal(setsockopt(peer, SOL_SOCKET, SO_LINGER, &reset, sizeof reset), 0);
    close(peer);
    expect_reason(bench, "closed the connection");
    assert_string_equal((const char *)bench->bytes, "last");
}

static void a_flood_comes_in_small_pieces(void **state)
{
    static const uint8_t flood[20000];
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);

    assert_int_equal(write(peer, flood, sizeof flood), sizeof flood);
    run_until(bench, &bench->received, sizeof flood);
    assert_in_range(bench->largest_chunk, 1, 4096);
    close(peer);
}

static void reopening_reports_from_the_loop_and_connects_again(void **state)
{
    struct bench *bench = *state;
    int peer = connect_to_socket(bench);
    uint8_t byte;

    port_reopen(bench->port);
    assert_int_equal(bench->closed, 0);
    assert_int_equal(read(peer, &byte, 1), 0);
    expect_reason(bench, "is silent");
    run_until(bench, &bench->opened, 2);
    close(peer);
}

static void closing_at_any_step_of_an_attempt_leaves_nothing(void **state)
{
    struct bench *bench = *state;

    use_socket(bench);
    assert_int_equal(listen(bench->server, 16), 0);
    for (int turns = 0; turns < 4; turns++) {
        size_t calls;

        open_port(bench);
        for (int i = 0; i < turns; i++)
            uv_run(&bench->loop, UV_RUN_NOWAIT);
        close_port(bench);
        calls = bench->opened + bench->closed;
        uv_run(&bench->loop, UV_RUN_DEFAULT);
        assert_int_equal(bench->opened + bench->closed, calls);
    }
}

#define ON_BENCH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(a_pty_carries_every_byte_unchanged_at_the_given_rate),
        ON_BENCH(a_connection_carries_every_byte_unchanged),
        ON_BENCH(a_start_that_only_resembles_telnet_is_passed_on_whole),
        ON_BENCH(a_telnet_greeting_is_recognised_in_pieces),
        ON_BENCH(an_ff_sent_before_a_telnet_greeting_makes_it_start_again),
        ON_BENCH(input_from_before_the_opening_is_dropped),
        ON_BENCH(a_pty_whose_other_end_closes_is_lost),
        ON_BENCH(a_second_user_is_kept_out_until_the_first_closes),
        ON_BENCH(what_is_no_serial_port_is_called_so),
        ON_BENCH(a_refused_connection_is_tried_until_it_is_accepted),
        ON_BENCH(attempts_slow_down_when_the_peer_accepts_and_closes),
        ON_BENCH(hurrying_does_not_make_a_port_spin),
        ON_BENCH(what_came_before_a_reset_is_delivered),
        ON_BENCH(a_flood_comes_in_small_pieces),
        ON_BENCH(reopening_reports_from_the_loop_and_connects_again),
        ON_BENCH(closing_at_any_step_of_an_attempt_leaves_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
