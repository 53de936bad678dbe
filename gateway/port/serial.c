#include "gateway/port/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libserialport.h>
#include <limits.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/text.h"

#define END_CONSOLE                                                                                \
    "switch it off with \"sudo systemctl mask --now serial-getty@%s\" or in raspi-config, and "    \
    "restart the machine"

/* Always false. */
static bool explain(const char *name, int cause, struct error *error)
{
    const char *see_ports = advice_choose("run \"display2mqtt scan\" to list the serial ports",
                                          "choose a port that \"Add a display\" lists");

    switch (cause) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
        return error_set(error, "%s does not exist; plug the adapter in, or %s", name, see_ports);
    case EACCES:
    case EPERM:
        return error_set(error, "%s: no permission to open it; %s", name,
                         advice_choose("add the user to the group that owns it, as "
                                       "with \"sudo adduser $USER dialout\", and log in again",
                                       "give the app or container access to the device"));
    case EBUSY:
    case EWOULDBLOCK:
        if (advice_is_for_page())
            return error_set(
                error,
                "%s is in use, by the displays already added on it or by another app or program",
                name);
        return error_set(error,
                         "%s is held by another program, perhaps a running gateway; stop that one "
                         "(\"sudo fuser -v %s\" names it)",
                         name, name);
    case ENOTTY:
        return error_set(error, "%s is not a serial port; %s", name, see_ports);
    default:
        return error_set(error, "%s cannot be opened (%s); plug the adapter in again, or %s", name,
                         strerror(cause), see_ports);
    }
}

/* Always false. */
static bool explain_unplugged(const struct port_config *config, struct error *error)
{
    const bool is_numbered = strncmp(config->location, "/dev/tty", strlen("/dev/tty")) == 0;

    return error_set(
        error, "%s was unplugged; plug it in again%s", config->name,
        is_numbered ? ", and name it by its link in /dev/serial/by-id, as its number may change"
                    : "");
}

static bool is_pty(const struct stat *status)
{
    unsigned number = major(status->st_rdev);

    return number >= UNIX98_PTY_SLAVE_MAJOR &&
           number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/* agetty takes no lock, but gives its device to root:tty. */
static bool is_marked_as_console(const struct stat *status)
{
    struct group entry;
    struct group *found = NULL;
    char texts[1024];

    (void)getgrgid_r(status->st_gid, &entry, texts, sizeof texts, &found);
    return status->st_uid == 0 && found && text_equal(found->gr_name, "tty");
}

static void explain_console(const struct port_config *config, const char *lead, struct error *error)
{
    char path[PATH_MAX];

    error_set(error, "%s: %sit belongs to root:tty, so a login console probably runs on it; ",
              config->name, lead);
    if (advice_is_for_page())
        text_append(error->text, sizeof error->text, "use a USB adapter instead");
    else
        text_append(error->text, sizeof error->text, END_CONSOLE,
                    realpath(config->location, path) ? basename(path) : "NAME");
}

/* Merely opening some devices acts on them, a watchdog for one. So sysfs is asked first, by the
 * device's number, which is the same under any name. */
static bool is_known_as_no_terminal(const struct stat *status)
{
    char link[64];
    char subsystem[PATH_MAX];

    text_format(link, sizeof link, "/sys/dev/char/%u:%u/subsystem", major(status->st_rdev),
                minor(status->st_rdev));
    return realpath(link, subsystem) && !text_equal(basename(subsystem), "tty");
}

/* Always false. */
static bool explain_framing(const struct port_config *config, struct error *error)
{
    return error_set(error,
                     "%s cannot be set to %u baud, %s; check the rate, or try another adapter",
                     config->name, config->baud, framing_name(config->framing));
}

/* Returns -1 with errno set on failure. */
static int open_locked(struct serial *serial, const char *path)
{
    int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    serial->was_denied = descriptor < 0 && errno == EACCES;
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
        close(descriptor);
        errno = EBUSY;
        return -1;
    }
    return descriptor;
}

/* libserialport opens only what has its own name in sysfs: no pty, and no device that a container
 * was given under another name. */
static bool open_through_termios(struct serial *serial, const char *path,
                                 const struct port_config *config, struct error *error)
{
    struct termios settings;

    serial->descriptor = open_locked(serial, path);
    if (serial->descriptor < 0 || tcgetattr(serial->descriptor, &settings) != 0)
        return explain(config->name, errno, error);
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS | PARODD);
    settings.c_cflag |= CLOCAL | CREAD | (config->framing.has_two_stop_bits ? CSTOPB : 0);

    /* A pty has no parity, and glibc would report that as a failure. */
    if (config->framing.parity != PARITY_NONE && !serial->is_pty)
        settings.c_cflag |= PARENB | (config->framing.parity == PARITY_ODD ? PARODD : 0);

    /* glibc takes a plain number. A pty works at any rate. */
    if (cfsetspeed(&settings, config->baud) != 0 && !serial->is_pty)
        return explain_framing(config, error);
    return tcsetattr(serial->descriptor, TCSANOW, &settings) == 0 || explain_framing(config, error);
}

/* libserialport 0.1.1 takes no lock, and would change the settings under whoever holds the port,
 * so the lock is tried first. 0.1.2 takes it itself, so it must then be let go again. The first
 * descriptor stays open meanwhile, because a last close drops the control lines. */
