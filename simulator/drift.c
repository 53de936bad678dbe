#include "simulator/drift.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "simulator/time.h"

#define WANDER_INTERVAL (2 * SECOND)
#define HOUR (3600 * SECOND)

/* A sensor moves in steps of about a hundredth of its value, and strays at most this many steps. */
#define WANDER_STEPS 4

/* One value that moves. */
struct moving_value {
    const struct setting *setting;
    bool is_known;
    int64_t origin; /* the value at `since`; for a clock, in seconds from 1970 with no time zone */
    int64_t since;
    int64_t steps; /* how far a sensor has wandered */
};

struct drift {
    struct responder *responder;
    struct moving_value *moving_values;
    size_t moving_count;
};

static bool is_measured(const struct setting *setting)
{
    return setting->kind == KIND_SENSOR && setting->is_numeric &&
           setting->operation->poll == POLL_SENSORS;
}

static bool parse_clock(const char *text, int64_t *seconds)
{
    struct tm parts = {.tm_year = 100, .tm_mday = 1};
    struct tm dated = {0};

    if (strptime(text, "%Y-%m-%d %H:%M:%S", &dated))
        parts = dated;
    else if (!strptime(text, "%H:%M:%S", &parts))
        return false;
    *seconds = timegm(&parts);
    return *seconds != -1;
}

static void show_clock(struct drift *drift, const struct setting *clock, int64_t seconds)
{
    const time_t shown = (time_t)seconds;
    struct tm parts;
    struct value value;
    struct error error;

    if (gmtime_r(&shown, &parts) && value_from_time(clock, &parts, &value, &error))
        responder_change(drift->responder, clock, &value);
}

static void show_number(struct drift *drift, const struct setting *setting, int64_t number)
{
    struct value value;

    text_format(value.text, sizeof value.text, "%" PRId64, number);
    if (number >= setting->minimum && number <= setting->maximum)
        responder_change(drift->responder, setting, &value);
}

static void wander(struct drift *drift, struct moving_value *moving, struct random *random,
                   int64_t now)
{
    if (now - moving->since < WANDER_INTERVAL)
        return;

    const int64_t step = random_below(random, 2) ? 1 : -1;
    moving->steps += llabs(moving->steps + step) <= WANDER_STEPS ? step : -step;
    moving->since = now;
    show_number(drift, moving->setting,
                moving->origin + moving->steps * (1 + llabs(moving->origin) / 100));
}

void drift_advance(struct drift *drift, const struct operation *operation, struct random *random,
                   int64_t now)
{
    for (size_t i = 0; i < drift->moving_count; i++) {
        struct moving_value *moving = &drift->moving_values[i];
        const struct setting *setting = moving->setting;

        if (setting->operation != operation || !moving->is_known)
            continue;
        if (setting->is_clock)
            show_clock(drift, setting, moving->origin + (now - moving->since) / SECOND);
        else if (text_equal(setting->metadata->unit, "h"))
            show_number(drift, setting, moving->origin + (now - moving->since) / HOUR);
        else
            wander(drift, moving, random, now);
    }
}

static struct moving_value start_moving(const struct drift *drift, const struct setting *setting,
                                        int64_t now)
{
    const struct value value = responder_value(drift->responder, setting);
    struct moving_value moving = {.setting = setting, .since = now};

    moving.is_known = setting->is_clock
                          ? parse_clock(value.text, &moving.origin)
                          : text_parse_integer(value.text, INT32_MIN, UINT32_MAX, &moving.origin);
    return moving;
}

void drift_restart(struct drift *drift, const struct operation *operation, int64_t now)
{
    for (size_t i = 0; i < drift->moving_count; i++) {
        if (drift->moving_values[i].setting->operation == operation)
            drift->moving_values[i] = start_moving(drift, drift->moving_values[i].setting, now);
    }
}

static int64_t local_seconds(void)
{
    const time_t now = time(NULL);
    struct tm local;

    return localtime_r(&now, &local) ? (int64_t)now + local.tm_gmtoff : now;
}

struct drift *drift_new(const struct profile *profile, struct responder *responder,
                        bool moves_sensors, int64_t now)
{
    struct drift *drift = memory_allocate(1, sizeof *drift);

    drift->responder = responder;
    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        struct moving_value moving = {
            .setting = setting, .is_known = true, .origin = local_seconds(), .since = now};

        if (!setting->is_clock) {
            if (!moves_sensors || !is_measured(setting))
                continue;
            moving = start_moving(drift, setting, now);
        }
        drift->moving_values =
            memory_resize(drift->moving_values, drift->moving_count + 1, sizeof moving);
        drift->moving_values[drift->moving_count++] = moving;
    }
    return drift;
}

void drift_free(struct drift *drift)
{
    free(drift->moving_values);
    free(drift);
}
