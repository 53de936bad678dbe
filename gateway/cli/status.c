/* display2mqtt status: a table of displays, from what the running gateway keeps on the broker. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "client/inventory.h"
#include "gateway/bridge/payload_parts.h"
#include "gateway/cli/output.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"
#include "gateway/oneshot/cli_session.h"

#define PROBLEM "problem"

static const char *const headings[] = {"DISPLAY",     "AVAILABILITY", "POWER", "INPUT",   "VOLUME",
                                       "TEMPERATURE", "PROFILE",      "PORT",  "PROBLEM", NULL};

/* In the order of their columns. */
static const char *const shown_settings[] = {"power", "input", "volume", "temperature"};

struct survey {
    const struct config *config;
    const struct mirror *mirror;
    cJSON *displays; /* as in bridge/info */
};

static bool find_displays(struct survey *survey, struct error *error)
{
    const char *text = mirror_find(survey->mirror, TOPIC_BRIDGE, NULL, TOPIC_INFO);
    cJSON *info = json_parse(text_bytes(text ? text : ""), error);

    survey->displays = cJSON_DetachItemFromObjectCaseSensitive(info, "displays");
    cJSON_Delete(info);
    return cJSON_IsObject(survey->displays) ||
           error_set(error, "the broker has no usable bridge/info; restart the gateway");
}

static bool gather(struct survey *survey, struct cli_session *cli_session, struct error *error)
{
    survey->mirror = cli_session_mirror(cli_session);

    bool is_done = cli_session_fetch(cli_session, TOPIC_BRIDGE, NULL, TOPIC_INFO, error) &&
                   find_displays(survey, error);

    for (size_t i = 0; is_done && i < ARRAY_LENGTH(shown_settings); i++)
        is_done = cli_session_fetch(cli_session, "+", shown_settings[i], TOPIC_STATE, error);
    return is_done && cli_session_fetch(cli_session, "+", PROBLEM, TOPIC_STATE, error) &&
           cli_session_fetch(cli_session, "+", NULL, TOPIC_AVAILABILITY, error);
}

