#include "gateway/bridge/news.h"

/* Identity comes in several reads, and each would otherwise have every entity published again. */
#define IDENTITY_DELAY_TICKS 2

static void mark_telemetry(struct outbox *outbox, struct outlet *outlet)
{
    outlet->is_telemetry_due = true;
    outbox_queue(outbox, outlet);
}

/* Has the display's groups look at one of their settings again, or with NULL at all. */
static void mark_groups(struct outbox *outbox, const struct outlet *outlet, const char *name)
{
    for (size_t i = 0; i < outlet->group_count; i++) {
        struct outlet *group = outlet->groups[i];
        const struct profile *profile = group->device.offer->profile;
        const struct setting *setting = name ? profile_find_setting(profile, name) : NULL;

        if (setting)
            outlet_mark_state(group, setting);
        for (size_t j = 0; !name && j < profile->setting_count; j++)
            outlet_mark_state(group, &profile->settings[j]);
        outbox_queue(outbox, group);
    }
}

static void on_reported(void *context, struct display *display, const struct setting *setting)
{
    struct outbox *outbox = ((struct inbox *)context)->outbox;
    struct outlet *outlet = outbox_outlet_of(outbox, display);
    bool is_power = setting == setting->operation->profile->power;

    outlet_mark_state(outlet, setting);
    if (setting->operation->poll == POLL_IDENTITY)
        outlet->identity_delay = IDENTITY_DELAY_TICKS;
    mark_telemetry(outbox, outlet);
    mark_groups(outbox, outlet, is_power ? NULL : setting->name);
}

static void on_availability_changed(void *context, struct display *display)
{
    struct outbox *outbox = ((struct inbox *)context)->outbox;
    struct outlet *outlet = outbox_outlet_of(outbox, display);

    outlet->is_availability_due = true;
    mark_telemetry(outbox, outlet);
    mark_groups(outbox, outlet, NULL);
}

static void on_read(void *context, struct display *display)
{
    struct outbox *outbox = ((struct inbox *)context)->outbox;
    struct outlet *outlet = outbox_outlet_of(outbox, display);

    clock_gettime(CLOCK_REALTIME, &outlet->read_at);
    mark_telemetry(outbox, outlet);
}

static void on_finished(void *context, struct display *display, const struct result *result)
{
    struct inbox *inbox = context;
    struct outlet *outlet = outbox_outlet_of(inbox->outbox, display);

    inbox_answer(inbox, outlet, result);
    mark_groups(inbox->outbox, outlet, result->setting);
}

const struct display_listener news_listener = {
    .reported = on_reported,
    .availability_changed = on_availability_changed,
    .was_read = on_read,
    .finished = on_finished,
};

void news_tick(struct outbox *outbox)
{
    for (size_t i = 0; i < outbox->config->display_count; i++) {
        struct outlet *outlet = &outbox->outlets[i];

        if (outlet->identity_delay == 1)
            outlet_mark_identity(outlet);
        if (outlet->identity_delay)
            outlet->identity_delay--;
        mark_telemetry(outbox, outlet);
    }
}

void news_repeat_telemetry(struct outbox *outbox)
{
    for (size_t i = 0; i < outbox->config->display_count; i++) {
        outbox->outlets[i].telemetry_sent = 0;
        mark_telemetry(outbox, &outbox->outlets[i]);
    }
}
