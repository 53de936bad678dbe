/* Matching a gateway's results to the commands that a client sent. */
#include "base/instant.h"
#include "base/json.h"
#include "base/text.h"
#include "client/results.h"
#include "unit.h"

struct sender {
    char transaction[64];
    char heard[512];
};

static void on_result(void *context, const struct client_result *result)
{
    struct sender *sender = context;

    text_append(sender->heard, sizeof sender->heard, "%s %s %s; ", result->display,
                result->setting ? result->setting : "-", result->outcome);
}

static void on_ended(void *context, const char *failure)
{
    struct sender *sender = context;

    text_append(sender->heard, sizeof sender->heard, "%s", failure ? failure : "done");
}

static void expect(struct results *results, struct sender *sender, const char *text,
                   size_t display_count, int64_t deadline)
{
    cJSON *command = cJSON_Parse(text);

    results_expect(results, command,
                   &(struct expectation){.display_count = display_count,
                                         .deadline = deadline,
                                         .result = on_result,
                                         .ended = on_ended,
                                         .context = sender});
    *sender = (struct sender){0};
    text_copy(sender->transaction, sizeof sender->transaction, json_text(command, "transaction"));
    cJSON_Delete(command);
}

static void answer(struct results *results, const char *display, const char *transaction,
                   const char *members)
{
    char payload[256];

    text_format(payload, sizeof payload, "{%s,\"transaction\":\"%s\"}", members, transaction);
    results_take(results, display, text_bytes(payload));
}

#define VOLUME_OK "\"setting\":\"volume\",\"status\":\"ok\""

static void
a_repeated_result_does_not_stand_in_for_another_member(__attribute__((unused)) void **state)
{
    struct results results = {0};
    struct sender sender;

    expect(&results, &sender, "{\"volume\":3}", 2, NEVER);
    answer(&results, "lobby", sender.transaction, VOLUME_OK);
    answer(&results, "lobby", sender.transaction, VOLUME_OK);
    answer(&results, "hall", "of another client", VOLUME_OK);
    results_take(&results, "hall", text_bytes("[not json"));
    answer(&results, "hall", sender.transaction,
           "\"setting\":\"volume\",\"status\":\"error\",\"error\":\"timeout\"");
    assert_string_equal(sender.heard, "lobby volume ok; hall volume timeout; done");
}

static void a_rejection_answers_every_setting(__attribute__((unused)) void **state)
{
    struct results results = {0};
    struct sender sender;

    expect(&results, &sender, "{\"volume\":3,\"mute\":true}", 1, NEVER);
    answer(&results, "lobby", sender.transaction,
           "\"setting\":null,\"status\":\"error\",\"error\":\"bad_request\"");
    assert_string_equal(sender.heard, "lobby - bad_request; done");
}

static void each_command_ends_once_and_on_its_own(__attribute__((unused)) void **state)
{
    struct results results = {0};
    struct sender hasty;
    struct sender patient;

    expect(&results, &hasty, "{\"volume\":3}", 1, 5 * SECOND);
    expect(&results, &patient, "{\"volume\":4}", 1, NEVER);
    results_expire(&results, 5 * SECOND - 1);
    assert_string_equal(hasty.heard, "");
    results_expire(&results, 5 * SECOND);
    answer(&results, "lobby", hasty.transaction, VOLUME_OK);
    assert_string_equal(patient.heard, "");
    results_abandon(&results, "the gateway went offline");
    assert_string_equal(hasty.heard, "no result came from the gateway");
    assert_string_equal(patient.heard, "the gateway went offline");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repeated_result_does_not_stand_in_for_another_member),
        cmocka_unit_test(a_rejection_answers_every_setting),
        cmocka_unit_test(each_command_ends_once_and_on_its_own),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