static bool gather_inventory(struct cli_session *cli_session, struct error *error)
{
    bool is_done = cli_session_fetch(cli_session, "+", NULL, TOPIC_META, error);

    for (const char *const *setting = inventory_states; is_done && *setting; setting++)
        is_done = cli_session_fetch(cli_session, "+", *setting, TOPIC_STATE, error);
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

/* NULL while the gateway waits for the display's first answer. */
static const char *availability_of(const struct survey *survey, const cJSON *display)
{
    return mirror_find(survey->mirror, display->string, NULL, TOPIC_AVAILABILITY);
}

static const char *state_of(const struct survey *survey, const cJSON *display, const char *name)
{
    return mirror_state(survey->mirror, display->string, name);
}

static void add_row(struct table *table, const struct survey *survey, const cJSON *display)
{
    const char *availability = availability_of(survey, display);
    const char *problem = state_of(survey, display, PROBLEM);
    const bool is_well = text_equal(problem, problem_name(PROBLEM_NONE));
    enum table_style style = TABLE_BAD;

    if (text_equal(availability, PAYLOAD_ONLINE))
        style = TABLE_GOOD;
    else if (!availability || text_equal(state_of(survey, display, "power"), VALUE_OFF))
        style = TABLE_WARNING;
    table_add(table, TABLE_PLAIN, display->string);
    table_add(table, style, availability ? availability : "starting");
    for (size_t i = 0; i < ARRAY_LENGTH(shown_settings); i++) {
        const struct setting *setting = find_setting(survey, display, shown_settings[i]);

        if (setting)
            output_add_state(table, state_of(survey, display, setting->name),
                             setting->metadata->unit);
        else
            table_add(table, TABLE_FAINT, "-");
    }
    table_add(table, TABLE_PLAIN, json_text(display, "profile"));
    table_add(table, TABLE_PLAIN, json_text(display, "port"));
    table_add(table, !problem || is_well ? TABLE_PLAIN : TABLE_BAD, problem ? problem : "-");
}

static void print_table(const struct survey *survey)
{
    struct table *table = table_new_with_headings(headings);
    const cJSON *display;

    cJSON_ArrayForEach(display, survey->displays) add_row(table, survey, display);
    table_print(table, stdout);
    table_free(table);
}

/* Adds what the object lacks. A state with a unit, such as `energy`, is a number. */
static void add_inventory(cJSON *object, const struct survey *survey, const char *id)
{
    cJSON *row = inventory_row(survey->mirror, id);

    for (const cJSON *item = row->child; item; item = item->next) {
        const bool is_number =
            text_equal(item->string, "operating_hours") || text_equal(item->string, "energy");
        int64_t thousandths;

        if (text_equal(item->string, "id") || cJSON_HasObjectItem(object, item->string))
            continue;
        if (is_number && item->valuestring && value_to_thousandths(item->valuestring, &thousandths))
            cJSON_AddNumberToObject(object, item->string, (double)thousandths / STEP_WHOLE);
        else
            cJSON_AddItemToObject(object, item->string, cJSON_Duplicate(item, true));
    }
    cJSON_Delete(row);
}

static void print_csv(const struct survey *survey)
{
    cJSON *rows = cJSON_CreateArray();

    for (const cJSON *display = survey->displays->child; display; display = display->next)
        cJSON_AddItemToArray(rows, inventory_row(survey->mirror, display->string));

    char *text = inventory_csv(rows);

    (void)fputs(text, stdout);
    free(text);
    cJSON_Delete(rows);
}

static void print_json(const struct survey *survey)
{
    cJSON *report = cJSON_CreateObject();
    const cJSON *display;

    cJSON_ArrayForEach(display, survey->displays)
    {
        cJSON *object = cJSON_AddObjectToObject(report, display->string);

        json_add_text(object, "name", json_text(display, "name"));
        json_add_text(object, "availability", availability_of(survey, display));
        json_add_text(object, "profile", json_text(display, "profile"));
        json_add_text(object, "port", json_text(display, "port"));
        json_add_text(object, PROBLEM, state_of(survey, display, PROBLEM));
        for (size_t i = 0; i < ARRAY_LENGTH(shown_settings); i++) {
            const struct setting *setting = find_setting(survey, display, shown_settings[i]);

            if (setting)
                json_add_state(object, setting, state_of(survey, display, setting->name));
        }
        add_inventory(object, survey, display->string);
    }
    output_json(report);
}

static enum exit_status run(const struct arguments *arguments)
{
    const bool is_json = arguments_option(arguments, "json") != NULL;
    const bool is_csv = arguments_option(arguments, "csv") != NULL;

    if (is_json && is_csv)
        return usage_mistake(arguments->usage, "give either --json or --csv");

    struct config *config = config_option_load(arguments);
    struct survey survey = {.config = config};
    struct error error;

    if (!config)
        return EXIT_USAGE;

    struct cli_session *cli_session = cli_session_open(&config->broker, NULL, NULL, &error);
    const bool is_gathered = cli_session && gather(&survey, cli_session, &error) &&
                             (!(is_json || is_csv) || gather_inventory(cli_session, &error));

    if (!is_gathered)
        log_error("%s", error.text);
    else if (is_json)
        print_json(&survey);
    else if (is_csv)
        print_csv(&survey);
    else
        print_table(&survey);
    if (cli_session)
        cli_session_close(cli_session);
    cJSON_Delete(survey.displays);
    config_free(config);
    return is_gathered ? EXIT_DONE : EXIT_FAILED;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    {"json", 0, NULL, "print one JSON object, keyed by display"},
    {"csv", 0, NULL, "print a list for a spreadsheet, with serial numbers and labels"},
    {0},
};

const struct subcommand subcommand_status = {
    .name = "status",
    .summary = "list the running gateway's displays",
    .usage =
        {
            .command = "display2mqtt status",
            .description = "Asks the broker what the running gateway knows of each display.\n",
            .examples =
                "  sudo display2mqtt status\n  sudo display2mqtt status --csv > displays.csv\n",
            .options = options,
        },
    .run = run,
};
