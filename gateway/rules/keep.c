#include "gateway/rules/keep.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

/* For how long a setting that cannot be read holds up those that depend on it. */
#define READ_PATIENCE (20 * SECOND)

/* A display may well refuse one write just after it has started. */
#define FAILURES_EXCUSED 1

/* A switching on that is seen within this and one poll of a command belongs to that command. */
#define SAME_COMMAND (10 * SECOND)

#define BUSY_LOOK_INTERVAL SECOND

static struct kept *find(const struct keep *keep, const char *name)
{
    for (size_t i = 0; i < keep->count; i++) {
        if (text_equal(keep->settings[i].config->setting->name, name))
            return &keep->settings[i];
    }
    return NULL;
}

static bool is_overridden(const struct kept *kept)
{
    return value_is_known(&kept->override);
}

static void end_override(struct kept *kept)
{
    kept->override = (struct value){0};
    kept->needs_proof = false;
}

static void doubt(struct kept *kept)
{
    kept->is_doubted = true;
    kept->is_unreadable = false;
    kept->asked_at = NEVER;
}

static void restart(struct kept *kept)
{
    correction_restart(&kept->correction);
    doubt(kept);
}

void keep_adopt(struct keep *keep, const struct display_config *config)
{
    struct kept *settings = memory_allocate(config->keep_count, sizeof *settings);

    for (size_t i = 0; i < config->keep_count; i++) {
        const struct kept *old = find(keep, config->keep[i].setting->name);

        if (old)
            settings[i] = *old;
        if (!old || !value_is(&old->config->value, config->keep[i].value.text))
            restart(&settings[i]);
        settings[i].config = &config->keep[i];
    }
    free(keep->settings);
    keep->settings = settings;
    keep->count = config->keep_count;
}

void keep_release(struct keep *keep)
{
    free(keep->settings);
}

void keep_take_return(struct keep *keep, int64_t now)
{
    for (size_t i = 0; i < keep->count; i++) {
        struct kept *kept = &keep->settings[i];

        doubt(kept);
        if (!correction_is_recent(&kept->correction, now))
            correction_excuse(&kept->correction);
        kept->needs_proof = is_overridden(kept);
    }
}

void keep_restart(struct keep *keep)
{
    for (size_t i = 0; i < keep->count; i++) {
        end_override(&keep->settings[i]);
        restart(&keep->settings[i]);
    }
}

void keep_take_power(struct keep *keep, const struct display *display,
                     const struct value_change *change, int64_t now)
{
    const struct value *power = display_value(display, change->setting);
    int64_t recently = now - SAME_COMMAND - display_config(display)->poll.status;

    if (value_is(power, VALUE_OFF) && !keep->is_off) {
        keep->is_off = true;
        keep->off_since = now;
    }
    if (!value_is(power, VALUE_ON) || !(keep->is_off || change->source == SOURCE_COMMAND))
        return;
    if (keep->is_off)
        recently = later(recently, keep->off_since + 1);
    keep->is_off = false;
    for (size_t i = 0; i < keep->count; i++) {
        struct kept *kept = &keep->settings[i];

        if (kept->overridden_at < recently)
            end_override(kept);
        if (!correction_is_recent(&kept->correction, now))
            correction_restart(&kept->correction);
        doubt(kept);
    }
}

/* As it is published, or else under its own label, since `inputs` may leave it out. */
static const char *show(const struct display *display, const struct kept *kept,
                        const struct value *value)
{
    const char *shown =
        exposed_show(&display_config(display)->exposed, kept->config->setting, value);

    return shown ? shown : value->text;
}

void keep_take_command(struct keep *keep, const struct display *display, const char *setting,
                       const char *value, int64_t now)
{
    struct kept *kept = find(keep, setting);

    if (!kept)
        return;
    end_override(kept);
    correction_restart(&kept->correction);
    kept->is_doubted = kept->is_unreadable = false;
    kept->asked_at = NEVER;
    kept->overridden_at = now;
    if (!text_equal(value, show(display, kept, &kept->config->value)))
        kept->override = value_of(value);
}

void keep_recall(struct keep *keep, const char *setting, const char *value)
{
    struct kept *kept = find(keep, setting);

    if (!kept || is_overridden(kept))
        return;
    kept->override = value_of(value);
    text_clean(kept->override.text);
    kept->overridden_at = LONG_AGO;
    kept->needs_proof = true;
    restart(kept);
}

/* No read can tell whether such a setting is right, so it is written whenever it is in doubt. */
static bool is_blind(const struct kept *kept)
{
    const struct setting *setting = kept->config->setting;

    return !setting->is_readable || setting->is_read_scaled;
}

void keep_take_result(struct keep *keep, const struct result *result, int64_t now)
{
    struct kept *kept = find(keep, result->setting);

    if (kept && result->outcome == OUTCOME_OK) {
        correction_take_success(&kept->correction, now);
        kept->is_doubted = false;
    } else if (kept && outcome_is_error(result->outcome)) {
        correction_take_failure(&kept->correction, HOUR, now);
    }
}

enum progress {
    PROGRESS_NONE, /* nothing is under way */
    PROGRESS_READING,
    PROGRESS_WRITING,
};

static enum progress correct(struct kept *kept, struct display *display, int64_t now)
{
    if (now < kept->correction.next_try)
        return PROGRESS_NONE;
    display_command(display,
                    &(struct command){.setting = kept->config->setting->name,
                                      .value = show(display, kept, &kept->config->value),
                                      .origin.source = SOURCE_KEEP},
                    now);
    return PROGRESS_WRITING;
}

