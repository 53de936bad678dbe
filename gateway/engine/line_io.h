/* What the engine asks of whoever drives a line. None of it may call back into the engine. */
#pragma once

#include <time.h>

#include "gateway/engine/transaction.h"

struct host_clock {
    int64_t moment; /* milliseconds since 1970 */
    struct tm local;
    bool is_synchronised;
};

struct line_io {
    struct transaction_io transaction;

    /* There is new work: call line_run soon. */
    void (*reschedule)(void *context);

    /* Someone is waiting for the closed port. */
    void (*hurry)(void *context);

    /* Nothing answers any more: close the port and open it again. */
    void (*reopen)(void *context);

    void (*wake)(void *context, const struct display_config *display);
    void (*read_clock)(void *context, struct host_clock *clock);
};

enum line_mode {
    LINE_POLLING,
    LINE_ON_DEMAND, /* beyond a first read of power, only what is asked for */
};
