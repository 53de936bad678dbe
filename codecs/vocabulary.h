/* What a setting means to a person, whichever family has it. It stands in codecs/vocabulary.yaml,
 * and a profile can give it for a setting of its own. */
#pragma once

#include <stdbool.h>

/* Where a setting belongs on a device's page. */
enum category {
    CATEGORY_PRIMARY, /* a main control or a measured value */
    CATEGORY_LIGHT,   /* primary if it is the device's main light control, else configuration */
    CATEGORY_CONFIG,
    CATEGORY_DIAGNOSTIC,
};

/* Texts other than the title and the section may be NULL. */
struct metadata {
    const char *title; /* "Schedule 3 start" */
    const char *unit;
    const char *icon; /* "mdi:volume-high" */
    const char *device_class;
    const char *state_class;
    const char *section; /* of the web page, such as "picture" */
    enum category category;
    bool is_rare;     /* its entity is disabled until someone wants it */
    bool is_per_unit; /* each display needs its own value, as for its place in a video wall */
};
