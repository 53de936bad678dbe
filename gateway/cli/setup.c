/* display2mqtt setup: from the broker's login to a working display, with or without questions.
 * Each step that fails is asked again, unless --yes forbids questions. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/cli/config_option.h"
#include "gateway/cli/first_values.h"
#include "gateway/cli/question.h"
#include "gateway/cli/subcommand.h"
#include "gateway/port/adapters.h"
#include "gateway/setup/service.h"
#include "gateway/setup/store.h"

#define ANSWER_SIZE 1024

struct setup {
    const struct arguments *arguments;
    const char *path;
    bool may_ask;
    char *main_text;       /* to be written with the first display; or NULL */
    struct config *config; /* as it is, or will be with `main_text` */
    struct found_display *found;
    size_t found_count;
};

static const char *option_or(const struct setup *setup, const char *name, const char *otherwise)
{
    const char *value = arguments_option(setup->arguments, name);

    return value ? value : otherwise;
}

static bool read_password(const char *path, char password[ANSWER_SIZE])
{
    struct error error;
    size_t length;
    char *content = file_read(path, ANSWER_SIZE - 1, &length, &error);

    if (!content) {
        log_error("%s: %s", path, error.text);
        return false;
    }
    content[strcspn(content, "\r\n")] = '\0';
    text_copy(password, ANSWER_SIZE, content);
    free(content);
    return true;
}

static enum exit_status try_broker(struct setup *setup, const char *typed, const char *username,
                                   const char *password)
{
    char url[2 * ANSWER_SIZE];
    struct error error;

    text_format(url, sizeof url, "%s%s", strstr(typed, "://") ? "" : "mqtt://", typed);
    free(setup->main_text);
    config_free(setup->config);
    setup->main_text = store_draft_main(
        &(struct broker_config){.url = url, .username = username, .password = password});
    setup->config =
        store_load(setup->path, &(struct config_draft){.main_text = setup->main_text}, &error);
    if (setup->config && service_try_login(&setup->config->broker, &error))
        return EXIT_DONE;
    log_error("%s", error.text);
    return setup->config ? EXIT_FAILED : EXIT_USAGE;
}

static enum exit_status choose_broker(struct setup *setup)
{
    const char *password_file = option_or(setup, "password-file", NULL);
    bool is_given = !setup->may_ask || option_or(setup, "broker", NULL);
    char url[ANSWER_SIZE];
    char username[ANSWER_SIZE];
    char password[ANSWER_SIZE] = "";

    text_copy(url, sizeof url, option_or(setup, "broker", "mqtt://localhost"));
    text_copy(username, sizeof username, option_or(setup, "username", ""));
    if (password_file && !read_password(password_file, password))
        return EXIT_USAGE;
    for (;; is_given = false) {
        if (!is_given &&
            (!question_ask("MQTT broker", url, sizeof url) ||
             !question_ask("User name, if it needs one", username, sizeof username) ||
             (*username && !question_ask_secret("Password", password, sizeof password))))
            return EXIT_FAILED;

        const enum exit_status status = try_broker(setup, url, username, password);

        if (status == EXIT_DONE || !setup->may_ask)
            return status;
        username[0] = password[0] = '\0';
    }
}

/* A main file that a person wrote stays as it is, so --broker can only agree with it. */
static enum exit_status keep_broker(struct setup *setup)
{
    const char *url = option_or(setup, "broker", NULL);
    struct error error;

    setup->config = config_option_load(setup->arguments);
    if (!setup->config)
        return EXIT_USAGE;

    const char *own_url = setup->config->broker.url;
    char *text = store_draft_main(&(struct broker_config){.url = url ? url : own_url});
    struct config *asked =
        store_load(setup->path, &(struct config_draft){.main_text = text}, &error);
    const bool is_other = asked && !text_equal(asked->broker.url, own_url);

    config_free(asked);
    free(text);
    if (is_other)
        return usage_mistake(setup->arguments->usage,
                             "%s names the broker %s; edit it there, or leave out --broker",
                             setup->path, own_url);
    if (option_or(setup, "username", NULL) || option_or(setup, "password-file", NULL))
        log_warning("The login in %s stays as it is; to change it, edit that file.", setup->path);
    if (!service_try_login(&setup->config->broker, &error))
        log_warning("%s. The broker's login is in %s.", error.text, setup->path);
    return EXIT_DONE;
}

static bool ask_port(char port[ANSWER_SIZE])
{
    size_t count;
    struct adapter *adapters = adapters_list(&count);
    int64_t number;

    for (size_t i = 0; i < count; i++)
        printf("  %zu  %s  %s\n", i + 1, adapters[i].path, adapters[i].description);

    const bool is_answered =
        question_ask(count ? "A number from the list, or the display's host name or IP address"
                           : "No serial port was found. The display's host name or IP address",
                     port, ANSWER_SIZE);

    if (is_answered && count && text_parse_integer(port, 1, (int64_t)count, &number))
        text_copy(port, ANSWER_SIZE, adapters[number - 1].path);
    free(adapters);
    return is_answered;
}

static void on_progress(__attribute__((unused)) void *context, const char *line)
{
    log_info("%s", line);
}

static void on_finished(void *context, const struct found_display *displays, size_t count)
{
    struct setup *setup = context;

    setup->found = memory_resize(setup->found, count + 1, sizeof *displays);
    setup->found_count = count;
    memcpy(setup->found, displays, count * sizeof *displays);
}

