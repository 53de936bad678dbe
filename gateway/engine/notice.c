#include "gateway/engine/notice.h"

#include "base/text.h"
#include "gateway/engine/display_state.h"

/* A notice without a mark looks like any report. After a time-out it may be a late reply with an
 * old value, and without a checksum it may be damaged. */
static bool is_believable(const struct display *display, const struct operation *operation,
                          const struct frame *frame, int64_t now)
{
    struct value value;

    return frame->type == FRAME_NOTICE ||
           (display_is_in_step(display) &&
            late_replies_read_time(&display->peer.late, operation, now) <= now &&
            setting_decode(operation->settings, &frame->data, &value) == DECODING_DONE);
}

static bool tells_of_waking(const struct display *display, const struct operation *operation,
                            const struct frame *frame)
{
    const struct setting *power = display->profile->power;
    struct value value;

    return operation == power->operation && display_is_off(display) &&
           setting_decode(power, &frame->data, &value) == DECODING_DONE &&
           value_is(&value, VALUE_ON);
}

/* The pause lets a run of notices cost one round of reads. */
static void poll_status_soon(struct display *display, int64_t now)
{
    for (size_t i = 0; i < display->profile->operation_count; i++) {
        const struct operation *operation = &display->profile->operations[i];

        if (operation->poll == POLL_STATUS)
            polling_advance(&display->polling, operation, now + GENTLE_PAUSE);
    }
    display_stir(display);
}

/* A TV names its input as it comes on, before any poll has found that it did. So the value is
 * stored although the display still counts as off. */
static void take_unreadable(struct display *display, const struct change *change, int64_t now)
{
    const struct setting *setting = change->setting;

    if (!exposed_has(&display->config->exposed, setting))
        return;
    if (setting->kind != KIND_KEY && values_store(&display->values, setting, &change->value))
        display_report_value(display, setting);
    if (setting->kind == KIND_KEY && display->listener->pressed)
        display->listener->pressed(display->context, display, change);
    if (!power_is_on(&display->power))
        polling_hasten(&display->polling, display->profile->power->operation, now);
    display_stir(display);
}

void notice_take(struct display *display, const struct frame *frame, int64_t now)
{
    struct change change;

    if (display->profile->wire->notices == NOTICES_VAGUE) {
        poll_status_soon(display, now);
        return;
    }
    if (frame->address != display->config->address)
        return;
    if (notice_find_change(display->profile, frame, &change)) {
        /* Remotes have keys that no profile names, and these should run automations too. */
        if (change.setting->kind == KIND_KEY && !value_is_known(&change.value))
            text_format(change.value.text, sizeof change.value.text, "Code %02X",
                        frame->data.bytes[0]);
        take_unreadable(display, &change, now);
        return;
    }

    const struct operation *operation = notice_find_operation(display->profile, frame);

    if (!operation || !polling_includes(&display->polling, operation))
        return;

    /* Only an answer brings back a display that was silent in standby, so it is asked at once. */
    if (display->liveness.availability == AVAILABILITY_ONLINE &&
        is_believable(display, operation, frame, now))
        reader_take_data(display, operation, &frame->data, true, now);
    else if (tells_of_waking(display, operation, frame))
        polling_hasten(&display->polling, operation, now);
    display_stir(display);
}
