#include "gateway/setup/finder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/endpoint.h"
#include "base/ip_range.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/process/process.h"
#include "base/text.h"

struct finder {
    const struct finder_listener *listener;
    void *context;
    uv_process_t process;
    uv_pipe_t pipe; /* carries the child's output and its log, which keeps their lines in order */
    unsigned open_handles;
    bool is_range;
    char unread[64 * 1024];
    size_t unread_length;
    struct finder_result result;
};

static void copy_text(const cJSON *object, const char *key, char *text, size_t size)
{
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);

    if (cJSON_IsNumber(item))
        text_format(text, size, "%d", item->valueint);
    else if (cJSON_IsString(item))
        text_copy(text, size, item->valuestring);
}

static struct found_display read_display(const cJSON *object)
{
    struct found_display display = {0};
    const cJSON *candidate;

    copy_text(object, "model", display.model, sizeof display.model);
    copy_text(object, "port", display.port, sizeof display.port);
    copy_text(object, "address", display.address, sizeof display.address);
    copy_text(object, "baud", display.baud, sizeof display.baud);
    copy_text(object, "login", display.login, sizeof display.login);
    copy_text(object, "inputs", display.inputs, sizeof display.inputs);
    display.needs_password =
        cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(object, "needs_password"));
    if (*display.model)
        return display;
    cJSON_ArrayForEach(candidate, cJSON_GetObjectItemCaseSensitive(object, "candidates"))
    {
        if (cJSON_IsString(candidate))
            text_append(display.candidates, sizeof display.candidates, "%s%s",
                        *display.candidates ? ", " : "", candidate->valuestring);
    }
    return display;
}

/* An obstacle is a setting in the display's own menu that keeps it from being controlled. Such a
 * display is mentioned, but not offered for adding. */
static void take_display(struct finder *finder, const cJSON *object)
{
    const struct found_display display = read_display(object);
    const char *obstacle = json_text(object, "obstacle");
    struct finder_result *result = &finder->result;
    char message[1024];

    if (display.needs_password && !finder->is_range) {
        result->needs_password = true;
    } else if (obstacle && !display.needs_password) {
        text_format(message, sizeof message, "Found %s%s%s, but %s",
                    *display.model ? display.model : display.candidates,
                    finder->is_range ? " on " : "", finder->is_range ? display.port : "", obstacle);
        finder->listener->progress(finder->context, message);
    } else {
        result->displays = memory_resize(result->displays, result->count + 1, sizeof display);
        result->displays[result->count++] = display;
    }
}

/* A line that is not JSON comes from the log. */
static void take_line(struct finder *finder, const char *line)
{
    struct error ignored;
    cJSON *object = json_parse(text_bytes(line), &ignored);
    const char *message = object ? json_text(object, "message") : line;

    if (text_equal(json_text(object, "type"), "display"))
        take_display(finder, object);
    else if (message)
        finder->listener->progress(finder->context, message);
    cJSON_Delete(object);
}

static void on_closed(uv_handle_t *handle)
{
    struct finder *finder = handle->data;

    if (--finder->open_handles > 0)
        return;
    finder->listener->finished(finder->context, finder->result);
    free(finder);
}

static void on_exited(uv_process_t *process, __attribute__((unused)) int64_t status,
                      __attribute__((unused)) int signal)
{
    uv_close((uv_handle_t *)process, on_closed);
}

static void on_allocate(uv_handle_t *handle, __attribute__((unused)) size_t size, uv_buf_t *buffer)
{
    struct finder *finder = handle->data;

    *buffer = uv_buf_init(finder->unread + finder->unread_length,
                          (unsigned)(sizeof finder->unread - finder->unread_length));
}

static void on_read(uv_stream_t *stream, ssize_t count,
                    __attribute__((unused)) const uv_buf_t *buffer)
{
    struct finder *finder = stream->data;
    char *end;

    if (count < 0) {
        uv_close((uv_handle_t *)stream, on_closed);
        return;
    }
    finder->unread_length += (size_t)count;
    while ((end = memchr(finder->unread, '\n', finder->unread_length))) {
        *end++ = '\0';
        take_line(finder, finder->unread);
        finder->unread_length -= (size_t)(end - finder->unread);
        memmove(finder->unread, end, finder->unread_length);
    }
}

/* Any user of the machine can read a command line, so the scan gets the password in a file that
 * exists only in memory. Returns -1 if there is no password to pass on. */
static int open_password_file(const struct finder_options *options)
{
    const char *password = options->password;
    const bool is_usable = password && *password && endpoint_after_scheme(options->port, "tcp");
    const int descriptor = is_usable ? memfd_create("password", MFD_CLOEXEC) : -1;

    if (descriptor >= 0)
        dprintf(descriptor, "%s\n", password);
    return descriptor;
}

/* Returns 0 or a libuv error. Either way, the process's handle must be closed. */
static int spawn_scan(uv_loop_t *loop, struct finder *finder, const struct finder_options *options,
                      int output)
{
    const int password_file = open_password_file(options);
    const char *const pairs[][2] = {
        {"--wire", options->wire},
        {"--baud", options->baud},
        {"--addresses", options->addresses},
        {"--config", finder->is_range ? options->config_path : NULL},
        {"--password-file", password_file >= 0 ? "/proc/self/fd/0" : NULL},
        {"--profile-dir", options->profile_dir},
    };
    const struct process_streams streams = {
        .input = password_file, .output = output, .log = output};
    const char *words[5 + 2 * ARRAY_LENGTH(pairs)] = {"scan", "--json"};
    size_t count = 2;

    for (size_t i = 0; i < ARRAY_LENGTH(pairs); i++) {
        if (pairs[i][1] && *pairs[i][1]) {
            words[count++] = pairs[i][0];
            words[count++] = pairs[i][1];
        }
    }
    words[count++] = "--";
    words[count] = options->port;

    const int failure = process_start_subcommand(loop, &finder->process, words, streams, on_exited);

    if (password_file >= 0)
        close(password_file);
    return failure;
}

struct finder *finder_start(uv_loop_t *loop, const struct finder_options *options,
                            const struct finder_listener *listener, void *context)
{
    struct finder *finder = memory_allocate(1, sizeof *finder);
    uv_file ends[2] = {-1, -1};

    finder->listener = listener;
    finder->context = context;
    finder->open_handles = 2;
    finder->is_range = ip_range_is_meant(options->port);
    uv_pipe_init(loop, &finder->pipe, 0);
    if (uv_pipe(ends, UV_NONBLOCK_PIPE, 0) == 0)
        uv_pipe_open(&finder->pipe, ends[0]);

    /* Without a pipe this fails too, as libuv refuses the descriptor -1. */
    const int failure = spawn_scan(loop, finder, options, ends[1]);

    finder->pipe.data = finder->process.data = finder;
    if (ends[1] >= 0)
        close(ends[1]);
    if (failure || uv_read_start((uv_stream_t *)&finder->pipe, on_allocate, on_read) != 0)
        uv_close((uv_handle_t *)&finder->pipe, on_closed);
    if (failure) {
        listener->progress(context, "The scan could not be started.");
        uv_close((uv_handle_t *)&finder->process, on_closed);
    }
    return finder;
}

void finder_cancel(struct finder *finder)
{
    if (!uv_is_closing((uv_handle_t *)&finder->process))
        uv_process_kill(&finder->process, SIGTERM);
}
