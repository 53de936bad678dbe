/* Runs a call that may block on a thread of its own, so that it holds up nothing else. libuv's pool
 * would let a few stuck calls delay all others, and waits for them when the program ends. */
#pragma once

#include <uv.h>

/* Each step gets the task's data, which nothing else may touch until `work` has returned. */
struct blocking_task_steps {
    void (*work)(void *data);    /* on the thread; NULL if there is nothing to wait for */
    void (*done)(void *data);    /* on the loop, which then frees the task */
    void (*release)(void *data); /* last, on the thread or the loop; also if cancelled */
};

struct blocking_task;

struct blocking_task *blocking_task_start(uv_loop_t *loop, struct blocking_task_steps steps,
                                          void *data);

/* Keeps `done` from being called. It takes NULL too, and does not wait for the thread. */
void blocking_task_cancel(struct blocking_task *task);
