/* What a port offers a new transport: whole messages, and calls that block. The test transport
 * answers each request with the same bytes, once the test lets its call return. */
#include "tests/unit/unit.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "gateway/port/blocking_link.h"
#include "gateway/port/port.h"

#define TURNS_MAX 30000

static struct bench {
    uv_loop_t loop;
    pthread_t loop_thread;
    struct port *port;
    struct link *link;
    sem_t permits; /* one for each exchange that may return */

    /* What the device has seen. */
    atomic_bool is_absent;
    atomic_uint openings, exchanges, closings, calls_on_loop;

    /* What the listener has heard. */
    atomic_uint opened, closed, received;
    char messages[100]; /* each in brackets */
    struct error reason;
} bench;

static void count_call(atomic_uint *counter)
{
    bench.calls_on_loop += pthread_equal(pthread_self(), bench.loop_thread) != 0;
    (*counter)++;
}

static bool open_device(void *device, const struct port_config *config, struct error *reason)
{
    (void)device;
    if (bench.is_absent)
        return error_set(reason, "%s is absent", config->name);
    count_call(&bench.openings);
    return true;
}

static bool exchange(void *device, const struct port_config *config, struct bytes request,
                     struct message *reply, struct error *reason)
{
    (void)device;
    count_call(&bench.exchanges);
    sem_wait(&bench.permits);
    if (bench.is_absent)
        return error_set(reason, "%s was unplugged", config->name);
    if (request.data[0] != '-') {
        memcpy(reply->bytes, request.data, request.length);
        reply->length = request.length;
    }
    return true;
}

static void close_device(void *device)
{
    (void)device;
    count_call(&bench.closings);
}

static void open_link(struct link *link)
{
    static const struct blocking_calls calls = {
        .device_size = 1, .open = open_device, .exchange = exchange, .close = close_device};

    bench.link = link;
    blocking_link_open(link, &calls);
}

static void on_opened(void *context)
{
    (void)context;
    bench.opened++;
}

static void on_closed(void *context, const char *reason)
{
    (void)context;
    bench.closed++;
    error_set(&bench.reason, "%s", reason);
}

static void on_received(void *context, struct bytes bytes)
{
    (void)context;
    bench.received++;
    text_append(bench.messages, sizeof bench.messages, "[%.*s]", (int)bytes.length,
                (const char *)bytes.data);
}

static void turn(int turns)
{
    assert_true(turns < TURNS_MAX);
    usleep(1000);
    uv_run(&bench.loop, UV_RUN_NOWAIT);
}

static void run_until(const atomic_uint *counter, unsigned count)
{
    for (int turns = 0; *counter < count; turns++)
        turn(turns);
}

static struct bytes bytes_of(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

static void start_exchange(const char *request)
{
    const unsigned before = bench.exchanges;

    port_write(bench.port, bytes_of(request));
    run_until(&bench.exchanges, before + 1);
}

static int set_up(void **state)
{
    static const struct link_operations operations = {
        .state_size = sizeof(struct blocking_link),
        .open = open_link,
        .write = blocking_link_write,
        .close = blocking_link_close,
        .is_closing = blocking_link_is_closing,
        .destroy = blocking_link_destroy,
    };
    static const struct transport transport = {.carries_messages = true};
    static const struct port_config config = {.name = "bus", .transport = &transport};
    static const struct port_listener listener = {
        .opened = on_opened, .closed = on_closed, .received = on_received};

    (void)state;
    bench = (struct bench){.loop_thread = pthread_self()};
    sem_init(&bench.permits, 0, 0);
    uv_loop_init(&bench.loop);
    bench.port = port_open_with(&operations, &bench.loop, &config, &listener, NULL);
    run_until(&bench.opened, 1);
    return 0;
}

/* Fails a test that leaves the device open, or closes it twice. */
static int tear_down(void **state)
{
    (void)state;
    if (bench.port)
        port_close(bench.port);
    for (int turns = 0; uv_loop_close(&bench.loop) != 0; turns++)
        turn(turns);
    sem_destroy(&bench.permits);
    return bench.closings == bench.openings ? 0 : -1;
}

TEST(messages_are_neither_joined_nor_split_and_may_come_unasked)
{
    start_exchange("one");
    port_write(bench.port, bytes_of("two"));
    link_received(bench.link, bytes_of("notice"));
    sem_post(&bench.permits);
    sem_post(&bench.permits);
    run_until(&bench.received, 3);
    assert_string_equal(bench.messages, "[notice][one][two]");
    assert_int_equal(bench.calls_on_loop, 0);
}

TEST(only_the_newest_request_waits_for_a_blocked_call_and_silence_is_no_message)
{
    start_exchange("-silent");
    port_write(bench.port, bytes_of("given up"));
    port_write(bench.port, bytes_of("newest"));
    sem_post(&bench.permits);
    sem_post(&bench.permits);
    run_until(&bench.received, 1);
    assert_string_equal(bench.messages, "[newest]");
    assert_int_equal(bench.exchanges, 2);
}

TEST(a_lost_device_is_closed_and_opened_again_when_it_is_back)
{
    start_exchange("one");
    bench.is_absent = true;
    sem_post(&bench.permits);
    run_until(&bench.closed, 1);
    assert_string_equal(bench.reason.text, "bus was unplugged");
    assert_int_equal(bench.closings, 1);
    run_until(&bench.closed, 2);
    assert_string_equal(bench.reason.text, "bus is absent");
    bench.is_absent = false;
    run_until(&bench.opened, 2);
    assert_int_equal(bench.calls_on_loop, 0);
}

TEST(reopening_waits_for_a_blocked_call_and_drops_its_reply)
{
    start_exchange("old");
    port_reopen(bench.port);
    run_until(&bench.closed, 1);
    assert_int_equal(bench.closings, 0);
    sem_post(&bench.permits);
    run_until(&bench.opened, 2);
    assert_int_equal(bench.closings, 1);
    start_exchange("new");
    sem_post(&bench.permits);
    run_until(&bench.received, 1);
    assert_string_equal(bench.messages, "[new]");
    assert_int_equal(bench.calls_on_loop, 0);
}

TEST(a_blocked_call_outlives_its_port_and_then_closes_the_device)
{
    start_exchange("one");
    port_close(bench.port);
    bench.port = NULL;
    uv_run(&bench.loop, UV_RUN_DEFAULT);
    assert_int_equal(bench.closings, 0);
    sem_post(&bench.permits);
    run_until(&bench.closings, 1);
    assert_int_equal(bench.received, 0);
}

#define ON_BENCH(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(messages_are_neither_joined_nor_split_and_may_come_unasked),
        ON_BENCH(only_the_newest_request_waits_for_a_blocked_call_and_silence_is_no_message),
        ON_BENCH(a_lost_device_is_closed_and_opened_again_when_it_is_back),
        ON_BENCH(reopening_waits_for_a_blocked_call_and_drops_its_reply),
        ON_BENCH(a_blocked_call_outlives_its_port_and_then_closes_the_device),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
