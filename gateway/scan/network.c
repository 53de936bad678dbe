/* A search blocks, and shares the profiles' reference counts, so each host gets a copy of this
 * process. The copy writes its result to a file in memory. The profiles were loaded before, so the
 * pointers in that result hold here too. */
#include "gateway/scan/network.h"

#include <errno.h>
#include <netdb.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/instant.h"
#include "base/memory.h"
#include "base/text.h"

#define TELNET_PORT 23

/* A block of 256 addresses must end within 30 s. The connections get about a third. Where that
 * leaves the time, a connection is awaited until after TCP's first repeat, at 1 s. */
#define CONNECTING_TIME (9 * SECOND)
#define CONNECT_TIMEOUT_MAX 1200
#define SEARCHING_TIME (17 * SECOND)
#define GRACE SECOND
#define REAP_PAUSE_MICROSECONDS 10000

struct worker {
    pid_t pid;
    int file;
};

static struct scan_plan plan_for(const struct network_plan *network, const struct scan_host *host)
{
    struct scan_plan plan = *network->plan;
    char address[IP_ADDRESS_SIZE];

    ip_address_format(host->address, address);
    plan.port = (struct port_config){.transport = &transport_tcp};
    text_copy(plan.port.location, sizeof plan.port.location, address);
    text_format(plan.port.name, sizeof plan.port.name, "tcp://%s", address);
    plan.login = (struct login_config){.leaves_prompts = true};
    plan.only_ports = host->open_ports;
    plan.time_limit = plan.time_limit ? SEARCHING_TIME : 0;
    plan.progress = NULL;
    return plan;
}

static struct tcp_ports list_ports(const struct network_plan *network)
{
    const struct scan_plan plan = plan_for(network, &(struct scan_host){0});
    const struct attempt_list list = attempt_list_make(&plan);
    struct tcp_ports ports = {0};

    for (size_t i = 0; i < list.count; i++) {
        if (list.attempts[i].tcp_port != TELNET_PORT || network->tries_telnet)
            tcp_ports_add(&ports, list.attempts[i].tcp_port);
    }
    free(list.attempts);
    return ports;
}

/* Many displays take one connection only, and would drop the gateway's for the scan's. */
static void mark_configured(const struct network_plan *network, bool *is_configured)
{
    const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};

    for (size_t i = 0; network->config && i < network->config->line_count; i++) {
        const struct port_config *port = &network->config->lines[i].port;
        struct addrinfo *found;

        if (port->transport->location_kind != LOCATION_HOST ||
            getaddrinfo(port->location, NULL, &hints, &found) != 0)
            continue;
        for (const struct addrinfo *each = found; each; each = each->ai_next) {
            struct sockaddr_in address;

            memcpy(&address, each->ai_addr, sizeof address);

            const uint32_t host = ntohl(address.sin_addr.s_addr);

            if (host >= network->range.first && host <= network->range.last)
                is_configured[host - network->range.first] = true;
        }
        freeaddrinfo(found);
    }
}

