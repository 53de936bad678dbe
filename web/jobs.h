/* Answers a request by running a subcommand of the display2mqtt that lies beside this program. A
 * backup from the page is thus the same as one from the terminal, and cannot hold up the loop. */
#pragma once

#include <sys/queue.h>

#include "web/http.h"

#define JOB_WORDS_MAX 16

/* Start with a zeroed struct, and set the loop. */
struct jobs {
    uv_loop_t *loop;
    LIST_HEAD(, job) running;
};

/* `words` follow the program's name, and end with NULL. The request's body is the standard input.
 * The answer is {"status": EXIT STATUS, "output": "...", "log": "..."}. */
void jobs_run(struct jobs *jobs, struct http_request *request, const char *const *words);

/* Ends those that still run. Call it before the HTTP server closes. */
void jobs_stop(struct jobs *jobs);
