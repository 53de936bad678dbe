#include "gateway/setup/finder.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/document.h"
#include "base/endpoint.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/path.h"

#define UNCLEAR_MODEL "one of "

struct output {
    uv_pipe_t pipe;
    char text[64 * 1024];
    size_t length;
};

struct finder {
    const struct finder_listener *listener;
    void *context;
    uv_process_t process;
    struct output findings;
    struct output log;
    unsigned open_handles;
    bool has_obstacle; /* the display that scan reports cannot be used as it is set up */
};

/* scan prints an entry of unclear family as a comment: "  # id:", "  #   model: one of a, b". */
static void uncomment_entries(char *text)
{
    for (char *at = text; (at = strstr(at, "\n  # ")); at++)
        memmove(at + 3, at + 5, strlen(at + 5) + 1);
}

static void copy_value(const struct node *entry, const char *key, char *text, size_t size)
{
    const struct node *node = node_find(entry, key);

    text_copy(text, size, node ? node->text : "");
}

static void report_findings(struct finder *finder)
{
    struct problems ignored = {0};
    const bool needs_password = strstr(finder->findings.text, "#   password_file:") != NULL;

    uncomment_entries(finder->findings.text);

    struct document *document = document_parse("scan", text_bytes(finder->findings.text), &ignored);
    const struct node *section = document ? node_find(document_root(document), "displays") : NULL;
    const size_t count = section && !finder->has_obstacle ? section->count : 0;
    struct found_display *displays = memory_allocate(count, sizeof *displays);

    for (size_t i = 0; i < count; i++) {
        const struct node *entry = &section->children[i];
        struct found_display *display = &displays[i];

        copy_value(entry, "model", display->model, sizeof display->model);
        copy_value(entry, "port", display->port, sizeof display->port);
        copy_value(entry, "address", display->address, sizeof display->address);
        copy_value(entry, "baud", display->baud, sizeof display->baud);
        if (strncmp(display->model, UNCLEAR_MODEL, strlen(UNCLEAR_MODEL)) == 0) {
            text_copy(display->candidates, sizeof display->candidates,
                      display->model + strlen(UNCLEAR_MODEL));
            display->model[0] = '\0';
        }
    }
    finder->listener->finished(finder->context,
                               (struct finder_result){.displays = displays,
                                                      .count = count,
                                                      .needs_password = needs_password});
    document_free(document);
    problems_clear(&ignored);
}

static void on_closed(uv_handle_t *handle)
{
    struct finder *finder = handle->data;

    if (--finder->open_handles > 0)
        return;
    report_findings(finder);
    free(finder);
}

static void on_exited(uv_process_t *process, __attribute__((unused)) int64_t status,
                      __attribute__((unused)) int signal)
{
    uv_close((uv_handle_t *)process, on_closed);
}

static void on_allocate(uv_handle_t *handle, __attribute__((unused)) size_t size, uv_buf_t *buffer)
{
    struct output *output = (struct output *)handle;

    *buffer = uv_buf_init(output->text + output->length,
                          (unsigned)(sizeof output->text - output->length - 1));
}

/* Advice about scan's own options and output is left out, since the reader has neither. */
static void take_log_line(struct finder *finder, const char *line)
{
    finder->has_obstacle |= fnmatch("Found *, but *", line, 0) == 0;
    if (!strstr(line, " --") && !strstr(line, "\"--") && !strstr(line, "commented out"))
        finder->listener->progress(finder->context, line);
}

static void report_progress(struct finder *finder)
{
    struct output *log = &finder->log;
    char *end;

    while ((end = strchr(log->text, '\n'))) {
        *end++ = '\0';
        take_log_line(finder, log->text);
        log->length -= (size_t)(end - log->text);
        memmove(log->text, end, log->length + 1);
    }
}