__attribute__((noreturn)) static void work(const struct scan_plan *plan, pid_t parent, int file)
{
    /* The page ends a scan by ending the parent. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(EXIT_FAILED);

    const struct scan_result result = scan_search(plan);
    const size_t size = result.display_count * sizeof *result.displays;

    _exit(write(file, &result, sizeof result) != (ssize_t)sizeof result ||
          (size && write(file, result.displays, size) != (ssize_t)size));
}

static bool start_worker(const struct scan_plan *plan, struct worker *worker, struct error *error)
{
    const pid_t parent = getpid();

    worker->file = memfd_create("scan", MFD_CLOEXEC);
    worker->pid = worker->file >= 0 ? fork() : -1;
    if (worker->pid == 0)
        work(plan, parent, worker->file);
    if (worker->pid > 0)
        return true;
    error_set(error, "this machine cannot search so many hosts at once (%s); scan a smaller range",
              strerror(errno));
    if (worker->file >= 0)
        close(worker->file);
    return false;
}

static bool has_succeeded_by(pid_t pid, int64_t deadline)
{
    int status = -1;

    while (waitpid(pid, &status, WNOHANG) == 0) {
        if (scan_clock() >= deadline)
            kill(pid, SIGKILL);
        usleep(REAP_PAUSE_MICROSECONDS);
    }
    return status == 0;
}

static struct scan_result finish_worker(const struct worker *worker, int64_t deadline)
{
    struct scan_result result;

    if (!has_succeeded_by(worker->pid, deadline) ||
        pread(worker->file, &result, sizeof result, 0) != (ssize_t)sizeof result)
        result = (struct scan_result){.is_out_of_time = true};

    const size_t size = result.display_count * sizeof *result.displays;

    result.displays = size ? memory_allocate(size, 1) : NULL;
    if (size && pread(worker->file, result.displays, size, sizeof result) != (ssize_t)size)
        result.display_count = 0;
    close(worker->file);
    return result;
}

static bool search_hosts(const struct network_plan *network, const struct scan_host *hosts,
                         size_t count, struct network_result *result, struct error *error)
{
    const int64_t deadline =
        network->plan->time_limit ? scan_clock() + SEARCHING_TIME + GRACE : NEVER;
    struct worker workers[SCAN_CONNECTIONS_MAX];
    size_t started = 0;

    for (; started < count; started++) {
        const struct scan_plan plan = plan_for(network, &hosts[started]);

        if (!start_worker(&plan, &workers[started], error))
            break;
    }
    for (size_t i = 0; i < started; i++) {
        result->finds = memory_resize(result->finds, result->find_count + 1, sizeof *result->finds);

        struct network_find *find = &result->finds[result->find_count++];

        find->host = hosts[i];
        find->result = finish_worker(&workers[i], deadline);
        result->display_count += find->result.display_count;
        for (size_t j = 0; j < find->result.display_count; j++)
            scan_announce(network->plan, &find->result.displays[j], &find->result.port);
    }
    return started == count;
}

static bool scan_block(const struct network_plan *network, struct scan_host *hosts, size_t count,
                       struct network_result *result, struct error *error)
{
    const int64_t timeout =
        MIN(CONNECT_TIMEOUT_MAX, CONNECTING_TIME / (int64_t)result->ports.count);
    char first[IP_ADDRESS_SIZE];
    char last[IP_ADDRESS_SIZE];
    size_t open_count = 0;

    ip_address_format(hosts[0].address, first);
    ip_address_format(hosts[count - 1].address, last);
    scan_plan_report(network->plan, "Looking for displays from %s to %s", first, last);
    if (!open_ports_find(hosts, count, &result->ports, timeout, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (hosts[i].open_ports.count > 0)
            hosts[open_count++] = hosts[i];
    }
    if (open_count > 0)
        scan_plan_report(network->plan, "%zu %s; asking what %s", open_count,
                         open_count == 1 ? "host answers" : "hosts answer",
                         open_count == 1 ? "it is" : "they are");
    return search_hosts(network, hosts, open_count, result, error);
}

bool network_scan(const struct network_plan *network, struct network_result *result,
                  struct error *error)
{
    const size_t size = ip_range_count(&network->range);

    *result = (struct network_result){.ports = list_ports(network)};
    if (result->ports.count == 0)
        return error_set(error, "no profile has a TCP port with the format and addresses that "
                                "were asked for");

    bool *is_configured = memory_allocate(size, sizeof *is_configured);
    struct scan_host *hosts = memory_allocate(size, sizeof *hosts);
    size_t count = 0;
    bool is_done = true;

    for (size_t i = 0; i < catalog_count(network->plan->catalog); i++)
        catalog_profile(network->plan->catalog, i);
    mark_configured(network, is_configured);
    for (size_t i = 0; i < size; i++) {
        if (!is_configured[i])
            hosts[count++].address = network->range.first + (uint32_t)i;
    }
    result->skipped_count = size - count;
    for (size_t at = 0; at < count && is_done; at += SCAN_CONNECTIONS_MAX)
        is_done =
            scan_block(network, hosts + at, MIN(count - at, SCAN_CONNECTIONS_MAX), result, error);
    free(hosts);
    free(is_configured);
    return is_done;
}

void network_result_clear(struct network_result *result)
{
    for (size_t i = 0; i < result->find_count; i++)
        free(result->finds[i].result.displays);
    free(result->finds);
    *result = (struct network_result){0};
}
