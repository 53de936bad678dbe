/* A display's life, and what is known of its settings. */
#include <stdlib.h>

#include "base/memory.h"
#include "gateway/engine/internal.h"

static void bind_config(struct display *display, const struct display_config *config)
{
    display->config = config;
    display->profile = config->exposed.profile;
    display->input = profile_find_setting(display->profile, "input");
    display->signal = profile_find_setting(display->profile, "signal");
}

struct display *display_new(struct line *line, const struct display_config *config,
                            const struct display_listener *listener, void *context, int64_t now)
{
    const struct profile *profile = config->exposed.profile;
    struct display *display = memory_allocate(1, sizeof *display);

    *display = (struct display){
        .line = line,
        .listener = listener,
        .context = context,
        .settings = memory_allocate(profile->setting_count, sizeof *display->settings),
        .operations = memory_allocate(profile->operation_count, sizeof *display->operations),
        .answered_at = LONG_AGO,
        .missed = {.at = LONG_AGO, .code_safe_at = LONG_AGO},
        .boot_until = LONG_AGO,
        .quiet_until = LONG_AGO,
        .next_wake = LONG_AGO,
        .power_settles = LONG_AGO,
        .input_settles = LONG_AGO,
        .next_clock_check = LONG_AGO,
        .clock_synced_at = LONG_AGO,
    };
    bind_config(display, config);
    for (size_t i = 0; i < profile->setting_count; i++)
        display->settings[i].is_determined = !profile->settings[i].is_readable;
    polling_start(display, now);
    line_join(line, display);
    return display;
}

void display_free(struct display *display, const char *reason)
{
    while (display->jobs)
        queue_cancel(display, display->jobs, OUTCOME_OFFLINE, reason);
    line_leave(display->line, display);
    free(display->settings);
    free(display->operations);
    free(display);
}

bool display_can_adopt(const struct display *display, const struct line *line,
                       const struct display_config *config)
{
    return display->line == line && display->config->address == config->address &&
           display->profile->fingerprint == config->exposed.profile->fingerprint;
}

static void move_operation(const struct operation **operation, const struct profile *profile)
{
    if (*operation)
        *operation = &profile->operations[(*operation)->index];
}

void display_adopt(struct display *display, const struct display_config *config, int64_t now)
{
    const struct profile *profile = config->exposed.profile;
    struct delivery *delivery = &display->delivery;
    struct line *line = display->line;

    queue_restrict(display, &config->exposed);

    /* The profile is the same but for its place in memory, and the old copy is about to go. */
    for (struct job *job = display->jobs; job; job = job->next)
        job->change.setting = &profile->settings[job->change.setting->index];
    move_operation(&display->reading.request.operation, profile);
    move_operation(&delivery->operation, profile);
    for (size_t i = 0; i < delivery->writing.step_count; i++)
        move_operation(&delivery->writing.steps[i].operation, profile);
    if (line->transaction.display == display)
        move_operation(&line->transaction.request.operation, profile);

    bind_config(display, config);
    polling_reconfigure(display, now);
    line->driver->reschedule(line->context);
}

static void report_value(struct display *display, const struct setting *setting)
{
    display->settings[setting->index].is_asked = false;
    if (display->listener->reported)
        display->listener->reported(display->context, display, setting);
}

/* Returns whether the value is news. */
static bool keep_value(struct display *display, const struct setting *setting,
                       const struct value *value)
{
    struct setting_state *state = &display->settings[setting->index];
    bool is_news = !state->is_determined || !value_is(&state->value, value->text);

    state->value = *value;
    state->is_determined = true;
    if (is_news || state->is_asked)
        report_value(display, setting);
    return is_news;
}

static bool is_about_signal(const struct display *display, const struct setting *setting)
{
    return display->signal && setting->operation == display->signal->operation &&
           setting->operation != display->profile->power->operation;
}

void display_store(struct display *display, const struct setting *setting,
                   const struct value *value, int64_t now)
{
    static const struct value unknown;
    bool was_determined = display->settings[setting->index].is_determined;
    bool is_void = display_is_off(display) && is_about_signal(display, setting);

    if (!keep_value(display, setting, is_void ? &unknown : value))
        return;
    if (was_determined)
        polling_follow_change(display, setting, now);
    if (setting != display->profile->power || !display_is_off(display))
        return;
    for (size_t i = 0; i < display->profile->setting_count; i++) {
        if (is_about_signal(display, &display->profile->settings[i]))
            keep_value(display, &display->profile->settings[i], &unknown);
    }
}

void display_report(struct display *display, const struct result *result)
{
    if (display->listener->finished)
        display->listener->finished(display->context, display, result);
}

void display_command(struct display *display, const struct command *command, int64_t now)
{
    struct job draft = {.since = now};

    if (queue_check(display, command, &draft))
        queue_add(display, &draft, command->transaction, now);
}

static void refresh_setting(struct display *display, const struct setting *setting, int64_t now)
{
    if (setting->is_readable) {
        display->settings[setting->index].is_asked = true;
        polling_hasten(display, setting->operation, now);
    } else if (setting_has_state(setting)) {
        report_value(display, setting);
    }
}

void display_refresh(struct display *display, const struct setting *setting, int64_t now)
{
    for (size_t i = 0; i < display->profile->setting_count; i++) {
        const struct setting *candidate = &display->profile->settings[i];

        if (setting ? candidate == setting : exposed_has(&display->config->exposed, candidate))
            refresh_setting(display, candidate, now);
    }
    if (display->availability == AVAILABILITY_OFFLINE && !presence_is_known_dead(display, now))
        polling_hasten(display, display->profile->power->operation, now);
    if (!display->line->health.is_open)
        display->line->driver->hurry(display->line->context);
    display->line->driver->reschedule(display->line->context);
}

int64_t display_tick(struct display *display, int64_t now)
{
    int64_t next = presence_tick(display, now);

    next = earlier(next, clock_sync_tick(display, now));
    next = earlier(next, queue_tick(display, now));
    return earlier(next, power_tick(display, now));
}

const struct display_config *display_config(const struct display *display)
{
    return display->config;
}

enum availability display_availability(const struct display *display)
{
    return display->availability;
}

const struct value *display_value(const struct display *display, const struct setting *setting)
{
    const struct setting_state *state = &display->settings[setting->index];

    return state->is_determined ? &state->value : NULL;
}

bool display_is_off(const struct display *display)
{
    return value_is(&display->settings[display->profile->power->index].value, VALUE_OFF);
}

void display_assume_off(struct display *display, int64_t now)
{
    struct value off = value_of(VALUE_OFF);

    if (display->answered_at == LONG_AGO)
        display_store(display, display->profile->power, &off, now);
}