static void find_displays(struct setup *setup, const char *port, const struct profile *profile)
{
    static const struct finder_listener listener = {.progress = on_progress,
                                                    .finished = on_finished};
    const struct finder_options options = {.port = port,
                                           .wire = profile ? profile->wire->name : NULL,
                                           .baud = option_or(setup, "baud", NULL),
                                           .profile_dir = setup->config->profile_dir};
    const char *address = option_or(setup, "address", NULL);
    struct found_display given = {0};

    if (address) {
        finder_complete_port(port, given.port, sizeof given.port);
        text_copy(given.address, sizeof given.address, address);
        text_copy(given.baud, sizeof given.baud, option_or(setup, "baud", ""));
        on_finished(setup, &given, 1);
        return;
    }
    finder_start(uv_default_loop(), &options, &listener, setup);
    uv_run(uv_default_loop(), UV_RUN_DEFAULT);
    uv_loop_close(uv_default_loop());
}

/* The families' commands conflict, so a model is never guessed, nor one taken that differs. */
static bool settle_model(struct found_display *found, const struct profile *profile)
{
    if (profile && *found->model && strcmp(found->model, profile->id) != 0) {
        log_error("The display at address %s says that it is %s, not %s. To overrule it, give "
                  "--address too.",
                  found->address, found->model, profile->id);
        return false;
    }
    if (profile)
        text_copy(found->model, sizeof found->model, profile->id);
    return true;
}

static bool add_display(struct setup *setup, struct found_display *found)
{
    const bool is_unclear = !*found->model;
    const char *given_id = option_or(setup, "id", "");
    struct config *config = NULL;
    struct error error;
    char id[ANSWER_SIZE];
    char name[ANSWER_SIZE];

    text_copy(id, sizeof id, given_id);
    if (*id && setup->found_count > 1)
        text_append(id, sizeof id, "-%s", found->address);
    text_copy(name, sizeof name, option_or(setup, "name", ""));
    printf("%s on %s%s%s\n", is_unclear ? "A display" : found->model, found->port,
           *found->address ? ", address " : "", found->address);
    while (!config) {
        if (setup->may_ask &&
            ((is_unclear &&
              !question_ask("The model on its label", found->model, sizeof found->model)) ||
             !question_ask("A name for it, such as Lobby, or - to skip it", name, sizeof name) ||
             strcmp(name, "-") == 0))
            return false;
        config = store_add(setup->path, setup->main_text,
                           &(struct new_display){.found = found, .id = id, .name = name}, &error);
        if (!config)
            log_error("%s", *found->model ? error.text : "Name the model with --model.");
        if (!config && !setup->may_ask)
            return false;
        id[0] = '\0';
    }
    printf("Saved as %s.\n", config->displays[config->display_count - 1].id);

    const bool is_working = first_values_show(config, setup->main_text != NULL, &error);

    free(setup->main_text);
    setup->main_text = NULL;
    if (!is_working)
        log_error("%s", error.text);
    config_free(config);
    return is_working;
}

static enum exit_status add_displays(struct setup *setup)
{
    const char *model = option_or(setup, "model", NULL);
    struct error error;
    const struct profile *profile =
        model ? catalog_find(setup->config->catalog, model, &error) : NULL;
    char port[ANSWER_SIZE];
    bool is_done = true;

    if (model && !profile)
        return usage_mistake(setup->arguments->usage, "%s", error.text);
    text_copy(port, sizeof port, option_or(setup, "port", ""));
    for (bool is_given = *port; !setup->found_count; is_given = false) {
        if (!is_given && (!setup->may_ask || !ask_port(port)))
            return EXIT_FAILED;
        find_displays(setup, port, profile);
        if (!setup->found_count)
            log_error("Nothing was saved. To add a display without a scan, give setup --model and "
                      "--address.");
    }
    for (size_t i = 0; i < setup->found_count; i++)
        is_done &= settle_model(&setup->found[i], profile) && add_display(setup, &setup->found[i]);
    return is_done ? EXIT_DONE : EXIT_FAILED;
}

static enum exit_status run(const struct arguments *arguments)
{
    struct setup setup = {.arguments = arguments, .may_ask = !arguments_option(arguments, "yes")};

    setup.path = option_or(&setup, "config", CONFIG_DEFAULT_PATH);
    if (!*setup.path)
        return usage_mistake(arguments->usage, "--config needs the name of a file");
    if (!setup.may_ask && !*option_or(&setup, "port", ""))
        return usage_mistake(arguments->usage, "--yes needs --port");

    enum exit_status status =
        store_may_write_main(setup.path) ? choose_broker(&setup) : keep_broker(&setup);

    if (status == EXIT_DONE)
        status = add_displays(&setup);
    config_free(setup.config);
    free(setup.main_text);
    free(setup.found);
    return status;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    {"broker", 0, "URL", "the broker, for a new configuration"},
    {"username", 0, "NAME", "the login at that broker"},
    {"password-file", 0, "FILE", "a file that holds its password"},
    {"port", 0, "PORT", "a serial device, a host, or a port's URL"},
    {"model", 0, "MODEL", "a profile's id, or the name on the label"},
    {"address", 0, "NUMBER", "add the display at this address, without a scan"},
    {"baud", 0, "RATE", "the baud rate (default: found by the scan)"},
    {"name", 0, "TEXT", "the name that people see"},
    {"id", 0, "ID", "the id in topics (default: made from the name)"},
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
