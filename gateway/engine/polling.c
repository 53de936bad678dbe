#include "gateway/engine/polling.h"

#include <stdlib.h>

#include "base/memory.h"

/* First reads are dated back by this much per class, so that the status of every display on a line
 * comes before any sensors, and those before the rest. */
#define CLASS_LEAD (10 * SECOND)

/* Polls fall due on a grid, so that they go out in runs and the process sleeps in between. A cell
 * is this part of the interval, up to a limit. */
#define GRID_CELLS 20
#define GRID_CELL_MAX 250

/* A read that fails is put off to at most 2^this times its interval. */
#define BACKOFF_MAX 4

/* However rarely status is polled, a kept setting is read this often. */
#define KEPT_INTERVAL_MAX (30 * SECOND)

/* Status loses its share of the line after this many failures in a row. A display that has just
 * booted may refuse the first few. */
#define STATUS_FAILURES_MAX 3

static const struct profile *profile_of(const struct polling *polling)
{
    return polling->config->exposed.profile;
}

static bool is_power(const struct operation *operation)
{
    return operation == operation->profile->power->operation;
}

static struct poll_state *change_state(struct polling *polling, const struct operation *operation)
{
    polling->is_first_known = false;
    return &polling->states[operation->index];
}

static enum poll_class class_of(const struct polling *polling, const struct operation *operation)
{
    return polling_state(polling, operation)->is_kept ? POLL_STATUS : operation->poll;
}

static void bind_config(struct polling *polling, const struct display_config *config)
{
    polling->config = config;
    for (size_t i = 0; i < profile_of(polling)->operation_count; i++) {
        const struct operation *operation = &profile_of(polling)->operations[i];
        bool is_wanted = is_power(operation);
        bool is_kept = is_power(operation) && config->keeps_power;

        for (size_t j = 0; j < operation->setting_count; j++) {
            const struct setting *setting = &operation->settings[j];

            is_wanted |= setting->is_readable && exposed_has(&config->exposed, setting);
            is_kept |= setting->is_readable && display_config_find_kept(config, setting);
        }
        change_state(polling, operation)->is_kept = is_kept;
        change_state(polling, operation)->is_wanted = is_wanted && operation->poll != POLL_NEVER;
    }
}

void polling_init(struct polling *polling, const struct display_config *config, bool is_on_demand,
                  int64_t now)
{
    size_t count = config->exposed.profile->operation_count;

    *polling = (struct polling){.states = memory_allocate(count, sizeof *polling->states),
                                .is_on_demand = is_on_demand};
    bind_config(polling, config);
    for (size_t i = 0; i < count; i++)
        polling->states[i].read_at = LONG_AGO;
    polling_restart(polling, now);
}

void polling_release(struct polling *polling)
{
    free(polling->states);
}

void polling_reconfigure(struct polling *polling, const struct display_config *config, int64_t now)
{
    bind_config(polling, config);
    for (size_t i = 0; i < profile_of(polling)->operation_count; i++) {
        const struct operation *operation = &profile_of(polling)->operations[i];

        if (class_of(polling, operation) != POLL_IDENTITY)
            polling_advance(polling, operation, now + polling_interval(polling, operation));
    }
}

void polling_set_standby(struct polling *polling, bool is_in_standby)
{
    polling->is_in_standby = is_in_standby;
    polling->is_first_known = false;
}

const struct poll_state *polling_state(const struct polling *polling,
                                       const struct operation *operation)
{
    return &polling->states[operation->index];
}

int64_t polling_interval(const struct polling *polling, const struct operation *operation)
{
    const struct poll_config *poll = &polling->config->poll;

    if (polling_state(polling, operation)->is_kept)
        return earlier(poll->status, KEPT_INTERVAL_MAX);
    if (operation->poll == POLL_STATUS)
        return poll->status;
    return operation->poll == POLL_SENSORS ? poll->sensors : poll->settings;
}

static bool is_read_in_standby(const struct operation *operation)
{
    return operation->poll == POLL_SENSORS || is_power(operation) ||
           (operation->poll == POLL_IDENTITY && operation->profile->identifies_in_standby);
}

bool polling_includes(const struct polling *polling, const struct operation *operation)
{
    return !polling->is_on_demand && polling_state(polling, operation)->is_wanted &&
           (!polling->is_in_standby || is_read_in_standby(operation));
}

