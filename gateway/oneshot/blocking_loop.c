#include "gateway/oneshot/blocking_loop.h"

bool blocking_loop_open(struct blocking_loop *blocking_loop, struct error *error)
{
    int status = uv_loop_init(&blocking_loop->loop);

    if (status < 0)
        return error_set(error, "the event loop cannot start: %s", uv_strerror(status));
    uv_timer_init(&blocking_loop->loop, &blocking_loop->timer);
    uv_prepare_init(&blocking_loop->loop, &blocking_loop->before_sleep);
    blocking_loop->timer.data = blocking_loop;
    blocking_loop->before_sleep.data = blocking_loop;
    return true;
}

void blocking_loop_close(struct blocking_loop *blocking_loop)
{
    uv_close((uv_handle_t *)&blocking_loop->timer, NULL);
    uv_close((uv_handle_t *)&blocking_loop->before_sleep, NULL);
    uv_run(&blocking_loop->loop, UV_RUN_DEFAULT);
    uv_loop_close(&blocking_loop->loop);
}

static void on_time_up(uv_timer_t *timer)
{
    ((struct blocking_loop *)timer->data)->is_time_up = true;
}

/* UV_RUN_ONCE alone would sleep even when one of the timers before it has ended the wait. */
static void on_about_to_sleep(uv_prepare_t *before_sleep)
{
    const struct blocking_loop *blocking_loop = before_sleep->data;

    if (blocking_loop->is_time_up || blocking_loop->is_over(blocking_loop->context))
        uv_stop(before_sleep->loop);
}

bool blocking_loop_wait(struct blocking_loop *blocking_loop, blocking_loop_condition *is_over,
                        const void *context, int64_t limit)
{
    blocking_loop->is_over = is_over;
    blocking_loop->context = context;
    blocking_loop->is_time_up = false;
    uv_update_time(&blocking_loop->loop);
    if (limit != BLOCKING_LOOP_NO_LIMIT)
        uv_timer_start(&blocking_loop->timer, on_time_up, (uint64_t)limit, 0);
    uv_prepare_start(&blocking_loop->before_sleep, on_about_to_sleep);
    while (!blocking_loop->is_time_up && !is_over(context))
        uv_run(&blocking_loop->loop, UV_RUN_ONCE);
    uv_prepare_stop(&blocking_loop->before_sleep);
    uv_timer_stop(&blocking_loop->timer);
    return is_over(context);
}
