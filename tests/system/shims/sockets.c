/* Gives the program sockets for screens, and hides the machine's own.
 *
 * The paths in `moved` are looked up below the folder SHIM_SOCKETS, where the device nodes are
 * plain files. Each I2C message goes to the socket named "bus" there, as its address, its flags and
 * its bytes. The answer is 1 for an acknowledgement, and any bytes that were read. A CEC node holds
 * the numbers of its card and its socket. Its TV says that it is on, and refuses other questions.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/cec.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "shim.h"

#define FOLDER "SHIM_SOCKETS"
#define CEC_NODES "/dev/cec"

int shim_stat(const char *path, struct stat64 *status) REPLACES("stat64");
ssize_t shim_readlink(const char *path, char *target, size_t size) REPLACES("readlink");
DIR *shim_opendir(const char *path) REPLACES("opendir");
FILE *shim_fopen(const char *path, const char *mode) REPLACES("fopen");
int shim_open(const char *path, int flags, mode_t mode) REPLACES("open64");
int shim_ioctl(int descriptor, unsigned long request, void *argument) REPLACES("ioctl");

ALSO_REPLACES("__readlink_chk", "readlink");
ALSO_REPLACES("fopen64", "fopen");
ALSO_REPLACES("open", "open64");
ALSO_REPLACES("__open_2", "open64");
ALSO_REPLACES("__open64_2", "open64");

static const char *const moved[] = {CEC_NODES, "/dev/i2c-", "/sys/class/drm", "/sys/bus/platform"};

/* The CEC node that was opened last. */
static struct {
    char name[16];
    uint8_t numbers[2];
    int far_end;
    uint32_t sequence;
} cec = {.far_end = -1};

static const char *move(const char *path, char buffer[PATH_MAX])
{
    for (size_t i = 0; i < sizeof moved / sizeof moved[0]; i++) {
        if (strncmp(path, moved[i], strlen(moved[i])) == 0)
            return shim_path(FOLDER, path, buffer);
    }
    return path;
}

int shim_stat(const char *path, struct stat64 *status)
{
    char buffer[PATH_MAX];

    return ORIGINAL(shim_stat, "stat64")(move(path, buffer), status);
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

    return ORIGINAL(shim_fopen, "fopen")(move(path, buffer), mode);
}

int shim_open(const char *path, int flags, mode_t mode)
{
    char buffer[PATH_MAX];
    const int descriptor = ORIGINAL(shim_open, "open64")(move(path, buffer), flags, mode);
    int ends[2];

    if (descriptor < 0 || strncmp(path, CEC_NODES, strlen(CEC_NODES)) != 0)
        return descriptor;
    if (read(descriptor, cec.numbers, sizeof cec.numbers) != sizeof cec.numbers ||
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends) != 0)
        abort();
    close(descriptor);
    if (cec.far_end >= 0)
        close(cec.far_end);
    cec.far_end = ends[1];
    (void)snprintf(cec.name, sizeof cec.name, "%s", path + strlen("/dev/"));
    return ends[0];
}

static int fail(int cause)
{
    errno = cause;
    return -1;
}

static int transfer(const struct i2c_msg *message)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    uint8_t packet[64] = {(uint8_t)message->addr, (uint8_t)message->flags};
    const int link = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    char path[PATH_MAX];

    if (link < 0 || message->len > sizeof packet - 2 ||
        strlen(shim_path(FOLDER, "bus", path)) >= sizeof address.sun_path)
        abort();
    memcpy(address.sun_path, path, strlen(path));
    memcpy(packet + 2, message->buf, message->len);

    const bool is_heard = connect(link, (struct sockaddr *)&address, sizeof address) == 0 &&
                          send(link, packet, 2U + message->len, MSG_NOSIGNAL) > 0 &&
                          recv(link, packet, sizeof packet, 0) > 0 && packet[0] == 1;

    close(link);
    if (is_heard && message->flags & I2C_M_RD)
        memcpy(message->buf, packet + 1, message->len);
    return is_heard ? 1 : fail(ENXIO);
}

static int transmit(struct cec_msg *message)
{
    const uint8_t opcode = message->msg[1];

    shim_record(FOLDER, "%s %02X %02X\n", cec.name, message->msg[0], opcode);
    message->sequence = ++cec.sequence;

    struct cec_msg outcome = *message;

    outcome.tx_status = CEC_TX_STATUS_OK;
    if (message->reply) {
        const bool is_power = opcode == CEC_MSG_GIVE_DEVICE_POWER_STATUS;

        outcome.rx_status = CEC_RX_STATUS_OK;
        outcome.len = is_power ? 3 : 4;
        outcome.msg[0] = (uint8_t)(message->msg[0] << 4 | message->msg[0] >> 4);
        outcome.msg[1] = is_power ? CEC_MSG_REPORT_POWER_STATUS : CEC_MSG_FEATURE_ABORT;
        outcome.msg[2] = is_power ? CEC_OP_POWER_STATUS_ON : opcode;
    }
    return send(cec.far_end, &outcome, sizeof outcome, 0) > 0 ? 0 : -1;
}

/* The gateway is the second playback device, at 8. */
int shim_ioctl(int descriptor, unsigned long request, void *argument)
{
    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument = I2C_FUNC_I2C;
        return 0;
    case I2C_RDWR:
        return transfer(((struct i2c_rdwr_ioctl_data *)argument)->msgs);
    case CEC_ADAP_G_CONNECTOR_INFO:
        *(struct cec_connector_info *)argument = (struct cec_connector_info){
            .type = CEC_CONNECTOR_TYPE_DRM, .drm = {cec.numbers[0], cec.numbers[1]}};
        return 0;
    case CEC_ADAP_G_PHYS_ADDR:
        *(uint16_t *)argument = 0x2000;
        return 0;
    case CEC_ADAP_G_LOG_ADDRS:
        *(struct cec_log_addrs *)argument =
            (struct cec_log_addrs){.log_addr = {8}, .log_addr_mask = 1 << 8, .num_log_addrs = 1};
        return 0;
    case CEC_S_MODE:
        return 0;
    case CEC_DQEVENT:
        return fail(EAGAIN);
    case CEC_TRANSMIT:
        return transmit(argument);
    case CEC_RECEIVE:
        return recv(descriptor, argument, sizeof(struct cec_msg), 0) > 0 ? 0 : -1;
    default:
        return ORIGINAL(shim_ioctl, "ioctl")(descriptor, request, argument);
    }
}
