/* One gateway as a client of the broker sees it: a copy of its topics, and a way to send it
 * commands. A program that watches several gateways opens one mirror for each, on one client.
 *
 * The copy is kept in a journal, under topics without the base topic, such as "lobby/volume/state".
 * States, availability, meta, bridge/info and requested health are kept. Results and traced frames
 * are added as events. The mirror adds two topics of its own, with a "#" that no MQTT topic has:
 *
 *     #reset          an event: forget all topics, which are about to come again
 *     #settings/HASH  the `settings` of a meta, which names this topic; most displays share one
 */
#pragma once

#include "base/error.h"
#include "client/client.h"
#include "client/journal.h"
#include "client/results.h"

struct mirror_status {
    bool is_connected;    /* to the broker */
    struct error failure; /* why the connection ended or could not be made; else empty */
    bool is_online;       /* connected, and the gateway says that it is online */
    bool is_shut_out;     /* the gateway is online, but does not answer this login */
    bool is_full;         /* the journal had no room for a topic */
};

/* Each may be NULL. They are called once the journal is up to date, and must not close a mirror. */
struct mirror_listener {
    void (*status_changed)(void *context, const struct mirror_status *status);

    /* Every message under the base topic, also those that the journal does not keep. */
    void (*received)(void *context, const struct topic_parts *topic,
                     const struct mqtt_message *message);

    /* The meta of a display or group, parsed, with its `settings` in place. */
    void (*described)(void *context, const char *id, const cJSON *meta);

    /* A mirror_fetch has ended, or a mirror that follows everything has fetched it all. The second
     * happens after each connect, and after each start of the gateway. */
    void (*fetched)(void *context);
};

/* The mirror borrows all that this points to. */
struct mirror_options {
    const char *base_topic;
    struct journal *journal; /* one for each mirror */

    /* Subscribe to all of the gateway's topics, and find out whether it hears this login. Without
     * this, the mirror gets only what mirror_subscribe and mirror_fetch ask for. */
    bool follows_everything;

    const struct mirror_listener *listener;
    void *context;
};

struct mirror;

/* Open it before the client's loop runs. */
struct mirror *mirror_open(struct client *client, const struct mirror_options *options);

/* Commands that still wait for results end with a failure. */
void mirror_close(struct mirror *mirror);

const struct mirror_status *mirror_status(const struct mirror *mirror);

/* In the functions below, `setting` is NULL for a topic such as "lobby/meta". */

/* The last payload of a topic, however old, or NULL. It is valid until the loop runs again. */
const char *mirror_find(const struct mirror *mirror, const char *id, const char *setting,
                        const char *leaf);

/* A state, or NULL unless it is known and current: the broker is connected, and the gateway and the
 * display are online. A display that went silent in standby still has the power OFF, and
 * the gateway's own settings, such as `problem`, do not depend on the display. */
const char *mirror_state(const struct mirror *mirror, const char *id, const char *setting);

/* These do nothing unless the broker is connected. `id` and `setting` may be "+". */
void mirror_subscribe(struct mirror *mirror, const char *id, const char *setting, const char *leaf);
void mirror_fetch(struct mirror *mirror, const char *id, const char *setting, const char *leaf);

/* Whether the broker is behind with what was published. A program that sends on behalf of others
 * should refuse more meanwhile, since the queue has no limit of its own. */
bool mirror_is_busy(const struct mirror *mirror);

/* Fails unless the gateway is online, so that nothing is delivered later. */
bool mirror_publish(struct mirror *mirror, const char *id, const char *setting, const char *leaf,
                    const char *payload, struct error *error);

/* Sends `command`, an object such as {"volume": 30}, to a display or group, and deletes it. It
 * fails as mirror_publish does, and then calls nothing back. Otherwise the command ends when all
 * its results have come, its deadline has passed, or the gateway or the broker has gone. */
bool mirror_send(struct mirror *mirror, const char *id, cJSON *command,
                 const struct expectation *expectation, struct error *error);

/* Has the gateway publish its health within a second, for a mirror that follows everything. */
void mirror_ask_health(struct mirror *mirror);
