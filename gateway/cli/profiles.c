/* display2mqtt profiles: the families that can be controlled, and the settings of each. */
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/payload_parts.h"
#include "gateway/cli/output.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"

#define CELL_SIZE 4096

/* Where the profiles come from: one of the two is set. */
struct source {
    struct config *config;
    struct catalog *catalog;
};

/* A broken default configuration must not stop the command that lists the models to put in it. */
static struct config *load_default_config(void)
{
    if (access(CONFIG_DEFAULT_PATH, R_OK) != 0)
        return NULL;

    struct problems problems = {0};
    struct config *config = config_load(CONFIG_DEFAULT_PATH, &problems);
    problems_clear(&problems);
    if (!config)
        log_warning("%s has mistakes, so its profile_dir is not used; run \"display2mqtt check\"",
                    CONFIG_DEFAULT_PATH);
    return config;
}

static bool check_directory(const char *path)
{
    DIR *directory = opendir(path);
    if (!directory) {
        log_error("%s: %s; give --profile-dir a folder of profiles", path, strerror(errno));
        return false;
    }
    closedir(directory);
    return true;
}

/* Returns false if it logged a mistake. The profiles without one may be there all the same. */
static bool load_source(const struct arguments *arguments, struct source *source)
{
    const char *directory = arguments_option(arguments, "profile-dir");
    if (directory && !check_directory(directory))
        return false;
    if (!directory && arguments_option(arguments, "config")) {
        source->config = config_option_load(arguments);
        return source->config != NULL;
    }
    if (!directory)
        source->config = load_default_config();
    if (source->config)
        return true;

    struct problems problems = {0};
    source->catalog = catalog_load(directory ? directory : CONFIG_DEFAULT_PROFILE_DIR, &problems);
    const bool is_sound = problems.count == 0;
    problems_log(&problems);
    problems_clear(&problems);
    return is_sound;
}

static void join(const char *const *words, size_t count, char *buffer, size_t size)
{
    buffer[0] = '\0';
    for (size_t i = 0; i < count; i++)
        text_append(buffer, size, "%s%s", i > 0 ? ", " : "", words[i]);
}

/* The values, and what must hold before the setting can be used. */
static void describe_setting(const struct setting *setting, char *buffer, size_t size)
{
    value_describe(setting, buffer, size);
    if (setting->metadata->unit)
        text_append(buffer, size, " %s", setting->metadata->unit);
    if (setting->is_reset)
        text_append(buffer, size, " (needs allow_reset)");

    const struct operation *operation = setting->operation;
    if (setting->is_writable && operation->required_setting)
        text_append(buffer, size, " (needs %s %s)", operation->required_setting->name,
                    operation->required_value);
}

static cJSON *texts_as_json(const char *const *texts, size_t count)
{
    cJSON *array = memory_require(cJSON_CreateArray());
    for (size_t i = 0; i < count; i++)
        cJSON_AddItemToArray(array, memory_require(cJSON_CreateString(texts[i])));
    return array;
}

static cJSON *profile_as_json(const struct profile *profile)
{
    cJSON *object = memory_require(cJSON_CreateObject());
    json_add_text(object, "id", profile->id);
    json_add_text(object, "name", profile->name);
    json_add_text(object, "manufacturer", profile->manufacturer);
    cJSON_AddItemToObject(object, "models", texts_as_json(profile->models, profile->model_count));
    json_add_text(object, "variant_of", profile->variant_of);
    json_add_text(object, "wire", profile->wire->name);
    cJSON_AddNumberToObject(object, "baud", profile->baud);
    cJSON_AddItemToObject(object, "tcp_port",
                          profile->tcp_port ? cJSON_CreateNumber(profile->tcp_port)
                                            : cJSON_CreateNull());
    json_add_text(object, "file", profile->file);

    cJSON *settings = memory_require(cJSON_AddObjectToObject(object, "settings"));
    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        char values[CELL_SIZE];

        describe_setting(setting, values, sizeof(values));
        json_add_text(
            json_add_description(settings, &(struct exposed_settings){.profile = profile}, setting),
            "values", values);
    }
    return object;
}

static cJSON *catalog_as_json(const struct catalog *catalog)
{
    cJSON *array = memory_require(cJSON_CreateArray());
    for (size_t i = 0; i < catalog_count(catalog); i++)
        cJSON_AddItemToArray(array, profile_as_json(catalog_profile(catalog, i)));
    return array;
}

static void print_catalog(const struct catalog *catalog)
{
    static const char *const headings[] = {"ID", "FAMILY", "SETTINGS", "SOURCE", "MODELS", NULL};
    struct table *table = table_new_with_headings(headings);
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);
        char cell[CELL_SIZE];
        table_add(table, TABLE_PLAIN, profile->id);
        text_format(cell, sizeof(cell), "%s %s", profile->manufacturer, profile->name);
        table_add(table, TABLE_PLAIN, cell);
        text_format(cell, sizeof(cell), "%zu", profile->setting_count);
        table_add(table, TABLE_PLAIN, cell);
        table_add(table, TABLE_FAINT, profile->file ? profile->file : "built in");
        join(profile->models, profile->model_count, cell, sizeof(cell));
        table_add(table, TABLE_PLAIN, cell);
    }
    table_print(table, stdout);
    table_free(table);
}

