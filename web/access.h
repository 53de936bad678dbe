/* Who may use the page. It has no clock and no I/O. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/address.h"

#define ACCESS_CLIENTS_MAX 256

struct access_failures {
    struct in6_addr address;
    unsigned count;
    int64_t last_at;
};

/* Start with a zeroed struct, and set the first three members. */
struct access {
    const char *password; /* or NULL */
    bool has_proxy;
    struct in6_addr proxy;
    struct access_failures failures[ACCESS_CLIENTS_MAX];
};

/* A text is NULL if its header is absent. */
struct access_request {
    struct in6_addr address;
    bool is_change; /* any method but GET and HEAD */
    const char *host;
    const char *password;
    const char *origin;
    const char *fetch_site;
    const char *fetch_mode;
    const char *requested_with;
};

enum access_verdict {
    ACCESS_GRANTED,
    ACCESS_FOREIGN_HOST,
    ACCESS_FOREIGN_SITE,
    ACCESS_NEEDS_PASSWORD,
    ACCESS_WRONG_PASSWORD,
    ACCESS_SLOWED,
};

bool access_admits_peer(const struct access *access, const struct in6_addr *address);

/* `now` is in milliseconds. */
enum access_verdict access_judge(struct access *access, const struct access_request *request,
                                 int64_t now);
