#include "base/notify.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/text.h"

#define MESSAGE_SIZE 1024

static void send_to(const char *path, const char *message)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const size_t length = strlen(path);

    if ((path[0] != '/' && path[0] != '@') || length >= sizeof address.sun_path)
        return;
    memcpy(address.sun_path, path, length + 1);

    /* A name in the abstract namespace. */
    if (path[0] == '@')
        address.sun_path[0] = '\0';

    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (descriptor < 0)
        return;
    sendto(descriptor, message, strlen(message), MSG_NOSIGNAL, (const struct sockaddr *)&address,
           (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length));
    close(descriptor);
}

void notify_manager(const char *format, ...)
{
    const char *path = getenv("NOTIFY_SOCKET");
    char message[MESSAGE_SIZE];
    va_list arguments;

    if (!path)
        return;
    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    send_to(path, message);
}

bool notify_has_watchdog(void)
{
    const char *watched = getenv("WATCHDOG_PID");

    return getenv("WATCHDOG_USEC") && (!watched || strtol(watched, NULL, 10) == getpid());
}
