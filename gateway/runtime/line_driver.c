#include "gateway/runtime/line_driver.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/describe.h"
#include "gateway/port/channel.h"
#include "gateway/port/wake.h"
#include "gateway/runtime/host_clock.h"
#include "gateway/runtime/trace.h"

struct line_driver {
    uv_timer_t timer;
    struct line *line;
    struct channel *channel;
    bool is_open;
    uint64_t logins; /* as the line last heard */

    /* The complaints last logged, or NULL, so that each is logged once. */
    char *port_complaint;
    char *wake_complaint;

    bool is_tracing;
    trace_watcher *watcher; /* or NULL */
    void *watcher_context;
    uint64_t sent_at;     /* nanoseconds */
    const char *obstacle; /* the advice that was logged last */
    uint8_t heard[2 * FRAME_SIZE_USUAL];
    size_t heard_length; /* since the last request or frame */
};

int64_t line_driver_now(uv_loop_t *loop)
{
    uv_update_time(loop);
    return (int64_t)uv_now(loop);
}

static void on_timer(uv_timer_t *timer);

static void run_line(struct line_driver *driver)
{
    int64_t now = line_driver_now(driver->timer.loop);
    int64_t next = line_run(driver->line, now);

    /* libuv runs a timer of 0 again before it polls, which could keep the loop from its input. */
    uint64_t wait = (uint64_t)later(next - now, 1);

    /* A timer that comes early does no harm, and costs less than moving it for each time-out. */
    if (next != NEVER && !(uv_is_active((uv_handle_t *)&driver->timer) &&
                           uv_timer_get_due_in(&driver->timer) <= wait))
        uv_timer_start(&driver->timer, on_timer, wait, 0);
}

static void on_timer(uv_timer_t *timer)
{
    run_line(timer->data);
}

static void withdraw_complaint(char **last)
{
    free(*last);
    *last = NULL;
}

static void complain_once(char **last, const char *complaint)
{
    if (text_equal(*last, complaint))
        return;
    log_warning("%s", complaint);
    free(*last);
    *last = memory_copy_text(complaint);
}

const char *line_driver_port_failure(const struct line_driver *driver)
{
    return driver->port_complaint;
}

static void on_opened(void *context)
{
    struct line_driver *driver = context;

    log_message(driver->port_complaint ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG, "%s is open",
                line_config(driver->line)->port.name);
    withdraw_complaint(&driver->port_complaint);
    driver->is_open = true;
    driver->logins = channel_count_logins(driver->channel);
    line_opened(driver->line, line_driver_now(driver->timer.loop));
    run_line(driver);
}

static void on_closed(void *context, const char *reason)
{
    struct line_driver *driver = context;

    /* Displays often drop idle connections, so only a failure to open the port is a warning. */
    if (driver->is_open)
        log_debug("%s", reason);
    else
        complain_once(&driver->port_complaint, reason);
    driver->is_open = false;
    line_set_obstacle(driver->line, channel_knows_cause(driver->channel) ? reason : NULL,
                      channel_failure(driver->channel) == CHANNEL_FAILURE_REFUSAL);
    line_closed(driver->line, line_driver_now(driver->timer.loop));
    run_line(driver);
}

static void on_received(void *context, struct bytes bytes)
{
    struct line_driver *driver = context;
    size_t room = sizeof driver->heard - driver->heard_length;
    size_t kept = bytes.length < room ? bytes.length : room;

    memcpy(driver->heard + driver->heard_length, bytes.data, kept);
    driver->heard_length += kept;
    if (driver->logins != channel_count_logins(driver->channel))
        line_reconnected(driver->line, line_driver_now(driver->timer.loop));
    driver->logins = channel_count_logins(driver->channel);
    line_receive(driver->line, bytes, line_driver_now(driver->timer.loop));
    run_line(driver);
}

static void trace(struct line_driver *driver, const struct traced_frame *frame)
{
    if (driver->is_tracing)
        trace_frame(line_config(driver->line)->port.name, frame->is_sent ? ">" : "<", frame->bytes,
                    frame->meaning, frame->elapsed_microseconds);
    if (driver->watcher && !driver->watcher(driver->watcher_context, driver->line, frame))
        driver->watcher = NULL;
}

void line_driver_watch(struct line_driver *driver, trace_watcher *watcher, void *context)
{
    driver->watcher = watcher;
    driver->watcher_context = context;
}

