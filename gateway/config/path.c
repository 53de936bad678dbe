#include "gateway/config/path.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"

#define LINKS_MAX 8

static char *join(const char *folder, size_t folder_length, const char *name)
{
    size_t size = folder_length + strlen(name) + 2;
    char *path = memory_allocate(size, 1);

    text_format(path, size, "%.*s/%s", (int)folder_length, folder, name);
    return path;
}

char *path_beside(const char *file, const char *path)
{
    const char *slash = file ? strrchr(file, '/') : NULL;

    if (path[0] == '/' || !slash)
        return memory_copy_text(path);
    return join(file, (size_t)(slash - file), strncmp(path, "./", 2) == 0 ? path + 2 : path);
}

/* realpath cannot be used here, since it fails on a link to a device that is not plugged in. */
static char *follow_links(const char *path)
{
    char *current = memory_copy_text(path);
    char target[PATH_MAX];

    for (int i = 0; i < LINKS_MAX; i++) {
        ssize_t length = readlink(current, target, sizeof target - 1);

        if (length < 0)
            break;
        target[length] = '\0';

        char *next = path_beside(current, target);

        free(current);
        current = next;
    }
    return current;
}

char *path_resolve(const char *path)
{
    char *device = follow_links(path);
    char *folder = path_beside(device, ".");
    char *real_folder = realpath(folder, NULL);

    free(folder);
    if (!real_folder)
        return device;

    char *resolved = join(real_folder, strlen(real_folder), basename(device));

    free(real_folder);
    free(device);
    return resolved;
}
