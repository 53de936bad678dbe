/* An event loop for a command that does one thing after another. */
#pragma once

#include <uv.h>

#include "base/error.h"

#define BLOCKING_LOOP_NO_LIMIT (-1)

typedef bool blocking_loop_condition(const void *context);

/* It must stay in its place while it is open. Only the loop is for others to use. */
struct blocking_loop {
    uv_loop_t loop;
    uv_timer_t timer;
    uv_prepare_t before_sleep;
    blocking_loop_condition *is_over;
    const void *context;
    bool is_time_up;
};

bool blocking_loop_open(struct blocking_loop *blocking_loop, struct error *error);

/* Close all else that uses the loop first. */
void blocking_loop_close(struct blocking_loop *blocking_loop);

/* Runs the loop until the condition holds, and returns false if `limit` milliseconds pass first. */
bool blocking_loop_wait(struct blocking_loop *blocking_loop, blocking_loop_condition *is_over,
                        const void *context, int64_t limit);
