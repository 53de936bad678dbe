/* The settings that the gateway adds to a display's or a group's. They are published like those of
 * a profile, but no display stores them, so they have no operation and are in no backup. */
#pragma once

#include "codecs/profile.h"

enum own_setting {
    OWN_PROBLEM,
    OWN_PROBLEM_DETAIL,
    OWN_AUTOMATIC,
    OWN_OVERRIDES,
    OWN_HOURS_STATE,
    OWN_HOURS_UNTIL,
    OWN_ESTIMATED_POWER,
    OWN_ENERGY,
    OWN_STARTING,
    OWN_COUNT,
};

/* A set of own settings has a bit for each. */
#define OWN_BIT(own) (1U << (own))

/* The labels of `problem`, the worst first. */
enum problem {
    PROBLEM_FAILED_TO_START,
    PROBLEM_OFFLINE,
    PROBLEM_FAULT,
    PROBLEM_DRIFT,
    PROBLEM_NO_SIGNAL,
    PROBLEM_NONE,
};

#define HOURS_OPEN "open"
#define HOURS_CLOSED "closed"

/* The longest state that Home Assistant takes, with a NUL. */
#define STATE_SIZE 256

/* The `index` of each is its place here. */
extern const struct setting own_settings[OWN_COUNT];

/* By name in any letter case, or NULL. */
const struct setting *own_setting_find(const char *name);

bool setting_is_own(const struct setting *setting);

/* "failed_to_start" and so on, and "ok" for none. */
const char *problem_name(enum problem problem);
