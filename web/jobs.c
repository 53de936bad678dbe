#include "web/jobs.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/process/process.h"
#include "base/text.h"

#define JOBS_MAX 4
#define OUTPUT_MAX ((size_t)1024 * 1024)
#define STREAM_COUNT 3

struct job {
    LIST_ENTRY(job) link;
    uv_process_t process;
    struct http_request *request; /* NULL once the job is stopped */
    job_answerer *answer;
    int files[STREAM_COUNT]; /* the standard streams: files in memory, which never block */
};

static void free_job(struct job *job)
{
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        if (job->files[i] >= 0)
            close(job->files[i]);
    }
    free(job);
}

static void on_closed(uv_handle_t *process)
{
    free_job(process->data);
}

/* The caller frees it. */
static char *read_file(int file)
{
    char *text = memory_allocate(OUTPUT_MAX + 1, 1);

    if (pread(file, text, OUTPUT_MAX, 0) < 0)
        text_copy(text, OUTPUT_MAX, strerror(errno));
    return text;
}

static void on_ended(uv_process_t *process, int64_t status, int signal_number)
{
    struct job *job = process->data;

    if (job->request) {
        char *output = read_file(job->files[STDOUT_FILENO]);
        char *log = read_file(job->files[STDERR_FILENO]);

        job->answer(job->request,
                    &(struct job_outcome){.status = signal_number ? EXIT_FAILED : (int)status,
                                          .output = output,
                                          .log = log});
        free(output);
        free(log);
    }
    LIST_REMOVE(job, link);
    uv_close((uv_handle_t *)process, on_closed);
}

static bool open_files(struct job *job, struct bytes input)
{
    bool are_open = true;

    for (size_t i = 0; i < STREAM_COUNT; i++) {
        job->files[i] = memfd_create("job", MFD_CLOEXEC);
        are_open &= job->files[i] >= 0;
    }
    return are_open &&
           pwrite(job->files[STDIN_FILENO], input.data, input.length, 0) == (ssize_t)input.length;
}

static void answer_with_outcome(struct http_request *request, const struct job_outcome *outcome)
{
    cJSON *answer = cJSON_CreateObject();

    cJSON_AddNumberToObject(answer, "status", outcome->status);
    json_add_text(answer, "output", outcome->output);
    json_add_text(answer, "log", outcome->log);
    http_respond_json(request, answer);
}

void jobs_run(struct jobs *jobs, struct http_request *request, const char *const *words)
{
    jobs_run_with(jobs, request, words, answer_with_outcome);
}

static bool start_job(struct jobs *jobs, struct http_request *request, const char *const *words,
                      job_answerer *answer, struct error *error)
{
    struct job *job = memory_allocate(1, sizeof *job);

    if (!open_files(job, http_body(request))) {
        error_set(error, "display2mqtt cannot be run: %s.", strerror(errno));
        free_job(job);
        return false;
    }

    const struct process_streams streams = {.input = job->files[STDIN_FILENO],
                                            .output = job->files[STDOUT_FILENO],
                                            .log = job->files[STDERR_FILENO]};
    const int failure =
        process_start_subcommand(jobs->loop, &job->process, words, streams, on_ended);

    job->process.data = job;
    if (failure) {
        uv_close((uv_handle_t *)&job->process, on_closed);
        return error_set(error,
                         "display2mqtt cannot be run: %s. Install it beside display2mqtt-web.",
                         uv_strerror(failure));
    }
    job->request = request;
    job->answer = answer;
    LIST_INSERT_HEAD(&jobs->running, job, link);
    http_pause(request);
    return true;
}

void jobs_run_with(struct jobs *jobs, struct http_request *request, const char *const *words,
                   job_answerer *answer)
{
    const struct job *job;
    size_t count = 0;
    struct error error;

    LIST_FOREACH(job, &jobs->running, link)
        count++;
    if (count >= JOBS_MAX)
        http_respond_text(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                          "Too much is running at once. Try again in a moment.");
    else if (!start_job(jobs, request, words, answer, &error))
        http_respond_text(request, MHD_HTTP_INTERNAL_SERVER_ERROR, "%s", error.text);
}

void jobs_finish_with(struct jobs *jobs, struct http_request *request, const char *const *words,
                      job_answerer *answer)
{
    struct error error;

    if (!start_job(jobs, request, words, answer, &error))
        answer(request,
               &(struct job_outcome){.status = EXIT_FAILED, .output = "", .log = error.text});
}

void jobs_stop(struct jobs *jobs)
{
    struct job *job;

    LIST_FOREACH(job, &jobs->running, link) {
        job->request = NULL;
        uv_process_kill(&job->process, SIGKILL);
    }
}
