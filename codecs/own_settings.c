#include "codecs/own_settings.h"

#include <strings.h>

#include "base/array.h"
#include "codecs/fields/field.h"

static const char *const problem_labels[] = {
    [PROBLEM_FAILED_TO_START] = "failed_to_start",
    [PROBLEM_OFFLINE] = "offline",
    [PROBLEM_FAULT] = "fault",
    [PROBLEM_DRIFT] = "drift",
    [PROBLEM_NO_SIGNAL] = "no_signal",
    [PROBLEM_NONE] = "ok",
};

static const char *const hours_labels[] = {HOURS_OPEN, HOURS_CLOSED};

static const struct metadata metadata[OWN_COUNT] = {
    [OWN_PROBLEM] = {.title = "Problem", .icon = "mdi:alert-circle-outline", .section = "status"},
    [OWN_PROBLEM_DETAIL] = {.title = "Problem detail",
                            .icon = "mdi:text-box-outline",
                            .section = "status",
                            .category = CATEGORY_DIAGNOSTIC},
    /* As a main control, it would be switched off along with its whole area. */
    [OWN_AUTOMATIC] = {.title = "Automatic",
                       .icon = "mdi:calendar-check",
                       .section = "main",
                       .category = CATEGORY_CONFIG},
    [OWN_OVERRIDES] = {.title = "Overrides",
                       .icon = "mdi:hand-back-right-outline",
                       .section = "status",
                       .category = CATEGORY_DIAGNOSTIC,
                       .is_rare = true},
    [OWN_HOURS_STATE] = {.title = "Opening hours",
                         .icon = "mdi:store-clock-outline",
                         .section = "status",
                         .category = CATEGORY_DIAGNOSTIC},
    [OWN_HOURS_UNTIL] = {.title = "Next opening or closing",
                         .device_class = "timestamp",
                         .section = "status",
                         .category = CATEGORY_DIAGNOSTIC},
    [OWN_ESTIMATED_POWER] = {.title = "Estimated power",
                             .unit = "W",
                             .device_class = "power",
                             .state_class = "measurement",
                             .section = "status"},
    [OWN_ENERGY] = {.title = "Estimated energy",
                    .unit = "kWh",
                    .device_class = "energy",
                    .state_class = "total_increasing",
                    .section = "status"},
    [OWN_STARTING] = {.title = "Starting",
                      .icon = "mdi:timer-sand",
                      .section = "status",
                      .category = CATEGORY_DIAGNOSTIC,
                      .is_rare = true},
};

/* It is never coded, and serves to take the spellings of ON and OFF. */
static const struct field switch_field = {.type = &field_switch};

#define SETTING(own, setting_name, setting_kind, ...)                                              \
    [own] = {.name = (setting_name),                                                               \
             .index = (own),                                                                       \
             .kind = (setting_kind),                                                               \
             .metadata = &metadata[own],                                                           \
             .is_readable = true,                                                                  \
             __VA_ARGS__}

const struct setting own_settings[OWN_COUNT] = {
    SETTING(OWN_PROBLEM, "problem", KIND_SENSOR, .labels = problem_labels,
            .label_count = ARRAY_LENGTH(problem_labels)),
    SETTING(OWN_PROBLEM_DETAIL, "problem_detail", KIND_SENSOR, .is_numeric = false),
    SETTING(OWN_AUTOMATIC, "automatic", KIND_SWITCH, .is_writable = true, .field = &switch_field),
    SETTING(OWN_OVERRIDES, "overrides", KIND_SENSOR, .is_numeric = false),
    SETTING(OWN_HOURS_STATE, "hours_state", KIND_SENSOR, .labels = hours_labels,
            .label_count = ARRAY_LENGTH(hours_labels)),
    SETTING(OWN_HOURS_UNTIL, "hours_until", KIND_SENSOR, .is_numeric = false),
    SETTING(OWN_ESTIMATED_POWER, "estimated_power", KIND_SENSOR, .is_numeric = true,
            .maximum = 100000, .step = STEP_WHOLE / 100),
    SETTING(OWN_ENERGY, "energy", KIND_SENSOR, .is_numeric = true, .maximum = 1000000000,
            .step = STEP_WHOLE / 1000),
    SETTING(OWN_STARTING, "starting", KIND_BINARY, .is_numeric = false),
};

const struct setting *own_setting_find(const char *name)
{
    for (size_t i = 0; i < OWN_COUNT; i++) {
        if (strcasecmp(own_settings[i].name, name) == 0)
            return &own_settings[i];
    }
    return NULL;
}

bool setting_is_own(const struct setting *setting)
{
    return setting->index < OWN_COUNT && setting == &own_settings[setting->index];
}

const char *problem_name(enum problem problem)
{
    return problem_labels[problem];
}
