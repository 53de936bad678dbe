/* What the server holds about one gateway: its mirror, the journal from which the open pages are
 * fed, the history of its sensors, and its recent events. It adds two topics to the journal:
 *
 *     #status  JSON: whether the broker is connected and the gateway answers, and if not, why
 *     #recent  the number of events so far, so that a page knows when to ask for them again
 */
#pragma once

#include "client/mirror.h"
#include "web/history.h"
#include "web/recent.h"
#include "web/streams.h"

/* It must stay in its place while it is open. */
struct watch {
    uv_loop_t *loop;
    const char *base_topic; /* borrowed */
    struct journal *journal;
    struct mirror *mirror;
    struct history history;
    struct recent recent;
};

void watch_open(struct watch *watch, struct client *client, const char *base_topic,
                struct streams *streams);

/* Close the HTTP server first, since its streams read the journal. */
void watch_close(struct watch *watch);

/* As history_json gives it. */
cJSON *watch_history(const struct watch *watch, const char *id);

/* Appends an inventory_row for each display to `rows`. */
void watch_add_inventory(const struct watch *watch, cJSON *rows, bool names_gateway);
