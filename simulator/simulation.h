/* Everything that is being played: the lines, and the Wake-on-LAN port that they share. */
#pragma once

#include "codecs/catalog.h"
#include "simulator/line.h"
#include "simulator/watch.h"

/* Start with the loop and the options. */
struct simulation {
    uv_loop_t *loop;
    struct line_options options;
    struct line **lines;
    size_t line_count;
    struct watch *wake; /* or NULL */
    unsigned wake_port;
};

/* `description` is as in description.h. */
bool simulation_add_line(struct simulation *simulation, const struct catalog *catalog,
                         const char *description, struct error *error);

/* Gives the displays their ids, and opens the lines. */
bool simulation_start(struct simulation *simulation, struct error *error);

/* On loopback. Port 0 picks a free one. */
bool simulation_listen_for_wake(struct simulation *simulation, unsigned port, struct error *error);

/* Closes and frees all, which runs the loop once more. */
void simulation_finish(struct simulation *simulation);

/* The `displays` section of a configuration for the gateway. */
void simulation_print_configuration(const struct simulation *simulation);
