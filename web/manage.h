/* What --manage adds: finding displays and editing the configuration, with setup's code. */
#pragma once

#include <sys/types.h>

#include "gateway/setup/finder.h"
#include "web/jobs.h"

/* Start with a zeroed struct, and set the first four members. There is one scan at a time. */
struct manage {
    uv_loop_t *loop;
    struct jobs *jobs;
    const char *config_path;
    pid_t gateway_pid; /* 0 if it is not known */

    struct finder *finder; /* while a scan runs */
    char progress[8192];
    struct found_display scanned; /* only its port is set */
    struct finder_result result;
};

/* Each answers the request. A change that was saved, but that the gateway has not taken, is
 * answered with the status 202. */
void manage_list(struct manage *manage, struct http_request *request);
void manage_list_ports(struct jobs *jobs, struct http_request *request);
void manage_propose_range(struct http_request *request);
void manage_start_scan(struct manage *manage, struct http_request *request);
void manage_report_scan(const struct manage *manage, struct http_request *request);
void manage_add(struct manage *manage, struct http_request *request);
void manage_remove(struct manage *manage, struct http_request *request, const char *section,
                   const char *id);
void manage_list_entries(const struct manage *manage, struct http_request *request);

/* The body is a struct edit as JSON. The answer has the `mistakes`, or a sentence in `saved`. */
void manage_save(const struct manage *manage, struct http_request *request);

/* Ends a scan that still runs. It turns the loop until then. */
void manage_stop(struct manage *manage);
