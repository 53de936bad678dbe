/* display2mqtt setup: from the broker's login to a working display, with or without questions.
 * Each step that fails is asked again, unless --yes forbids questions. */
#include <stdlib.h>
#include <string.h>

#include "base/ip_range.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/cli/first_values.h"
#include "gateway/cli/question.h"
#include "gateway/cli/setup_broker.h"
#include "gateway/cli/setup_csv.h"
#include "gateway/cli/setup_inputs.h"
#include "gateway/cli/setup_network.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"
#include "gateway/port/adapters.h"
#include "gateway/setup/finder.h"
#include "gateway/setup/store.h"

/* The work on one port. */
struct search {
    const struct profile *profile; /* from --model, or NULL */
    struct found_display typed;    /* the port, and what the options say of the display */
    char password[QUESTION_ANSWER_SIZE];
    struct finder_result result; /* without the displays that are configured */
    size_t known_count;          /* of those */
    bool is_unscanned;           /* the result is `typed`, which a person may still correct */
    bool is_held;                /* a configured port that gave no answer: the gateway has it */
    bool is_range;               /* the port is a range of addresses */
};

static bool ask_port(char port[QUESTION_ANSWER_SIZE])
{
    size_t count;
    struct adapter *adapters = adapters_list(&count);
    const char *question = "A number from the list, or the display's host name or IP address";
    bool is_answered;
    int64_t number = 0;

    for (size_t i = 0; i < count; i++)
        printf("  %zu  %s  %s\n", i + 1, adapters[i].path, adapters[i].description);
    printf("  %zu  " SETUP_NETWORK_CHOICE "\n", count + 1);

    /* A number that is not in the list is a mistake. Taken as a host, "7" would be resolved to the
     * IP address 0.0.0.7. */
    while ((is_answered = question_ask(question, port, QUESTION_ANSWER_SIZE)) &&
           !port[strspn(port, "0123456789")] &&
           !text_parse_integer(port, 1, (int64_t)count + 1, &number)) {
        log_error("That is neither a port in the list nor a host.");
        *port = '\0';
    }
    if (is_answered && (size_t)number > count)
        is_answered = setup_network_ask_range(port);
    else if (is_answered && number)
        text_copy(port, QUESTION_ANSWER_SIZE, adapters[number - 1].path);
    free(adapters);
    return is_answered;
}

static void on_progress(__attribute__((unused)) void *context, const char *line)
{
    log_info("%s", line);
}

static void on_finished(void *context, struct finder_result result)
{
    struct search *search = context;

    free(search->result.displays);
    search->result = result;
}

static void scan(const struct setup *setup, struct search *search)
{
    static const struct finder_listener listener = {.progress = on_progress,
                                                    .finished = on_finished};
    const struct finder_options options = {
        .port = search->typed.port,
        .wire = search->profile ? search->profile->wire->name : NULL,
        .baud = search->typed.baud,
        .password = search->password,
        .profile_dir = setup->config->profile_dir,
        .config_path = setup->path,
    };

    finder_start(uv_default_loop(), &options, &listener, search);
    uv_run(uv_default_loop(), UV_RUN_DEFAULT);
    uv_loop_close(uv_default_loop());
}

/* An empty password gives up. */
static void scan_with_password(const struct setup *setup, struct search *search)
{
    for (scan(setup, search); search->result.needs_password; scan(setup, search)) {
        log_error("The display %s. Give the one in its network menu%s.",
                  *search->password ? "refused that password" : "asks for a password",
                  setup->may_ask ? "" : " with --display-password-file");
        if (!setup->may_ask ||
            !question_ask_secret("Its password", search->password, sizeof search->password) ||
            !*search->password)
            return;
    }
}

static void take_typed_display(struct search *search)
{
    struct found_display *copy = memory_allocate(1, sizeof *copy);

    *copy = search->typed;
    on_finished(search, (struct finder_result){.displays = copy, .count = 1});
}

static void drop_configured(const struct setup *setup, struct search *search)
{
    struct finder_result *result = &search->result;
    size_t kept = 0;

    for (size_t i = 0; i < result->count; i++) {
        const struct display_config *known = found_display_in(&result->displays[i], setup->config);

        if (known)
            printf("%s is configured already.\n", known->id);
        else
            result->displays[kept++] = result->displays[i];
    }
    search->known_count = result->count - kept;
    result->count = kept;
}

