#include "gateway/cli/setup_broker.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/cli/question.h"
#include "gateway/config/broker_options.h"
#include "gateway/config/config_option.h"
#include "gateway/oneshot/blocking_loop.h"
#include "gateway/setup/service.h"
#include "gateway/setup/store.h"
#include "mqtt/session.h"
#include "mqtt/url/url.h"

enum tls_file {
    TLS_CA,
    TLS_CERT,
    TLS_KEY,
    TLS_FILE_COUNT,
};

static const char *const tls_options[TLS_FILE_COUNT] = {"ca-file", "cert-file", "key-file"};

struct answers {
    char url[QUESTION_ANSWER_SIZE];
    char username[QUESTION_ANSWER_SIZE];
    char password[QUESTION_ANSWER_SIZE];
    char files[TLS_FILE_COUNT][QUESTION_ANSWER_SIZE];
};

struct login {
    bool is_over;
    bool is_accepted;
    struct error *error;
};

const char *setup_option(const struct setup *setup, const char *name)
{
    const char *value = arguments_option(setup->arguments, name);

    return value ? value : "";
}

bool setup_read_password(const struct setup *setup, const char *option, char *password, size_t size)
{
    const char *path = arguments_option(setup->arguments, option);
    struct error error;
    size_t length;
    char *content = path ? file_read(path, size - 1, &length, &error) : NULL;

    if (path && !content) {
        log_error("--%s %s: %s", option, path, error.text);
        return false;
    }
    text_copy(password, size, content ? content : "");
    password[strcspn(password, "\r\n")] = '\0';
    free(content);
    return true;
}

static void on_connected(void *context)
{
    struct login *login = context;

    login->is_over = login->is_accepted = true;
}

static void on_disconnected(void *context, const char *reason)
{
    struct login *login = context;

    login->is_over = true;
    error_set(login->error, "%s", reason);
}

static bool is_over(const void *context)
{
    return ((const struct login *)context)->is_over;
}

static bool try_login(const struct broker_config *broker, struct error *error)
{
    static const struct mqtt_listener listener = {.connected = on_connected,
                                                  .disconnected = on_disconnected};
    struct mqtt_options options = broker_options(broker);
    struct login login = {.error = error};
    struct blocking_loop loop;
    char client_id[24];

    if (!blocking_loop_open(&loop, error))
        return false;
    text_format(client_id, sizeof client_id, "display2mqtt%08" PRIx32, arc4random());
    options.client_id = client_id;
    options.is_once = true;

    struct mqtt_session *session = mqtt_open(&loop.loop, &options, &listener, &login);

    blocking_loop_wait(&loop, is_over, &login, BLOCKING_LOOP_NO_LIMIT);
    mqtt_close(session);
    blocking_loop_close(&loop);
    return login.is_accepted;
}

/* Puts "mqtt://" before a bare host. */
static void complete_url(const char *typed, char url[QUESTION_ANSWER_SIZE])
{
    text_format(url, QUESTION_ANSWER_SIZE, "%s%s", strstr(typed, "://") ? "" : "mqtt://", typed);
}

/* Links are kept as they are, since a renewed certificate often lies behind one. */
static bool complete_path(const struct setup *setup, const char *typed, char path[PATH_MAX],
                          struct error *error)
{
    *path = '\0';
    if (!*typed)
        return true;
    if (*typed != '/' && getcwd(path, PATH_MAX))
        text_append(path, PATH_MAX, "/");
    text_append(path, PATH_MAX, "%s", typed);
    if (access(path, R_OK) != 0)
        return error_set(error, "%s cannot be read: %s", path, strerror(errno));
    return !service_reads(setup->path) || service_check_file(path, error);
}

static enum exit_status try_answers(struct setup *setup, const struct answers *answers,
                                    struct error *error)
{
    char url[QUESTION_ANSWER_SIZE];
    char files[TLS_FILE_COUNT][PATH_MAX];

    complete_url(answers->url, url);
    for (size_t i = 0; i < TLS_FILE_COUNT; i++) {
        if (!complete_path(setup, answers->files[i], files[i], error))
            return EXIT_USAGE;
    }
    free(setup->main_text);
    config_free(setup->config);
    setup->main_text = store_draft_main(&(struct broker_config){.url = url,
                                                                .username = answers->username,
                                                                .password = answers->password,
                                                                .ca_file = files[TLS_CA],
                                                                .cert_file = files[TLS_CERT],
                                                                .key_file = files[TLS_KEY]});
    setup->config =
        store_load(setup->path, &(struct config_draft){.main_text = setup->main_text}, error);
    if (!setup->config)
        return EXIT_USAGE;
    return try_login(&setup->config->broker, error) ? EXIT_DONE : EXIT_FAILED;
}

