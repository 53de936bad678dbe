#include "gateway/port/bus_device.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/text.h"

bool bus_device_is_simulated(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISSOCK(status.st_mode);
}

static int connect_to(const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    if (!text_copy(address.sun_path, sizeof address.sun_path, path)) {
        errno = ENAMETOOLONG;
        return -1;
    }

    const int descriptor = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (descriptor < 0 || connect(descriptor, (struct sockaddr *)&address, sizeof address) == 0)
        return descriptor;

    const int cause = errno;

    close(descriptor);
    errno = cause;
    return -1;
}

bool bus_device_open(struct bus_device *device, const char *path)
{
    device->is_simulated = bus_device_is_simulated(path);
    device->descriptor = device->is_simulated
                             ? connect_to(path)
                             : open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    return device->descriptor >= 0;
}
