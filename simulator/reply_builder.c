#include "simulator/reply_builder.h"

#include "base/text.h"
#include "simulator/distortion.h"
#include "simulator/time.h"

#define NOISE_SIZE_MAX 8

/* Without pacing, split bytes still need a pause to arrive apart. */
#define SPLIT_INTERVAL_MIN (MILLISECOND / 4)

/* Each transmission follows the display's last, so it answers in order even when it is late. */
static void transmit(const struct reply_builder *reply_builder, struct display *display,
                     struct transmission *transmission)
{
    const int64_t byte_time = time_later(reply_builder->byte_time, transmission->interval);
    const int64_t start = display->busy_until;

    display->busy_until += byte_time * (int64_t)transmission->length;
    transmission->due = transmission->interval > 0 ? start + byte_time : display->busy_until;
    transmission->address = display->address;
    transmitter_add(reply_builder->transmitter, transmission);
}

static void append_frame(struct transmission *transmission, const struct display *display,
                         const struct frame *frame)
{
    transmission->length +=
        wire_build(display->profile->wire, frame, transmission->bytes + transmission->length);
}

static void say_stray_frame(const struct reply_builder *reply_builder, struct display *display,
                            const struct frame *frame)
{
    struct transmission transmission = {.kind = "stray"};

    append_frame(&transmission, display, frame);
    transmit(reply_builder, display, &transmission);
}

static void say_stray_frames(const struct reply_builder *reply_builder, struct display *display,
                             const struct exchange *exchange)
{
    const struct operation *operation = exchange->intent.operation;
    struct frame frame;

    if (operation && wire_has_addresses(display->profile->wire) &&
        !display->profile->wire->is_text && display_suffers(display, FAULT_NEIGHBOUR, operation)) {
        frame = distortion_neighbour(display->responder, &exchange->intent, exchange->request,
                                     reply_builder->unused_address);
        say_stray_frame(reply_builder, display, &frame);
    }
    if (display_suffers(display, FAULT_UNASKED, operation) && display_report(display, NULL, &frame))
        say_stray_frame(reply_builder, display, &frame);

    if (display->profile->wire->says_wait && operation && operation->poll == POLL_STATUS &&
        exchange->intent.is_write)
        say_stray_frame(reply_builder, display,
                        &(struct frame){.type = FRAME_WAIT, .code = exchange->request->code});

    /* Send no early acknowledgement in a format that acknowledges with a report, since the gateway
     * could not tell it from the true report. */
    frame = wire_acknowledge(display->profile->wire, exchange->request);
    if (frame.type == FRAME_ACKNOWLEDGEMENT && exchange->reply.type == FRAME_REPORT &&
        display_suffers(display, FAULT_EARLY_ACK, operation))
        say_stray_frame(reply_builder, display, &frame);
}

static void say_junk(const struct reply_builder *reply_builder, struct display *display,
                     const struct exchange *exchange)
{
    const struct operation *operation = exchange->intent.operation;
    struct transmission junk = {.kind = "stray"};

    if (display_suffers(display, FAULT_NOISE, operation)) {
        junk.length = 1 + random_below(&display->random, NOISE_SIZE_MAX);
        distortion_noise(&display->random, junk.bytes, junk.length);
    }
    if (display_suffers(display, FAULT_TAIL, operation))
        junk.length += distortion_tail(display->profile->wire, &exchange->reply, &display->random,
                                       junk.bytes + junk.length);
    if (display_suffers(display, FAULT_FALSE_HEADER, operation))
        junk.length += distortion_false_header(display->profile->wire, &exchange->reply,
                                               &display->random, junk.bytes + junk.length);
    transmit(reply_builder, display, &junk);
}

