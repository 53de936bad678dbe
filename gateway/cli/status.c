/* display2mqtt status: a table of displays, from what the running gateway keeps on the broker. */
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/payload_parts.h"
#include "gateway/cli/output.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"
#include "gateway/oneshot/cli_session.h"

static const char *const headings[] = {"DISPLAY",     "AVAILABILITY", "POWER", "INPUT", "VOLUME",
                                       "TEMPERATURE", "PROFILE",      "PORT",  NULL};

/* In the order of their columns. */
static const char *const shown_settings[] = {"power", "input", "volume", "temperature"};

struct survey {
    const struct config *config;
    cJSON *displays; /* as in bridge/info, with the availability and states added to each */
};

static void receive(void *context, const struct topic_parts *topic,
                    const struct mqtt_message *message)
{
    struct survey *survey = context;
    const char *text = (const char *)message->payload.data;
    cJSON *display = cJSON_GetObjectItemCaseSensitive(survey->displays, topic->id);
    struct error error;

    if (!survey->displays && strcmp(topic->leaf, TOPIC_INFO) == 0) {
        cJSON *info = json_parse(message->payload, &error);

        if (cJSON_IsObject(cJSON_GetObjectItemCaseSensitive(info, "displays")))
            survey->displays = cJSON_DetachItemFromObjectCaseSensitive(info, "displays");
        cJSON_Delete(info);
    } else if (cJSON_IsObject(display) && text_is_utf8(message->payload)) {
        const char *key = topic->setting ? topic->setting : topic->leaf;

        cJSON_DeleteItemFromObjectCaseSensitive(display, key);
        json_add_text(display, key, text_equal(text, VALUE_UNKNOWN) ? NULL : text);
    }
}

static bool gather(struct survey *survey, struct error *error)
{
    struct cli_session *cli_session =
        cli_session_open(&survey->config->broker, receive, survey, error);
    bool is_done = cli_session &&
                   cli_session_fetch(cli_session, TOPIC_BRIDGE, NULL, TOPIC_INFO, error) &&
                   (survey->displays ||
                    error_set(error, "the broker has no usable bridge/info; restart the gateway"));

    for (size_t i = 0; is_done && i < ARRAY_LENGTH(shown_settings); i++)
        is_done = cli_session_fetch(cli_session, "+", shown_settings[i], TOPIC_STATE, error);
    is_done = is_done && cli_session_fetch(cli_session, "+", NULL, TOPIC_AVAILABILITY, error);
    if (cli_session)
        cli_session_close(cli_session);
    return is_done;
}

/* NULL if the display has no such setting. */
static const struct setting *find_setting(const struct survey *survey, const cJSON *display,
                                          const char *name)
{
    const char *id = json_text(display, "profile");
    struct error error;
    const struct profile *profile = id ? catalog_find(survey->config->catalog, id, &error) : NULL;

    return profile ? profile_find_setting(profile, name) : NULL;
}

/* What an offline display last said is no longer its state, apart from being off. */
static const char *state_of(const cJSON *display, const char *name)
{
    bool is_online = text_equal(json_text(display, TOPIC_AVAILABILITY), PAYLOAD_ONLINE);

    return is_online || strcmp(name, "power") == 0 ? json_text(display, name) : NULL;
}

static void add_row(struct table *table, const struct survey *survey, const cJSON *display)
{
    const char *availability = json_text(display, TOPIC_AVAILABILITY);
    enum table_style style = TABLE_BAD;

    if (text_equal(availability, PAYLOAD_ONLINE))
        style = TABLE_GOOD;
    else if (!availability || text_equal(state_of(display, "power"), VALUE_OFF))
        style = TABLE_WARNING;
    table_add(table, TABLE_PLAIN, display->string);
    table_add(table, style, availability ? availability : "starting");
    for (size_t i = 0; i < ARRAY_LENGTH(shown_settings); i++) {
        const struct setting *setting = find_setting(survey, display, shown_settings[i]);

        if (setting)
            output_add_state(table, state_of(display, setting->name), setting->metadata->unit);
        else
            table_add(table, TABLE_FAINT, "-");
    }
    table_add(table, TABLE_PLAIN, json_text(display, "profile"));
    table_add(table, TABLE_PLAIN, json_text(display, "port"));
}

static void print_table(const struct survey *survey)
{
    struct table *table = table_new_with_headings(headings);
    const cJSON *display;

    cJSON_ArrayForEach(display, survey->displays) add_row(table, survey, display);
    table_print(table, stdout);
    table_free(table);
}

static void print_json(const struct survey *survey)
{
    static const char *const texts[] = {"name", TOPIC_AVAILABILITY, "profile", "port"};
    cJSON *report = cJSON_CreateObject();
    const cJSON *display;

    cJSON_ArrayForEach(display, survey->displays)
    {
        cJSON *object = cJSON_AddObjectToObject(report, display->string);

        for (size_t i = 0; i < ARRAY_LENGTH(texts); i++)
            json_add_text(object, texts[i], json_text(display, texts[i]));
        for (size_t i = 0; i < ARRAY_LENGTH(shown_settings); i++) {
            const struct setting *setting = find_setting(survey, display, shown_settings[i]);

            if (setting)
                json_add_state(object, setting, state_of(display, setting->name));
        }
    }
    output_json(report);
}

static enum exit_status run(const struct arguments *arguments)
{
    struct config *config = config_option_load(arguments);
    struct survey survey = {.config = config};
    struct error error;

    if (!config)
        return EXIT_USAGE;

    bool is_gathered = gather(&survey, &error);

    if (!is_gathered)
        log_error("%s", error.text);
    else if (arguments_option(arguments, "json"))
        print_json(&survey);
    else
        print_table(&survey);
    cJSON_Delete(survey.displays);
    config_free(config);
    return is_gathered ? EXIT_DONE : EXIT_FAILED;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    {"json", 0, NULL, "print one JSON object, keyed by display"},
    {0},
};

const struct subcommand subcommand_status = {
    .name = "status",
    .summary = "list the running gateway's displays",
    .usage =
        {
            .command = "display2mqtt status",
            .description = "Asks the broker what the running gateway knows of each display.\n",
            .examples = "  sudo display2mqtt status\n",
            .options = options,
        },
    .run = run,
};
