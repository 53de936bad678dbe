#include "base/process/process.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

static int start(uv_loop_t *loop, uv_process_t *process, const char *const *words,
                 struct process_streams streams, uv_exit_cb on_exit)
{
    uv_stdio_container_t containers[] = {
        {.flags = streams.input >= 0 ? UV_INHERIT_FD : UV_IGNORE, .data.fd = streams.input},
        {.flags = UV_INHERIT_FD, .data.fd = streams.output},
        {.flags = UV_INHERIT_FD, .data.fd = streams.log},
    };

    return uv_spawn(loop, process,
                    &(uv_process_options_t){.file = words[0],
                                            .args = (char **)words,
                                            .exit_cb = on_exit,
                                            .stdio = containers,
                                            .stdio_count = ARRAY_LENGTH(containers)});
}

int process_start_subcommand(uv_loop_t *loop, uv_process_t *process, const char *const *words,
                             struct process_streams streams, uv_exit_cb on_exit)
{
    char own_path[PATH_MAX] = "";
    char program[PATH_MAX];
    size_t count = 0;

    uv_exepath(own_path, &(size_t){sizeof own_path});
    text_format(program, sizeof program, "%.*sdisplay2mqtt", (int)(basename(own_path) - own_path),
                own_path);
    while (words[count])
        count++;

    const char **command = (const char **)memory_allocate(count + 2, sizeof *command);

    command[0] = program;
    for (size_t i = 0; i < count; i++)
        command[i + 1] = words[i];

    const int failure = start(loop, process, command, streams, on_exit);

    free((void *)command);
    return failure;
}

static void note_success(uv_process_t *process, int64_t status, int signal_number)
{
    *(bool *)process->data = status == 0 && signal_number == 0;
}

bool process_run(const char *const *words)
{
    const struct process_streams own = {
        .input = STDIN_FILENO, .output = STDOUT_FILENO, .log = STDERR_FILENO};
    bool has_succeeded = false;
    uv_process_t process = {.data = &has_succeeded};
    uv_loop_t loop;

    if (uv_loop_init(&loop) != 0)
        return false;
    if (start(&loop, &process, words, own, note_success) == 0)
        uv_run(&loop, UV_RUN_DEFAULT);
    uv_close((uv_handle_t *)&process, NULL);
    uv_run(&loop, UV_RUN_DEFAULT);
    uv_loop_close(&loop);
    return has_succeeded;
}
