#include "gateway/port/telnet.h"

#include <arpa/inet.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* After stddef.h, which it needs and does not include. */
#include <libtelnet.h>

#include "base/memory.h"
#include "gateway/port/tcp.h"

#define OPTION_COM_PORT 44

/* RFC 2217's commands. The server confirms each under its number plus 100. */
enum com_port_command {
    SET_BAUD_RATE = 1,
    SET_DATA_SIZE = 2,
    SET_PARITY = 3,
    SET_STOP_SIZE = 4,
    SET_CONTROL = 5,
    CONFIRM_BAUD_RATE = 101,
};

#define NO_FLOW_CONTROL 1

struct telnet_link {
    telnet_t *library;
    int descriptor;
    unsigned baud;
    struct framing framing;
    enum telnet_setup setup;

    /* libtelnet hands over a frame in pieces. They leave together, so that the display sees no
     * pause in it. */
    uint8_t unsent[2 * FRAME_SIZE_MAX];
    size_t unsent_length;

    uint8_t *output; /* during telnet_link_receive */
    size_t output_length;
    size_t output_size;
};

bool telnet_link_may_be_greeting(struct bytes start)
{
    static const uint8_t options[] = {TELNET_TELOPT_BINARY, TELNET_TELOPT_ECHO, TELNET_TELOPT_SGA,
                                      TELNET_TELOPT_TTYPE,  TELNET_TELOPT_NAWS, OPTION_COM_PORT};

    /* Not WONT or DONT: FC and FE after FF are what a wrong baud rate gives. */
    return (start.length < 1 || start.data[0] == TELNET_IAC) &&
           (start.length < 2 || start.data[1] == TELNET_WILL || start.data[1] == TELNET_DO) &&
           (start.length < 3 || memchr(options, start.data[2], sizeof options));
}

static void flush(struct telnet_link *link)
{
    if (link->unsent_length > 0)
        tcp_send(link->descriptor, (struct bytes){link->unsent, link->unsent_length});
    link->unsent_length = 0;
}

static void queue(struct telnet_link *link, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (link->unsent_length == sizeof link->unsent)
            flush(link);
        link->unsent[link->unsent_length++] = (uint8_t)bytes[i];
    }
}

/* The rate goes last, so that its confirmation covers the rest. */
static void set_line(struct telnet_link *link)
{
    static const char parities[] = {[PARITY_NONE] = 1, [PARITY_ODD] = 2, [PARITY_EVEN] = 3};
    const char framing[][2] = {{SET_DATA_SIZE, 8},
                               {SET_PARITY, parities[link->framing.parity]},
                               {SET_STOP_SIZE, (char)(1 + link->framing.has_two_stop_bits)},
                               {SET_CONTROL, NO_FLOW_CONTROL}};
    const uint32_t rate = htonl(link->baud);
    char command[1 + sizeof rate] = {SET_BAUD_RATE};

    for (size_t i = 0; i < ARRAY_LENGTH(framing); i++)
        telnet_subnegotiation(link->library, OPTION_COM_PORT, framing[i], sizeof framing[i]);
    memcpy(command + 1, &rate, sizeof rate);
    telnet_subnegotiation(link->library, OPTION_COM_PORT, command, sizeof command);
}

static void take_confirmation(struct telnet_link *link, const char *bytes, size_t length)
{
    uint32_t rate;

    if (length != 1 + sizeof rate || bytes[0] != CONFIRM_BAUD_RATE)
        return;
    memcpy(&rate, bytes + 1, sizeof rate);
    link->setup = ntohl(rate) == link->baud ? TELNET_SETUP_DONE : TELNET_SETUP_OTHER_RATE;
}

static void follow_setup(struct telnet_link *link, const telnet_event_t *event)
{
    link->setup = TELNET_SETUP_UNDER_WAY;
    if (event->type == TELNET_EV_DO && event->neg.telopt == OPTION_COM_PORT)
        set_line(link);
    else if (event->type == TELNET_EV_SUBNEGOTIATION && event->sub.telopt == OPTION_COM_PORT)
        take_confirmation(link, event->sub.buffer, event->sub.size);
}

static void on_event(telnet_t *library, telnet_event_t *event, void *context)
{
    struct telnet_link *link = context;

    (void)library;
    if (event->type == TELNET_EV_SEND) {
        queue(link, event->data.buffer, event->data.size);
    } else if (event->type == TELNET_EV_DATA) {
        /* Only a server that turns on compression unasked can give more than it sent. */
        const size_t length = MIN(event->data.size, link->output_size - link->output_length);

        memcpy(link->output + link->output_length, event->data.buffer, length);
        link->output_length += length;
    } else if (link->setup == TELNET_SETUP_ASKED || link->setup == TELNET_SETUP_UNDER_WAY) {
        follow_setup(link, event);
    }
}

struct telnet_link *telnet_link_new(int descriptor, unsigned baud, struct framing framing)
{
    static const telnet_telopt_t options[] = {
        {.telopt = OPTION_COM_PORT, .us = TELNET_WILL, .him = TELNET_DO},
        {.telopt = TELNET_TELOPT_BINARY, .us = TELNET_WILL, .him = TELNET_DO},
        {.telopt = TELNET_TELOPT_SGA, .us = TELNET_WILL, .him = TELNET_DO},
        {.telopt = -1},
    };
    struct telnet_link *link = memory_allocate(1, sizeof *link);

    *link = (struct telnet_link){.descriptor = descriptor,
                                 .baud = baud,
                                 .framing = framing,
                                 .setup = baud ? TELNET_SETUP_ASKED : TELNET_SETUP_DONE};
    link->library = memory_require(telnet_init(baud ? options : options + 1, on_event, 0, link));
    telnet_negotiate(link->library, TELNET_WILL, TELNET_TELOPT_BINARY);
    telnet_negotiate(link->library, TELNET_DO, TELNET_TELOPT_BINARY);
    if (baud)
        telnet_negotiate(link->library, TELNET_WILL, OPTION_COM_PORT);
    flush(link);
    return link;
}

void telnet_link_free(struct telnet_link *link)
{
    if (link)
        telnet_free(link->library);
    free(link);
}

size_t telnet_link_receive(struct telnet_link *link, struct bytes input, uint8_t *output)
{
    link->output = output;
    link->output_length = 0;
    link->output_size = input.length;
    telnet_recv(link->library, (const char *)input.data, input.length);
    flush(link);
    return link->output_length;
}

void telnet_link_send(struct telnet_link *link, struct bytes bytes)
{
    telnet_send(link->library, (const char *)bytes.data, bytes.length);
    flush(link);
}

enum telnet_setup telnet_link_setup(const struct telnet_link *link)
{
    return link->setup;
}
