/* Makes ptys look like USB serial adapters, so that the real libserialport runs on them.
 *
 * The paths in `moved` are looked up below the folder SHIM_ADAPTERS, which also hides the machine's
 * own ports. There, dev/ttyUSB90 is a link to a pty, and opening it is denied while a file named
 * "denied" exists. Opening or closing it hangs while one named "stuck" does, and it belongs to
 * root:tty while one named "console" does. Each function is replaced
 * under every name that a build may call it by.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "shim.h"

#define FOLDER "SHIM_ADAPTERS"
#define NODES "/dev/ttyUSB"
#define USB_SERIAL_MAJOR 188
#define GROUP_TTY 5
#define GROUP_DIALOUT 20
#define FRAMING (CSIZE | PARENB)

char *shim_realpath(const char *path, char *resolved) REPLACES("realpath");
int shim_stat(const char *path, struct stat64 *status) REPLACES("stat64");
int shim_lstat(const char *path, void *status) REPLACES("lstat");
int shim_lstat64(const char *path, void *status) REPLACES("lstat64");
int shim_old_lstat(int version, const char *path, void *status) REPLACES("__lxstat");
ssize_t shim_readlink(const char *path, char *target, size_t size) REPLACES("readlink");
DIR *shim_opendir(const char *path) REPLACES("opendir");
FILE *shim_fopen(const char *path, const char *mode) REPLACES("fopen");
int shim_open(const char *path, int flags, mode_t mode) REPLACES("open64");
int shim_ioctl(int descriptor, unsigned long request, void *argument) REPLACES("ioctl");
int shim_tcgetattr(int descriptor, struct termios *settings) REPLACES("tcgetattr");
int shim_tcsetattr(int descriptor, int when, const struct termios *settings) REPLACES("tcsetattr");
int shim_tcflush(int descriptor, int queue) REPLACES("tcflush");

ALSO_REPLACES("__realpath_chk", "realpath");
ALSO_REPLACES("__readlink_chk", "readlink");
ALSO_REPLACES("fopen64", "fopen");
ALSO_REPLACES("open", "open64");
ALSO_REPLACES("__open_2", "open64");
ALSO_REPLACES("__open64_2", "open64");

static const char *const moved[] = {NODES, "/dev/serial/", "/sys/class/tty", "/sys/class/drm"};

/* A pty is always 8N1, so these bits are kept here. They start wrong, at 7E1. */
static tcflag_t framing = CS7 | PARENB;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *move(const char *path, char buffer[PATH_MAX])
{
    for (size_t i = 0; i < sizeof moved / sizeof moved[0]; i++) {
        if (starts_with(path, moved[i]))
            return shim_path(FOLDER, path, buffer);
    }
    return path;
}

static void hang_while_stuck(void)
{
    char buffer[PATH_MAX];

    if (access(shim_path(FOLDER, "stuck", buffer), F_OK) == 0)
        shim_record(FOLDER, "%s\n", "stuck");
    while (access(buffer, F_OK) == 0)
        usleep(10000);
}

/* Stops at the device node, short of the pty behind it. */
char *shim_realpath(const char *path, char *resolved)
{
    char buffer[PATH_MAX];
    char target[PATH_MAX] = "";
    const char *place = move(path, buffer);
    const char *node = strrchr(path, '/');

    if (place == path)
        return ORIGINAL(shim_realpath, "realpath")(path, resolved);
    if (access(place, F_OK) != 0)
        return NULL;
    if (!starts_with(path, NODES)) {
        if (shim_readlink(path, target, sizeof target - 1) < 0)
            return NULL;
        node = strrchr(target, '/');
    }
    (void)snprintf(buffer, sizeof buffer, "/dev%s", node);
    return resolved ? memcpy(resolved, buffer, strlen(buffer) + 1) : strdup(buffer);
}

int shim_stat(const char *path, struct stat64 *status)
{
    char buffer[PATH_MAX];
    int result = ORIGINAL(shim_stat, "stat64")(move(path, buffer), status);

    if (result == 0 && starts_with(path, NODES)) {
        status->st_rdev = makedev(USB_SERIAL_MAJOR, minor(status->st_rdev));
        status->st_uid = 0;
        status->st_gid =
            access(shim_path(FOLDER, "console", buffer), F_OK) == 0 ? GROUP_TTY : GROUP_DIALOUT;
    }
    return result;
}

int shim_lstat(const char *path, void *status)
{
    char buffer[PATH_MAX];

    return ORIGINAL(shim_lstat, "lstat")(move(path, buffer), status);
}

int shim_lstat64(const char *path, void *status)
{
    char buffer[PATH_MAX];

    return ORIGINAL(shim_lstat64, "lstat64")(move(path, buffer), status);
}

int shim_old_lstat(int version, const char *path, void *status)
{
    (void)version;
    return shim_lstat(path, status);
}

ssize_t shim_readlink(const char *path, char *target, size_t size)
{
    char buffer[PATH_MAX];

    return ORIGINAL(shim_readlink, "readlink")(move(path, buffer), target, size);
}

DIR *shim_opendir(const char *path)
{
    char buffer[PATH_MAX];

    return ORIGINAL(shim_opendir, "opendir")(move(path, buffer));
}

FILE *shim_fopen(const char *path, const char *mode)
{
    char buffer[PATH_MAX];

    return ORIGINAL(shim_fopen, "fopen64")(move(path, buffer), mode);
}

int shim_open(const char *path, int flags, mode_t mode)
{
    char buffer[PATH_MAX];

    if (starts_with(path, NODES)) {
        shim_record(FOLDER, "open %s\n", path);
        hang_while_stuck();
        if (access(shim_path(FOLDER, "denied", buffer), F_OK) == 0) {
            errno = EACCES;
            return -1;
        }
    }
    return ORIGINAL(shim_open, "open64")(move(path, buffer), flags, mode);
}

int shim_ioctl(int descriptor, unsigned long request, void *argument)
{
    switch (request) {
    case TIOCMGET:
        *(int *)argument = 0;
        return 0;
    case TIOCMBIS:
    case TIOCMBIC:
    case TIOCEXCL: /* on a pty it would outlast the close */
        return 0;
    default:
        return ORIGINAL(shim_ioctl, "ioctl")(descriptor, request, argument);
    }
}

int shim_tcgetattr(int descriptor, struct termios *settings)
{
    int result = ORIGINAL(shim_tcgetattr, "tcgetattr")(descriptor, settings);

    if (result == 0)
        settings->c_cflag = (settings->c_cflag & ~(tcflag_t)FRAMING) | framing;
    return result;
}

int shim_tcsetattr(int descriptor, int when, const struct termios *settings)
{
    struct termios for_pty = *settings;

    framing = settings->c_cflag & FRAMING;
    shim_record(FOLDER, "framing %s\n", framing == CS8 ? "8N" : "other");
    for_pty.c_cflag = (for_pty.c_cflag & ~(tcflag_t)FRAMING) | CS8;
    return ORIGINAL(shim_tcsetattr, "tcsetattr")(descriptor, when, &for_pty);
}

/* Dropping the output is the first step of closing an adapter, and is not done to a pty. */
int shim_tcflush(int descriptor, int queue)
{
    if (queue != TCIFLUSH)
        hang_while_stuck();
    return ORIGINAL(shim_tcflush, "tcflush")(descriptor, queue);
}