/* A scan cannot open a serial port that a running gateway holds. So the next display of a chain is
 * added this way too. */
static void offer_to_add_unscanned(const struct setup *setup, struct search *search)
{
    const bool is_chain = found_display_continue_chain(&search->typed, setup->config) != NULL;

    search->is_held = is_chain && !search->known_count;
    search->is_unscanned =
        question_confirm(is_chain ? "This port has displays already. Add the next by its address?"
                                  : "Add a display on this port without a scan?",
                         search->is_held);
    if (search->is_unscanned)
        take_typed_display(search);
}

static void search_port(const struct setup *setup, struct search *search, const char *port)
{
    struct found_display *typed = &search->typed;

    *typed = (struct found_display){0};
    search->is_held = false;
    search->is_range = ip_range_is_meant(port);
    found_display_set_port(typed, port);
    if (search->is_range) {
        if (!setup->may_ask || setup_network_confirm(port))
            scan(setup, search);
        return;
    }
    text_copy(typed->address, sizeof typed->address, setup_option(setup, "address"));
    text_copy(typed->baud, sizeof typed->baud, setup_option(setup, "baud"));
    if (*typed->address || arguments_option(setup->arguments, "no-scan"))
        take_typed_display(search);
    else
        scan_with_password(setup, search);
    drop_configured(setup, search);
    if (!search->result.count && setup->may_ask)
        offer_to_add_unscanned(setup, search);
}

/* One family's commands mean something else to another. So --model is refused if the display says
 * that it is of another family. */
static bool settle_model(const struct search *search, struct found_display *found)
{
    const struct profile *profile = search->profile;

    if (profile && *found->model && !search->is_unscanned &&
        strcmp(found->model, profile->id) != 0) {
        log_error("The display says that it is %s, not %s. To overrule it, give --no-scan too.",
                  found->model, profile->id);
        return false;
    }
    if (profile)
        text_copy(found->model, sizeof found->model, profile->id);
    return true;
}

/* Asks for what a scan would have found. */
static bool ask_details(const struct setup *setup, struct search *search,
                        struct found_display *found)
{
    const struct profile *profile = NULL;
    struct error error;

    while (!profile) {
        if (!question_ask("The model on its label", found->model, sizeof found->model))
            return false;
        profile = catalog_find(setup->config->catalog, found->model, &error);
        if (!profile)
            log_error("%s", error.text);
    }
    text_copy(found->model, sizeof found->model, profile->id);
    if (!search->is_unscanned)
        return true;
    if (profile->wire->login && !*search->password &&
        !question_ask_secret("Its password, if it has one", search->password,
                             sizeof search->password))
        return false;
    if (!wire_has_addresses(profile->wire))
        return true;
    if (!*found->address)
        text_format(found->address, sizeof found->address, "%u", profile->address);
    return question_ask("The address that is set in its menu", found->address,
                        sizeof found->address);
}

/* The option's value. If several displays were found, each gets its address or model added. */
static void take_label(const struct setup *setup, const char *option, const char *suffix,
                       char label[QUESTION_ANSWER_SIZE])
{
    const char *given = setup_option(setup, option);

    text_format(label, QUESTION_ANSWER_SIZE, "%s%s%s", given, *given && *suffix ? "-" : "",
                *given ? suffix : "");
}

static bool show_saved(struct setup *setup, const struct search *search, struct config *config)
{
    const char *id = config->displays[config->display_count - 1].id;
    struct error error;

    printf("Saved as %s.\n", id);

    const bool is_working =
        first_values_show(config, setup->main_text != NULL, !search->is_held, &error);

    free(setup->main_text);
    setup->main_text = NULL;
    if (!is_working)
        log_error("%s. The display stays saved; to start again, delete " CONFIG_DISPLAYS_FOLDER
                  "/%s.yaml beside %s.",
                  error.text, id, setup->path);
    config_free(config);
    return is_working;
}

/* A scan and its questions take minutes, in which an editor or another run may write the main file.
 */
static struct config *save(struct setup *setup, const struct new_display *display,
                           struct error *error)
{
    struct config *config = store_add(setup->path, setup->main_text, display, error);

