/* Sends the gateways' journals to the open pages as server-sent events. Each is `[topic, payload]`,
 * with the gateway's number as a third item unless that is 0. "#ready" follows what was known at
 * the start, and is repeated as a sign of life. */
#pragma once

#include "client/journal.h"
#include "web/http.h"

#define GATEWAYS_MAX 64

struct streams;

struct streams *streams_new(uv_loop_t *loop);

/* Close the HTTP server first. */
void streams_free(struct streams *streams);

/* The journal's `changed`. */
void streams_wake(void *context);

/* Gives the next gateway its number. Add them all before the loop runs. */
void streams_add_journal(struct streams *streams, struct journal *journal);

/* Answers with what the overview and the table show of all displays, and with every state of the
 * display `id`. `page` is a name that the page has made up for this stream. Both may be NULL. */
void streams_serve(struct streams *streams, struct http_request *request, const char *page,
                   size_t gateway, const char *id);

/* Turns a page's stream to another display. That display's states come between "#follow" and
 * "#followed", whose payload is the id. False if the page has no stream. */
bool streams_follow(struct streams *streams, const char *page, size_t gateway, const char *id);
