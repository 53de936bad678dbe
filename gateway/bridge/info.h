/* bridge/info: what the gateway serves. It is also the record from which a later run learns which
 * retained topics to look for. */
#pragma once

#include "gateway/bridge/publish_queue.h"

/* The caller frees it. `instance` tells this gateway's record from another's. */
char *info_payload(const struct publish_queue *queue, const char *instance);

#define INFO_NO_DISPLAYS "no displays"

/* What a record says of the gateway that wrote it. */
struct info_summary {
    uint64_t instance; /* a hash of its part before the dot */
    size_t display_count;
    bool has_own_display; /* one with the same id and port as in the configuration */
    char displays[256];   /* for people: "the displays hall, lobby" */
};

/* False, with `summary` unchanged, if no gateway wrote `payload`. A NUL must follow it. `config` is
 * only for `has_own_display`, and may be NULL. */
bool info_summarise(struct bytes payload, const struct config *config,
                    struct info_summary *summary);

/* Whether the earlier record gives a display's id the same port, address and profile. */
enum screen_match {
    SCREEN_UNRECORDED,
    SCREEN_SAME,
    SCREEN_OTHER,
};

/* The ids under which the broker may hold topics that no longer belong. */
struct leftovers {
    char *prefix; /* their discovery prefix then, or NULL */
    char **ids;
    size_t count;
    enum screen_match *screens; /* by the display's index; NULL without a record */
};

/* Compares the bridge/info of an earlier run with the present configuration. The payload may be
 * damaged. A NUL must follow it. */
struct leftovers info_find_leftovers(const struct publish_queue *queue, struct bytes earlier);
void leftovers_free(struct leftovers *leftovers);
