/* Keeps writes from a display that is of another family than its configuration says. Where the
 * profile has rivals (see codecs/kinship.h), the model is read before the first write. If that
 * gives no name that a profile lists, the display is asked in each rival's way too: a rival
 * may ignore this profile's question. A display that tells no name is asked again, ever more
 * rarely, because it may still be booting. Power never waits for this and is never refused, since
 * all rivals write it alike. */
#pragma once

#include "gateway/engine/scheduler.h"
#include "gateway/engine/transaction.h"

enum model_check_state {
    MODEL_CHECK_UNREAD,
    MODEL_CHECK_ASKING_RIVALS,
    MODEL_CHECK_UNNAMED, /* the profile has rivals, and the display told no name */
    MODEL_CHECK_DONE,
};

/* Start with it zeroed. Only this module changes it. */
struct model_check {
    enum model_check_state state;
    struct value foreign_model; /* the last one reported, if it is of another profile */
    int64_t doubted_at;         /* when the connection or the boot began */
    int64_t asked_at;           /* when the last round of questions ended */

    /* While it is asking rivals. */
    const struct setting *rival_model;
    size_t rival_number;
    unsigned misses;
};

/* Call it whenever the display has a new copy of its catalog. */
void model_check_bind(struct display *display);

/* Has the model read again before the next write. */
void model_check_doubt(struct display *display, int64_t now);

/* Starts another round of questions if one is due. Returns when the next will be. */
int64_t model_check_run(struct display *display, int64_t now);

/* Whether a write that a rival would misread must wait, because the display may yet tell its name.
 */
bool model_check_holds(const struct display *display, const struct operation *operation);

/* Whether the model must be read before a write. */
bool model_check_is_due(const struct display *display);

/* Whether a write of the setting must be refused. `error` then names the right profile. */
bool model_check_refuses(const struct display *display, const struct setting *setting,
                         struct error *error);

/* Makes the candidate the next read of the model. */
void model_check_set_purpose(struct candidate *candidate, int64_t now);

/* Takes the outcome of the profile's own read, which may be an unknown value. */
void model_check_take_model(struct display *display, const struct value *model, int64_t now);

/* The request and the outcome of a PURPOSE_IDENTIFY. */
struct request model_check_request(const struct display *display);
void model_check_take_reply(struct display *display, const struct reply *reply, int64_t now);
