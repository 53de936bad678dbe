#include "base/reload.h"

#include <errno.h>
#include <signal.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/text.h"

#define ACCEPTED "ok"
#define PATIENCE_SECONDS 60

/* Another request may hold the name for as long as its own reload takes. */
#define BIND_TRIES 200
#define BIND_PAUSE_MICROSECONDS 50000

static socklen_t make_address(pid_t gateway, struct sockaddr_un *address)
{
    char *name = address->sun_path + 1;

    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    text_format(name, sizeof address->sun_path - 1, "display2mqtt-reload-%d", (int)gateway);
    return (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + strlen(name));
}

static bool listen_for(pid_t gateway, int descriptor)
{
    const struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    struct sockaddr_un address;
    const socklen_t length = make_address(gateway, &address);

    if (descriptor < 0 ||
        setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) != 0)
        return false;
    for (int i = 0; i < BIND_TRIES; i++) {
        if (bind(descriptor, (const struct sockaddr *)&address, length) == 0)
            return true;
        usleep(BIND_PAUSE_MICROSECONDS);
    }
    return false;
}

bool reload_request(pid_t gateway, struct error *error)
{
    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    const bool is_listening = listen_for(gateway, descriptor);
    char verdict[sizeof error->text] = "";

    if (kill(gateway, SIGHUP) != 0)
        error_set(error, "the process %d cannot be told to reload: %s", (int)gateway,
                  strerror(errno));
    else if (!is_listening || recv(descriptor, verdict, sizeof verdict - 1, 0) <= 0)
        error_set(error, "the gateway did not say whether it has reloaded; see its log");
    else
        error_set(error, "the gateway keeps its old configuration: %s", verdict);
    if (descriptor >= 0)
        close(descriptor);
    return strcmp(verdict, ACCEPTED) == 0;
}

void reload_answer(const char *refusal)
{
    const char *verdict = refusal ? refusal : ACCEPTED;
    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    struct sockaddr_un address;
    const socklen_t length = make_address(getpid(), &address);

    if (descriptor < 0)
        return;
    sendto(descriptor, verdict, strlen(verdict), MSG_NOSIGNAL, (const struct sockaddr *)&address,
           length);
    close(descriptor);
}
