/* The --config option that most subcommands take. */
#pragma once

#include "base/usage.h"
#include "gateway/config/config.h"

#define CONFIG_OPTION {"config", 'c', "FILE", "the configuration (default " CONFIG_DEFAULT_PATH ")"}

#define MANAGED_OPTION                                                                             \
    {"managed", 0, NULL, "in messages, point to the web page instead of commands"}

/* Loads the file that the option names, or logs its problems and returns NULL. MANAGED_OPTION takes
 * effect here, so that it holds for those problems too. */
struct config *config_option_load(const struct arguments *arguments);