static void send_request(void *context, const struct request *request, struct bytes bytes)
{
    struct line_driver *driver = context;
    char meaning[MEANING_SIZE];

    channel_write(driver->channel, bytes);
    driver->sent_at = uv_hrtime();
    driver->heard_length = 0;
    if (!driver->is_tracing && !driver->watcher)
        return;
    describe_request(request, meaning, sizeof meaning);
    trace(driver, &(struct traced_frame){.request = request,
                                         .is_sent = true,
                                         .bytes = bytes,
                                         .meaning = meaning,
                                         .elapsed_microseconds = -1});
}

/* Logs the advice once. It is logged again only if a frame without it came in between. */
static void report_obstacle(struct line_driver *driver, const struct frame *frame)
{
    const struct line_config *config = line_config(driver->line);
    const char *advice = wire_explain_obstacle(config->wire, frame);

    if (advice && advice != driver->obstacle)
        log_warning("%s: %s", config->port.name, advice);
    driver->obstacle = advice;
}

static void observe(void *context, const struct request *request, const struct parsed_frame *frame)
{
    struct line_driver *driver = context;
    struct bytes bytes = {.data = driver->heard, .length = driver->heard_length};
    char meaning[MEANING_SIZE];

    if (frame)
        report_obstacle(driver, &frame->frame);
    if (!driver->is_tracing && !driver->watcher)
        return;
    if (frame) {
        bytes = (struct bytes){.data = frame->bytes, .length = frame->length};
        describe_reply_or_notice(line_config(driver->line)->wire, request, &frame->frame, meaning,
                                 sizeof meaning);
    } else {
        text_copy(meaning, sizeof meaning,
                  bytes.length ? "no answer; these bytes are no frame" : "no answer");
    }
    trace(driver, &(struct traced_frame){
                      .request = request,
                      .is_answer = request && frame &&
                                   request_judge(request, &frame->frame) != VERDICT_UNRELATED,
                      .bytes = bytes,
                      .meaning = meaning,
                      .elapsed_microseconds =
                          request ? (int64_t)(uv_hrtime() - driver->sent_at) / 1000 : -1,
                  });
    driver->heard_length = 0;
}

static void reschedule(void *context)
{
    struct line_driver *driver = context;

    uv_timer_start(&driver->timer, on_timer, 0, 0);
}

static void hurry(void *context)
{
    const struct line_driver *driver = context;

    channel_hurry(driver->channel);
}

static void reopen(void *context)
{
    const struct line_driver *driver = context;

    channel_reopen(driver->channel);
}

static void wake(void *context, const struct display_config *display)
{
    struct line_driver *driver = context;
    struct error cause;
    struct error complaint;

    if (wake_send(&display->wake, &cause)) {
        withdraw_complaint(&driver->wake_complaint);
        return;
    }
    error_set(&complaint, "%s: %s", display->id, cause.text);
    complain_once(&driver->wake_complaint, complaint.text);
}

static void read_clock(__attribute__((unused)) void *context, struct host_clock *clock)
{
    *clock = host_clock_read();
}

struct line_driver *line_driver_open(uv_loop_t *loop, const struct line_config *config,
                                     enum line_mode mode, bool is_tracing)
{
    static const struct line_io io = {
        .transaction = {.send = send_request, .observe = observe},
        .reschedule = reschedule,
        .hurry = hurry,
        .reopen = reopen,
        .wake = wake,
        .read_clock = read_clock,
    };
    static const struct port_listener listener = {
        .opened = on_opened,
        .closed = on_closed,
        .received = on_received,
    };
    struct line_driver *driver = memory_allocate(1, sizeof *driver);

    uv_timer_init(loop, &driver->timer);
    driver->timer.data = driver;
    driver->is_tracing = is_tracing;
    driver->line = line_new(config, mode, &io, driver, line_driver_now(loop));
    driver->channel = channel_open(loop, config, &listener, driver);
    return driver;
}

static void free_driver(uv_handle_t *timer)
{
    struct line_driver *driver = timer->data;

    free(driver->port_complaint);
    free(driver->wake_complaint);
    free(driver);
}

void line_driver_close(struct line_driver *driver)
{
    channel_close(driver->channel);
    line_free(driver->line);
    uv_close((uv_handle_t *)&driver->timer, free_driver);
}

struct line *line_driver_line(const struct line_driver *driver)
{
    return driver->line;
}
