#include "gateway/engine/model_check.h"

#include "base/log.h"
#include "codecs/kinship.h"
#include "gateway/engine/display_state.h"

/* Fewer than for other reads, because silence is the usual answer to a rival's. */
#define RIVAL_TRIES 2

/* For how long after a connection or a boot a display may keep its name back. */
#define NAME_PATIENCE (10 * SECOND)

/* For how long after a connection or a boot a display without a name is asked again. The pauses
 * double, but a write that a rival would misread brings the next round forward. */
#define ASK_SPAN (5 * MINUTE)
#define ASK_INTERVAL_MIN (2 * SECOND)

/* On a serial port, nothing shows that the wrong display was swapped for the right one. */
#define FOREIGN_INTERVAL MINUTE

static void ask_rival(struct display *display, size_t number, int64_t now)
{
    struct model_check *check = &display->model_check;

    check->rival_model = kinship_rival_model(display->config->catalog, display->profile, number);
    check->rival_number = number;
    check->misses = 0;
    check->asked_at = now;
    if (check->rival_model) {
        check->state = MODEL_CHECK_ASKING_RIVALS;
    } else if (value_is_known(&values_state(&display->values, display->profile->model)->value)) {
        /* Only a display that tells a name has shown that it is no longer the foreign one. */
        *check = (struct model_check){.state = MODEL_CHECK_DONE};
    } else {
        check->state = kinship_has_rival(display->config->catalog, display->profile)
                           ? MODEL_CHECK_UNNAMED
                           : MODEL_CHECK_DONE;
    }
}

/* Returns whether some profile lists the name. */
static bool take_name(struct display *display, const struct value *model, int64_t now)
{
    struct model_check *check = &display->model_check;
    struct error advice;

    if (!value_is_known(model))
        return false;
    if (catalog_lists_model(display->config->catalog, display->profile, model->text)) {
        *check = (struct model_check){.state = MODEL_CHECK_DONE};
        return true;
    }
    if (kinship_judge_model(display->config->catalog, display->profile, model->text, &advice) ==
        MODEL_FITS)
        return false;
    if (!value_is(&check->foreign_model, model->text))
        log_warning("%s: %s", display->config->id, advice.text);
    *check = (struct model_check){.state = MODEL_CHECK_DONE,
                                  .foreign_model = *model,
                                  .doubted_at = check->doubted_at,
                                  .asked_at = now};
    return true;
}

void model_check_bind(struct display *display)
{
    if (display->model_check.state == MODEL_CHECK_ASKING_RIVALS)
        ask_rival(display, 0, display->model_check.asked_at);
}

void model_check_doubt(struct display *display, int64_t now)
{
    display->model_check.state = MODEL_CHECK_UNREAD;
    display->model_check.doubted_at = now;
}

static bool is_misread(const struct display *display, const struct operation *operation)
{
    return kinship_is_misread(display->config->catalog, operation);
}

static int64_t next_round(const struct display *display)
{
    const struct model_check *check = &display->model_check;
    const struct job *job = display->queue.first;
    const int64_t age = check->asked_at - check->doubted_at;
    const int64_t next = check->asked_at + later(ASK_INTERVAL_MIN, age);

    if (check->state == MODEL_CHECK_DONE && value_is_known(&check->foreign_model))
        return check->asked_at + FOREIGN_INTERVAL;
    if (check->state != MODEL_CHECK_UNNAMED || age >= ASK_SPAN)
        return NEVER;
    if (job && job->since > check->asked_at + ASK_INTERVAL_MIN &&
        is_misread(display, job->change.setting->operation))
        return job->since;
    return age < NAME_PATIENCE ? earlier(next, check->doubted_at + NAME_PATIENCE) : next;
}

int64_t model_check_run(struct display *display, int64_t now)
{
    const int64_t next = next_round(display);

    if (now < next)
        return next;
    display->model_check.state = MODEL_CHECK_UNREAD;
    polling_advance(&display->polling, display->profile->model->operation, now - MINUTE);
    return NEVER;
}

bool model_check_holds(const struct display *display, const struct operation *operation)
{
    const struct model_check *check = &display->model_check;

    return check->state == MODEL_CHECK_UNNAMED &&
           check->asked_at - check->doubted_at < NAME_PATIENCE && !display_is_off(display) &&
           is_misread(display, operation);
}

bool model_check_is_due(const struct display *display)
{
    const enum model_check_state state = display->model_check.state;

    return state == MODEL_CHECK_ASKING_RIVALS ||
           (state == MODEL_CHECK_UNREAD &&
            kinship_has_rival(display->config->catalog, display->profile));
}

bool model_check_refuses(const struct display *display, const struct setting *setting,
                         struct error *error)
{
    const struct value *model = &display->model_check.foreign_model;

    return setting != display->profile->power && value_is_known(model) &&
           kinship_judge_model(display->config->catalog, display->profile, model->text, error) ==
               MODEL_CONFLICTS;
}

void model_check_set_purpose(struct candidate *candidate, int64_t now)
{
    const struct display *display = candidate->display;
    const bool is_own = display->model_check.state == MODEL_CHECK_UNREAD;

    candidate->purpose = is_own ? PURPOSE_POLL : PURPOSE_IDENTIFY;
    candidate->operation =
        (is_own ? display->profile->model : display->model_check.rival_model)->operation;
    candidate->due = later(candidate->due,
                           late_replies_read_time(&display->peer.late, candidate->operation, now));
}

void model_check_take_model(struct display *display, const struct value *model, int64_t now)
{
    const enum model_check_state state = display->model_check.state;

    if (!take_name(display, model, now) &&
        (state == MODEL_CHECK_UNREAD || (state == MODEL_CHECK_UNNAMED && value_is_known(model))))
        ask_rival(display, 0, now);
}

struct request model_check_request(const struct display *display)
{
    struct reading reading;

    reading_start(&reading, display->model_check.rival_model->operation, display->config->address);
    return reading.request;
}

void model_check_take_reply(struct display *display, const struct reply *reply, int64_t now)
{
    struct model_check *check = &display->model_check;
    const bool is_final = reply->kind == REPLY_ANSWER || reply->kind == REPLY_REFUSAL;
    struct value model = {0};

    if (check->state != MODEL_CHECK_ASKING_RIVALS)
        return;
    if (reply->kind == REPLY_ANSWER)
        setting_decode(check->rival_model, &reply->frame.data, &model);
    if (!take_name(display, &model, now) && (is_final || ++check->misses == RIVAL_TRIES))
        ask_rival(display, check->rival_number + 1, now);
}
