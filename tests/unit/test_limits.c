/* The limits that the manual states for commands, configurations and profiles, at their boundaries.
 */
#include <stdlib.h>
#include <string.h>

#include "base/document.h"
#include "base/memory.h"
#include "base/text.h"
#include "config_check.h"
#include "gateway/bridge/command_parser.h"
#include "unit.h"

/* A text made of `before`, `count` times `piece`, and `after`. At `count` it is at the limit. */
struct boundary {
    const char *before;
    const char *piece;
    size_t count;
    const char *after;
};

static char *make_text(const struct boundary *boundary, size_t count)
{
    char *text = memory_allocate(strlen(boundary->before) + count * strlen(boundary->piece) +
                                     strlen(boundary->after) + 1,
                                 1);
    char *end = stpcpy(text, boundary->before);

    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, boundary->piece);
    stpcpy(end, boundary->after);
    return text;
}

static void check_boundaries(const struct boundary *boundaries, size_t count,
                             bool (*is_taken)(const char *text))
{
    for (size_t i = 0; i < count; i++) {
        for (size_t excess = 0; excess <= 1; excess++) {
            char *text = make_text(&boundaries[i], boundaries[i].count + excess);
            const bool was_taken = is_taken(text);

            free(text);
            if (was_taken != (excess == 0))
                fail_msg("%s and %zu times %s is %s", boundaries[i].before,
                         boundaries[i].count + excess, boundaries[i].piece,
                         was_taken ? "taken" : "refused");
        }
    }
}

static void on_command(void *is_taken, const struct command *command)
{
    *(bool *)is_taken = !command->flaw;
}

static void on_rejection(void *is_taken, __attribute__((unused)) const struct result *result)
{
    *(bool *)is_taken = false;
}

static bool is_command_taken(const char *text)
{
    bool is_taken = false;

    commands_from_json(text_bytes(text), &(struct command_handler){.command = on_command,
                                                                   .reject = on_rejection,
                                                                   .context = &is_taken});
    return is_taken;
}

static void a_command_is_taken_up_to_each_limit(__attribute__((unused)) void **state)
{
    static const struct boundary boundaries[] = {
        {"{\"v\":\"", "x", 1024, "\"}"},
        {"{\"v\":1}", " ", 32 * 1024 - 7, ""},
        {"{\"transaction\":1,\"_backup\":{}", ",\"v\":1", 256, "}"},
        {"{\"v\":1,\"transaction\":\"", "t", 256, "\"}"},
        {"{\"v\":1,\"transaction\":\"", "\\\"", 256, "\"}"},
        {"{\"v\":1,\"transaction\":\"", "\\u00e9", 128, "\"}"},
        {"{\"v\":1,\"transaction\":[\"", "t", 252, "\"]}"},
    };

    check_boundaries(boundaries, ARRAY_LENGTH(boundaries), is_command_taken);
}

/* Whether a text is taken in which the object and its lists are this many levels deep. */
static bool is_depth_taken(size_t levels, bool (*is_taken)(const char *text))
{
    char *opening = make_text(&(struct boundary){"{\"_backup\":", "[", 0, "1"}, levels - 1);
    char *text = make_text(&(struct boundary){opening, "]", 0, ",\"v\":1}"}, levels - 1);
    const bool was_taken = is_taken(text);

    free(opening);
    free(text);
    return was_taken;
}

static bool is_document_taken(const char *text)
{
    struct problems problems = {0};

    document_free(document_parse("file", text_bytes(text), &problems));

    const bool is_taken = problems.count == 0;

    problems_clear(&problems);
    return is_taken;
}

static void nesting_is_taken_up_to_its_limit(__attribute__((unused)) void **state)
{
    assert_true(is_depth_taken(1000, is_command_taken));
    assert_false(is_depth_taken(1001, is_command_taken));
    assert_true(is_depth_taken(32, is_document_taken));
    assert_false(is_depth_taken(33, is_document_taken));
}

static void a_file_is_taken_up_to_its_size(__attribute__((unused)) void **state)
{
    check_boundaries(&(struct boundary){"a: 1\n", "#", (size_t)4 * 1024 * 1024 - 5, ""}, 1,
                     is_document_taken);
}

static bool is_config_taken(const char *text)
{
    struct problems problems = {0};

    config_check_write("limit.yaml", text);

    struct config *config = config_load("limit.yaml", &problems);
    const bool is_taken = config != NULL;

    problems_clear(&problems);
    config_free(config);
    return is_taken;
}

#define TOP "profile_dir: profiles\n"
#define DISPLAY TOP "displays:\n  a:\n    model: neovo-qx\n    port: /dev/x\n    "
#define PORT TOP "displays:\n  a:\n    model: neovo-qx\n    port: "
#define LABEL_63 "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa."

