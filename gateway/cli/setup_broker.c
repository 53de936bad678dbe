#include "gateway/cli/setup_broker.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/cli/broker_visit.h"
#include "gateway/cli/question.h"
#include "gateway/config/config_option.h"
#include "gateway/setup/service.h"
#include "gateway/setup/store.h"
#include "mqtt/reach.h"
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
    char base_topic[QUESTION_ANSWER_SIZE]; /* empty for the default */
    bool is_base_topic_in_doubt;           /* it was part of a draft that had a mistake */
    char username[QUESTION_ANSWER_SIZE];
    char password[QUESTION_ANSWER_SIZE];
    char files[TLS_FILE_COUNT][QUESTION_ANSWER_SIZE];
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

/* Puts "mqtt://" before a bare host. */
static void complete_url(const char *typed, char url[QUESTION_ANSWER_SIZE])
{
    text_format(url, QUESTION_ANSWER_SIZE, "%s%s", strstr(typed, "://") ? "" : "mqtt://", typed);
}

/* Symbolic links are not resolved, since renewing a certificate often points the link at a new
 * file. */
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
                                    struct broker_visit *visit, struct error *error)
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
                                                                .base_topic = answers->base_topic,
                                                                .username = answers->username,
                                                                .password = answers->password,
                                                                .ca_file = files[TLS_CA],
                                                                .cert_file = files[TLS_CERT],
                                                                .key_file = files[TLS_KEY]});
    setup->config =
        store_load(setup->path, &(struct config_draft){.main_text = setup->main_text}, error);
    if (!setup->config)
        return EXIT_USAGE;
    return broker_visit(setup->config, visit, error) ? EXIT_DONE : EXIT_FAILED;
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

/* Nobody should type a password only to hear that the address was wrong. Logs a failure. */
static bool is_reachable(const char *typed)
{
    char url[QUESTION_ANSWER_SIZE];
    struct error error;

    complete_url(typed, url);
    if (mqtt_reach(url, &error))
        return true;
    log_error("%s", error.text);
    return false;
}

static bool ask_address(struct answers *answers)
{
    while (question_ask("MQTT broker", answers->url, sizeof answers->url)) {
        if (is_reachable(answers->url))
            return true;
    }
    return false;
}

static bool ask_address_and_user(struct answers *answers)
{
    return ask_address(answers) &&
           (!answers->is_base_topic_in_doubt ||
            question_ask("Base topic", answers->base_topic, sizeof answers->base_topic)) &&
           ask_tls_files(answers) &&
           question_ask("User name, if it needs one", answers->username, sizeof answers->username);
}

static bool ask_missing_password(struct answers *answers)
{
    return !*answers->username || *answers->password ||
           question_ask_secret("Password", answers->password, sizeof answers->password);
}

/* Tells of another gateway under the base topic of a new configuration. False if there is none. */
static bool report_other_gateway(const struct setup *setup, const struct broker_visit *visit)
{
    const char *base = setup->config->broker.base_topic;
    const char *how = setup->may_ask ? "" : " with --base-topic";

    if (visit->gateway.has_own_display)
        return false;
    if (visit->is_gateway_online)
        log_error("Another gateway is online under the base topic \"%s\", with %s. Two gateways "
                  "cannot share one. Stop that gateway, or give this one another%s.",
                  base, visit->gateway.displays, how);
    else if (visit->gateway.display_count)
        log_warning("Another gateway, now offline, has used the base topic \"%s\" for %s. This one "
                    "will clear its topics. Unless it is meant to replace that gateway, give it "
                    "another base topic%s.",
                    base, visit->gateway.displays, how);
    return visit->is_gateway_online || visit->gateway.display_count;
}

/* A gateway that is online must be avoided. One that is offline may be the one that this replaces,
 * so an empty answer keeps its base topic. */
static enum exit_status settle_base_topic(struct setup *setup, struct answers *answers,
                                          struct broker_visit *visit)
{
    struct error error;

    while (report_other_gateway(setup, visit)) {
        const bool may_keep = !visit->is_gateway_online;
        char taken[BASE_TOPIC_SIZE];
        enum exit_status status;

        if (!setup->may_ask)
            return may_keep ? EXIT_DONE : EXIT_FAILED;
        text_copy(taken, sizeof taken, setup->config->broker.base_topic);
        do {
            text_copy(answers->base_topic, sizeof answers->base_topic, may_keep ? taken : "");
            if (!question_ask("This gateway's base topic, such as site/east", answers->base_topic,
                              sizeof answers->base_topic))
                return EXIT_FAILED;
            status = try_answers(setup, answers, visit, &error);
            if (status != EXIT_DONE)
                log_error("%s", error.text);
        } while (status != EXIT_DONE);
        if (!visit->is_gateway_online && text_equal(taken, answers->base_topic))
            break;
    }
    return EXIT_DONE;
}

