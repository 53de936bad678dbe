#include "gateway/config/config_option.h"

#include "base/advice.h"

struct config *config_option_load(const struct arguments *arguments)
{
    const char *path = arguments_option(arguments, "config");
    struct problems problems = {0};

    if (arguments_option(arguments, "managed"))
        advice_write_for_page();
    if (path && !*path) {
        usage_mistake(arguments->usage, "--config needs the name of a file");
        return NULL;
    }

    struct config *config = config_load(path ? path : CONFIG_DEFAULT_PATH, &problems);

    problems_log(&problems);
    problems_clear(&problems);
    if (config)
        problems_log_as_warnings(&config->warnings);
    return config;
}
