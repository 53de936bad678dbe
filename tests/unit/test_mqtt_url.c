#include "mqtt/url/url.h"

#include <string.h>

#include "base/memory.h"
#include "mqtt/dial.h"
#include "unit.h"

static void assert_named(const char *text, const char *name)
{
    struct mqtt_url url;
    assert_true(mqtt_url_parse(text, &url, &(struct error){0}));
    assert_string_equal(url.name, name);
}

TEST(each_scheme_has_its_default_port)
{
    assert_named("mqtt://broker", "mqtt://broker:1883");
    assert_named("mqtts://broker/", "mqtts://broker:8883");
    assert_named("ws://broker", "ws://broker:80");
    assert_named("WSS://broker/mqtt", "wss://broker:443");
    assert_named("mqtt://broker:01884", "mqtt://broker:1884");
}

TEST(an_ipv6_host_loses_its_brackets)
{
    struct mqtt_url url;
    assert_true(mqtt_url_parse("wss://[2001:db8::1]:9001/a/b?key=1", &url, &(struct error){0}));
    assert_string_equal(url.host, "2001:db8::1");
    assert_int_equal(url.port, 9001);
    assert_string_equal(url.path, "/a/b?key=1");
    assert_string_equal(url.name, "wss://[2001:db8::1]:9001");
    assert_true(url.is_tls && url.is_websocket);
}

TEST(malformed_urls_are_refused)
{
    const char *const texts[] = {
        "",
        "broker",
        "http://broker",
        "mqtt://",
        "mqtt://:1883",
        "mqtt://a:",
        "mqtt://a:0",
        "mqtt://a:65536",
        "mqtt://a:18x",
        "mqtt://[::1",
        "mqtt://::1",
        "mqtt://[::1]x",
        "mqtt://a/topic",
        "mqtt://a b",
        "mqtt://user:pw@a",
        "mqtt://[]",
        "ws://a/x\r\nHost: b",
        "mqtt://a:99999999999999999999999",
    };
    for (size_t i = 0; i < ARRAY_LENGTH(texts); i++) {
        struct mqtt_url url;
        if (mqtt_url_parse(texts[i], &url, &(struct error){0}))
            fail_msg("accepted \"%s\"", texts[i]);
    }
}

TEST(a_refused_url_is_never_quoted)
{
    struct mqtt_broker broker;
    mqtt_broker_init(&broker, &(struct mqtt_options){.url = "mqtt://user:secret@broker"});
    struct error message;
    mqtt_failure_describe(&(struct mqtt_failure){.cause = MQTT_CAUSE_BAD_URL}, &broker, &message);
    assert_null(strstr(message.text, "secret"));
    assert_non_null(strstr(message.text, "without credentials"));
    mqtt_broker_release(&broker);
}

TEST(a_name_that_does_not_resolve_is_told_apart)
{
    /* With an empty label, the resolver refuses the name without asking a server. */
    struct mqtt_broker broker;
    mqtt_broker_init(&broker, &(struct mqtt_options){.url = "mqtt://broker..invalid"});
    struct mqtt_failure failure;
    assert_null(mqtt_dial(&broker, &failure));
    assert_int_equal(failure.cause, MQTT_CAUSE_UNRESOLVED);
    mqtt_broker_release(&broker);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_scheme_has_its_default_port),
        cmocka_unit_test(an_ipv6_host_loses_its_brackets),
        cmocka_unit_test(malformed_urls_are_refused),
        cmocka_unit_test(a_refused_url_is_never_quoted),
        cmocka_unit_test(a_name_that_does_not_resolve_is_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
