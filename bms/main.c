/* display2mqtt-bms: its options, and its life as a process. */
#include <signal.h>
#include <stdio.h>

#include "base/array.h"
#include "base/instant.h"
#include "base/notify.h"
#include "bms/point_list.h"
#include "bms/service.h"
#include "gateway/config/config_option.h"

static const int handled_signals[] = {SIGTERM, SIGINT, SIGHUP};

static const struct usage usage = {
    .command = "display2mqtt-bms",
    .description =
        "Offers the displays of a running gateway to building systems, over Sparkplug B\n"
        "and Modbus TCP. The sections \"sparkplug\" and \"modbus\" of the configuration\n"
        "switch them on. SIGHUP reloads the configuration.\n",
    .examples = "  display2mqtt-bms\n"
                "  display2mqtt-bms --points >points.csv\n",
    .options =
        (const struct usage_option[]){
            CONFIG_OPTION,
            {"points", 0, NULL, "print the site's Modbus points as CSV"},
            {"template", 0, NULL, "print the registers of any unit as CSV"},
            {"version", 0, NULL, "show the version"},
            {0},
        },
};

static void on_signal(uv_signal_t *handle, int number)
{
    if (number == SIGHUP)
        service_reload(handle->data);
    else
        uv_stop(handle->loop);
}

/* The watchdog is fed from the event loop, so systemd notices if the loop hangs. */
static void on_heartbeat(__attribute__((unused)) uv_timer_t *timer)
{
    notify_manager("WATCHDOG=1");
}

static void mask_signals(int how)
{
    sigset_t set;

    sigemptyset(&set);
    for (size_t i = 0; i < ARRAY_LENGTH(handled_signals); i++)
        sigaddset(&set, handled_signals[i]);
    pthread_sigmask(how, &set, NULL);
}

/* Signals are blocked whenever they have no handle, or they would kill the program. */
static void run_until_stopped(uv_loop_t *loop, struct service *service)
{
    uv_signal_t signals[ARRAY_LENGTH(handled_signals)];
    uv_timer_t heartbeat;

    for (size_t i = 0; i < ARRAY_LENGTH(signals); i++) {
        uv_signal_init(loop, &signals[i]);
        signals[i].data = service;
        uv_signal_start(&signals[i], on_signal, handled_signals[i]);
    }
    uv_timer_init(loop, &heartbeat);
    if (notify_has_watchdog())
        uv_timer_start(&heartbeat, on_heartbeat, 0, SECOND);
    notify_manager("READY=1");
    mask_signals(SIG_UNBLOCK);
    uv_run(loop, UV_RUN_DEFAULT);
    mask_signals(SIG_BLOCK);

    for (size_t i = 0; i < ARRAY_LENGTH(signals); i++)
        uv_close((uv_handle_t *)&signals[i], NULL);
    uv_close((uv_handle_t *)&heartbeat, NULL);
    service_close(service);
    uv_run(loop, UV_RUN_DEFAULT);
}

/* Takes over `config`. */
static enum exit_status serve(const struct arguments *arguments, struct config *config)
{
    uv_loop_t loop;
    const int failure = uv_loop_init(&loop);

    if (failure) {
        log_error("the event loop cannot start: %s", uv_strerror(failure));
        config_free(config);
        return EXIT_FAILED;
    }
    (void)signal(SIGPIPE, SIG_IGN);
    mask_signals(SIG_BLOCK);
    log_use_timestamps();
    log_set_level(config->log_level);

    struct service *service = service_open(&loop, arguments, config);
    const enum exit_status status = service ? EXIT_DONE : EXIT_FAILED;

    if (service)
        run_until_stopped(&loop, service);
    else
        uv_run(&loop, UV_RUN_DEFAULT);
    uv_loop_close(&loop);
    return status;
}

static enum exit_status finish_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return EXIT_DONE;
    log_error("the output could not be written");
    return EXIT_FAILED;
}

static enum exit_status run(const struct arguments *arguments)
{
    if (arguments_option(arguments, "version")) {
        puts("display2mqtt-bms " VERSION);
        return finish_output();
    }
    if (arguments_option(arguments, "template")) {
        point_list_print_template();
        return finish_output();
    }

    struct config *config = config_option_load(arguments);

    if (!config)
        return EXIT_USAGE;
    if (!arguments_option(arguments, "points"))
        return serve(arguments, config);
    point_list_print_site(config);
    config_free(config);
    return finish_output();
}

int main(int argc, char **argv)
{
    struct arguments arguments;
    enum exit_status status = EXIT_USAGE;

    if (usage_parse(&usage, argc, argv, &arguments, &status))
        status = run(&arguments);
    return (int)status;
}
