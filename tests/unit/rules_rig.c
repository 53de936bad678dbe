#include "tests/unit/rules_rig.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/rules/calendar.h"
#include "tests/unit/unit.h"

void rules_rig_set_zone(const char *zone)
{
    assert_int_equal(setenv("TZ", zone, true), 0);
    tzset();
}

int64_t rules_rig_moment(const char *local)
{
    struct tm parts = {.tm_isdst = -1};

    assert_non_null(strptime(local, "%Y-%m-%d %H:%M", &parts));
    return mktime(&parts) * SECOND;
}

static void on_states_changed(void *context, size_t display, unsigned settings)
{
    (void)context;
    assert_true(display < RIG_DISPLAYS_MAX && settings);
}

static void on_happened(void *context, size_t display, const struct event *event)
{
    struct rules_rig *site = context;
    char *text = site->events.text;

    text_append(text, sizeof site->events.text, "%s%s %s %s>%s %s", *text ? ", " : "",
                site->rig->config->displays[display].id, event->setting,
                event->old ? event->old : VALUE_UNKNOWN, event->new ? event->new : VALUE_UNKNOWN,
                command_source_name(event->source));
}

void rules_rig_set_clock(struct rules_rig *site, int64_t moment)
{
    const struct host_clock clock = {.moment = moment,
                                     .local.tm_gmtoff = 60L * calendar_utc_offset(moment),
                                     .is_synchronised = site->is_synchronised};

    site->wall_offset = moment - site->rig->now;
    rules_set_clock(site->rig->rules, &clock, site->rig->now);
}

static void adopt(struct rules_rig *site)
{
    struct rig *rig = site->rig;

    rules_adopt(
        rig->rules,
        &(struct site){.config = rig->config, .displays = rig->displays, .groups = &rig->group},
        rig->now);
    rules_rig_set_clock(site, rig->now + site->wall_offset);
}

static void start(struct rules_rig *site)
{
    static const struct rules_listener listener = {.states_changed = on_states_changed,
                                                   .happened = on_happened};

    site->rig->rules = rules_new(&listener, site);
    adopt(site);
}

struct rules_rig *rules_rig_new(const char *config, const char *local)
{
    struct rules_rig *site = memory_allocate(1, sizeof *site);

    site->rig = rig_new(config);
    site->wall_offset = rules_rig_moment(local);
    site->is_synchronised = true;
    start(site);
    rules_rig_connect(site);
    return site;
}

void rules_rig_free(struct rules_rig *site)
{
    for (size_t i = 0; i < RIG_DISPLAYS_MAX; i++) {
        for (size_t own = 0; own < OWN_COUNT; own++)
            free(site->retained[i][own]);
    }
    rig_free(site->rig);
    free(site);
}

void rules_rig_restart(struct rules_rig *site, int64_t downtime)
{
    struct rig *rig = site->rig;

    for (size_t i = 0; i < rig->config->display_count; i++) {
        site->was_off[i] = display_is_off(rig->displays[i]);
        for (enum own_setting own = 0; own < OWN_COUNT; own++) {
            char *state = exposed_has(&rig->config->displays[i].exposed, &own_settings[own])
                              ? rules_state(rig->rules, i, own)
                              : NULL;

            if (state) {
                free(site->retained[i][own]);
                site->retained[i][own] = state;
            }
        }
    }
    rig_restart(rig, downtime);
    start(site);
}

void rules_rig_connect(struct rules_rig *site)
{
    struct rig *rig = site->rig;

    for (size_t i = 0; i < rig->config->display_count; i++) {
        if (site->was_off[i])
            display_assume_off(rig->displays[i], rig->now);
        for (enum own_setting own = 0; own < OWN_COUNT; own++) {
            if (site->retained[i][own])
                rules_recall(rig->rules, i, own, site->retained[i][own]);
        }
    }
    rules_end_recall(rig->rules);
}

void rules_rig_reload(struct rules_rig *site, const char *config)
{
    rig_reload(site->rig, config);
    adopt(site);
    rules_end_recall(site->rig->rules);
}

void rules_rig_skip_to(struct rules_rig *site, int64_t moment)
{
    site->rig->now = later(site->rig->now, moment - site->wall_offset);
}

void rules_rig_run(struct rules_rig *site, int64_t duration)
{
    site->events.text[0] = '\0';
    rig_forget(site->rig);
    rig_run(site->rig, duration);
}

struct error rules_rig_state(const struct rules_rig *site, size_t display, enum own_setting own)
{
    char *state = rules_state(site->rig->rules, display, own);
    struct error copy;

    text_copy(copy.text, sizeof copy.text, state ? state : "");
    free(state);
    return copy;
}
