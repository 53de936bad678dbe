/* Telnet on a connection to a serial server, which doubles each FF byte, and its extension RFC
 * 2217, which sets the baud rate. No I/O beyond writing to the connection, and no clock. */
#pragma once

#include "base/bytes.h"
#include "gateway/config/config.h"

/* How far the server has come in setting the line. */
enum telnet_setup {
    TELNET_SETUP_ASKED,     /* the server has sent no telnet command yet */
    TELNET_SETUP_UNDER_WAY, /* a server without RFC 2217 stays here: libtelnet hides a refusal */
    TELNET_SETUP_DONE,
    TELNET_SETUP_OTHER_RATE, /* it confirmed another rate than was asked for */
};

struct telnet_link;

/* Whether a connection's first bytes are those with which a telnet server opens. */
#define TELNET_GREETING_SIZE 3
bool telnet_link_may_be_greeting(struct bytes start);

/* Borrows the descriptor. With a `baud` of 0 it leaves the server's line as it is. */
struct telnet_link *telnet_link_new(int descriptor, unsigned baud, struct framing framing);

/* Takes NULL too. */
void telnet_link_free(struct telnet_link *link);

/* Answers the server's negotiation, and returns how many bytes of the display's it has put into
 * `output`, which must be as long as `input`. */
size_t telnet_link_receive(struct telnet_link *link, struct bytes input, uint8_t *output);

void telnet_link_send(struct telnet_link *link, struct bytes bytes);

enum telnet_setup telnet_link_setup(const struct telnet_link *link);