    if (!config && setup->main_text && !store_may_write_main(setup->path) &&
        setup_broker_adopt_file(setup, error))
        config = store_add(setup->path, NULL, display, error);
    return config;
}

/* A scan of a range sends no password, so a display that wants one is scanned again by itself. An
 * empty password skips it. */
static bool unlock(const struct setup *setup, const struct search *search,
                   struct found_display *found, char password[QUESTION_ANSWER_SIZE])
{
    struct search alone = {.profile = search->profile};

    printf("A display on %s asks for a login.\n", found->port);
    text_copy(alone.typed.port, sizeof alone.typed.port, found->port);
    text_copy(alone.password, sizeof alone.password, password);
    scan_with_password(setup, &alone);
    if (alone.result.count > 0)
        *found = alone.result.displays[0];
    text_copy(password, QUESTION_ANSWER_SIZE, alone.password);
    free(alone.result.displays);
    return alone.result.count > 0;
}

/* What tells the displays of one search apart: the address, after the host's last number in a
 * range. */
static void make_suffix(const struct search *search, const struct found_display *found,
                        char *suffix, size_t size)
{
    const char *host_end = search->is_range ? strrchr(found->port, '.') : NULL;
    size_t on_port = 0;

    *suffix = '\0';
    for (size_t i = 0; i < search->result.count; i++)
        on_port += !host_end || text_equal(search->result.displays[i].port, found->port);
    if (host_end)
        text_format(suffix, size, "%.*s", (int)strcspn(host_end + 1, ":"), host_end + 1);
    if (on_port > 1)
        text_append(suffix, size, "%s%s", *suffix ? "-" : "",
                    *found->address ? found->address : found->model);
}

/* Also true for a display that the person skips. */
static bool add_display(struct setup *setup, struct search *search, struct found_display *found)
{
    const bool needs_details = !*found->model || search->is_unscanned;
    char suffix[ID_SIZE];
    char inputs[FOUND_INPUTS_SIZE];
    char id[QUESTION_ANSWER_SIZE];
    char name[QUESTION_ANSWER_SIZE];
    struct new_display display = {
        .found = found, .id = id, .name = name, .password = search->password};
    struct error error;

    make_suffix(search, found, suffix, sizeof suffix);
    take_label(setup, "id", suffix, id);
    take_label(setup, "name", suffix, name);
    if (!search->is_unscanned)
        printf("%s on %s%s%s\n", *found->model ? found->model : "A display", found->port,
               *found->address ? ", address " : "", found->address);
    if (!*found->model && *found->candidates)
        printf("It does not say what it is. It may be: %s\n", found->candidates);
    for (;; id[0] = '\0') {
        if (setup->may_ask &&
            ((needs_details && !ask_details(setup, search, found)) ||
             !question_ask("A name for it, such as Lobby, or - to skip it", name, sizeof name)))
            return false;
        if (strcmp(name, "-") == 0)
            return true;
        display.inputs = NULL;
        if (store_try(setup->path, setup->main_text, &display, &error))
            setup_inputs_settle(setup, &display, inputs);

        struct config *config = save(setup, &display, &error);

        if (config)
            return show_saved(setup, search, config);
        log_error("%s", *found->model ? error.text : "Name the model with --model.");
        if (!setup->may_ask)
            return false;
    }
}

static enum exit_status find_and_add(struct setup *setup, struct search *search)
{
    char port[QUESTION_ANSWER_SIZE];
    char given_password[QUESTION_ANSWER_SIZE];
    bool is_done = true;

