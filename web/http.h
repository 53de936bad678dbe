/* The HTTP server: libmicrohttpd on the event loop, with the limits and the access check that every
 * request passes before its handler sees it. */
#pragma once

#include <cJSON.h>
#include <microhttpd.h>
#include <uv.h>

#include "base/bytes.h"
#include "base/error.h"
#include "web/access.h"

#define HTTP_TEXT "text/plain; charset=utf-8"
#define HTTP_JSON "application/json"

struct http_server;
struct http_request;

/* It must answer the request, or pause it. */
typedef void http_handler(void *context, struct http_request *request);

/* All that it points to must outlive the server. */
struct http_options {
    struct sockaddr_storage address;
    const char *certificate; /* PEM, or NULL for no TLS */
    const char *key;
    struct access *access;
    http_handler *handler;
    void *context;
};

struct http_server *http_open(uv_loop_t *loop, const struct http_options *options,
                              struct error *error);
void http_close(struct http_server *server);

bool http_is_post(const struct http_request *request);
const char *http_path(const struct http_request *request);

/* From the query; NULL if it is absent. */
const char *http_argument(const struct http_request *request, const char *name);

/* A NUL follows it. */
struct bytes http_body(const struct http_request *request);

/* These answer the request, also a paused one. They copy the body, and delete the tree. */
void http_respond(struct http_request *request, unsigned status, const char *type,
                  struct bytes body);
void http_respond_json(struct http_request *request, cJSON *tree);
__attribute__((format(printf, 3, 4))) void
http_respond_text(struct http_request *request, unsigned status, const char *format, ...);

/* Answers with a body that `read` produces piece by piece. `release` is called at its end. */
void http_respond_stream(struct http_request *request, const char *type,
                         MHD_ContentReaderCallback read, MHD_ContentReaderFreeCallback release,
                         void *context);

/* A paused request stays valid, even if its client leaves, until it is resumed or answered. Pause
 * only from the handler or from a stream's `read`. */
void http_pause(struct http_request *request);
void http_resume(struct http_request *request);
bool http_has_client_left(const struct http_request *request);
