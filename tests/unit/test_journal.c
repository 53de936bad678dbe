#include "unit.h"

#include <string.h>

#include "base/text.h"
#include "client/journal.h"
#include "web/history.h"

static void ignore(__attribute__((unused)) void *context)
{
}

static void a_slow_reader_gets_only_the_newest_payload(__attribute__((unused)) void **state)
{
    struct journal *journal = journal_new(ignore, NULL);
    struct journal_reader reader;

    journal_add_event(journal, "tv/result", "before the reader came");
    journal_keep(journal, "tv/volume/state", "1");
    journal_open_reader(journal, &reader);
    assert_string_equal(journal_read(journal, &reader)->payload, "1");
    journal_keep(journal, "tv/volume/state", "2");
    journal_keep(journal, "tv/volume/state", "3");
    assert_string_equal(journal_read(journal, &reader)->payload, "3");
    assert_null(journal_read(journal, &reader));
    journal_keep(journal, "tv/volume/state", "");
    assert_string_equal(journal_read(journal, &reader)->payload, "");
    assert_null(journal_find(journal, "tv/volume/state"));
    journal_close_reader(&reader);
    journal_free(journal);
}

static void only_a_reader_that_falls_behind_misses_events(__attribute__((unused)) void **state)
{
    struct journal *journal = journal_new(ignore, NULL);
    struct journal_reader quick;
    struct journal_reader slow;

    journal_open_reader(journal, &quick);
    journal_open_reader(journal, &slow);
    for (int i = 0; i < 50000; i++) {
        journal_add_event(journal, "tv/result", "{\"status\":\"ok\"}");
        assert_non_null(journal_read(journal, &quick));
    }
    assert_false(quick.has_missed);
    assert_true(slow.has_missed);
    journal_close_reader(&quick);
    journal_close_reader(&slow);
    journal_free(journal);
}

static void a_full_journal_still_replaces_a_payload(__attribute__((unused)) void **state)
{
    static char payload[1024 * 1024];
    struct journal *journal = journal_new(NULL, NULL);
    char topic[32];
    int count = 0;

    journal_keep(journal, "#status", "{\"full\":false}");
    memset(payload, 'x', sizeof payload - 1);
    for (size_t length = sizeof payload - 1; length > 0; length /= 2) {
        payload[length] = '\0';
        do {
            text_format(topic, sizeof topic, "%d", count++);
        } while (journal_keep(journal, topic, payload));
    }
    assert_true(journal_keep(journal, "#status", "{\"full\":true}"));
    assert_string_equal(journal_find(journal, "#status"), "{\"full\":true}");
    journal_free(journal);
}

static void a_month_of_readings_is_thinned_evenly(__attribute__((unused)) void **state)
{
    const uint32_t month = 30 * 24 * 3600;
    struct history history = {0};
    cJSON *settings = cJSON_Parse("{\"co2\": {\"kind\": \"sensor\", \"range\": [0, 5000]}}");
    cJSON *telemetry = cJSON_Parse("{\"co2\": 800}");
    double earlier_age = month;
    const cJSON *point;

    history_track(&history, "tv", settings);
    for (uint32_t now = 0; now <= month; now += 60)
        history_add(&history, "tv", telemetry, now);

    cJSON *plots = history_json(&history, "tv", month);

    assert_in_range(cJSON_GetArraySize(plots->child), 48, 96);
    cJSON_ArrayForEach(point, plots->child)
    {
        assert_true(earlier_age - point->child->valuedouble < month / 10.0);
        assert_int_equal(point->child->next->valueint, 800);
        earlier_age = point->child->valuedouble;
    }
    assert_int_equal((int)earlier_age, 0);
    cJSON_Delete(plots);
    cJSON_Delete(telemetry);
    cJSON_Delete(settings);
    history_clear(&history);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_reader_gets_only_the_newest_payload),
        cmocka_unit_test(only_a_reader_that_falls_behind_misses_events),
        cmocka_unit_test(a_full_journal_still_replaces_a_payload),
        cmocka_unit_test(a_month_of_readings_is_thinned_evenly),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