static bool ask_tls_files(struct answers *answers)
{
    char(*files)[QUESTION_ANSWER_SIZE] = answers->files;
    struct mqtt_url url;
    struct error ignored;

    if (!mqtt_url_parse(answers->url, &url, &ignored) || !url.is_tls)
        return true;
    return question_ask("The file of its certificate authority, if that is a private one",
                        files[TLS_CA], sizeof *files) &&
           question_ask("The file of a client certificate, if it needs one", files[TLS_CERT],
                        sizeof *files) &&
           (!*files[TLS_CERT] ||
            question_ask("The file of that certificate's key", files[TLS_KEY], sizeof *files));
}

static bool ask_address_and_user(struct answers *answers)
{
    return question_ask("MQTT broker", answers->url, sizeof answers->url) &&
           ask_tls_files(answers) &&
           question_ask("User name, if it needs one", answers->username, sizeof answers->username);
}

static bool ask_missing_password(struct answers *answers)
{
    return !*answers->username || *answers->password ||
           question_ask_secret("Password", answers->password, sizeof answers->password);
}

static enum exit_status choose_broker(struct setup *setup)
{
    struct answers answers = {.url = "mqtt://localhost"};
    bool is_given = *setup_option(setup, "broker");
    struct error error;

    if (is_given)
        text_copy(answers.url, sizeof answers.url, setup_option(setup, "broker"));
    text_copy(answers.username, sizeof answers.username, setup_option(setup, "username"));
    for (size_t i = 0; i < TLS_FILE_COUNT; i++)
        text_copy(answers.files[i], sizeof answers.files[i], setup_option(setup, tls_options[i]));
    if (!setup_read_password(setup, "password-file", answers.password, sizeof answers.password))
        return EXIT_USAGE;
    for (;; is_given = false) {
        if (setup->may_ask &&
            !((is_given || ask_address_and_user(&answers)) && ask_missing_password(&answers)))
            return EXIT_FAILED;

        const enum exit_status status = try_answers(setup, &answers, &error);

        if (status != EXIT_DONE)
            log_error("%s", error.text);
        if (status == EXIT_DONE || !setup->may_ask)
            return status;

        /* An empty answer keeps a default, so what may be left out must have none. */
        answers.username[0] = answers.password[0] = '\0';
        memset(answers.files, 0, sizeof answers.files);
    }
}

static bool is_same_broker(const char *typed, const struct broker_config *broker)
{
    char text[QUESTION_ANSWER_SIZE];
    struct mqtt_url asked;
    struct mqtt_url own;
    struct error ignored;

    complete_url(typed, text);
    return mqtt_url_parse(text, &asked, &ignored) && mqtt_url_parse(broker->url, &own, &ignored) &&
           text_equal(asked.name, own.name) && text_equal(asked.path, own.path);
}

/* A main file that a person wrote stays as it is, so --broker can only agree with it. */
static enum exit_status keep_broker(struct setup *setup)
{
    const char *url = setup_option(setup, "broker");
    bool has_login = *setup_option(setup, "username") || *setup_option(setup, "password-file");
    struct error error;

    setup->config = config_option_load(setup->arguments);
    if (!setup->config)
        return EXIT_USAGE;
    if (*url && !is_same_broker(url, &setup->config->broker))
        return usage_mistake(setup->arguments->usage,
                             "%s names the broker %s; edit it there, or leave out --broker",
                             setup->path, setup->config->broker.url);
    for (size_t i = 0; i < TLS_FILE_COUNT; i++)
        has_login |= *setup_option(setup, tls_options[i]) != '\0';
    if (has_login)
        log_warning("The login in %s stays as it is; to change it, edit that file.", setup->path);
    if (!try_login(&setup->config->broker, &error))
        log_warning("%s. The broker's login is in %s.", error.text, setup->path);
    return EXIT_DONE;
}

enum exit_status setup_broker(struct setup *setup)
{
    return store_may_write_main(setup->path) ? choose_broker(setup) : keep_broker(setup);
}
