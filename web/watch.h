/* What the server holds about one gateway: its mirror, the journal from which the open pages are
 * fed, and the history of its sensors. It adds one topic to the journal:
 *
 *     #status  JSON: whether the broker is connected and the gateway answers, and if not, why
 */
#pragma once

#include "client/mirror.h"
#include "web/history.h"
#include "web/streams.h"

/* It must stay in its place while it is open. */
struct watch {
    uv_loop_t *loop;
    struct journal *journal;
    struct mirror *mirror;
    struct history history;
};

void watch_open(struct watch *watch, struct client *client, const char *base_topic,
                struct streams *streams);

/* Close the HTTP server first, since its streams read the journal. */
void watch_close(struct watch *watch);

/* As history_json gives it. */
cJSON *watch_history(const struct watch *watch, const char *id);