static void say_reply(const struct reply_builder *reply_builder, struct display *display,
                      const struct exchange *exchange)
{
    const struct operation *operation = exchange->intent.operation;
    struct random *random = &display->random;
    struct transmission reply = {.kind = "reply"};
    struct frame report;

    append_frame(&reply, display, &exchange->reply);
    if (reply.length == 0)
        return;
    if (display_suffers(display, FAULT_LOOSE, operation))
        reply.length = wire_loosen(display->profile->wire, reply.bytes, reply.length);
    if (display_suffers(display, FAULT_CORRUPT, operation)) {
        const unsigned bit = random_below(random, 8 * (unsigned)reply.length);
        reply.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    if (exchange->request_end < display->garbled_until)
        distortion_noise(random, reply.bytes + reply.length / 2, reply.length - reply.length / 2);
    if (display_suffers(display, FAULT_CUT, operation))
        reply.length = 1 + random_below(random, (unsigned)reply.length - 1);
    if (display_suffers(display, FAULT_JOIN, operation) && display_report(display, NULL, &report))
        append_frame(&reply, display, &report);
    if (display_suffers(display, FAULT_SPLIT, operation))
        reply.interval = time_later(reply_builder->byte_time, SPLIT_INTERVAL_MIN);
    transmit(reply_builder, display, &reply);
}

static void say_notice(const struct reply_builder *reply_builder, struct display *display,
                       const struct operation *operation)
{
    struct frame notice;

    if (display_report(display, operation, &notice))
        say_stray_frame(reply_builder, display, &notice);
}

/* With FAULT_MUTE_ZERO, a change of the volume or the mute is announced as both: first the volume,
 * and then the mute. */
static void say_notices(const struct reply_builder *reply_builder, struct display *display,
                        const struct operation *operation)
{
    const struct profile *profile = display->profile;

    if (display->faults[FAULT_MUTE_ZERO].is_on && profile->mute &&
        (operation == profile->mute->operation || operation == profile->muted_volume->operation)) {
        say_notice(reply_builder, display, profile->muted_volume->operation);
        say_notice(reply_builder, display, profile->mute->operation);
    } else {
        say_notice(reply_builder, display, operation);
    }
}

static void follow_write(const struct reply_builder *reply_builder, struct display *display,
                         const struct exchange *exchange)
{
    const struct fault *garbling = &display->faults[FAULT_GARBLE_INPUT];
    const struct intent *intent = &exchange->intent;

    if (garbling->is_on && text_equal(intent->changes[0].setting->name, "input"))
        display->garbled_until = exchange->request_end + garbling->duration;
    if (display->profile->wire->notices == NOTICES_MARKED)
        say_notices(reply_builder, display, intent->operation);
}

void reply_builder_reply(const struct reply_builder *reply_builder, struct display *display,
                         const struct exchange *exchange)
{
    int64_t start = exchange->request_end + reply_builder->turnaround;

    if (display_suffers(display, FAULT_LATE, exchange->intent.operation))
        start += display->faults[FAULT_LATE].duration;
    display->busy_until = time_later(display->busy_until, start);
    say_stray_frames(reply_builder, display, exchange);
    say_junk(reply_builder, display, exchange);
    say_reply(reply_builder, display, exchange);
    if (display_suffers(display, FAULT_TWIN, exchange->intent.operation))
        say_reply(reply_builder, display, exchange);
    if (exchange->intent.change_count > 0 && exchange->reply.type != FRAME_REFUSAL)
        follow_write(reply_builder, display, exchange);
}

void reply_builder_announce(const struct reply_builder *reply_builder, struct display *display,
                            const struct operation *operation, int64_t now)
{
    const struct intent read = {.operation = operation};

    if (display_hears(display, &read, now) &&
        (display->profile->wire->notices == NOTICES_MARKED ||
         display_suffers(display, FAULT_UNASKED, operation))) {
        display->busy_until = time_later(display->busy_until, now);
        say_notices(reply_builder, display, operation);
    }
}

bool reply_builder_announce_write(const struct reply_builder *reply_builder,
                                  struct display *display, const struct change *change, int64_t now)
{
    const struct setting *setting = change->setting;
    struct writing writing;
    struct error error;

    if (display->profile->wire->bus != BUS_CEC || !setting->is_writable ||
        setting->operation->is_shared ||
        !writing_plan(&writing, display->address, change, 1, NULL, &error))
        return false;
    writing.steps[0].frame.type = FRAME_NOTICE;
    display->busy_until = time_later(display->busy_until, now);
    if (display_is_reachable(display))
        say_stray_frame(reply_builder, display, &writing.steps[0].frame);
    return true;
}
