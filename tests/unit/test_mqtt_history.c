#include "mqtt/history.h"

#include <string.h>

#include "unit.h"

static enum mqtt_log_entry fail_for(struct mqtt_history *history, enum mqtt_cause cause)
{
    return mqtt_history_failed(history, &(struct mqtt_failure){.cause = cause});
}

TEST(a_broker_that_drops_messages_is_named_once_until_a_connection_lasts)
{
    struct mqtt_history history = {0};
    assert_int_equal(fail_for(&history, MQTT_CAUSE_UNACKNOWLEDGED), MQTT_LOG_FAILURE);
    assert_int_equal(mqtt_history_connected(&history), MQTT_LOG_NONE);
    assert_int_equal(fail_for(&history, MQTT_CAUSE_UNACKNOWLEDGED), MQTT_LOG_NONE);
    assert_int_equal(mqtt_history_connected(&history), MQTT_LOG_NONE);
    assert_int_equal(mqtt_history_stable(&history), MQTT_LOG_RECOVERED);
}

TEST(each_cause_is_news_once_per_outage)
{
    struct mqtt_history history = {0};
    assert_int_equal(fail_for(&history, MQTT_CAUSE_REFUSED), MQTT_LOG_FAILURE);
    assert_int_equal(fail_for(&history, MQTT_CAUSE_PASSWORD), MQTT_LOG_FAILURE);
    assert_int_equal(fail_for(&history, MQTT_CAUSE_REFUSED), MQTT_LOG_NONE);
    assert_int_equal(fail_for(&history, MQTT_CAUSE_PASSWORD), MQTT_LOG_NONE);
    assert_int_equal(mqtt_history_connected(&history), MQTT_LOG_RECOVERED);
    assert_int_equal(mqtt_history_stable(&history), MQTT_LOG_NONE);
    assert_int_equal(fail_for(&history, MQTT_CAUSE_REFUSED), MQTT_LOG_FAILURE);
}

TEST(the_wait_doubles_up_to_four_seconds_and_starts_over_after_a_connection)
{
    struct mqtt_history history = {0};
    for (int expected = 250; expected < 100000; expected *= 2) {
        fail_for(&history, MQTT_CAUSE_REFUSED);
        assert_int_equal(history.delay_ms, expected < 4000 ? expected : 4000);
    }
    mqtt_history_connected(&history);
    fail_for(&history, MQTT_CAUSE_LOST);
    assert_int_equal(history.delay_ms, 250);
}

static enum mqtt_log_entry connect_and_lose(struct mqtt_history *history)
{
    mqtt_history_connected(history);
    return fail_for(history, MQTT_CAUSE_LOST);
}

TEST(a_rival_is_named_once_and_the_log_stays_quiet_until_it_has_gone)
{
    struct mqtt_history history = {0};
    assert_int_equal(connect_and_lose(&history), MQTT_LOG_FAILURE);
    assert_int_equal(connect_and_lose(&history), MQTT_LOG_FAILURE);
    assert_int_equal(connect_and_lose(&history), MQTT_LOG_FLAPPING);
    for (int i = 0; i < 100; i++) {
        assert_int_equal(mqtt_history_connected(&history), MQTT_LOG_NONE);
        assert_int_equal(fail_for(&history, MQTT_CAUSE_LOST), MQTT_LOG_NONE);
    }
    assert_int_equal(history.delay_ms, 4000);
    assert_int_equal(mqtt_history_connected(&history), MQTT_LOG_NONE);
    assert_int_equal(mqtt_history_stable(&history), MQTT_LOG_RECOVERED);
}

TEST(restarts_and_rare_losses_are_not_taken_for_a_rival)
{
    struct mqtt_history history = {0};
    for (int i = 0; i < 10; i++) {
        assert_int_equal(connect_and_lose(&history), MQTT_LOG_FAILURE);
        fail_for(&history, MQTT_CAUSE_REFUSED);
    }
    for (int i = 0; i < 10; i++) {
        mqtt_history_connected(&history);
        mqtt_history_stable(&history);
        assert_int_equal(fail_for(&history, MQTT_CAUSE_LOST), MQTT_LOG_FAILURE);
    }
}

TEST(every_cause_has_words_of_its_own)
{
    const struct mqtt_broker broker = {.url.name = "mqtt://broker:1883"};
    struct error messages[MQTT_CAUSE_COUNT];
    for (enum mqtt_cause cause = 0; cause < MQTT_CAUSE_COUNT; cause++) {
        mqtt_failure_describe(&(struct mqtt_failure){.cause = cause}, &broker, &messages[cause]);
        assert_null(strstr(messages[cause].text, "(null)"));
        for (enum mqtt_cause other = 0; other < cause; other++)
            assert_string_not_equal(messages[cause].text, messages[other].text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_broker_that_drops_messages_is_named_once_until_a_connection_lasts),
        cmocka_unit_test(each_cause_is_news_once_per_outage),
        cmocka_unit_test(the_wait_doubles_up_to_four_seconds_and_starts_over_after_a_connection),
        cmocka_unit_test(a_rival_is_named_once_and_the_log_stays_quiet_until_it_has_gone),
        cmocka_unit_test(restarts_and_rare_losses_are_not_taken_for_a_rival),
        cmocka_unit_test(every_cause_has_words_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
