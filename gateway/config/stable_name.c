#include "gateway/config/stable_name.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define STABLE_NAMES "/dev/serial/by-id"

bool stable_name_find(const char *path, char name[LOCATION_SIZE])
{
    DIR *folder = opendir(STABLE_NAMES);
    const struct dirent *entry;
    char target[PATH_MAX];
    bool is_found = false;

    if (!folder)
        return false;
    while (!is_found && (entry = readdir(folder)))
        is_found = text_format(name, LOCATION_SIZE, STABLE_NAMES "/%s", entry->d_name) &&
                   realpath(name, target) && strcmp(target, path) == 0;
    closedir(folder);
    return is_found;
}
