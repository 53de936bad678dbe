/* display2mqtt-web: its options, and its life as a process. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/advice.h"
#include "base/endpoint.h"
#include "base/file.h"
#include "base/memory.h"
#include "base/notify.h"
#include "base/text.h"
#include "gateway/config/broker_options.h"
#include "gateway/config/config_option.h"
#include "web/routes.h"

#define DEFAULT_LISTEN "127.0.0.1:8099"
#define SECRET_FILE_MAX ((size_t)256 * 1024)
#define HEARTBEAT_MILLISECONDS 1000

static const int stop_signals[] = {SIGTERM, SIGINT};

struct program {
    struct endpoint listen;
    char *password;
    char *certificate;
    char *key;
    const char **base_topics; /* of the gateways to show */
    size_t base_topic_count;
    struct access access;
    struct http_options http;

    uv_loop_t loop;
    uv_signal_t signals[ARRAY_LENGTH(stop_signals)];
    uv_timer_t heartbeat;
    struct http_server *server;
    struct web web;
};

static const struct usage usage = {
    .command = "display2mqtt-web",
    .description = "Serves a web page for the displays of a running gateway, which it reaches\n"
                   "through the broker. To listen beyond loopback it needs --password-file or\n"
                   "--trust.\n",
    .examples = "  display2mqtt-web\n"
                "  display2mqtt-web --listen 0.0.0.0:8099 --password-file web-password\n"
                "  display2mqtt-web --base-topic campus/east --base-topic campus/west\n",
    .options =
        (const struct usage_option[]){
            CONFIG_OPTION,
            {"base-topic", 0, "TOPIC", "show this gateway; repeat it to show several"},
            {"listen", 0, "ADDRESS:PORT", "where to listen (default " DEFAULT_LISTEN ")"},
            {"password-file", 0, "FILE", "ask for the password in this file, with any user name"},
            {"trust", 0, "ADDRESS", "admit only the proxy at this address"},
            {"cert-file", 0, "FILE", "serve TLS with this certificate"},
            {"key-file", 0, "FILE", "the certificate's key"},
            {"manage", 0, NULL, "let the page add, edit and remove displays"},
            {"gateway-pid", 0, "NUMBER", "the process to reload after such a change"},
            {"version", 0, NULL, "show the version"},
            {0},
        },
};

/* Leaves `*content` NULL if the option was not given. */
static bool read_option_file(const struct arguments *arguments, const char *name, char **content,
                             struct error *error)
{
    const char *path = arguments_option(arguments, name);
    struct error cause;
    size_t length;

    return !path || (*content = file_read(path, SECRET_FILE_MAX, &length, &cause)) ||
           error_set(error, "--%s %s: %s", name, path, cause.text);
}

static bool read_access(struct program *program, const struct arguments *arguments,
                        struct error *error)
{
    struct access *access = &program->access;
    const char *proxy = arguments_option(arguments, "trust");

    access->has_proxy = proxy != NULL;
    if (proxy && !address_parse(proxy, &access->proxy))
        return error_set(error, "--trust takes one IP address, such as 192.168.1.2");
    if (!read_option_file(arguments, "password-file", &program->password, error))
        return false;
    if (!program->password)
        return true;
    access->password = text_trim(program->password);
    return (*access->password && !strpbrk(access->password, "\r\n")) ||
           error_set(error, "--password-file must name a file of one line, which is the password");
}

static bool read_listen(struct program *program, const char *text, struct error *error)
{
    struct endpoint *listen = &program->listen;
    struct sockaddr_storage *address = &program->http.address;

    if (!endpoint_parse(text, strlen(text), listen, error) || !listen->port)
        return error_set(error, "--listen takes an address and a port, such as " DEFAULT_LISTEN);

    const char *host = strcmp(listen->host, "localhost") == 0 ? "127.0.0.1" : listen->host;

    if (uv_ip4_addr(host, (int)listen->port, (struct sockaddr_in *)address) != 0 &&
        uv_ip6_addr(host, (int)listen->port, (struct sockaddr_in6 *)address) != 0)
        return error_set(error, "--listen takes an IP address, not a name");

    struct in6_addr own = address_of((const struct sockaddr *)address);

    return address_is_loopback(&own) || program->access.password || program->access.has_proxy ||
           error_set(error,
                     "anyone who reaches %s could control the displays; add --password-file FILE, "
                     "or --trust ADDRESS for a proxy that checks who comes",
                     text);
}

static bool read_manage(struct web *web, const struct arguments *arguments, struct error *error)
{
    const char *text = arguments_option(arguments, "gateway-pid");
    int64_t pid = 0;

    if (text && !text_parse_integer(text, 1, INT32_MAX, &pid))
        return error_set(error, "--gateway-pid takes the process id of \"display2mqtt run\"");
    web->is_managing = arguments_option(arguments, "manage") != NULL;
    web->manage.gateway_pid = (pid_t)pid;
    if (web->is_managing)
        advice_write_for_page();
    return true;
}

static bool read_base_topics(struct program *program, const struct arguments *arguments,
                             struct error *error)
{
    const char **topics = (const char **)memory_allocate((size_t)arguments->argc, sizeof *topics);

    program->base_topics = topics;
    program->base_topic_count = arguments_repeated(arguments, "base-topic", topics);
    if (program->base_topic_count > GATEWAYS_MAX)
        return error_set(error, "one page shows at most %d gateways", GATEWAYS_MAX);
    for (size_t i = 0; i < program->base_topic_count; i++) {
        if (!config_check_base_topic("--base-topic", topics[i], error))
            return false;
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (text_equal(topics[earlier], topics[i]))
                return error_set(error, "--base-topic %s is given twice; remove one", topics[i]);
        }
    }
    return true;
}

