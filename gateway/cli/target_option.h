/* How get, set, backup and restore name their display: by its id, or with --port and --model. */
#pragma once

#include "gateway/config/config_option.h"
#include "gateway/oneshot/target.h"

/* clang-format off */
#define PORT_OPTIONS                                                                               \
    {"port", 0, "PORT", "a serial device, or tcp://HOST[:PORT]"},                                  \
    {"model", 0, "MODEL", "a profile's id, or the name on the label"},                             \
    {"baud", 0, "RATE", "the baud rate (default: the profile's)"},                                 \
    {"timeout", 0, "TIME", "how long to wait for a reply"},                                        \
    {"login", 0, "NAME", "none, or the maker's login on another TCP port than its own"},           \
    {"username", 0, "NAME", "for a display whose login asks for one"},                             \
    {"password-file", 0, "FILE", "holds the display's password"},                                  \
    {"profile-dir", 0, "DIR", "your own profiles (default " CONFIG_DEFAULT_PROFILE_DIR ")"},       \
    {"trace", 0, NULL, "show each frame on the port with its meaning and timing"}

#define TARGET_OPTIONS                                                                             \
    CONFIG_OPTION,                                                                                 \
    PORT_OPTIONS,                                                                                  \
    {"address", 0, "NUMBER", "the display's address on the port (default: the family's)"}
/* clang-format on */

#define TARGET_HELP                                                                                \
    "With an ID it goes through the broker to the running gateway. With --port and\n"              \
    "--model in place of the ID it talks to the display directly.\n"

/* The one display that the port options describe; or NULL, having printed the mistake. */
struct config *port_options_load(const struct arguments *arguments);

/* What a command does with its target. */
struct target_task {
    size_t minimum_operands;
    size_t maximum_operands;
    bool takes_groups;
    enum exit_status (*run)(struct target *target, const struct arguments *arguments);
};

/* Finds the target, runs the task on it with the id taken off the operands, and cleans up. */
enum exit_status target_option_run(const struct arguments *arguments,
                                   const struct target_task *task);
