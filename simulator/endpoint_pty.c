/* A pty as a line's endpoint. Its number changes, so a symlink gives it a name that does not. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "simulator/endpoint.h"
#include "simulator/watch.h"

#define PTY_FOLDER "/dev/pts/"

struct pty {
    struct endpoint endpoint;
    struct watch *master;
    int terminal; /* held open, or the master would report a hang-up until the gateway opens it */
    char path[32];
};

static const struct {
    unsigned baud;
    speed_t speed;
} speeds[] = {
    {300, B300},     {600, B600},       {1200, B1200},     {2400, B2400},
    {4800, B4800},   {9600, B9600},     {19200, B19200},   {38400, B38400},
    {57600, B57600}, {115200, B115200}, {230400, B230400},
};

static void on_readable(void *context)
{
    struct pty *pty = context;
    const struct endpoint_listener *listener = &pty->endpoint.listener;
    uint8_t bytes[1024];
    const ssize_t length = read(watch_descriptor(pty->master), bytes, sizeof bytes);

    if (length > 0)
        listener->on_bytes(listener->context, (struct bytes){bytes, (size_t)length});
}

static bool links_to(const char *link, const char *start, size_t length)
{
    char selection[ENDPOINT_NAME_SIZE] = "";

    return readlink(link, selection, sizeof selection - 1) > 0 &&
           strncmp(selection, start, length) == 0;
}

static void close_pty(struct endpoint *endpoint)
{
    struct pty *pty = (struct pty *)endpoint;

    if (pty->master && links_to(endpoint->name, pty->path, sizeof pty->path))
        unlink(endpoint->name);
    watch_close(&pty->master);
    if (pty->terminal >= 0)
        close(pty->terminal);
    pty->terminal = -1;
}

/* A simulator that was killed leaves its link. It leads nowhere, or to a pty made later. */
static bool is_left_over(const char *link)
{
    struct stat made;
    struct stat selection;

    if (!links_to(link, PTY_FOLDER, strlen(PTY_FOLDER)) || lstat(link, &made) != 0)
        return false;
    if (stat(link, &selection) != 0)
        return true;
    if (selection.st_ctim.tv_sec != made.st_mtim.tv_sec)
        return selection.st_ctim.tv_sec > made.st_mtim.tv_sec;
    return selection.st_ctim.tv_nsec > made.st_mtim.tv_nsec;
}

static bool open_terminal(struct pty *pty)
{
    const int master = watch_descriptor(pty->master);
    struct termios mode;

    if (unlockpt(master) != 0 || ptsname_r(master, pty->path, sizeof pty->path) != 0)
        return false;
    pty->terminal = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (pty->terminal < 0 || tcgetattr(pty->terminal, &mode) != 0)
        return false;
    cfmakeraw(&mode);
    return tcsetattr(pty->terminal, TCSANOW, &mode) == 0;
}

static bool open_pty(struct endpoint *endpoint, struct error *error)
{
    struct pty *pty = (struct pty *)endpoint;

    if (pty->master)
        return true;
    if (is_left_over(endpoint->name))
        unlink(endpoint->name);
    pty->master =
        watch_new(endpoint->loop, posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), on_readable, pty);
    if (!pty->master || !open_terminal(pty))
        error_set(error, "cannot make a pty: %s", strerror(errno));
    else if (symlink(pty->path, endpoint->name) == 0)
        return true;
    else if (errno == EEXIST)
        error_set(error, "%s exists; stop the simulator that uses it, or name another after \"@\"",
                  endpoint->name);
    else
        error_set(error, "cannot make the link %s: %s", endpoint->name, strerror(errno));
    close_pty(endpoint);
    return false;
}

static void send_bytes(struct endpoint *endpoint, struct bytes bytes)
{
    const struct pty *pty = (struct pty *)endpoint;

    /* A full pty has no reader. Emptying it lets the next one start with fresh bytes. */
    if (pty->master && write(watch_descriptor(pty->master), bytes.data, bytes.length) < 0)
        tcflush(pty->terminal, TCIFLUSH);
}

static bool has_baud(const struct endpoint *endpoint, unsigned baud)
{
    const struct pty *pty = (const struct pty *)endpoint;
    struct termios mode;

    if (tcgetattr(pty->terminal, &mode) != 0)
        return false;
    for (size_t i = 0; i < ARRAY_LENGTH(speeds); i++) {
        if (speeds[i].baud == baud)
            return cfgetospeed(&mode) == speeds[i].speed;
    }
    return false;
}

static const struct endpoint_type pty_type = {
    .open = open_pty,
    .close = close_pty,
    .send = send_bytes,
    .has_baud = has_baud,
};

struct endpoint *endpoint_new_pty(uv_loop_t *loop, const char *link, struct error *error)
{
    struct pty *pty = memory_allocate(1, sizeof *pty);
    char *folder = link[0] == '/' ? NULL : realpath(".", NULL);

    *pty = (struct pty){.endpoint = {.type = &pty_type, .loop = loop}, .terminal = -1};

    /* The gateway may run in another folder. */
    const bool fits = text_format(pty->endpoint.name, sizeof pty->endpoint.name, "%s%s%s",
                                  folder ? folder : "", folder ? "/" : "", link);
    free(folder);
    if (fits && link[0] != '\0')
        return &pty->endpoint;
    error_set(error, "a link needs a path of 1 to %d bytes", ENDPOINT_NAME_SIZE - 1);
    free(pty);
    return NULL;
}
