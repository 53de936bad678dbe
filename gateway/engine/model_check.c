#include "gateway/engine/model_check.h"

#include "base/log.h"
#include "codecs/kinship.h"
#include "gateway/engine/display_state.h"

/* Fewer than for other reads, because silence is the usual answer to a rival's. */
#define RIVAL_TRIES 2

static void ask_rival(struct display *display, size_t number)
{
    struct model_check *check = &display->model_check;

    check->rival_model = kinship_rival_model(display->config->catalog, display->profile, number);
    check->rival_number = number;
    check->misses = 0;
    check->state = check->rival_model ? MODEL_CHECK_ASKING_RIVALS : MODEL_CHECK_UNNAMED;

    /* Only a display that tells a name has shown that it is no longer the foreign one. */
    if (!check->rival_model &&
        value_is_known(&values_state(&display->values, display->profile->model)->value))
        check->foreign_model = (struct value){0};
}

/* Returns whether some profile lists the name. */
static bool take_name(struct display *display, const struct value *model)
{
    struct model_check *check = &display->model_check;
    struct error advice;

    if (!value_is_known(model))
        return false;
    if (catalog_lists_model(display->config->catalog, display->profile, model->text)) {
        *check = (struct model_check){.state = MODEL_CHECK_NAMED};
        return true;
    }
    if (kinship_judge_model(display->config->catalog, display->profile, model->text, &advice) ==
        MODEL_FITS)
        return false;
    if (!value_is(&check->foreign_model, model->text))
        log_warning("%s: %s", display->config->id, advice.text);
    *check = (struct model_check){.state = MODEL_CHECK_NAMED, .foreign_model = *model};
    return true;
}

void model_check_bind(struct display *display)
{
    if (display->model_check.state == MODEL_CHECK_ASKING_RIVALS)
        ask_rival(display, 0);
}

void model_check_take_online(struct display *display)
{
    display->model_check.state = MODEL_CHECK_UNREAD;
}

void model_check_take_power_on(struct display *display)
{
    if (display->model_check.state != MODEL_CHECK_NAMED)
        display->model_check.state = MODEL_CHECK_UNREAD;
}

bool model_check_is_due(const struct display *display)
{
    const enum model_check_state state = display->model_check.state;

    return state == MODEL_CHECK_ASKING_RIVALS ||
           (state == MODEL_CHECK_UNREAD &&
            kinship_has_rival(display->config->catalog, display->profile));
}

bool model_check_refuses(const struct display *display, struct error *error)
{
    const struct value *model = &display->model_check.foreign_model;

    return value_is_known(model) && kinship_judge_model(display->config->catalog, display->profile,
                                                        model->text, error) == MODEL_CONFLICTS;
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

void model_check_take_model(struct display *display, const struct value *model)
{
    if (!take_name(display, model) && display->model_check.state == MODEL_CHECK_UNREAD)
        ask_rival(display, 0);
}

struct request model_check_request(const struct display *display)
{
    struct reading reading;

    reading_start(&reading, display->model_check.rival_model->operation, display->config->address);
    return reading.request;
}

void model_check_take_reply(struct display *display, const struct reply *reply)
{
    struct model_check *check = &display->model_check;
    const bool is_final = reply->kind == REPLY_ANSWER || reply->kind == REPLY_REFUSAL;
    struct value model = {0};

    if (check->state != MODEL_CHECK_ASKING_RIVALS)
        return;
    if (reply->kind == REPLY_ANSWER)
        setting_decode(check->rival_model, &reply->frame.data, &model);
    if (!take_name(display, &model) && (is_final || ++check->misses == RIVAL_TRIES))
        ask_rival(display, check->rival_number + 1);
}
