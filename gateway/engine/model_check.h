/* Keeps writes from a display that is of another family than its configuration says. Where the
 * profile has rivals (see codecs/kinship.h), the model is read before the first write. If that
 * gives no name that a profile lists, the display is asked in each rival's way too: a ViewSonic
 * ignores the question for a BenQ's model. Power never waits for this, since all rivals write it
 * alike. */
#pragma once

#include "gateway/engine/scheduler.h"
#include "gateway/engine/transaction.h"

enum model_check_state {
    MODEL_CHECK_UNREAD,
    MODEL_CHECK_ASKING_RIVALS,
    MODEL_CHECK_UNNAMED, /* no read gave a name that a profile lists */
    MODEL_CHECK_NAMED,
};

/* Start with it zeroed. Only this module changes it. */
struct model_check {
    enum model_check_state state;
    struct value foreign_model; /* the last one reported, if it is of another profile */

    /* While it is asking rivals. */
    const struct setting *rival_model;
    size_t rival_number;
    unsigned misses;
};

/* Call it whenever the display has a new copy of its catalog. */
void model_check_bind(struct display *display);

/* A display that was away may have been replaced. One in standby may not have told its name. */
void model_check_take_online(struct display *display);
void model_check_take_power_on(struct display *display);

/* Whether the model must be read before a write. */
bool model_check_is_due(const struct display *display);

/* Whether commands must be refused. `error` then names the right profile. */
bool model_check_refuses(const struct display *display, struct error *error);

/* Makes the candidate the next read of the model. */
void model_check_set_purpose(struct candidate *candidate, int64_t now);

/* Takes the outcome of the profile's own read, which may be an unknown value. */
void model_check_take_model(struct display *display, const struct value *model);

/* The request and the outcome of a PURPOSE_IDENTIFY. */
struct request model_check_request(const struct display *display);
void model_check_take_reply(struct display *display, const struct reply *reply);
