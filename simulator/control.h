/* The control channel: commands on standard input, one to a line. Each is answered on standard
 * output, and the answer's last line starts with "ok" or "error". */
#pragma once

#include "simulator/simulation.h"

/* Start with the simulation. */
struct control {
    struct simulation *simulation;
    struct watch *input; /* NULL once it has ended, which does not end the simulator */
    char line[512];
    size_t length;
    bool is_overlong;
};

/* The command "quit" stops the simulation's loop. */
void control_start(struct control *control);
void control_finish(struct control *control);

/* Each fault's name and effect. */
void control_print_faults(void);