static void add_fact(struct table *table, const char *name, const char *fact)
{
    if (!fact || fact[0] == '\0')
        return;
    table_add(table, TABLE_HEADING, name);
    table_add(table, TABLE_PLAIN, fact);
}

static void print_facts(const struct profile *profile)
{
    struct table *table = table_new(2);
    char cell[CELL_SIZE];
    text_format(cell, sizeof(cell), "%s (%s %s)", profile->id, profile->manufacturer,
                profile->name);
    add_fact(table, "Profile", cell);
    add_fact(table, "File", profile->file);
    join(profile->models, profile->model_count, cell, sizeof(cell));
    add_fact(table, "Models", cell);

    const bool is_usual = framing_name(profile->framing) == framing_name((struct framing){0});

    cell[0] = '\0';
    if (profile->wire->bus != BUS_NONE)
        text_copy(cell, sizeof(cell), "a socket such as HDMI-A-1");
    else if (!profile->wire->needs_login)
        text_format(cell, sizeof(cell), "%u baud%s%s%s", profile->baud, is_usual ? "" : ", ",
                    is_usual ? "" : framing_name(profile->framing),
                    profile->tcp_port ? ", or " : "");
    if (profile->tcp_port)
        text_append(cell, sizeof(cell), "TCP port %u", profile->tcp_port);
    add_fact(table, "Port", cell);
    text_format(cell, sizeof(cell), "%u to %u", profile->wire->lowest_address,
                profile->wire->highest_address);
    if (profile->wire->broadcast_address > profile->wire->lowest_address &&
        profile->wire->broadcast_address < profile->wire->highest_address)
        text_append(cell, sizeof(cell), ", except %u", profile->wire->broadcast_address);
    add_fact(table, "Addresses", wire_has_addresses(profile->wire) ? cell : "none");
    table_print(table, stdout);
    table_free(table);
}

static void print_settings(const struct profile *profile)
{
    static const char *const headings[] = {"SETTING", "KIND", "ACCESS", "VALUES", NULL};
    struct table *table = table_new_with_headings(headings);
    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        char values[CELL_SIZE];
        describe_setting(setting, values, sizeof(values));
        table_add(table, TABLE_PLAIN, setting->name);
        table_add(table, TABLE_FAINT, setting_kind_name(setting->kind));
        table_add(table, TABLE_FAINT,
                  exposed_access_name(&(struct exposed_settings){.profile = profile}, setting));
        table_add(table, TABLE_PLAIN, values);
    }
    table_print(table, stdout);
    table_free(table);
}

/* Returns false if there is no such profile. */
static bool show(const struct catalog *catalog, const struct arguments *arguments)
{
    const bool is_json = arguments_option(arguments, "json") != NULL;
    if (arguments->operand_count == 0) {
        if (is_json)
            output_indented_json(catalog_as_json(catalog));
        else
            print_catalog(catalog);
        return true;
    }

    struct error error;
    const struct profile *profile = catalog_find(catalog, arguments->operands[0], &error);
    if (!profile) {
        log_error("%s", error.text);
    } else if (is_json) {
        output_indented_json(profile_as_json(profile));
    } else {
        print_facts(profile);
        putchar('\n');
        print_settings(profile);
    }
    return profile != NULL;
}

static enum exit_status run(const struct arguments *arguments)
{
    struct source source = {0};
    const bool is_sound = load_source(arguments, &source);
    const struct catalog *catalog = source.config ? source.config->catalog : source.catalog;
    const bool is_shown = catalog && show(catalog, arguments);

    if (source.config)
        config_free(source.config);
    if (source.catalog)
        catalog_free(source.catalog);
    return is_sound && is_shown ? EXIT_DONE : EXIT_USAGE;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    {.name = "profile-dir",
     .argument = "DIR",
     .help = "your own profiles, in place of the configuration's"},
    {.name = "json", .help = "print JSON"},
    {0},
};

const struct subcommand subcommand_profiles = {
    .name = "profiles",
    .summary = "list the supported displays, or one's settings",
    .usage =
        {
            .command = "display2mqtt profiles",
            .operands = "[ID]",
            .description =
                "Lists the built-in profiles and your own. With ID, which may also be the name on\n"
                "a display's label, lists that profile's settings and their values.\n"
                "It needs no configuration.\n",
            .examples = "  display2mqtt profiles\n"
                        "  display2mqtt profiles PD-65Q\n"
                        "  display2mqtt profiles benq-rm03a --json\n",
            .options = options,
            .maximum_operands = 1,
        },
    .run = run,
};
