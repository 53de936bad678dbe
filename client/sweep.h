/* Fetches all of a gateway's retained topics again, a batch of ids at a time. It is part of the
 * mirror. A subscription alone may bring only some of them, because a broker drops what exceeds its
 * queue for one client: mosquitto keeps 1,000 messages. */
#pragma once

#include <cJSON.h>

#include "client/client.h"

enum sweep_step {
    SWEEP_IDLE,
    SWEEP_BRIDGE, /* fetching bridge/info, which lists the ids */
    SWEEP_IDS,
};

/* Start with a zeroed struct, and set the first two members. */
struct sweep {
    struct client *client;
    struct client_receiver *receiver;

    enum sweep_step step;
    bool is_due;
    bool has_heard_retained; /* since the last tick */
    cJSON *unfetched;        /* an object whose keys are the ids still to fetch */
};

/* For a new connection, which has ended any fetch of the old one. */
void sweep_restart(struct sweep *sweep);
void sweep_clear(struct sweep *sweep);

/* Asks for another sweep, after the one that may be running. */
void sweep_request(struct sweep *sweep);

/* A sweep that is due begins at a tick, once no retained message has come since the tick before.
 * Until then the broker's queue may be full, and would drop the fetched topics too. */
void sweep_note_retained(struct sweep *sweep);
void sweep_tick(struct sweep *sweep);

/* Call it when a fetch has ended, with the payload of bridge/info or NULL. Returns whether it has
 * begun another fetch. */
bool sweep_continue(struct sweep *sweep, const char *info);
