#include "web/jobs.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/bridge/json.h"

#define JOBS_MAX 4
#define OUTPUT_MAX ((size_t)1024 * 1024)
#define STREAM_COUNT 3

struct job {
    LIST_ENTRY(job) link;
    uv_process_t process;
    struct http_request *request; /* NULL once the job is stopped */
    int files[STREAM_COUNT];      /* the standard streams: files in memory, which never block */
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

static void add_file(cJSON *answer, const char *key, int file)
{
    char *text = memory_allocate(OUTPUT_MAX + 1, 1);

    json_add_text(answer, key, pread(file, text, OUTPUT_MAX, 0) < 0 ? strerror(errno) : text);
    free(text);
}

static void on_ended(uv_process_t *process, int64_t status, int signal_number)
{
    struct job *job = process->data;

    if (job->request) {
        cJSON *answer = cJSON_CreateObject();

        cJSON_AddNumberToObject(answer, "status", signal_number ? EXIT_FAILED : (double)status);
        add_file(answer, "output", job->files[STDOUT_FILENO]);
        add_file(answer, "log", job->files[STDERR_FILENO]);
        http_respond_json(job->request, answer);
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

/* Returns 0 or a libuv error. Either way, the process's handle must be closed. */
static int spawn(uv_loop_t *loop, struct job *job, const char *const *words)
{
    char own_path[PATH_MAX] = "";
    char path[PATH_MAX];
    size_t length = sizeof own_path;
    const char *arguments[JOB_WORDS_MAX + 2] = {path};
    uv_stdio_container_t streams[STREAM_COUNT];

    uv_exepath(own_path, &length);
    text_format(path, sizeof path, "%.*sdisplay2mqtt", (int)(basename(own_path) - own_path),
                own_path);
    for (size_t i = 0; i < JOB_WORDS_MAX && words[i]; i++)
        arguments[i + 1] = words[i];
    for (size_t i = 0; i < STREAM_COUNT; i++)
        streams[i] = (uv_stdio_container_t){.flags = UV_INHERIT_FD, .data.fd = job->files[i]};
    job->process.data = job;
    return uv_spawn(loop, &job->process,
                    &(uv_process_options_t){.file = path,
                                            .args = (char **)arguments,
                                            .exit_cb = on_ended,
                                            .stdio = streams,
                                            .stdio_count = STREAM_COUNT});
}

void jobs_run(struct jobs *jobs, struct http_request *request, const char *const *words)
{
    struct job *job;
    size_t count = 0;

    LIST_FOREACH(job, &jobs->running, link)
        count++;
    job = memory_allocate(1, sizeof *job);
    if (!open_files(job, http_body(request)) || count >= JOBS_MAX) {
        http_respond_text(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                          "Too much is running at once. Try again in a moment.");
        free_job(job);
        return;
    }

    int failure = spawn(jobs->loop, job, words);

    if (failure) {
        http_respond_text(request, MHD_HTTP_INTERNAL_SERVER_ERROR,
                          "display2mqtt cannot be run: %s. Install it beside display2mqtt-web.",
                          uv_strerror(failure));
        uv_close((uv_handle_t *)&job->process, on_closed);
        return;
    }
    job->request = request;
    LIST_INSERT_HEAD(&jobs->running, job, link);
    http_pause(request);
}

void jobs_stop(struct jobs *jobs)
{
    struct job *job;

    LIST_FOREACH(job, &jobs->running, link) {
        job->request = NULL;
        uv_process_kill(&job->process, SIGKILL);
    }
}
