/* display2mqtt reload: what "systemctl reload" runs, so that it fails if the gateway refuses. */
#include "base/reload.h"

#include "base/log.h"
#include "base/text.h"
#include "gateway/cli/subcommand.h"

static enum exit_status run(const struct arguments *arguments)
{
    struct error error;
    int64_t gateway;

    if (!text_parse_integer(arguments->operands[0], 1, INT32_MAX, &gateway))
        return usage_mistake(arguments->usage,
                             "\"%s\" is not a process id; for the service, run \"systemctl reload "
                             "display2mqtt\"",
                             arguments->operands[0]);
    if (reload_request((pid_t)gateway, &error))
        return EXIT_DONE;
    log_error("%s", error.text);
    return EXIT_FAILED;
}

const struct subcommand subcommand_reload = {
    .name = "reload",
    .summary = "have a running gateway read its configuration again",
    .usage =
        {
            .command = "display2mqtt reload",
            .operands = "PID",
            .description =
                "Sends SIGHUP to the gateway with that process id, and waits. Exits with 1\n"
                "if the gateway keeps its old configuration. \"systemctl reload\" runs this.\n",
            .examples = "  display2mqtt reload 1234\n",
            .options = (const struct usage_option[]){{0}},
            .minimum_operands = 1,
            .maximum_operands = 1,
        },
    .run = run,
};
