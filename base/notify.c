#include "base/notify.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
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

/* Several programs share the pipe, so each message starts with the sender's process id. */
static void write_to_pipe(const char *path, const char *message)
{
    const int descriptor = open(path, O_WRONLY | O_NONBLOCK | O_CLOEXEC);

    if (descriptor < 0)
        return;
    dprintf(descriptor, "%d %s\n", (int)getpid(), message);
    close(descriptor);
}

void notify_manager(const char *format, ...)
{
    const char *socket_path = getenv("NOTIFY_SOCKET");
    const char *pipe_path = getenv("DISPLAY2MQTT_NOTIFY_PIPE");
    char message[MESSAGE_SIZE];
    va_list arguments;

    if (!socket_path && !pipe_path)
        return;
    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    if (socket_path)
        send_to(socket_path, message);
    if (pipe_path)
        write_to_pipe(pipe_path, message);
}

bool notify_has_watchdog(void)
{
    const char *watched = getenv("WATCHDOG_PID");

    return getenv("WATCHDOG_USEC") && (!watched || strtol(watched, NULL, 10) == getpid());
}
