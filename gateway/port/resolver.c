#include "gateway/port/resolver.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

struct query {
    char *host;
    char service[8];
    resolver_callback *callback;
    void *context;
    struct addrinfo *addresses;
    int status;
    int system_error;
};

static bool look_up(struct query *query, int flags)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV | flags};

    query->status = getaddrinfo(query->host, query->service, &hints, &query->addresses);
    query->system_error = errno;
    return query->status == 0;
}

static void look_up_name(void *query)
{
    look_up(query, 0);
}

static void report(void *data)
{
    struct query *query = data;
    struct addrinfo *addresses = query->addresses;

    query->addresses = NULL;
    query->callback(query->context, addresses,
                    query->status == EAI_SYSTEM ? strerror(query->system_error)
                                                : gai_strerror(query->status));
}

static void free_query(void *data)
{
    struct query *query = data;

    if (query->addresses)
        freeaddrinfo(query->addresses);
    free(query->host);
    free(query);
}

struct blocking_task *resolver_start(uv_loop_t *loop, const char *host, unsigned tcp_port,
                                     resolver_callback *callback, void *context)
{
    struct query *query = memory_allocate(1, sizeof *query);
    struct blocking_task_steps steps = {.done = report, .release = free_query};

    *query =
        (struct query){.host = memory_copy_text(host), .callback = callback, .context = context};
    text_format(query->service, sizeof query->service, "%u", tcp_port);
    if (!look_up(query, AI_NUMERICHOST))
        steps.work = look_up_name;
    return blocking_task_start(loop, steps, query);
}
