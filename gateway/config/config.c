/* The top level of the file, and the ways into the configuration. */
#include "gateway/config/config.h"

#include <errno.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/cut_off.h"
#include "gateway/config/display_files.h"
#include "gateway/config/path.h"
#include "gateway/config/reader.h"

#define DEFAULT_PREFIX "homeassistant"
#define DEFAULT_TELEMETRY_INTERVAL MILLISECONDS_PER_MINUTE

static const struct poll_config default_poll = {
    .status = 5 * MILLISECONDS_PER_SECOND,
    .sensors = 30 * MILLISECONDS_PER_SECOND,
    .settings = 5 * MILLISECONDS_PER_MINUTE,
};

/* Home Assistant drops a whole device whose link it does not accept. */
static void read_configuration_url(struct reader *reader, const struct node *node)
{
    static const char pattern[] = "^(https?|homeassistant)://([[:alnum:]._-]+|\\[[[:xdigit:]:.]+])"
                                  "(:[0-9]{1,5})?(/[^#[:space:]]*)?$";
    const char **url = &reader->config->configuration_url;
    regex_t expression;

    if (!reader_line(reader, node, LOCATION_SIZE, url) ||
        regcomp(&expression, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return;
    if (regexec(&expression, *url, 0, NULL, 0) != 0)
        problems_add(reader->problems, node->place,
                     "\"configuration_url\" must be the address of the web page, without a login "
                     "or \"#\", as in http://gateway.local:8099/");
    regfree(&expression);
}

static void read_homeassistant(struct reader *reader, const struct node *section)
{
    static const char *const keys[] = {"enabled", "prefix", "configuration_url", NULL};
    const char *prefix = DEFAULT_PREFIX;
    bool is_enabled = true;

    if (section && section->type == NODE_SCALAR)
        problems_add(reader->problems, section->place,
                     "\"homeassistant\" takes entries, as in \"homeassistant: {enabled: false}\"");
    else
        node_check_keys(section, keys, reader->problems);
    node_boolean(node_find(section, "enabled"), &is_enabled, reader->problems);
    reader_topic(reader, node_find(section, "prefix"), &prefix);
    read_configuration_url(reader, node_find(section, "configuration_url"));
    reader->config->discovery_prefix = is_enabled ? prefix : NULL;
}

static void read_telemetry(struct reader *reader, const struct node *section)
{
    static const char *const keys[] = {"interval", NULL};

    reader->config->telemetry_interval = DEFAULT_TELEMETRY_INTERVAL;
    node_check_keys(section, keys, reader->problems);
    reader_interval(reader, node_find(section, "interval"), &reader->config->telemetry_interval);
}

static void read_log_level(struct reader *reader, const struct node *node)
{
    static const char *const levels[] = {
        [LOG_LEVEL_ERROR] = "error",
        [LOG_LEVEL_WARNING] = "warning",
        [LOG_LEVEL_INFO] = "info",
        [LOG_LEVEL_DEBUG] = "debug",
        NULL,
    };
    size_t level = LOG_LEVEL_INFO;

    node_choice(node, levels, &level, reader->problems);
    reader->config->log_level = (enum log_level)level;
}

/* The keys of a newer format would all look like mistakes, so nothing else of it is read. */
static bool is_format_known(const struct node *node, struct problems *problems)
{
    int64_t format;

    if (node && text_parse_integer(node->text, CONFIG_FORMAT + 1, INT64_MAX, &format)) {
        problems_add(problems, node->place,
                     "format %.64s is newer than this display2mqtt, which reads format %d; upgrade "
                     "the program",
                     node->text, CONFIG_FORMAT);
        return false;
    }
    node_integer(node, 1, CONFIG_FORMAT, &format, problems);
    return true;
}

struct config *config_read(const char *name, const struct node *root, const struct catalog *catalog,
                           struct problems *problems)
{
    static const char *const keys[] = {
        "format",   "mqtt",   "homeassistant", "poll",   "telemetry", "log_level",   "profile_dir",
        "displays", "groups", "sparkplug",     "modbus", "hours",     "trust_clock", NULL};
    size_t known_problems = problems->count;

    if (!is_format_known(node_find(root, "format"), problems))
        return NULL;

    struct config *config = memory_allocate(1, sizeof *config);
    struct reader reader = {
        .config = config, .catalog = catalog, .problems = problems, .poll = default_poll};

    config->path = pool_copy_text(&config->pool, name);
    node_check_keys(root, keys, problems);
    broker_read(&reader, node_find(root, "mqtt"));
    read_homeassistant(&reader, node_find(root, "homeassistant"));
    reader_poll(&reader, node_find(root, "poll"), &reader.poll);
    read_telemetry(&reader, node_find(root, "telemetry"));
    read_log_level(&reader, node_find(root, "log_level"));
    node_boolean(node_find(root, "trust_clock"), &config->trust_clock, problems);
    hours_read(&reader, node_find(root, "hours"));
    displays_read(&reader, node_find(root, "displays"));
    groups_read(&reader, node_find(root, "groups"));
    hours_and_keep_read(&reader, node_find(root, "displays"), node_find(root, "groups"));
    building_systems_read(&reader, root);
    if (problems->count > known_problems) {
        config_free(config);
        return NULL;
    }
    groups_expose_settings(config);
    return config;
}

static struct catalog *load_profiles(const char *name, const struct node *node,
                                     struct problems *problems)
{
    const char *typed;
    struct stat status;

    /* The default folder need not exist, even if `profile_dir` names it. */
    if (!node_text(node, &typed, problems) || !*typed ||
        strcmp(typed, CONFIG_DEFAULT_PROFILE_DIR) == 0)
        return catalog_load(CONFIG_DEFAULT_PROFILE_DIR, problems);

    char *directory = path_beside(name, typed);
    int failure = stat(directory, &status) != 0 ? errno : 0;

    if (!failure && !S_ISDIR(status.st_mode))
        failure = ENOTDIR;
    if (failure)
        problems_add(problems, node->place,
                     "the profiles in %.300s cannot be read (%s); name a directory that exists",
                     directory, strerror(failure));

    struct catalog *catalog = catalog_load(failure ? NULL : directory, problems);

    free(directory);
    return catalog;
}

/* `problems` held `known_problems` before this configuration was read. Any more make it fail. */
static struct config *read_with_profiles(const char *name, const struct node *root,
                                         size_t known_problems, struct problems *problems)
{
    struct catalog *catalog = load_profiles(name, node_find(root, "profile_dir"), problems);
    struct config *config = config_read(name, root, catalog, problems);

    if (problems->count > known_problems) {
        config_free(config);
        catalog_free(catalog);
        return NULL;
    }

    const struct node *typed = node_find(root, "profile_dir");
    char *directory =
        path_beside(name, typed && *typed->text ? typed->text : CONFIG_DEFAULT_PROFILE_DIR);

    config->profile_dir = pool_copy_text(&config->pool, directory);
    free(directory);
    config->catalog = catalog;
    return config;
}

struct config *config_load_draft(const char *path, const struct config_draft *draft,
                                 struct problems *problems)
{
    size_t known_problems = problems->count;
    struct document *document = draft->main_text
                                    ? document_parse(path, text_bytes(draft->main_text), problems)
                                    : document_load(path, problems);
    struct display_files files = {0};
    struct config *config = NULL;

    if (document && is_format_known(node_find(document_root(document), "format"), problems)) {
        display_files_read(&files, path, document_root(document), draft, problems);
        config = read_with_profiles(path, &files.root, known_problems, problems);
    }
    if (config)
        cut_off_note_files(config, document_root(document), &files);
    display_files_clear(&files);
    document_free(document);
    return config;
}

struct config *config_load(const char *path, struct problems *problems)
{
    return config_load_draft(path, &(struct config_draft){0}, problems);
}

struct config *config_parse(const char *name, struct bytes content, struct problems *problems)
{
    size_t known_problems = problems->count;
    struct document *document = document_parse(name, content, problems);
    struct config *config =
        document ? read_with_profiles(name, document_root(document), known_problems, problems)
                 : NULL;

    document_free(document);
    return config;
}

static struct node make_scalar(const char *key, const char *text)
{
    return (struct node){.type = text ? NODE_SCALAR : NODE_EMPTY,
                         .key = key,
                         .text = text ? text : "",
                         .exact_text = text ? text : ""};
}

static struct node make_map(const char *key, const struct node *entries, size_t count)
{
    return (struct node){.type = NODE_MAP,
                         .key = key,
                         .text = "",
                         .exact_text = "",
                         .children = entries,
                         .count = count};
}

/* The options become the tree that a file would have, so that both follow the same rules. */
struct config *config_for_one_display(const struct direct_options *options, struct error *error)
{
    const struct node keys[] = {
        make_scalar("port", options->port),
        make_scalar("model", options->model),
        make_scalar("address", options->address),
        make_scalar("baud", options->baud),
        make_scalar("timeout", options->timeout),
        make_scalar("login", options->login),
        make_scalar("username", options->username),
        make_scalar("password_file", options->password_file),
        make_scalar("allow_raw", "true"),
    };
    const struct node display = make_map("display", keys, ARRAY_LENGTH(keys));
    const struct node sections[] = {
        make_scalar("profile_dir", options->profile_dir),
        make_map("displays", &display, 1),
    };
    const struct node root = make_map(NULL, sections, ARRAY_LENGTH(sections));
    struct problems problems = {0};
    struct config *config = read_with_profiles("the command line", &root, 0, &problems);

    /* Only a running gateway has settings of its own. */
    if (config)
        config->displays[0].exposed.own = 0;
    else
        error_set(error, "%s", problems.messages[0]);
    problems_clear(&problems);
    return config;
}

void config_free(struct config *config)
{
    if (!config)
        return;
    if (config->catalog)
        catalog_free(config->catalog);
    problems_clear(&config->warnings);
    pool_clear(&config->pool);
    free(config->lines);
    free(config);
}
