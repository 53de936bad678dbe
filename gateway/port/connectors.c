#include "gateway/port/connectors.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/connector_name.h"
#include "gateway/config/path.h"

#define CONNECTORS "/sys/class/drm"
#define PLATFORM_DEVICES "/sys/bus/platform/devices"
#define BUS_PATTERN "i2c-[0-9]*"

/* Leaves the rest of the buffer as it was. */
static void read_attribute(const char *folder, const char *name, void *buffer, size_t size)
{
    char path[PATH_MAX];

    text_format(path, sizeof path, CONNECTORS "/%s/%s", folder, name);

    FILE *file = fopen(path, "re");

    if (!file)
        return;
    if (fread(buffer, 1, size, file) == 0)
        memset(buffer, 0, size);
    (void)fclose(file);
}

static bool find_entry(const char *path, const char *pattern, char name[CONNECTOR_NAME_SIZE])
{
    DIR *folder = opendir(path);
    const struct dirent *entry;
    bool is_found = false;

    if (!folder)
        return false;
    while (!is_found && (entry = readdir(folder)))
        is_found = fnmatch(pattern, entry->d_name, 0) == 0 &&
                   text_copy(name, CONNECTOR_NAME_SIZE, entry->d_name);
    closedir(folder);
    return is_found;
}

static bool find_linked_bus(const char *folder, char bus[CONNECTOR_NAME_SIZE])
{
    char target[PATH_MAX] = "";
    char path[PATH_MAX];

    text_format(path, sizeof path, "%s/ddc", folder);
    return readlink(path, target, sizeof target - 1) > 0 &&
           text_copy(bus, CONNECTOR_NAME_SIZE, basename(target));
}

/* DisplayPort has a bus of its own in its folder. The others link to theirs. */
static void describe(struct connector *connector)
{
    char bus[CONNECTOR_NAME_SIZE];
    char folder[PATH_MAX];
    char status[16] = "";
    char id[16] = "";

    text_format(folder, sizeof folder, CONNECTORS "/%s", connector->folder);
    if (find_entry(folder, BUS_PATTERN, bus) || find_linked_bus(folder, bus))
        text_format(connector->bus, sizeof connector->bus, "/dev/%s", bus);
    read_attribute(connector->folder, "status", status, sizeof status - 1);
    read_attribute(connector->folder, "connector_id", id, sizeof id - 1);
    read_attribute(connector->folder, "edid", connector->edid, sizeof connector->edid);
    connector->is_connected = text_equal(text_trim(status), "connected");
    connector->id = (unsigned)strtoul(id, NULL, 10);
    connector->card = (unsigned)strtoul(connector->folder + strlen("card"), NULL, 10);
}

static int compare_folders(const void *first, const void *second)
{
    return strverscmp(((const struct connector *)first)->folder,
                      ((const struct connector *)second)->folder);
}

static void choose_names(struct connector *connectors, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *name = connector_name_without_card(connectors[i].folder);
        size_t namesakes = 0;

        for (size_t k = 0; k < count; k++)
            namesakes += text_equal(connector_name_without_card(connectors[k].folder), name);
        text_copy(connectors[i].name, sizeof connectors[i].name,
                  namesakes > 1 ? connectors[i].folder : name);
    }
}

struct connector *connectors_list(size_t *count)
{
    DIR *folder = opendir(CONNECTORS);
    struct connector *connectors = NULL;
    const struct dirent *entry;

    *count = 0;
    if (!folder)
        return NULL;
    while ((entry = readdir(folder))) {
        struct connector connector = {0};

        if (!connector_name_parse(entry->d_name, connector.folder, sizeof connector.folder))
            continue;
        describe(&connector);
        connectors = memory_resize(connectors, *count + 1, sizeof connector);
        connectors[(*count)++] = connector;
    }
    closedir(folder);
    if (connectors)
        qsort(connectors, *count, sizeof *connectors, compare_folders);
    choose_names(connectors, *count);
    return connectors;
}

bool connectors_find(const char *location, struct connector *found, struct error *error)
{
    size_t count;
    struct connector *connectors = connectors_list(&count);
    char *wanted = strchr(location, '/') ? path_resolve(location) : memory_copy_text(location);
    char names[256] = "";
    bool is_found = false;

    for (size_t i = 0; i < count && !is_found; i++) {
        *found = connectors[i];
        is_found = text_equal(found->name, wanted) || text_equal(found->folder, wanted) ||
                   text_equal(found->bus, wanted);
        text_append(names, sizeof names, "%s%s", i ? ", " : "", found->name);
    }
    free(wanted);
    free(connectors);
    if (is_found)
        return true;
    if (count > 0)
        return error_set(error, "%s is not a socket of this machine, which has %s", location,
                         names);
    return error_set(error,
                     "%s is not there, because no video driver is loaded; on a Raspberry Pi, put "
                     "dtoverlay=vc4-kms-v3d in config.txt and restart",
                     location);
}

bool connectors_explain_lack(const char *name, const char *what, struct error *error)
{
    char device[CONNECTOR_NAME_SIZE];

    if (find_entry(PLATFORM_DEVICES, "*firmwarekms*", device))
        return error_set(error,
                         "%s has no %s, because the video driver is vc4-fkms-v3d, as Home "
                         "Assistant OS sets it on a Pi 4; change that to vc4-kms-v3d in config.txt "
                         "and restart",
                         name, what);
    return error_set(error,
                     "%s has no %s: its video driver offers none, or a container was not given the "
                     "device",
                     name, what);
}

bool connectors_explain_failure(const char *name, const char *path, int cause, struct error *error)
{
    if (cause == EACCES || cause == EPERM)
        return error_set(error,
                         "%s may not be opened; use sudo, or give the group display2mqtt access as "
                         "the package does: sudo setfacl -m g:display2mqtt:rw %s",
                         path, path);
    if (cause == ENOENT && fnmatch("/dev/" BUS_PATTERN, path, 0) == 0)
        return error_set(
            error,
            "%s is not there; load its driver with \"sudo modprobe i2c-dev\", and give "
            "a container the device",
            path);
    if (cause == ENOENT && fnmatch("/dev/cec*", path, 0) == 0)
        return connectors_explain_lack("this machine", path, error);
    return error_set(error, "%s cannot be opened (%s); check the port's name", name,
                     strerror(cause));
}
