/* HOST[:PORT], as in the broker's URL, a display's port and the address for Wake-on-LAN. */
#pragma once

#include <stddef.h>

#include "base/error.h"

#define ENDPOINT_HOST_SIZE 256

struct endpoint {
    char host[ENDPOINT_HOST_SIZE]; /* in one spelling: lower case, no brackets, no leading zeros */
    unsigned port;                 /* 0 if none is given */
};

/* Reads the first `length` bytes of `text`. The error does not quote them, because a mistyped URL
 * may hold a password. */
bool endpoint_parse(const char *text, size_t length, struct endpoint *endpoint,
                    struct error *error);

/* SCHEME://HOST[:PORT] */
void endpoint_format(const struct endpoint *endpoint, const char *scheme, char *buffer,
                     size_t size);

/* What follows SCHEME:// in any letter case, or NULL if `url` starts otherwise. */
const char *endpoint_after_scheme(const char *url, const char *scheme);
