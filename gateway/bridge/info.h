/* bridge/info: what the gateway serves. It is also the record from which a later run learns which
 * retained topics to look for. */
#pragma once

#include "gateway/bridge/publish_queue.h"

/* The caller frees it. */
char *info_payload(const struct publish_queue *queue);

/* Whether the earlier record gives a display's id the same port, address and profile. */
enum screen_match {
    SCREEN_UNRECORDED,
    SCREEN_SAME,
    SCREEN_OTHER,
};

/* The ids under which the broker may hold topics that no longer belong. */
struct leftovers {
    char *prefix; /* under which they were discovered, or NULL */
    char **ids;
    size_t count;
    enum screen_match *screens; /* by the display's index; NULL without a record */
};

/* Compares an earlier payload, which may be anything, with the present. A NUL must follow it. */
struct leftovers info_find_leftovers(const struct publish_queue *queue, struct bytes earlier);
void leftovers_free(struct leftovers *leftovers);
