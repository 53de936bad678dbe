/* Switching on and off, and the time that power and input take to settle. */
#include "base/text.h"
#include "gateway/engine/internal.h"

/* A display that takes all of its boot time must still get a try after it. */
#define BOOT_MARGIN (4 * SECOND)

#define POWER_SETTLE_TIME (10 * SECOND)
#define INPUT_SETTLE_TIME (5 * SECOND)

/* Some displays say that they are on and only then fall silent to boot. One that still answers
 * this much later has finished. */
#define BOOT_PROOF (2 * SECOND)

#define WAKE_INTERVAL SECOND

/* `job` may be NULL, and so may `value`, for either way. */
bool job_is_power(const struct job *job, const char *value)
{
    return job && job->change.setting == job->change.setting->operation->profile->power &&
           (!value || value_is(&job->change.value, value));
}

/* If a whole line boots, a time-out of each neighbour comes before a display's first try, and again
 * before its last. */
int64_t display_boot_window(const struct display_config *config, const struct port_config *port,
                            size_t neighbours)
{
    int64_t turn = line_timeout(port, config->timeout, FRAME_SIZE_USUAL) + config->gap;

    return config->exposed.profile->boot_time + BOOT_MARGIN + 2 * (int64_t)neighbours * turn;
}

int64_t power_boot_window(const struct display *display)
{
    const struct line *line = display->line;

    return display_boot_window(display->config, &line->config.port, line->display_count - 1);
}

bool power_is_booting(const struct display *display, int64_t now)
{
    return now < display->boot_until &&
           (display->booted_at == NEVER || display->doubt || !display->line->health.is_open);
}

void power_answered(struct display *display, int64_t now)
{
    if (!display->doubt && now - BOOT_PROOF >= display->booted_at)
        display->boot_until = LONG_AGO;
}

/* Whether commands wait for the display to come on, rather than fail when it is silent. */
bool power_is_awaited(const struct display *display, int64_t now)
{
    return power_is_booting(display, now) || job_is_power(display->jobs, VALUE_ON);
}

bool power_is_on(const struct display *display)
{
    return display->availability == AVAILABILITY_ONLINE &&
           value_is(&display->settings[display->profile->power->index].value, VALUE_ON);
}

int64_t power_settle_time(const struct display *display, const struct setting *setting)
{
    if (setting == display->profile->power)
        return POWER_SETTLE_TIME;
    return setting == display->input ? INPUT_SETTLE_TIME : 0;
}

static void switch_off(struct display *display, int64_t now)
{
    const struct setting *power = display->profile->power;
    struct value off = value_of(VALUE_OFF);

    display->boot_until = LONG_AGO;
    display->power_settles = now + POWER_SETTLE_TIME;
    display_store(display, power, &off, now);
    polling_hasten(display, power->operation, now);
}

/* Call it before the change is stored. */
void power_acknowledged(struct display *display, const struct change *change, int64_t now)
{
    const struct setting *setting = change->setting;
    bool is_power = setting == display->profile->power;

    if (setting == display->input) {
        display->input_settles = now + INPUT_SETTLE_TIME;
    } else if (is_power && value_is(&change->value, VALUE_ON)) {
        display->power_settles = later(display->boot_until, now + POWER_SETTLE_TIME);
    } else if (is_power || text_equal(setting->name, "standby")) {
        switch_off(display, now);
    } else if (text_equal(setting->name, "reboot")) {
        display->boot_until = now + power_boot_window(display);
        display->booted_at = now + POWER_SETTLE_TIME; /* it may answer for a while yet */
    }
}

void power_end_settling(struct display *display, const struct setting *setting)
{
    if (setting == display->profile->power)
        display->power_settles = LONG_AGO;
    else if (setting == display->input)
        display->input_settles = LONG_AGO;
}

static bool is_unconfirmed(const struct display *display, const struct setting *setting,
                           int64_t *settles, const struct data *data, int64_t now)
{
    struct value value = {0};

    if (data)
        setting_decode(setting, data, &value);
    if (now < *settles && !value_is(&value, display->settings[setting->index].value.text))
        return true;
    *settles = LONG_AGO;
    return false;
}

/* Whether to disregard a reply, because the display has not caught up with a write that it
 * acknowledged. `data` is NULL for a refusal. */
bool power_is_settling(struct display *display, const struct operation *operation,
                       const struct data *data, int64_t now)
{
    const struct setting *power = display->profile->power;
    struct value value;

    if (display->input && operation == display->input->operation &&
        is_unconfirmed(display, display->input, &display->input_settles, data, now))
        return true;
    if (operation != power->operation)
        return false;
    if (data && setting_decode(power, data, &value) == DECODING_DONE && value_is(&value, VALUE_ON))
        display->booted_at = earlier(display->booted_at, now);
    return is_unconfirmed(display, power, &display->power_settles, data, now);
}

/* Starts the boot time of a power-on that has reached the front, and keeps waking the display. */
int64_t power_tick(struct display *display, int64_t now)
{
    const struct line *line = display->line;
    struct job *job = display->jobs;
    bool is_switching_on = job_is_power(job, VALUE_ON);

    if (is_switching_on && now < job->since)
        return job->since;
    if (is_switching_on && !job->has_woken) {
        job->has_woken = true;
        if (!power_is_on(display))
            display->booted_at = NEVER;
        else if (now >= display->boot_until)
            display->booted_at = LONG_AGO;
        display->boot_until = job->since + power_boot_window(display);
    }
    if (!power_is_awaited(display, now))
        return NEVER;
    if (now >= display->next_wake) {
        display->next_wake = now + WAKE_INTERVAL;
        if (is_switching_on && display->config->wake.is_enabled)
            line->driver->wake(line->context, display->config);
        if (!line->health.is_open)
            line->driver->hurry(line->context);
    }
    return display->next_wake;
}
