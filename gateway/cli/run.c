/* display2mqtt run: the gateway as a process, with its signals and its notifications to systemd. */
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

#include "base/advice.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/notify.h"
#include "base/reload.h"
#include "base/text.h"
#include "gateway/bridge/bridge.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"
#include "gateway/config/cut_off.h"

#define HEARTBEAT_MILLISECONDS 1000

static const int handled_signals[] = {SIGTERM, SIGINT, SIGHUP};

struct service {
    const struct arguments *arguments;
    struct config *config;
    struct bridge *bridge; /* NULL once it is stopping */
    uv_loop_t loop;
    uv_signal_t signals[ARRAY_LENGTH(handled_signals)];
    uv_timer_t heartbeat;
    bool has_watchdog;
    bool was_connected; /* to the broker, at the last heartbeat */
    char status[512];
};

static void describe_status(const struct service *service, char *status, size_t size)
{
    const struct config *config = service->config;

    if (config->display_count)
        text_format(status, size, "%zu of %zu displays online",
                    bridge_count_online(service->bridge), config->display_count);
    else if (advice_is_for_page())
        text_copy(status, size,
                  "No display is configured: open the web page, and choose \"Add a display\"");
    else
        text_format(status, size,
                    "No display is configured: run \"display2mqtt setup\", or add one to "
                    "%s and reload",
                    config->path);
}

/* The watchdog is fed from the event loop, so systemd notices if the loop hangs. */
static void on_heartbeat(uv_timer_t *timer)
{
    struct service *service = timer->data;
    char status[sizeof service->status];

    if (service->has_watchdog)
        notify_manager("WATCHDOG=1");

    /* The app's start script looks for a new login while this is 0. */
    if (service->was_connected != bridge_is_connected(service->bridge)) {
        service->was_connected = !service->was_connected;
        notify_manager("X_BROKER_CONNECTED=%d", service->was_connected);
    }
    describe_status(service, status, sizeof status);
    if (strcmp(status, service->status) == 0)
        return;
    text_copy(service->status, sizeof service->status, status);
    notify_manager("STATUS=%s", status);
    if (!service->config->display_count)
        log_warning("%s", status);
}

static void use_config(struct service *service, struct config *config)
{
    bool is_tracing = arguments_option(service->arguments, "trace");

    log_set_level(is_tracing && config->log_level < LOG_LEVEL_INFO ? LOG_LEVEL_INFO
                                                                   : config->log_level);
    log_info("display2mqtt " VERSION " %s %s; displays: %zu, lines: %zu, groups: %zu",
             service->bridge ? "reloaded" : "started with", config->path, config->display_count,
             config->line_count, config->group_count);
    if (service->bridge) {
        bridge_reload(service->bridge, config);
        config_free(service->config);
    } else {
        service->bridge = bridge_open(&service->loop, config, is_tracing);
    }
    service->config = config;
    on_heartbeat(&service->heartbeat);
}

static void reload(struct service *service)
{
    notify_manager("RELOADING=1\nMONOTONIC_USEC=%" PRIu64, uv_hrtime() / 1000);

    struct config *config = config_option_load(service->arguments);
    struct error error = {"a file has a mistake, which its log names"};

    if (config && !cut_off_check(service->config, config, &error)) {
        log_error("%s", error.text);
        config_free(config);
        config = NULL;
    }
    if (config)
        use_config(service, config);
    else
        log_error("the configuration was not reloaded, and the old one keeps running");
    notify_manager("READY=1");
    reload_answer(config ? NULL : error.text);
}

static void stop(struct service *service)
{
    notify_manager("STOPPING=1");
    log_info("stopping");
    bridge_close(service->bridge);
    service->bridge = NULL;
    uv_close((uv_handle_t *)&service->heartbeat, NULL);
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct service *service = handle->data;

    if (!service->bridge)
        return;
    if (number == SIGHUP)
        reload(service);
    else
        stop(service);
}

/* Every display on the LAN takes a descriptor, and the usual soft limit is 1,024. */
static void allow_many_ports(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static void serve(struct service *service, struct config *config)
{
    sigset_t blocked;

    for (size_t i = 0; i < ARRAY_LENGTH(handled_signals); i++) {
        uv_signal_init(&service->loop, &service->signals[i]);
        service->signals[i].data = service;
        uv_signal_start(&service->signals[i], on_signal, handled_signals[i]);
        uv_unref((uv_handle_t *)&service->signals[i]);
    }
    uv_timer_init(&service->loop, &service->heartbeat);
    service->heartbeat.data = service;
    uv_timer_start(&service->heartbeat, on_heartbeat, HEARTBEAT_MILLISECONDS,
                   HEARTBEAT_MILLISECONDS);
    use_config(service, config);
    notify_manager("READY=1");
    uv_run(&service->loop, UV_RUN_DEFAULT);

    /* Closing a signal's handle restores its default action. Block it first, or a second signal
     * would kill the program while it shuts down. */
    sigfillset(&blocked);
    pthread_sigmask(SIG_BLOCK, &blocked, NULL);
    for (size_t i = 0; i < ARRAY_LENGTH(handled_signals); i++)
        uv_close((uv_handle_t *)&service->signals[i], NULL);
    uv_run(&service->loop, UV_RUN_DEFAULT);
}

static enum exit_status run(const struct arguments *arguments)
{
    struct service service = {.arguments = arguments, .has_watchdog = notify_has_watchdog()};
    struct config *config = config_option_load(arguments);

    if (!config)
        return EXIT_USAGE;
    log_use_timestamps();
    allow_many_ports();

    int error = uv_loop_init(&service.loop);

    if (error) {
        log_error("the event loop cannot start: %s", uv_strerror(error));
        config_free(config);
        return EXIT_FAILED;
    }
    serve(&service, config);
    uv_loop_close(&service.loop);
    config_free(service.config);
    return EXIT_DONE;
}

const struct subcommand subcommand_run = {
    .name = "run",
    .summary = "run the gateway",
    .usage =
        {
            .command = "display2mqtt run",
            .description = "Bridges the configured displays to the broker until it is stopped.\n"
                           "SIGHUP reloads the configuration.\n",
            .examples = "  display2mqtt run -c config.yaml --trace\n",
            .options =
                (const struct usage_option[]){
                    CONFIG_OPTION,
                    {"trace", 0, NULL, "log each frame with its meaning"},
                    MANAGED_OPTION,
                    {0},
                },
        },
    .run = run,
};
