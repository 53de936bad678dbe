#include "gateway/bridge/display_events.h"

#include <stdlib.h>

/* The model, the firmware and the serial number come in separate reads. Waiting for all of them
 * avoids publishing every entity again for each. */
#define IDENTITY_DELAY_TICKS 2

static void mark_telemetry(struct publish_queue *queue, struct device_publisher *publisher)
{
    publisher->is_telemetry_due = true;
    publish_queue_add(queue, publisher);
}

/* Has the display's groups look at one of their settings again, or with NULL at all. */
static void mark_groups(struct publish_queue *queue, const struct device_publisher *publisher,
                        const char *name)
{
    for (size_t i = 0; i < publisher->group_count; i++) {
        struct device_publisher *group = publisher->groups[i];
        const struct profile *profile = group->device.exposed->profile;
        const struct setting *setting = name ? profile_find_setting(profile, name) : NULL;

        if (setting)
            device_publisher_mark_state(group, setting);
        for (size_t j = 0; !name && j < profile->setting_count; j++)
            device_publisher_mark_state(group, &profile->settings[j]);
        publish_queue_add(queue, group);
    }
}

static void on_reported(void *context, struct display *display, const struct setting *setting)
{
    struct publish_queue *queue = ((struct inbox *)context)->queue;
    struct device_publisher *publisher = publish_queue_publisher_of(queue, display);
    bool is_power = setting == setting->operation->profile->power;

    device_publisher_mark_state(publisher, setting);
    if (setting->operation->poll == POLL_IDENTITY)
        publisher->identity_delay = IDENTITY_DELAY_TICKS;
    mark_telemetry(queue, publisher);
    mark_groups(queue, publisher, is_power ? NULL : setting->name);
}

static void on_changed(void *context, struct display *display, const struct value_change *change)
{
    const struct inbox *inbox = context;

    rules_take_change(inbox->rules, display, change, runtime_now(inbox->runtime));
}

static void on_pressed(void *context, struct display *display, const struct change *key)
{
    struct inbox *inbox = context;
    const struct config *config = inbox->queue->config;
    const struct event event = {
        .setting = key->setting->name, .new = key->value.text, .source = SOURCE_DISPLAY};

    event_log_add(&inbox->events, config, (size_t)(display_config(display) - config->displays),
                  &event, NULL, runtime_now(inbox->runtime));
}

static void on_availability_changed(void *context, struct display *display)
{
    const struct inbox *inbox = context;
    struct publish_queue *queue = inbox->queue;
    struct device_publisher *publisher = publish_queue_publisher_of(queue, display);

    rules_take_availability(inbox->rules, display, runtime_now(inbox->runtime));
    publisher->is_availability_due = true;
    mark_telemetry(queue, publisher);
    mark_groups(queue, publisher, NULL);
}

static void on_read(void *context, struct display *display)
{
    struct publish_queue *queue = ((struct inbox *)context)->queue;
    struct device_publisher *publisher = publish_queue_publisher_of(queue, display);

    rules_take_read(((struct inbox *)context)->rules, display);
    clock_gettime(CLOCK_REALTIME, &publisher->read_at);

    /* This may be the last of the first reads, for which the first telemetry waits. After that, a
     * read that changes nothing is left to the next tick. */
    if (!publisher->telemetry_sent)
        mark_telemetry(queue, publisher);
}

static void on_finished(void *context, struct display *display, const struct result *result)
{
    struct inbox *inbox = context;
    struct device_publisher *publisher = publish_queue_publisher_of(inbox->queue, display);

    rules_take_result(inbox->rules, display, result, runtime_now(inbox->runtime));
    if (result->source == SOURCE_COMMAND)
        inbox_answer(inbox, publisher, result);
    mark_groups(inbox->queue, publisher, result->setting);
}

const struct display_listener display_events_listener = {
    .reported = on_reported,
    .changed = on_changed,
    .pressed = on_pressed,
    .availability_changed = on_availability_changed,
    .was_read = on_read,
    .finished = on_finished,
};

static void mark_own(struct publish_queue *queue, struct device_publisher *publisher,
                     unsigned settings)
{
    for (size_t i = 0; i < OWN_COUNT; i++) {
        if (settings & OWN_BIT(i))
            device_publisher_mark_state(publisher, &own_settings[i]);
    }
    publish_queue_add(queue, publisher);
}

static void on_states_changed(void *context, size_t display, unsigned settings)
{
    struct publish_queue *queue = ((struct inbox *)context)->queue;
    struct device_publisher *publisher = &queue->publishers[display];

    /* A group's detail counts its members' problems. */
    const unsigned for_groups =
        settings & OWN_BIT(OWN_PROBLEM) ? settings | OWN_BIT(OWN_PROBLEM_DETAIL) : settings;

    mark_own(queue, publisher, settings);
    mark_telemetry(queue, publisher);
    for (size_t i = 0; i < publisher->group_count; i++)
        mark_own(queue, publisher->groups[i], for_groups);
}

static void on_happened(void *context, size_t display, const struct event *event)
{
    struct inbox *inbox = context;
    char *detail = event->setting == own_settings[OWN_PROBLEM].name
                       ? rules_state(inbox->rules, display, OWN_PROBLEM_DETAIL)
                       : NULL;

    event_log_add(&inbox->events, inbox->queue->config, display, event, detail,
                  runtime_now(inbox->runtime));
    free(detail);
}

const struct rules_listener display_events_rules_listener = {
    .states_changed = on_states_changed,
    .happened = on_happened,
};

void display_events_tick(struct publish_queue *queue, int64_t now)
{
    for (size_t i = 0; i < queue->config->display_count; i++) {
        struct device_publisher *publisher = &queue->publishers[i];

        if (publisher->identity_delay == 1) {
            device_publisher_mark_identity(publisher);
            publish_queue_add(queue, publisher);
        }
        if (publisher->identity_delay)
            publisher->identity_delay--;
        if (publisher->hold_delay == 1) {
            device_publisher_mark_held_states(publisher);
            publish_queue_add(queue, publisher);
        }
        if (publisher->hold_delay)
            publisher->hold_delay--;

        /* The first telemetry waits for the first reads. A failed read causes no event, so look
         * again each second. */
        if (publisher->is_telemetry_due || now >= publisher->telemetry_expiry)
            mark_telemetry(queue, publisher);
    }
}

void display_events_repeat_telemetry(struct publish_queue *queue)
{
    for (size_t i = 0; i < queue->config->display_count; i++) {
        queue->publishers[i].telemetry_sent = 0;
        mark_telemetry(queue, &queue->publishers[i]);
    }
}
