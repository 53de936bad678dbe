/* display2mqtt-sim: pretend displays on ptys and TCP ports. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/usage.h"
#include "simulator/control.h"
#include "simulator/selection.h"
#include "simulator/time.h"

#define NO_WAKE_PORT (-1)
#define TURNAROUND_MAX_MILLISECONDS 60000

static const struct usage_option options[] = {
    {"profile-dir", 0, "DIR", "also play the profiles in this folder"},
    {"baud", 'b', "RATE", "the speed of every line (default: the profile's)"},
    {"turnaround", 0, "TIME", "from a request's end to its reply (default 10ms)"},
    {"no-pacing", 0, NULL, "answer at once, not at the speed of the wire"},
    {"no-drift", 0, NULL, "keep the sensors still"},
    {"fault", 'f', "FAULT,...", "faults for every display, as in noise,lose=10%"},
    {"list-faults", 0, NULL, "show the faults"},
    {"seed", 0, "NUMBER", "for the chance in faults and drift (default 1)"},
    {"wake-port", 0, "PORT", "take Wake-on-LAN on this loopback UDP port"},
    {"username", 0, "TEXT", "the user name, for the logins that ask for one"},
    {"password", 0, "TEXT", "the password that displays with a login ask for"},
    {"no-login", 0, NULL, "play a serial server: no maker's login on a TCP port"},
    {"md5-only", 0, NULL, "play PJLink devices from before SHA-256"},
    {"events", 0, "FILE", "append each request and reply, with its time"},
    {"version", 0, NULL, "show the version"},
    {0},
};

static const struct usage usage = {
    .command = "display2mqtt-sim",
    .operands = "[LINE...]",
    .description =
        "Plays displays for display2mqtt to talk to, and prints their configuration.\n"
        "A LINE is MODEL[:ADDRESSES][+MODEL[:ADDRESSES]...][@PORT]. PORT is the path of a\n"
        "link to a new pty (default /tmp/display2mqtt-sim-N for line N), tcp://HOST:PORT,\n"
        "or tcp for a free port on loopback. With no LINE it plays one of each profile.\n"
        "While it runs, type \"help\" to see how to change values and switch faults.\n",
    .examples = "  display2mqtt-sim neovo-pd:1-3+neovo-qx:4 benq-rm03a@tcp\n",
    .options = options,
    .maximum_operands = 1000,
};

static enum exit_status fail(const struct error *error)
{
    log_error("%s: %s", usage.command, error->text);
    return EXIT_FAILED;
}

static bool read_options(const struct arguments *arguments, struct line_options *line_options,
                         int64_t *wake_port)
{
    int64_t baud = 0;
    int64_t turnaround = 10;
    int64_t seed = 1;

    if (!arguments_integer(arguments, "baud", 300, 4000000, &baud) ||
        !arguments_duration(arguments, "turnaround", &turnaround) ||
        !arguments_integer(arguments, "seed", 0, UINT32_MAX, &seed) ||
        !arguments_integer(arguments, "wake-port", 0, UINT16_MAX, wake_port))
        return false;
    if (turnaround > TURNAROUND_MAX_MILLISECONDS) {
        usage_mistake(&usage, "--turnaround takes at most a minute");
        return false;
    }
    *line_options = (struct line_options){
        .baud = (unsigned)baud,
        .turnaround = turnaround * MILLISECOND,
        .is_paced = !arguments_option(arguments, "no-pacing"),
        .moves_sensors = !arguments_option(arguments, "no-drift"),
        .is_serial_server = arguments_option(arguments, "no-login") != NULL,
        .username = arguments_option(arguments, "username"),
        .password = arguments_option(arguments, "password"),
        .knows_sha256 = !arguments_option(arguments, "md5-only"),
        .seed = (uint32_t)seed,
    };
    return true;
}

static bool add_lines(struct simulation *simulation, const struct catalog *catalog,
                      const struct arguments *arguments)
{
    const bool plays_all = arguments->operand_count == 0;
    const size_t count = plays_all ? catalog_count(catalog) : arguments->operand_count;
    struct error error;

    for (size_t i = 0; i < count; i++) {
        const char *line = plays_all ? catalog_profile(catalog, i)->id : arguments->operands[i];

        if (!simulation_add_line(simulation, catalog, line, &error)) {
            usage_mistake(&usage, "%s: %s", line, error.text);
            return false;
        }
    }
    return true;
}

static bool set_faults(struct simulation *simulation, const char *list)
{
    const struct selection all = {.lines = simulation->lines, .line_count = simulation->line_count};
    char *copy = memory_copy_text(list);
    struct error error;
    bool is_valid = true;

    for (char *rest = copy; rest && is_valid;)
        is_valid = selection_set_fault(&all, strsep(&rest, ","), &error);
    if (!is_valid)
        usage_mistake(&usage, "--fault: %s", error.text);
    free(copy);
    return is_valid;
}

static enum exit_status set_simulation(struct simulation *simulation, const struct catalog *catalog,
                                       const struct arguments *arguments)
{
    const char *events = arguments_option(arguments, "events");
    int64_t wake_port = NO_WAKE_PORT;
    struct error error;

    if (!read_options(arguments, &simulation->options, &wake_port) ||
        !add_lines(simulation, catalog, arguments))
        return EXIT_USAGE;
    if (events && !(simulation->options.events = fopen(events, "ae"))) {
        error_set(&error, "cannot write %s: %s", events, strerror(errno));
        return fail(&error);
    }
    if (!simulation_start(simulation, &error))
        return fail(&error);
    if (wake_port != NO_WAKE_PORT &&
        !simulation_listen_for_wake(simulation, (unsigned)wake_port, &error))
        return fail(&error);
    return set_faults(simulation, arguments_option(arguments, "fault")) ? EXIT_DONE : EXIT_USAGE;
}

static void on_signal(uv_signal_t *handle, int number)
{
    (void)number;
    uv_stop(handle->loop);
}

static void play(struct simulation *simulation)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    uv_signal_t signals[ARRAY_LENGTH(endings)];
    struct control control = {.simulation = simulation};

    for (size_t i = 0; i < ARRAY_LENGTH(endings); i++) {
        uv_signal_init(simulation->loop, &signals[i]);
        uv_signal_start(&signals[i], on_signal, endings[i]);
    }
    simulation_print_configuration(simulation);
    puts("# Ready. Paste this into the gateway's configuration. Type \"help\" for commands.");
    (void)fflush(stdout);
    control_start(&control);
    uv_run(simulation->loop, UV_RUN_DEFAULT);

    control_finish(&control);
    for (size_t i = 0; i < ARRAY_LENGTH(endings); i++)
        uv_close((uv_handle_t *)&signals[i], NULL);
    uv_run(simulation->loop, UV_RUN_NOWAIT);
}

static enum exit_status simulate(const struct catalog *catalog, const struct arguments *arguments)
{
    uv_loop_t loop;
    struct simulation simulation = {.loop = &loop};
    struct error error;
    const int loop_status = uv_loop_init(&loop);

    if (loop_status != 0) {
        error_set(&error, "cannot start the event loop: %s", uv_strerror(loop_status));
        return fail(&error);
    }

    enum exit_status status = set_simulation(&simulation, catalog, arguments);
    if (status == EXIT_DONE)
        play(&simulation);
    simulation_finish(&simulation);
    uv_loop_close(&loop);
    if (simulation.options.events &&
        (ferror(simulation.options.events) | fclose(simulation.options.events))) {
        error_set(&error, "some events could not be written");
        status = fail(&error);
    }
    return status;
}

int main(int argc, char **argv)
{
    struct arguments arguments;
    struct problems problems = {0};
    enum exit_status status = EXIT_DONE;

    if (!usage_parse(&usage, argc, argv, &arguments, &status))
        return (int)status;
    if (arguments_option(&arguments, "version")) {
        puts("display2mqtt-sim " VERSION);
        return EXIT_DONE;
    }
    if (arguments_option(&arguments, "list-faults")) {
        control_print_faults();
        return EXIT_DONE;
    }

    /* The displays play on when their output is closed, and in the background of a terminal. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGTTIN, SIG_IGN);

    struct catalog *catalog = catalog_load(arguments_option(&arguments, "profile-dir"), &problems);
    problems_log(&problems);
    status = problems.count > 0 ? EXIT_USAGE : simulate(catalog, &arguments);
    problems_clear(&problems);
    catalog_free(catalog);
    return (int)status;
}