    text_copy(port, sizeof port, setup_option(setup, "port"));
    if (*port)
        search_port(setup, search, port);
    while (!search->result.count && !search->known_count) {
        if (!setup->may_ask || !ask_port(port)) {
            log_error("Nothing was saved. To add a display without a scan, give --model, and "
                      "--address or --no-scan.");
            return EXIT_FAILED;
        }
        search_port(setup, search, port);
    }
    text_copy(given_password, sizeof given_password, search->password);
    for (size_t i = 0; i < search->result.count; i++) {
        struct found_display *found = &search->result.displays[i];

        /* In a range, one display's password is not saved with the next. */
        if (search->is_range)
            text_copy(search->password, sizeof search->password,
                      found->needs_password ? given_password : "");
        if (found->needs_password && !unlock(setup, search, found, search->password)) {
            is_done &= setup->may_ask;
            continue;
        }
        is_done &= settle_model(search, found) && add_display(setup, search, found);
    }
    return is_done ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status add_displays(struct setup *setup)
{
    const char *model = arguments_option(setup->arguments, "model");
    struct search search = {0};
    struct error error;

    if (model && !(search.profile = catalog_find(setup->config->catalog, model, &error)))
        return usage_mistake(setup->arguments->usage, "%s", error.text);
    if (!setup_read_password(setup, "display-password-file", search.password,
                             sizeof search.password))
        return EXIT_USAGE;

    const enum exit_status status = find_and_add(setup, &search);

    free(search.result.displays);
    return status;
}

static bool is_range_usable(const struct setup *setup, struct error *error)
{
    if (*setup_option(setup, "address") || *setup_option(setup, "baud") ||
        arguments_option(setup->arguments, "no-scan"))
        return error_set(error, "--address, --baud and --no-scan are for one port, not a range");
    return ip_range_parse(setup_option(setup, "port"), &(struct ip_range){0}, error);
}

static enum exit_status run(const struct arguments *arguments)
{
    const char *path = arguments_option(arguments, "config");
    struct setup setup = {.arguments = arguments,
                          .path = path ? path : CONFIG_DEFAULT_PATH,
                          .may_ask = !arguments_option(arguments, "yes")};
    const bool has_sheet = arguments_option(arguments, "csv") != NULL;
    struct error error;

    if (!*setup.path)
        return usage_mistake(arguments->usage, "--config needs the name of a file");
    if (!setup.may_ask && !*setup_option(&setup, "port") && !has_sheet)
        return usage_mistake(arguments->usage, "--yes needs --port or --csv");
    if (ip_range_is_meant(setup_option(&setup, "port")) && !is_range_usable(&setup, &error))
        return usage_mistake(arguments->usage, "%s", error.text);
    if (!store_check_access(setup.path, &error)) {
        log_error("%s", error.text);
        return EXIT_FAILED;
    }

    enum exit_status status = has_sheet ? setup_csv(&setup) : setup_broker(&setup);

    if (status == EXIT_DONE && !has_sheet)
        status = add_displays(&setup);
    config_free(setup.config);
    free(setup.main_text);
    return status;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    {"broker", 0, "URL", "the broker, for a new configuration"},
    {"base-topic", 0, "TOPIC", "the start of its topics, if the broker has another gateway"},
    {"username", 0, "NAME", "the login at that broker"},
    {"password-file", 0, "FILE", "a file that holds its password"},
    {"ca-file", 0, "FILE", "the authority that signed the broker's certificate"},
    {"cert-file", 0, "FILE", "a client certificate for the broker"},
    {"key-file", 0, "FILE", "that certificate's key"},
    {"port", 0, "PORT", "a serial device, HDMI-A-1, a host, a port's URL, or a range"},
    {"model", 0, "MODEL", "a profile's id, or the name on the label"},
    {"address", 0, "NUMBER", "add the display at this address, without a scan"},
    {"no-scan", 0, NULL, "add --model at its factory address, or each row, without a scan"},
    {"baud", 0, "RATE", "the baud rate (default: found by the scan)"},
    {"display-password-file", 0, "FILE", "a file that holds the display's password"},
    {"name", 0, "TEXT", "the name that people see"},
    {"id", 0, "ID", "the id in topics (default: made from the name)"},
    {"inputs", 0, "LIST", "those in use, such as \"HDMI 1=Laptop,VGA\", or all"},
    {"csv", 0, "FILE", "add a display for each row of this sheet"},
    {"yes", 'y', NULL, "ask no questions"},
    {0},
};

const struct subcommand subcommand_setup = {
    .name = "setup",
    .summary = "find a display and add it, step by step",
    .usage =
        {
            .command = "display2mqtt setup",
            .description =
                "Tries the broker's login, scans a port, and saves each display that it\n"
                "finds in displays.d beside the configuration. Run it again for more.\n",
            .examples = "  sudo display2mqtt setup\n"
                        "  sudo display2mqtt setup --port /dev/ttyUSB0 --id lobby --yes\n",
            .options = options,
        },
    .run = run,
};