static enum exit_status choose_broker(struct setup *setup)
{
    struct answers answers = {.url = "mqtt://localhost"};
    struct broker_visit visit;
    bool is_given = *setup_option(setup, "broker");
    struct error error;

    if (is_given)
        text_copy(answers.url, sizeof answers.url, setup_option(setup, "broker"));
    text_copy(answers.base_topic, sizeof answers.base_topic, setup_option(setup, "base-topic"));
    text_copy(answers.username, sizeof answers.username, setup_option(setup, "username"));
    for (size_t i = 0; i < TLS_FILE_COUNT; i++)
        text_copy(answers.files[i], sizeof answers.files[i], setup_option(setup, tls_options[i]));
    if (!setup_read_password(setup, "password-file", answers.password, sizeof answers.password))
        return EXIT_USAGE;
    if (is_given && setup->may_ask && *answers.username && !*answers.password)
        is_given = is_reachable(answers.url);
    for (;; is_given = false) {
        if (setup->may_ask &&
            !((is_given || ask_address_and_user(&answers)) && ask_missing_password(&answers)))
            return EXIT_FAILED;

        const enum exit_status status = try_answers(setup, &answers, &visit, &error);

        if (status == EXIT_DONE)
            return settle_base_topic(setup, &answers, &visit);
        log_error("%s", error.text);
        if (!setup->may_ask)
            return status;

        /* An empty answer keeps the earlier one. These are cleared, so that they can be left out.
         */
        answers.username[0] = answers.password[0] = '\0';
        memset(answers.files, 0, sizeof answers.files);
        answers.is_base_topic_in_doubt = status == EXIT_USAGE && *answers.base_topic;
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

/* A main file that a person wrote stays as it is, so the options can only agree with it. */
static enum exit_status keep_broker(struct setup *setup)
{
    const char *url = setup_option(setup, "broker");
    const char *base = setup_option(setup, "base-topic");
    struct broker_visit visit;
    bool has_login = *setup_option(setup, "username") || *setup_option(setup, "password-file");
    struct error error;

    setup->config = config_option_load(setup->arguments);
    if (!setup->config)
        return EXIT_USAGE;
    if (*url && !is_same_broker(url, &setup->config->broker))
        return usage_mistake(setup->arguments->usage,
                             "%s names the broker %s; edit it there, or leave out --broker",
                             setup->path, setup->config->broker.url);
    if (*base && !text_equal(base, setup->config->broker.base_topic))
        return usage_mistake(setup->arguments->usage,
                             "%s has the base topic %s; edit it there, or leave out --base-topic",
                             setup->path, setup->config->broker.base_topic);
    for (size_t i = 0; i < TLS_FILE_COUNT; i++)
        has_login |= *setup_option(setup, tls_options[i]) != '\0';
    if (has_login)
        log_warning("The login in %s stays as it is; to change it, edit that file.", setup->path);
    if (!broker_visit(setup->config, &visit, &error))
        log_warning("%s. The broker's login is in %s.", error.text, setup->path);
    else if (visit.is_gateway_online && visit.gateway.display_count &&
             !visit.gateway.has_own_display)
        log_warning("A gateway is online under the base topic \"%s\" with %s, which this "
                    "configuration lacks. If it is another gateway, set mqtt.base_topic in %s.",
                    setup->config->broker.base_topic, visit.gateway.displays, setup->path);
    return EXIT_DONE;
}

enum exit_status setup_broker(struct setup *setup)
{
    return store_may_write_main(setup->path) ? choose_broker(setup) : keep_broker(setup);
}

bool setup_broker_adopt_file(struct setup *setup, struct error *error)
{
    struct config *written = store_load(setup->path, &(struct config_draft){0}, error);
    const struct broker_config *own = &setup->config->broker;

    if (!written)
        return false;

    const struct broker_config *theirs = &written->broker;
    bool is_adopted =
        is_same_broker(own->url, theirs) && text_equal(own->base_topic, theirs->base_topic);

    log_warning("%s was written in the meantime, and stays as it is, with its own login. It names "
                "the broker %s and the base topic %s.",
                setup->path, theirs->url, theirs->base_topic);
    if (!is_adopted && setup->may_ask)
        is_adopted = question_confirm("Add the display to that configuration?", true);
    config_free(written);
    if (!is_adopted)
        return error_set(error,
                         "The display was not saved, since it was meant for the broker %s "
                         "and the base topic %s.",
                         own->url, own->base_topic);
    free(setup->main_text);
    setup->main_text = NULL;
    return true;
}
