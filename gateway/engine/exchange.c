/* One transaction from the display's side: the request for a wish, and who learns of its end. */
#include "gateway/engine/internal.h"

/* Returns false if the wish came to nothing. */
bool exchange_begin(const struct wish *wish, struct request *request)
{
    struct display *display = wish->display;
    bool is_for_job = wish->purpose == PURPOSE_WRITE || wish->purpose == PURPOSE_PREPARE;

    if (is_for_job && !delivery_begin(display))
        return false;
    if (wish->purpose == PURPOSE_WRITE) {
        *request = display->delivery.writing.steps[display->delivery.step];
    } else {
        if (display->reading.request.operation != wish->operation)
            reading_start(&display->reading, wish->operation, display->config->address);
        *request = display->reading.request;
    }
    request->frame.is_fallback = display->operations[request->operation->index].is_fallback;
    return true;
}

static bool is_power_read(const struct transaction *transaction)
{
    return transaction->purpose != PURPOSE_WRITE &&
           transaction->request.operation == transaction->display->profile->power->operation;
}

static void pace_if_booting(struct display *display, int64_t now)
{
    if (power_is_booting(display, now))
        display->quiet_until = now + GENTLE_PAUSE;
}

static void finish_read(const struct transaction *transaction, int64_t now)
{
    struct display *display = transaction->display;
    const struct operation *operation = transaction->request.operation;
    const struct data *data = &display->reading.data;

    display->reading.request.operation = NULL;
    if (is_power_read(transaction))
        presence_confirm(display);
    if (transaction->purpose == PURPOSE_VERIFY)
        broadcast_verify(display, operation, data, now);
    else
        polling_read(display, operation, data, now);
    if (display->doubt)
        polling_hasten(display, display->profile->power->operation, now);
    if (transaction->purpose == PURPOSE_PREPARE)
        delivery_prepared(display, data);
    if (display->listener->was_read)
        display->listener->was_read(display->context, display);
}

void exchange_answered(const struct transaction *transaction, const struct frame *reply,
                       int64_t now)
{
    struct display *display = transaction->display;

    presence_answered(display, now);
    power_answered(display, now);
    if (!is_power_read(transaction))
        presence_ended_other(display);
    display->operations[transaction->request.operation->index].has_respelt = false;
    if (transaction->purpose == PURPOSE_WRITE) {
        display->reading.request.operation = NULL;
        delivery_acknowledged(display, now);
    } else if (reading_accept(&display->reading, reply)) {
        finish_read(transaction, now);
    }
    pace_if_booting(display, now);
}

/* Switches to the wire format's other spelling. Returns whether that one is still untried. */
static bool respell(struct display *display, const struct request *request)
{
    const struct wire_format *wire = display->profile->wire;
    struct operation_state *state = &display->operations[request->operation->index];
    struct frame usual = request->frame;

    usual.is_fallback = false;
    if (!wire->has_fallback || !wire->has_fallback(&usual))
        return false;
    state->is_fallback = !state->is_fallback;
    state->has_respelt = !state->has_respelt;
    return state->has_respelt;
}

static void take_refusal(const struct transaction *transaction, const struct frame *reply,
                         int64_t now)
{
    struct display *display = transaction->display;
    const struct wire_format *wire = display->profile->wire;

    if (transaction->purpose != PURPOSE_WRITE) {
        display->reading.request.operation = NULL;
        polling_refused(display, transaction->request.operation, now);
    }
    if (transaction->purpose == PURPOSE_VERIFY)
        broadcast_verify(display, transaction->request.operation, NULL, now);
    else if (transaction->purpose != PURPOSE_POLL)
        delivery_refused(display, wire->explain_refusal ? wire->explain_refusal(reply) : NULL, now);
}

void exchange_refused(const struct transaction *transaction, const struct frame *reply, int64_t now)
{
    struct display *display = transaction->display;

    presence_answered(display, now);
    if (!is_power_read(transaction))
        presence_ended_other(display);

    /* A refusal names no operation, so it may be the late reply to an earlier request. */
    if (display->doubt && is_power_read(transaction)) {
        display->doubt--;
        presence_missed_report(display);
    } else if (!respell(display, &transaction->request)) {
        take_refusal(transaction, reply, now);
    }
    pace_if_booting(display, now);
}

void exchange_missed(const struct transaction *transaction, int64_t now)
{
    struct display *display = transaction->display;
    bool is_write = transaction->purpose == PURPOSE_WRITE;
    bool is_for_power = is_write ? job_is_power(display->jobs, NULL) : is_power_read(transaction);

    display->reading.request.operation = NULL;
    presence_missed(display, &transaction->request, is_for_power, now);
    if (is_power_read(transaction))
        presence_missed_report(display);
    else
        presence_ended_other(display);
    polling_missed(display, is_write ? NULL : transaction->request.operation, now);
    if (transaction->purpose == PURPOSE_VERIFY)
        broadcast_missed(display);
    else if (transaction->purpose != PURPOSE_POLL)
        delivery_missed(display, now);
    if (display->power_misses >= TRIES && !power_is_awaited(display, now))
        queue_give_up_waiting(display);
    pace_if_booting(display, now);
}