/* Asks for a read once, and returns whether that has come. */
static bool has_fresh_value(struct kept *kept, struct display *display, int64_t now)
{
    const struct setting *setting = kept->config->setting;

    if (kept->asked_at == NEVER) {
        kept->asked_at = now;
        if (display_read_at(display, setting) < now)
            display_read_soon(display, setting, now);
    }
    if (display_read_at(display, setting) < kept->asked_at) {
        kept->is_unreadable = now >= kept->asked_at + READ_PATIENCE;
        return false;
    }
    kept->is_doubted = kept->is_unreadable = false;
    kept->asked_at = NEVER;
    return true;
}

/* A display that no longer has the user's value was switched on, or reset, while out of sight. */
static void follow_override(struct kept *kept, const struct display *display,
                            const struct value *value)
{
    if (!value_is_known(value))
        return;
    if (kept->needs_proof && !value_is(&kept->override, show(display, kept, value)))
        end_override(kept);
    else
        kept->override = value_of(show(display, kept, value));
    kept->needs_proof = false;
}

static enum progress run_readable(struct kept *kept, struct display *display, int64_t now)
{
    const struct setting *setting = kept->config->setting;
    const struct value *stored = display_value(display, setting);
    const struct value value = stored ? *stored : (struct value){0};
    const bool was_doubted = kept->is_doubted;

    if (was_doubted && !has_fresh_value(kept, display, now))
        return kept->is_unreadable ? PROGRESS_NONE : PROGRESS_READING;
    if (is_overridden(kept))
        follow_override(kept, display, &value);

    /* Such a display hides its volume while it is muted, and a write would end the muting. */
    if (is_overridden(kept) ||
        (!value_is_known(&value) && setting == setting->operation->profile->muted_volume))
        return PROGRESS_NONE;
    if (value_is(&value, kept->config->value.text)) {
        kept->is_unreadable = false;
        kept->asked_at = NEVER;
        correction_take_right(&kept->correction, now);
        return PROGRESS_NONE;
    }
    correction_take_wrong(&kept->correction, now);
    if (!was_doubted && now >= kept->correction.next_try && !has_fresh_value(kept, display, now))
        return kept->is_unreadable ? PROGRESS_NONE : PROGRESS_READING;
    return correct(kept, display, now);
}

/* A TV announces its input, though no read can ask for it. */
static bool was_announced_wrong(const struct kept *kept, const struct display *display)
{
    const struct value *value = display_value(display, kept->config->setting);

    return !kept->config->setting->is_readable && value && value_is_known(value) &&
           !value_is(value, kept->config->value.text);
}

static enum progress run_setting(struct kept *kept, struct display *display, int64_t now)
{
    if (display_is_writing(display, kept->config->setting)) {
        kept->asked_at = NEVER;
        return PROGRESS_WRITING;
    }
    if (!is_blind(kept))
        return run_readable(kept, display, now);
    return (kept->is_doubted || was_announced_wrong(kept, display)) && !is_overridden(kept)
               ? correct(kept, display, now)
               : PROGRESS_NONE;
}

/* What was read before a change of input, say, tells nothing about the values after it. */
static void doubt_dependents(struct keep *keep, size_t barrier)
{
    const struct setting *cause = keep->settings[barrier].config->setting;

    for (size_t i = barrier + 1; i < keep->count; i++) {
        if (setting_depends_on(keep->settings[i].config->setting, cause))
            doubt(&keep->settings[i]);
    }
}

bool keep_run(struct keep *keep, struct display *display, int64_t now, int64_t *due)
{
    bool awaits_read = false;

    if (display_power_phase(display) != PHASE_ON) {
        for (size_t i = 0; i < keep->count; i++)
            keep->settings[i].asked_at = NEVER;
        return false;
    }
    for (size_t i = 0; i < keep->count; i++) {
        struct kept *kept = &keep->settings[i];
        const enum progress progress = run_setting(kept, display, now);

        awaits_read |= progress != PROGRESS_NONE || kept->is_unreadable;
        if (progress != PROGRESS_NONE)
            *due = earlier(*due, now + BUSY_LOOK_INTERVAL);
        else if (kept->correction.next_try > now)
            *due = earlier(*due, kept->correction.next_try);
        if (progress == PROGRESS_WRITING)
            doubt_dependents(keep, i);
        if (progress != PROGRESS_NONE && kept->config->setting->effect.is_barrier)
            break;
    }
    return awaits_read;
}

static bool explain(const struct kept *kept, const struct display *display, struct error *drift)
{
    const char *name = kept->config->setting->name;
    const char *value = show(display, kept, &kept->config->value);

    if (is_overridden(kept))
        return false;
    if (correction_is_losing(&kept->correction))
        error_set(drift, "The %s does not stay at %s, so it is now corrected only once an hour.",
                  name, value);
    else if (kept->correction.failures > FAILURES_EXCUSED)
        error_set(drift, "The %s should be %s, and the display does not take that.", name, value);
    else if (kept->is_unreadable)
        error_set(drift, "The %s should be %s, and the display does not report it.", name, value);
    else
        return false;
    return true;
}

bool keep_explain_drift(const struct keep *keep, const struct display *display, struct error *drift)
{
    if (keep->is_off || display_availability(display) != AVAILABILITY_ONLINE)
        return false;
    for (size_t i = 0; i < keep->count; i++) {
        if (explain(&keep->settings[i], display, drift))
            return true;
    }
    return false;
}