bool polling_is_status(const struct polling *polling, const struct operation *operation)
{
    return class_of(polling, operation) == POLL_STATUS &&
           polling_state(polling, operation)->failures < STATUS_FAILURES_MAX;
}

static int64_t due_of(const struct polling *polling, const struct operation *operation)
{
    return operation ? polling_state(polling, operation)->due : NEVER;
}

static void find_first(struct polling *polling)
{
    const struct profile *profile = profile_of(polling);

    for (unsigned kind = 0; kind < READ_KINDS; kind++)
        polling->first[kind] = NULL;
    for (size_t i = 0; i < profile->operation_count; i++) {
        const struct operation *operation = &profile->operations[i];
        const struct poll_state *state = &polling->states[i];
        const unsigned kind = (state->is_urgent ? READ_IS_URGENT : 0) |
                              (polling_is_status(polling, operation) ? READ_IS_STATUS : 0);

        if (state->due < due_of(polling, polling->first[kind]) &&
            (state->is_urgent || polling_includes(polling, operation)))
            polling->first[kind] = operation;
    }
    polling->is_first_known = true;
}

const struct operation *polling_first(struct polling *polling, unsigned kind)
{
    if (!polling->is_first_known)
        find_first(polling);
    return polling->first[kind];
}

int64_t polling_next_due(struct polling *polling)
{
    int64_t due = NEVER;

    for (unsigned kind = 0; kind < READ_KINDS; kind++)
        due = earlier(due, due_of(polling, polling_first(polling, kind)));
    return due;
}

void polling_restart(struct polling *polling, int64_t now)
{
    for (size_t i = 0; i < profile_of(polling)->operation_count; i++) {
        const struct operation *operation = &profile_of(polling)->operations[i];
        struct poll_state *state = change_state(polling, operation);

        state->due = now - (POLL_SETTINGS - (int64_t)class_of(polling, operation)) * CLASS_LEAD;
        state->retries = 0;
        state->failures = 0;
    }
}

void polling_advance(struct polling *polling, const struct operation *operation, int64_t time)
{
    struct poll_state *state = change_state(polling, operation);

    state->due = earlier(state->due, time);
}

void polling_advance_status(struct polling *polling, int64_t time)
{
    for (size_t i = 0; i < profile_of(polling)->operation_count; i++) {
        if (profile_of(polling)->operations[i].poll == POLL_STATUS)
            polling_advance(polling, &profile_of(polling)->operations[i], time);
    }
}

void polling_hasten(struct polling *polling, const struct operation *operation, int64_t time)
{
    if (operation->poll == POLL_NEVER)
        return;
    polling_advance(polling, operation, time);
    change_state(polling, operation)->is_urgent = true;
}

void polling_schedule(struct polling *polling, const struct operation *operation, int64_t due)
{
    struct poll_state *state = change_state(polling, operation);

    state->due = due;
    state->is_urgent = false;
    state->was_tried = true;
}

void polling_succeeded(struct polling *polling, const struct operation *operation, int64_t now)
{
    bool is_lasting = class_of(polling, operation) == POLL_IDENTITY;
    int64_t interval = polling_interval(polling, operation);
    int64_t cell = later(1, earlier(interval / GRID_CELLS, GRID_CELL_MAX));

    change_state(polling, operation)->failures = 0;
    polling_schedule(polling, operation, is_lasting ? NEVER : now - now % cell + interval);
}

void polling_back_off(struct polling *polling, const struct operation *operation, int64_t now)
{
    struct poll_state *state = change_state(polling, operation);

    if (!is_power(operation) && state->failures < (state->is_urgent ? 1 : BACKOFF_MAX))
        state->failures++;
    polling_schedule(polling, operation,
                     now + (polling_interval(polling, operation) << state->failures));
}

void polling_mark_read(struct polling *polling, const struct operation *operation, int64_t now)
{
    polling->states[operation->index].read_at = now;
    polling->states[operation->index].retries = 0;
}

bool polling_retry(struct polling *polling, const struct operation *operation, unsigned tries,
                   int64_t due)
{
    struct poll_state *state = change_state(polling, operation);

    if (state->retries < tries)
        state->retries++;
    if (state->retries >= tries)
        return false;
    state->due = due;
    return true;
}