static bool read_options(struct program *program, const struct arguments *arguments,
                         struct error *error)
{
    const char *listen = arguments_option(arguments, "listen");

    return read_access(program, arguments, error) && read_manage(&program->web, arguments, error) &&
           read_base_topics(program, arguments, error) &&
           read_listen(program, listen ? listen : DEFAULT_LISTEN, error) &&
           read_option_file(arguments, "cert-file", &program->certificate, error) &&
           read_option_file(arguments, "key-file", &program->key, error) &&
           (!program->certificate == !program->key ||
            error_set(error, "TLS needs both --cert-file and --key-file"));
}

static void on_signal(uv_signal_t *handle, __attribute__((unused)) int number)
{
    uv_stop(handle->loop);
}

/* The watchdog is fed from the event loop, so systemd notices if the loop hangs. */
static void on_heartbeat(__attribute__((unused)) uv_timer_t *timer)
{
    notify_manager("WATCHDOG=1");
}

static void watch_gateways(struct program *program)
{
    struct web *web = &program->web;

    if (!program->base_topic_count)
        program->base_topics[program->base_topic_count++] = web->config->broker.base_topic;
    web->watch_count = program->base_topic_count;
    web->watches = memory_allocate(web->watch_count, sizeof *web->watches);
    for (size_t i = 0; i < web->watch_count; i++) {
        watch_open(&web->watches[i], web->client, program->base_topics[i], web->streams);
        streams_add_journal(web->streams, web->watches[i].journal);
    }
}

static void run_until_stopped(struct program *program, const char *url)
{
    struct web *web = &program->web;
    const struct mqtt_options broker = broker_operator_options(&web->config->broker);
    sigset_t blocked;

    for (size_t i = 0; i < ARRAY_LENGTH(stop_signals); i++) {
        uv_signal_init(&program->loop, &program->signals[i]);
        uv_signal_start(&program->signals[i], on_signal, stop_signals[i]);
    }
    web->jobs.loop = &program->loop;
    web->manage.jobs = &web->jobs;
    web->manage.loop = &program->loop;
    web->manage.config_path = web->config->path;
    web->streams = streams_new(&program->loop);
    web->client = client_open(&program->loop, &broker, "display2mqttweb");
    watch_gateways(program);
    uv_timer_init(&program->loop, &program->heartbeat);
    if (notify_has_watchdog())
        uv_timer_start(&program->heartbeat, on_heartbeat, 0, HEARTBEAT_MILLISECONDS);
    log_info("the page is at %s/", url);
    notify_manager("READY=1");
    uv_run(&program->loop, UV_RUN_DEFAULT);

    /* Closing a signal's handle restores its default action. Block it first, or a second signal
     * would kill the program while it shuts down. */
    sigemptyset(&blocked);
    for (size_t i = 0; i < ARRAY_LENGTH(stop_signals); i++) {
        sigaddset(&blocked, stop_signals[i]);
        pthread_sigmask(SIG_BLOCK, &blocked, NULL);
        uv_close((uv_handle_t *)&program->signals[i], NULL);
    }
    uv_close((uv_handle_t *)&program->heartbeat, NULL);
    manage_stop(&web->manage);
    jobs_stop(&web->jobs);
    http_close(program->server);
    for (size_t i = 0; i < web->watch_count; i++)
        watch_close(&web->watches[i]);
    free(web->watches);
    client_close(web->client);
    streams_free(web->streams);
    uv_run(&program->loop, UV_RUN_DEFAULT);
}

static enum exit_status serve(struct program *program)
{
    struct error error;
    char url[LOCATION_SIZE + 32];
    int failure = uv_loop_init(&program->loop);

    if (failure) {
        log_error("the event loop cannot start: %s", uv_strerror(failure));
        return EXIT_FAILED;
    }
    endpoint_format(&program->listen, program->certificate ? "https" : "http", url, sizeof url);
    program->http.certificate = program->certificate;
    program->http.key = program->key;
    program->http.access = &program->access;
    program->http.handler = routes_handle;
    program->http.context = &program->web;
    program->server = http_open(&program->loop, &program->http, &error);
    if (program->server)
        run_until_stopped(program, url);
    else
        log_error("cannot serve %s: %s", url, error.text);
    uv_loop_close(&program->loop);
    return program->server ? EXIT_DONE : EXIT_FAILED;
}

int main(int argc, char **argv)
{
    struct program program = {0};
    struct config *config = NULL;
    struct arguments arguments;
    enum exit_status status = EXIT_USAGE;
    struct error error;

    (void)signal(SIGPIPE, SIG_IGN);
    if (!usage_parse(&usage, argc, argv, &arguments, &status))
        return (int)status;
    if (arguments_option(&arguments, "version")) {
        status = puts("display2mqtt-web " VERSION) < 0 ? EXIT_FAILED : EXIT_DONE;
    } else if (!read_options(&program, &arguments, &error)) {
        status = usage_mistake(&usage, "%s", error.text);
    } else if (!(config = config_option_load(&arguments))) {
        status = EXIT_USAGE;
    } else {
        log_use_timestamps();
        log_set_level(config->log_level);
        program.web.config = config;
        status = serve(&program);
        config_free(config);
    }
    free((void *)program.base_topics);
    free(program.password);
    free(program.certificate);
    free(program.key);
    return (int)status;
}
