/* display2mqtt homeassistant: prints the YAML for what discovery cannot create. */
#include <stdio.h>
#include <stdlib.h>

#include "base/log.h"
#include "discovery/snippets.h"
#include "gateway/bridge/devices.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"

static void print_players(const struct device *displays, size_t count)
{
    char *players = snippets_players(displays, count);

    printf("# Media players: add these to configuration.yaml, and restart Home Assistant.\n%s",
           players);
    free(players);
}

static void print_card(const struct device *display, bool is_first)
{
    char *card = snippets_card(display);

    printf(
        "%s# The card for %s: in a dashboard, choose Edit, Add card, Manual, and paste this.\n%s",
        is_first ? "" : "\n---\n", display->id, card);
    free(card);
}

static void print_snippets(const struct config *config, const struct arguments *arguments)
{
    struct device *devices = devices_from_config(config);
    bool wants_players = arguments_option(arguments, "players");
    bool wants_cards = arguments_option(arguments, "cards");

    if (!wants_players && !wants_cards)
        wants_players = wants_cards = true;
    if (wants_players)
        print_players(devices, config->display_count);
    for (size_t i = 0; wants_cards && i < config->display_count; i++)
        print_card(&devices[i], i == 0 && !wants_players);
    free(devices);
}

static enum exit_status run(const struct arguments *arguments)
{
    struct config *config = config_option_load(arguments);
    enum exit_status status = EXIT_USAGE;

    if (!config)
        return status;
    if (!config->discovery_prefix) {
        log_error("%s: homeassistant.enabled is false, so the entities that media players and "
                  "cards need do not exist; set it to true",
                  config->path);
    } else if (config->display_count == 0) {
        log_error("%s: there are no displays; add one under \"displays\"", config->path);
    } else {
        print_snippets(config, arguments);
        status = EXIT_DONE;
    }
    config_free(config);
    return status;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    {.name = "players", .help = "print only the media players"},
    {.name = "cards", .help = "print only the dashboard cards"},
    {.name = NULL},
};

const struct subcommand subcommand_homeassistant = {
    .name = "homeassistant",
    .summary = "print YAML for Home Assistant's media players and cards",
    .usage =
        {
            .command = "display2mqtt homeassistant",
            .description =
                "Prints YAML to paste into Home Assistant: a media player for each display, then\n"
                "a dashboard card for each, with a remote pad where the model has keys. The\n"
                "displays' devices and entities appear by themselves, and need none of this.\n",
            .examples = "  display2mqtt homeassistant\n"
                        "  display2mqtt homeassistant --players > display2mqtt.yaml\n",
            .options = options,
        },
    .run = run,
};
