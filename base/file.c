#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/memory.h"

static bool explain_failure(int number, struct error *error)
{
    if (number == ENOENT)
        return error_set(error, "no such file; check the path");
    if (number == EACCES)
        return error_set(error, "no permission to read it; %s", advice_for_unreadable());
    return error_set(error, "cannot be read: %s", strerror(number));
}

/* Looks before opening, because opening a serial device already changes its control lines. */
static bool check_type(const char *path, struct error *error)
{
    struct stat status;

    if (stat(path, &status) != 0)
        return explain_failure(errno, error);
    if (S_ISDIR(status.st_mode))
        return error_set(error, "is a directory; name a file in it");
    if (S_ISFIFO(status.st_mode))
        return error_set(error, "is a pipe; name a regular file");
    if (!S_ISREG(status.st_mode))
        return error_set(error, "is a device or a socket; name a regular file");
    return true;
}

static bool read_all(int descriptor, char *buffer, size_t limit, size_t *length,
                     struct error *error)
{
    for (*length = 0; *length <= limit;) {
        ssize_t count = read(descriptor, buffer + *length, limit + 1 - *length);

        if (count == 0)
            return true;
        if (count > 0)
            *length += (size_t)count;
        else if (errno != EINTR)
            return explain_failure(errno, error);
    }
    return error_set(error, "is larger than the limit of %zu KiB; is it the right file?",
                     limit / 1024);
}

char *file_read(const char *path, size_t limit, size_t *length, struct error *error)
{
    if (!check_type(path, error))
        return NULL;

    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

    if (descriptor < 0) {
        explain_failure(errno, error);
        return NULL;
    }

    /* Pages that the file does not reach are never touched, and so cost nothing. */
    char *content = memory_resize(NULL, limit + 1, 1);
    bool is_read = read_all(descriptor, content, limit, length, error);

    close(descriptor);
    if (!is_read) {
        free(content);
        return NULL;
    }
    content[*length] = '\0';
    return memory_resize(content, *length + 1, 1);
}
