/* Sends the journal to the open pages as server-sent events. Each is `[topic, payload]`. "#ready"
 * follows what was known at the start, and is repeated as a sign of life. */
#pragma once

#include "client/journal.h"
#include "web/http.h"

struct streams;

struct streams *streams_new(uv_loop_t *loop);

/* Close the HTTP server first. */
void streams_free(struct streams *streams);

/* The journal's `changed`. */
void streams_wake(void *context);

/* Answers with every state of the display `id`, and the condition of the others. Without an id, it
 * answers with what the overview shows. */
void streams_serve(struct streams *streams, struct journal *journal, struct http_request *request,
                   const char *id);