static void a_configured_text_is_taken_up_to_its_limit(__attribute__((unused)) void **state)
{
    static const struct boundary boundaries[] = {
        {TOP "displays:\n  ", "a", 64, ": {model: neovo-qx, port: /dev/x}"},
        {DISPLAY "inputs:\n      HDMI: ", "x", 63, ""},
        {DISPLAY "name: ", "x", 255, ""},
        {DISPLAY "area: ", "x", 255, ""},
        {DISPLAY "labels:\n      asset: ", "x", 255, ""},
        {DISPLAY "labels:\n      ", "x", 63, ": A-1041"},
        {PORT "/", "x", 254, ""},
        {PORT "tcp://" LABEL_63 LABEL_63 LABEL_63, "a", 63, ":4001"},
        {TOP "mqtt:\n  url: mqtt://" LABEL_63 LABEL_63 LABEL_63, "a", 63, ":1883"},
        {TOP "mqtt:\n  base_topic: ", "x", 200, ""},
        {TOP "homeassistant:\n  prefix: ", "x", 200, ""},
        {TOP "mqtt:\n  username: ", "x", 255, ""},
        {TOP "mqtt:\n  client_id: ", "x", 255, ""},
        {TOP "mqtt:\n  username: u\n  password: ", "x", (size_t)16 * 1024, ""},
    };

    check_boundaries(boundaries, ARRAY_LENGTH(boundaries), is_config_taken);
}

static void a_configured_time_is_taken_up_to_its_limit(__attribute__((unused)) void **state)
{
    static const char *const times[][3] = {
        {TOP "poll:\n  status: ", "168h", "604800001ms"},
        {TOP "telemetry:\n  interval: ", "168h", "604800001ms"},
        {DISPLAY "timeout: ", "1m", "60001ms"},
        {DISPLAY "timeout: ", "1ms", "0ms"},
        {DISPLAY "gap: ", "10s", "10001ms"},
        {DISPLAY "\ngroups:\n  g:\n    displays: [a]\n    power_on_stagger: ", "10m", "600001ms"},
    };
    char text[256];

    for (size_t i = 0; i < ARRAY_LENGTH(times); i++) {
        text_format(text, sizeof text, "%s%s", times[i][0], times[i][1]);
        assert_true(is_config_taken(text));
        text_format(text, sizeof text, "%s%s", times[i][0], times[i][2]);
        assert_false(is_config_taken(text));
    }
}

/* The text ends a profile that has one setting so far. */
static bool is_profile_taken(const char *ending)
{
    char *text = make_text(
        &(struct boundary){
            "wire: mdc\nmanufacturer: A\ncommands:\n"
            "- {get: 19, set: 18, poll: status, settings: {power: {type: switch}}}\n",
            "", 0, ending},
        0);
    struct problems problems = {0};

    catalog_free(catalog_parse("test.yaml", text_bytes(text), &problems));

    const bool is_taken = problems.count == 0;

    problems_clear(&problems);
    free(text);
    return is_taken;
}

static bool are_settings_taken(unsigned count)
{
    static char text[64 * 1024];

    text[0] = '\0';
    for (unsigned i = 1; i < count; i++)
        text_append(text, sizeof text,
                    "- {get: 01, get_data: %02X %02X, settings: {a%u: {type: switch}}}\n", i / 256,
                    i % 256, i);
    return is_profile_taken(text);
}

static void a_profile_is_taken_up_to_each_limit(__attribute__((unused)) void **state)
{
    static const struct boundary boundaries[] = {
        {"- {get: 01, settings: {", "a", 63, ": {type: switch}}}"},
        {"- {get: 01, settings: {a: {options: {", "x", 63, ": 00}}}}"},
    };

    check_boundaries(boundaries, ARRAY_LENGTH(boundaries), is_profile_taken);
    assert_true(are_settings_taken(512));
    assert_false(are_settings_taken(513));
    assert_true(is_profile_taken("- {get: 01, settings: {a: {options: {x0 .. x255: 00 .. FF}}}}"));
    assert_true(is_profile_taken("- {get: 01, settings: {a: {type: switch, at: 63}}}"));
    assert_false(is_profile_taken("- {get: 01, settings: {a: {type: switch, at: 64}}}"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_command_is_taken_up_to_each_limit),
        cmocka_unit_test(nesting_is_taken_up_to_its_limit),
        cmocka_unit_test(a_file_is_taken_up_to_its_size),
        cmocka_unit_test(a_configured_text_is_taken_up_to_its_limit),
        cmocka_unit_test(a_configured_time_is_taken_up_to_its_limit),
        cmocka_unit_test(a_profile_is_taken_up_to_each_limit),
    };

    return cmocka_run_group_tests(tests, config_check_set_up, config_check_tear_down);
}
