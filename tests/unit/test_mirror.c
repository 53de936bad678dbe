/* The mirrors of two gateways on one client. This file stands in for mqtt/session.c, so that the
 * test plays the broker. */
#include <string.h>

#include "base/instant.h"
#include "base/text.h"
#include "client/mirror.h"
#include "unit.h"

struct mqtt_session {
    struct mqtt_listener listener;
    void *context;
    unsigned publishes;
};

struct watched {
    struct journal *journal;
    struct mirror *mirror;
    unsigned fetches;
    struct error failure; /* of its last command */
};

static struct scene {
    uv_loop_t loop;
    struct mqtt_session session;
    struct client *client;
    struct watched campus;
    struct watched east;
} scene;

struct mqtt_session *mqtt_open(__attribute__((unused)) uv_loop_t *loop,
                               __attribute__((unused)) const struct mqtt_options *options,
                               const struct mqtt_listener *listener, void *context)
{
    scene.session = (struct mqtt_session){.listener = *listener, .context = context};
    return &scene.session;
}

void mqtt_close(__attribute__((unused)) struct mqtt_session *session)
{
}

bool mqtt_can_publish(__attribute__((unused)) const struct mqtt_session *session)
{
    return true;
}

void mqtt_publish(struct mqtt_session *session, __attribute__((unused)) const char *topic,
                  __attribute__((unused)) const char *payload, bool retain)
{
    assert_false(retain);
    session->publishes++;
}

void mqtt_subscribe(__attribute__((unused)) struct mqtt_session *session,
                    __attribute__((unused)) const char *filter)
{
}

void mqtt_fetch_retained(__attribute__((unused)) struct mqtt_session *session,
                         __attribute__((unused)) const char *const *filters,
                         __attribute__((unused)) size_t count)
{
}

static void deliver(const char *topic, const char *payload)
{
    scene.session.listener.received(
        scene.session.context,
        &(struct mqtt_message){.topic = topic, .payload = text_bytes(payload)});
}

static void on_fetched(void *watched)
{
    ((struct watched *)watched)->fetches++;
}

static void on_ended(void *watched, const char *failure)
{
    error_set(&((struct watched *)watched)->failure, "%s", failure ? failure : "");
}

static void watch(struct watched *watched, const char *base_topic)
{
    static const struct mirror_listener listener = {.fetched = on_fetched};

    *watched = (struct watched){.journal = journal_new(NULL, NULL)};
    watched->mirror =
        mirror_open(scene.client, &(struct mirror_options){.base_topic = base_topic,
                                                           .journal = watched->journal,
                                                           .listener = &listener,
                                                           .context = watched});
}

static int set_up(__attribute__((unused)) void **state)
{
    uv_loop_init(&scene.loop);
    scene.client = client_open(&scene.loop, &(struct mqtt_options){0}, "test");
    watch(&scene.east, "campus/east");
    watch(&scene.campus, "campus");
    scene.session.listener.connected(scene.session.context);
    deliver("campus/bridge/availability", "online");
    deliver("campus/east/bridge/availability", "online");
    deliver("campus/lobby/availability", "online");
    deliver("campus/east/lobby/availability", "online");
    deliver("campus/lobby/volume/state", "1");
    deliver("campus/east/lobby/volume/state", "2");
    return 0;
}

static int tear_down(__attribute__((unused)) void **state)
{
    mirror_close(scene.campus.mirror);
    mirror_close(scene.east.mirror);
    client_close(scene.client);
    journal_free(scene.campus.journal);
    journal_free(scene.east.journal);
    uv_run(&scene.loop, UV_RUN_DEFAULT);
    return uv_loop_close(&scene.loop);
}

static bool send_volume(struct watched *watched)
{
    struct error error;

    return mirror_send(
        watched->mirror, "lobby", cJSON_Parse("{\"volume\":3}"),
        &(struct expectation){
            .display_count = 1, .deadline = NEVER, .ended = on_ended, .context = watched},
        &error);
}

static void one_gateway_going_offline_leaves_the_other_alone(__attribute__((unused)) void **state)
{
    assert_string_equal(mirror_state(scene.east.mirror, "lobby", "volume"), "2");
    assert_true(send_volume(&scene.campus));
    assert_true(send_volume(&scene.east));
    deliver("campus/east/bridge/availability", "offline");
    assert_null(mirror_state(scene.east.mirror, "lobby", "volume"));
    assert_string_equal(mirror_state(scene.campus.mirror, "lobby", "volume"), "1");
    assert_string_equal(scene.east.failure.text, "the gateway went offline");
    assert_string_equal(scene.campus.failure.text, "");
    assert_false(send_volume(&scene.east));
    assert_int_equal(scene.session.publishes, 2);
}

static void
a_state_is_current_only_with_its_display_and_broker(__attribute__((unused)) void **state)
{
    deliver("campus/lobby/power/state", "ON");
    deliver("campus/lobby/availability", "offline");
    assert_null(mirror_state(scene.campus.mirror, "lobby", "volume"));
    assert_null(mirror_state(scene.campus.mirror, "lobby", "power"));
    deliver("campus/lobby/power/state", "OFF");
    assert_string_equal(mirror_state(scene.campus.mirror, "lobby", "power"), "OFF");
    scene.session.listener.disconnected(scene.session.context, "lost");
    assert_null(mirror_state(scene.campus.mirror, "lobby", "power"));
    assert_null(mirror_state(scene.east.mirror, "lobby", "volume"));
}

static void a_fetch_ends_at_the_mirror_that_asked(__attribute__((unused)) void **state)
{
    mirror_fetch(scene.campus.mirror, "+", NULL, "meta");
    scene.session.listener.disconnected(scene.session.context, "lost");
    scene.session.listener.connected(scene.session.context);
    mirror_fetch(scene.east.mirror, "+", NULL, "meta");
    mirror_fetch(scene.campus.mirror, "+", NULL, "meta");
    scene.session.listener.fetched(scene.session.context);
    assert_int_equal(scene.east.fetches, 1);
    assert_int_equal(scene.campus.fetches, 0);
    scene.session.listener.fetched(scene.session.context);
    assert_int_equal(scene.campus.fetches, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(one_gateway_going_offline_leaves_the_other_alone, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_state_is_current_only_with_its_display_and_broker, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_fetch_ends_at_the_mirror_that_asked, set_up, tear_down),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
