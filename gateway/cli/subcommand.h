/* The subcommands of display2mqtt, each in a file of its own. */
#pragma once

#include "base/usage.h"

struct subcommand {
    const char *name;
    const char *summary; /* a few words for the list in --help */
    struct usage usage;
    enum exit_status (*run)(const struct arguments *arguments);
};

extern const struct subcommand subcommand_address;
extern const struct subcommand subcommand_backup;
extern const struct subcommand subcommand_check;
extern const struct subcommand subcommand_get;
extern const struct subcommand subcommand_homeassistant;
extern const struct subcommand subcommand_profiles;
extern const struct subcommand subcommand_reload;
extern const struct subcommand subcommand_report;
extern const struct subcommand subcommand_restore;
extern const struct subcommand subcommand_run;
extern const struct subcommand subcommand_scan;
extern const struct subcommand subcommand_set;
extern const struct subcommand subcommand_setup;
extern const struct subcommand subcommand_status;
