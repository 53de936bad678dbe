#include "simulator/simulation.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "base/memory.h"
#include "base/text.h"
#include "simulator/description.h"

#define MAC_REPEATS 16

bool simulation_add_line(struct simulation *simulation, const struct catalog *catalog,
                         const char *description, struct error *error)
{
    struct line *line = memory_allocate(1, sizeof *line);

    simulation->lines =
        memory_resize(simulation->lines, simulation->line_count + 1, sizeof *simulation->lines);
    simulation->lines[simulation->line_count++] = line;
    line->number = (unsigned)simulation->line_count;
    return description_parse(description, catalog, simulation->loop, line, error);
}

static bool is_only_one(const struct simulation *simulation, const struct display *display)
{
    for (size_t i = 0; i < simulation->line_count; i++) {
        for (size_t j = 0; j < simulation->lines[i]->display_count; j++) {
            const struct display *other = &simulation->lines[i]->displays[j];

            if (other != display && other->profile == display->profile)
                return false;
        }
    }
    return true;
}

bool simulation_start(struct simulation *simulation, struct error *error)
{
    for (size_t i = 0; i < simulation->line_count; i++) {
        struct line *line = simulation->lines[i];

        for (size_t j = 0; j < line->display_count; j++) {
            struct display *display = &line->displays[j];

            text_copy(display->id, sizeof display->id, display->profile->id);
            if (!is_only_one(simulation, display))
                text_append(display->id, sizeof display->id, "-%u-%u", line->number,
                            display->address);
        }
        if (!line_start(line, &simulation->options, error))
            return false;
    }
    return true;
}

/* A magic packet is six times FF, and then the MAC address sixteen times. */
static void on_wake_packet(void *context)
{
    static const uint8_t start[MAC_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    const struct simulation *simulation = context;
    uint8_t packet[MAC_SIZE + MAC_REPEATS * MAC_SIZE];
    const uint8_t *mac = packet + MAC_SIZE;

    if (recv(watch_descriptor(simulation->wake), packet, sizeof packet, 0) !=
            (ssize_t)sizeof packet ||
        memcmp(packet, start, MAC_SIZE) != 0 ||
        memcmp(mac, mac + MAC_SIZE, (MAC_REPEATS - 1) * MAC_SIZE) != 0)
        return;
    for (size_t i = 0; i < simulation->line_count; i++)
        line_wake(simulation->lines[i], mac);
}

bool simulation_listen_for_wake(struct simulation *simulation, unsigned port, struct error *error)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof address;
    const int descriptor = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    simulation->wake = watch_new(simulation->loop, descriptor, on_wake_packet, simulation);
    if (!simulation->wake ||
        bind(watch_descriptor(simulation->wake), (struct sockaddr *)&address, length) != 0 ||
        getsockname(watch_descriptor(simulation->wake), (struct sockaddr *)&address, &length) != 0)
        return error_set(error, "cannot listen on UDP port %u: %s; port 0 picks a free one", port,
                         strerror(errno));
    simulation->wake_port = ntohs(address.sin_port);
    return true;
}

void simulation_finish(struct simulation *simulation)
{
    watch_close(&simulation->wake);
    for (size_t i = 0; i < simulation->line_count; i++)
        line_finish(simulation->lines[i]);
    uv_run(simulation->loop, UV_RUN_NOWAIT);
    for (size_t i = 0; i < simulation->line_count; i++)
        free(simulation->lines[i]);
    free(simulation->lines);
}

static void print_quoted(const char *text)
{
    putchar('"');
    for (; *text; text++)
        printf("%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
    putchar('"');
}

static void print_display(const struct simulation *simulation, const struct line *line,
                          const struct display *display)
{
    const struct wire_format *wire = display->profile->wire;
    const uint8_t *mac = display->mac;

    printf("  %s:\n    model: %s\n    port: ", display->id, display->profile->id);
    print_quoted(line->endpoint->name);
    printf("\n");
    if (wire_has_addresses(display->profile->wire))
        printf("    address: %u\n", display->address);
    if (line->baud != display->profile->baud && !line->endpoint->is_network &&
        display->profile->wire->bus == BUS_NONE)
        printf("    baud: %u\n", line->baud);
    if (line->endpoint->is_network && wire->login && !wire->needs_login)
        printf("    login: %s\n", line->login.login ? wire->login->name : "none");
    if (simulation->wake)
        printf("    wake: {mac: \"%02x:%02x:%02x:%02x:%02x:%02x\", address: \"127.0.0.1:%u\"}\n",
               mac[0], mac[1], mac[2], mac[3], mac[4], mac[5], simulation->wake_port);
}

void simulation_print_configuration(const struct simulation *simulation)
{
    puts("displays:");
    for (size_t i = 0; i < simulation->line_count; i++) {
        for (size_t j = 0; j < simulation->lines[i]->display_count; j++)
            print_display(simulation, simulation->lines[i], &simulation->lines[i]->displays[j]);
    }
}