static void on_read(uv_stream_t *stream, ssize_t count,
                    __attribute__((unused)) const uv_buf_t *buffer)
{
    struct output *output = (struct output *)stream;

    if (count < 0) {
        uv_close((uv_handle_t *)stream, on_closed);
        return;
    }
    output->length += (size_t)count;
    output->text[output->length] = '\0';
    report_progress(stream->data);
}

/* A file in memory, since every user of the machine can read a command line. Returns -1 for none.
 */
static int open_password_file(const struct finder_options *options)
{
    const char *password = options->password;
    const bool is_usable = password && *password && endpoint_after_scheme(options->port, "tcp");
    const int descriptor = is_usable ? memfd_create("password", MFD_CLOEXEC) : -1;

    if (descriptor >= 0)
        dprintf(descriptor, "%s\n", password);
    return descriptor;
}

static int spawn_scan(uv_loop_t *loop, struct finder *finder, const struct finder_options *options)
{
    const int password_file = open_password_file(options);
    const char *const pairs[][2] = {
        {"--wire", options->wire},
        {"--baud", options->baud},
        {"--password-file", password_file >= 0 ? "/proc/self/fd/0" : NULL},
        {"--profile-dir", options->profile_dir},
    };
    char own_path[PATH_MAX] = "";
    size_t count = 2;

    uv_exepath(own_path, &(size_t){sizeof own_path});

    char *program = path_beside(own_path, "display2mqtt");
    const char *words[5 + 2 * ARRAY_LENGTH(pairs)] = {program, "scan"};
    /* NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): libuv's enum holds flags. */
    const uv_stdio_flags to_parent = UV_CREATE_PIPE | UV_WRITABLE_PIPE;
    uv_stdio_container_t streams[] = {
        {.flags = password_file >= 0 ? UV_INHERIT_FD : UV_IGNORE, .data.fd = password_file},
        {.flags = to_parent, .data.stream = (uv_stream_t *)&finder->findings.pipe},
        {.flags = to_parent, .data.stream = (uv_stream_t *)&finder->log.pipe},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(pairs); i++) {
        if (pairs[i][1] && *pairs[i][1]) {
            words[count++] = pairs[i][0];
            words[count++] = pairs[i][1];
        }
    }
    words[count++] = "--";
    words[count] = options->port;

    const int failure = uv_spawn(loop, &finder->process,
                                 &(uv_process_options_t){.file = program,
                                                         .args = (char **)words,
                                                         .exit_cb = on_exited,
                                                         .stdio = streams,
                                                         .stdio_count = ARRAY_LENGTH(streams)});

    if (password_file >= 0)
        close(password_file);
    free(program);
    return failure;
}

struct finder *finder_start(uv_loop_t *loop, const struct finder_options *options,
                            const struct finder_listener *listener, void *context)
{
    struct finder *finder = memory_allocate(1, sizeof *finder);
    uv_pipe_t *const pipes[] = {&finder->findings.pipe, &finder->log.pipe};

    finder->listener = listener;
    finder->context = context;
    finder->open_handles = 1 + ARRAY_LENGTH(pipes);
    for (size_t i = 0; i < ARRAY_LENGTH(pipes); i++) {
        uv_pipe_init(loop, pipes[i], 0);
        pipes[i]->data = finder;
    }

    const int failure = spawn_scan(loop, finder, options);

    finder->process.data = finder;
    for (size_t i = 0; i < ARRAY_LENGTH(pipes); i++) {
        if (failure || uv_read_start((uv_stream_t *)pipes[i], on_allocate, on_read) != 0)
            uv_close((uv_handle_t *)pipes[i], on_closed);
    }
    if (failure) {
        listener->progress(context, "\"display2mqtt scan\" could not be started");
        uv_close((uv_handle_t *)&finder->process, on_closed);
    }
    return finder;
}

void finder_cancel(struct finder *finder)
{
    if (!uv_is_closing((uv_handle_t *)&finder->process))
        uv_process_kill(&finder->process, SIGTERM);
}
