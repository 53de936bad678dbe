/* display2mqtt: picks the subcommand and runs it. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "gateway/cli/subcommand.h"

static const struct subcommand *const subcommands[] = {
    &subcommand_setup,    &subcommand_run,           &subcommand_check,  &subcommand_reload,
    &subcommand_scan,     &subcommand_status,        &subcommand_get,    &subcommand_set,
    &subcommand_backup,   &subcommand_restore,       &subcommand_report, &subcommand_address,
    &subcommand_profiles, &subcommand_homeassistant,
};

static void print_help(FILE *stream)
{
    (void)fputs("Usage: display2mqtt COMMAND [OPTION...]\n\n"
                "Connects commercial displays on RS-232 or LAN to MQTT.\n\nCommands:\n",
                stream);
    for (size_t i = 0; i < ARRAY_LENGTH(subcommands); i++)
        (void)fprintf(stream, "  %-15s %s\n", subcommands[i]->name, subcommands[i]->summary);
    (void)fputs("\nOptions:\n"
                "  -h, --help      show this help; after a command, that command's\n"
                "      --version   show the version\n\n"
                "Example:\n  display2mqtt run -c config.yaml\n",
                stream);
}

static enum exit_status run_subcommand(int argc, char **argv)
{
    static const struct usage program = {.command = "display2mqtt"};
    struct nearest nearest = {.word = argv[0]};

    for (size_t i = 0; i < ARRAY_LENGTH(subcommands); i++) {
        const struct subcommand *subcommand = subcommands[i];
        struct arguments arguments;
        enum exit_status status;

        if (strcmp(argv[0], subcommand->name) != 0) {
            nearest_consider(&nearest, subcommand->name);
            continue;
        }
        if (!usage_parse(&subcommand->usage, argc, argv, &arguments, &status))
            return status;
        return subcommand->run(&arguments);
    }
    if (argv[0][0] == '-')
        return usage_mistake(&program, "a command must come before \"%s\"", argv[0]);
    return usage_mistake(&program, "unknown command \"%s\"%s", argv[0], nearest_hint(&nearest));
}

static bool is_pipe(FILE *stream)
{
    struct stat status;

    return fstat(fileno(stream), &status) == 0 && S_ISFIFO(status.st_mode);
}

int main(int argc, char **argv)
{
    enum exit_status status = EXIT_DONE;

    /* A peer that hangs up is an error to handle, not a reason to die. */
    (void)signal(SIGPIPE, SIG_IGN);

    if (argc < 2) {
        print_help(stderr);
        status = EXIT_USAGE;
    } else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_help(stdout);
    } else if (strcmp(argv[1], "--version") == 0) {
        puts("display2mqtt " VERSION);
    } else {
        status = run_subcommand(argc - 1, argv + 1);
    }
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_DONE) {
        /* A reader that has seen enough, as in "| head", needs no message. */
        if (!is_pipe(stdout))
            log_error("display2mqtt: the output could not be written");
        status = EXIT_FAILED;
    }
    return (int)status;
}