static bool open_through_library(struct serial *serial, const char *name, struct error *error)
{
    int first = open_locked(serial, sp_get_port_name(serial->device));
    bool is_open;

    if (first < 0)
        return explain(name, errno, error);
    (void)flock(first, LOCK_UN);
    is_open = sp_open(serial->device, SP_MODE_READ_WRITE) == SP_OK || explain(name, errno, error);

    /* Also after a failure, which in 0.1.2 can leave the descriptor open. */
    (void)sp_get_port_handle(serial->device, &serial->descriptor);
    close(first);
    if (!is_open)
        return false;
    (void)fcntl(serial->descriptor, F_SETFD, FD_CLOEXEC);
    return flock(serial->descriptor, LOCK_EX | LOCK_NB) == 0 || explain(name, errno, error);
}

static bool set_framing(struct sp_port *device, const struct port_config *config)
{
    static const enum sp_parity parities[] = {[PARITY_NONE] = SP_PARITY_NONE,
                                              [PARITY_ODD] = SP_PARITY_ODD,
                                              [PARITY_EVEN] = SP_PARITY_EVEN};
    struct sp_port_config *framing = NULL;
    bool is_set = sp_new_config(&framing) == SP_OK &&
                  sp_set_config_baudrate(framing, (int)config->baud) == SP_OK &&
                  sp_set_config_bits(framing, 8) == SP_OK &&
                  sp_set_config_parity(framing, parities[config->framing.parity]) == SP_OK &&
                  sp_set_config_stopbits(framing, 1 + config->framing.has_two_stop_bits) == SP_OK &&
                  /* Raised, because some converters draw their power from these lines. */
                  sp_set_config_rts(framing, SP_RTS_ON) == SP_OK &&
                  sp_set_config_dtr(framing, SP_DTR_ON) == SP_OK &&
                  sp_set_config_flowcontrol(framing, SP_FLOWCONTROL_NONE) == SP_OK &&
                  sp_set_config(device, framing) == SP_OK;

    if (framing)
        sp_free_config(framing);
    return is_set;
}

/* libserialport leaves this flag as it finds it, and a three-wire cable never gives CTS. */
static bool end_hardware_flow_control(int descriptor)
{
    struct termios settings;

    if (tcgetattr(descriptor, &settings) != 0)
        return false;
    settings.c_cflag &= ~(tcflag_t)CRTSCTS;
    return tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

/* An FTDI adapter otherwise keeps each reply for up to 16 ms. Other drivers ignore or refuse it. */
static void ask_for_low_latency(int descriptor)
{
    struct serial_struct settings;

    if (ioctl(descriptor, TIOCGSERIAL, &settings) != 0)
        return;
    settings.flags |= (int)ASYNC_LOW_LATENCY;
    (void)ioctl(descriptor, TIOCSSERIAL, &settings);
}

static bool open_device(struct serial *serial, const char *path, const struct port_config *config,
                        struct error *error)
{
    if (serial->is_pty || sp_get_port_by_name(path, &serial->device) != SP_OK) {
        serial->device = NULL;
        return open_through_termios(serial, path, config, error);
    }
    return open_through_library(serial, config->name, error) &&
           ((end_hardware_flow_control(serial->descriptor) &&
             set_framing(serial->device, config)) ||
            explain_framing(config, error));
}

bool serial_open(struct serial *serial, const struct port_config *config, struct error *error)
{
    char path[PATH_MAX];
    struct stat status;

    serial->descriptor = -1;

    /* libserialport 0.1.1 follows no link, and a link may lead elsewhere since the last time. */
    if (!realpath(config->location, path) || stat(path, &status) != 0)
        return serial->was_unplugged && errno == ENOENT ? explain_unplugged(config, error)
                                                        : explain(config->name, errno, error);
    if (!S_ISCHR(status.st_mode) || is_known_as_no_terminal(&status))
        return explain(config->name, ENOTTY, error);

    serial->is_pty = is_pty(&status);
    serial->is_marked_as_console = is_marked_as_console(&status);
    if (open_device(serial, path, config, error)) {
        ask_for_low_latency(serial->descriptor);
        (void)tcflush(serial->descriptor, TCIFLUSH);
        return true;
    }
    if (serial->was_denied && serial->is_marked_as_console) {
        explain_console(config, "no permission to open it: ", error);
        if (serial->is_pty)
            text_append(error->text, sizeof error->text,
                        ". If a program made this pty, have it set the group dialout and mode 660");
    }
    serial_close(serial);
    return false;
}

bool serial_has_console(const struct serial *serial, const struct port_config *config,
                        struct error *doubt)
{
    if (serial->is_pty || !serial->is_marked_as_console)
        return false;
    explain_console(config, "", doubt);
    return true;
}

void serial_close(struct serial *serial)
{
    /* Closing would wait up to 30 s for output that a stuck adapter never sends. */
    if (serial->descriptor >= 0 && !serial->is_pty)
        (void)tcflush(serial->descriptor, TCOFLUSH);
    if (serial->descriptor >= 0 && serial->device)
        (void)sp_close(serial->device);
    else if (serial->descriptor >= 0)
        close(serial->descriptor);
    if (serial->device)
        sp_free_port(serial->device);
    serial->descriptor = -1;
    serial->device = NULL;
}

bool serial_has_hung_up(int descriptor)
{
    struct pollfd flags = {.fd = descriptor};

    return poll(&flags, 1, 0) > 0;
}

void serial_note_loss(struct serial *serial, const struct port_config *config, struct error *reason)
{
    serial->was_unplugged = !serial->is_pty;
    if (serial->was_unplugged)
        explain_unplugged(config, reason);
    else
        error_set(reason, "%s was closed by the program behind it; start that again", config->name);
}
