/* What each path answers: the page's files, and the calls that the page makes. */
#pragma once

#include "web/jobs.h"
#include "web/manage.h"
#include "web/streams.h"
#include "web/watch.h"

/* What the routes work with. */
struct web {
    const struct config *config;
    struct streams *streams;
    struct client *client;
    struct watch *watches; /* one for each gateway, in the order of their journals in `streams` */
    size_t watch_count;
    struct jobs jobs;
    bool is_managing;
    struct manage manage;
};

/* The HTTP server's handler. Its context is a struct web. */
void routes_handle(void *context, struct http_request *request);
