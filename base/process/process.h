/* Starts other programs. A list of words ends with NULL. */
#pragma once

#include <stdbool.h>
#include <uv.h>

/* The descriptors that a child gets as its standard streams. The caller still closes its own. */
struct process_streams {
    int input; /* -1 for no input */
    int output;
    int log;
};

/* Starts the display2mqtt that lies beside this program, with `words` after its name. Returns 0 or
 * a libuv error. In both cases the caller must close `process`, as any libuv handle. */
int process_start_subcommand(uv_loop_t *loop, uv_process_t *process, const char *const *words,
                             struct process_streams streams, uv_exit_cb on_exit);

/* Runs the program `words[0]` from the PATH with this program's own streams, and waits for its end.
 * Returns whether it succeeded. */
bool process_run(const char *const *words);
