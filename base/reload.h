/* Has a running gateway reload, and learns whether it did. A signal carries no answer, so the one
 * who asks listens on an abstract socket that is named after the gateway's process. The gateway
 * sends its verdict there after every reload, whether or not anybody listens. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* Sends SIGHUP, and blocks until the verdict. True only if the new configuration is in force. */
bool reload_request(pid_t gateway, struct error *error);

/* For the gateway. `refusal` is NULL after a success. Any user of the machine may read it. */
void reload_answer(const char *refusal);
