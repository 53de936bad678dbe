#include "gateway/port/blocking_task.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"

/* The default of 8 MB would use up a 32-bit address space at a few hundred tasks. */
#define THREAD_STACK_SIZE ((size_t)512 * 1024)

struct blocking_task {
    struct blocking_task_steps steps;
    void *data;
    atomic_int owners; /* the loop, and the work until it is over */

    pthread_mutex_t mutex; /* guards the rest */
    uv_async_t finished;
    bool is_cancelled;
};

static void let_go(struct blocking_task *task)
{
    if (--task->owners > 0)
        return;
    task->steps.release(task->data);
    pthread_mutex_destroy(&task->mutex);
    free(task);
}

static void work(struct blocking_task *task)
{
    if (task->steps.work)
        task->steps.work(task->data);
    pthread_mutex_lock(&task->mutex);
    if (!task->is_cancelled)
        uv_async_send(&task->finished);
    pthread_mutex_unlock(&task->mutex);
}

static void *run_thread(void *task)
{
    work(task);
    let_go(task);
    return NULL;
}

static bool start_thread(struct blocking_task *task)
{
    pthread_attr_t attributes;
    pthread_t thread;
    sigset_t signals;
    bool is_started;

    sigfillset(&signals);
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    pthread_attr_setsigmask_np(&attributes, &signals);
    task->owners++;
    is_started = pthread_create(&thread, &attributes, run_thread, task) == 0;
    pthread_attr_destroy(&attributes);
    if (!is_started)
        task->owners--;
    return is_started;
}

static void on_finished(uv_async_t *handle)
{
    struct blocking_task *task = handle->data;

    /* This also takes the mutex, after which all that the thread wrote can be seen. */
    blocking_task_cancel(task);
    task->steps.done(task->data);
}

struct blocking_task *blocking_task_start(uv_loop_t *loop, struct blocking_task_steps steps,
                                          void *data)
{
    struct blocking_task *task = memory_allocate(1, sizeof *task);

    task->steps = steps;
    task->data = data;
    task->owners = 1;
    pthread_mutex_init(&task->mutex, NULL);
    uv_async_init(loop, &task->finished, on_finished);
    task->finished.data = task;

    /* Where no thread can be had, blocking is better than a port that never opens. */
    if (!steps.work || !start_thread(task))
        work(task);
    return task;
}

static void on_closed(uv_handle_t *handle)
{
    let_go(handle->data);
}

void blocking_task_cancel(struct blocking_task *task)
{
    if (!task)
        return;
    pthread_mutex_lock(&task->mutex);
    task->is_cancelled = true;
    pthread_mutex_unlock(&task->mutex);
    uv_close((uv_handle_t *)&task->finished, on_closed);
}
