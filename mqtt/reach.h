/* A first look at a broker, before a login is known. It is in dial.c, and blocks. */
#pragma once

#include "base/error.h"

/* Whether the URL is well formed, and one of its addresses takes a TCP connection. */
bool mqtt_reach(const char *url, struct error *error);
