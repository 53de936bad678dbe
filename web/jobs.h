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

/* How a subcommand ended. The texts are valid during the callback. */
struct job_outcome {
    int status;
    const char *output;
    const char *log;
};

typedef void job_answerer(struct http_request *request, const struct job_outcome *outcome);

/* As jobs_run, but `answer` makes the answer once the subcommand has ended. */
void jobs_run_with(struct jobs *jobs, struct http_request *request, const char *const *words,
                   job_answerer *answer);

/* As jobs_run_with, for the short last step of a request whose work is done. It is never refused as
 * one too many, and `answer` also hears of a failure to start. */
void jobs_finish_with(struct jobs *jobs, struct http_request *request, const char *const *words,
                      job_answerer *answer);

/* Ends those that still run. Call it before the HTTP server closes. */
void jobs_stop(struct jobs *jobs);
