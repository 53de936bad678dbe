#include "gateway/rules/overrides.h"

#include <string.h>

#include "base/json.h"
#include "base/text.h"

#define POWER "power"
#define SINCE "since"

struct override {
    const char *setting;
    const char *value;
};

/* Start with `place` at 0. Returns false after the last. */
static bool find_next(const struct automation *automation, size_t *place, struct override *override)
{
    const struct keep *keep = &automation->keep;

    if (*place == 0) {
        *override = (struct override){POWER, wish_name(automation->power.override)};
        ++*place;
        if (automation->power.override)
            return true;
    }
    while (*place <= keep->count) {
        const struct kept *kept = &keep->settings[(*place)++ - 1];

        *override = (struct override){kept->config->setting->name, kept->override.text};
        if (value_is_known(&kept->override))
            return true;
    }
    return false;
}

bool overrides_update(struct automation *automation)
{
    const uint64_t old_hash = automation->overrides_hash;
    const int64_t old_since = automation->overrides_since;
    struct override override;
    uint64_t hash = 0;

    for (size_t place = 0; find_next(automation, &place, &override);)
        hash = text_hash(text_hash(hash + 1, text_bytes(override.setting)),
                         text_bytes(override.value));
    automation->overrides_hash = hash;
    if (!hash)
        automation->overrides_since = 0;
    else if (automation->has_calendar && (hash != old_hash || !old_since))
        automation->overrides_since = automation->timekeeper->moment;
    return hash != old_hash || automation->overrides_since != old_since;
}

char *overrides_state(const struct automation *automation)
{
    const int64_t since = automation->overrides_since;
    cJSON *object = cJSON_CreateObject();
    struct override override;

    for (size_t place = 0; find_next(automation, &place, &override);)
        json_add_text(object, override.setting, override.value);
    if (since)
        json_add_time(object, SINCE,
                      &(struct timespec){.tv_sec = (time_t)(since / SECOND),
                                         .tv_nsec = (long)(since % SECOND) * 1000000});
    return json_finish(object);
}

/* To the second; 0 if there is none. */
static int64_t read_since(const cJSON *object)
{
    const char *text = json_text(object, SINCE);
    struct tm parts = {0};

    if (!text || !strptime(text, "%Y-%m-%dT%H:%M:%S", &parts))
        return 0;
    return later(0, (int64_t)timegm(&parts) * SECOND);
}

void overrides_recall(struct automation *automation, const char *state)
{
    const struct display_config *config = display_config(automation->display);
    struct error error;
    cJSON *object = json_parse(text_bytes(state), &error);
    const int64_t since = read_since(object);
    const enum wish power = wish_from_name(json_text(object, POWER));
    struct calendar then = {.next_opening = NEVER, .next_closing = NEVER};
    const int64_t moment = automation->has_calendar ? automation->timekeeper->moment : LONG_AGO;

    if (since && config->hours)
        then = calendar_at(config->hours, since);

    /* Once the clock is set, the calendar of that time will end those that are over. */
    if (!automation->has_calendar && !automation->overrides_hash) {
        automation->calendar = then;
        automation->overrides_since = since;
    }
    if (power && (config->hours || config->keeps_power) && moment < calendar_next_change(&then))
        power_rule_recall(&automation->power, power);
    for (size_t i = 0; i < config->keep_count && moment < then.next_opening; i++) {
        const char *name = config->keep[i].setting->name;

        if (json_text(object, name))
            keep_recall(&automation->keep, name, json_text(object, name));
    }
    cJSON_Delete(object);
}

void overrides_append_sentence(const struct automation *automation, char *detail, size_t size)
{
    const size_t length = strlen(detail);
    struct override override;

    for (size_t place = 0; find_next(automation, &place, &override);)
        text_append(detail, size, "%s%s %s",
                    detail[length] ? ", " : " Overridden: ", override.setting, override.value);
    if (detail[length])
        text_append(detail, size, ".");
}
