/* In standby, some displays refuse or ignore the read of their status, and answer only a shorter
 * read of power. The profile gives that as `standby_get`. */
#include "gateway/engine/display_state.h"

/* One lost or refused reply proves nothing. */
#define FAILURES_NEEDED 2

/* For how long the short read is kept before the usual one is tried again. */
#define KEEP_SPAN MINUTE

void quirks_amend_read(const struct display *display, struct request *request, int64_t now)
{
    const struct standby_read *read = &display->quirks.standby_read;

    if (operation_has_standby_read(request->operation) && display->writer.state == WRITER_IDLE &&
        (read->failures >= FAILURES_NEEDED || (read->is_kept && now < read->kept_until)))
        request_make_standby_read(request);
}

bool quirks_take_read(struct display *display, const struct request *request,
                      const struct reply *reply, int64_t now)
{
    struct standby_read *read = &display->quirks.standby_read;
    const bool is_usual_useless = read->was_refused || read->was_disregarded;
    struct value power = {0};

    if (!operation_has_standby_read(request->operation) || display->writer.state != WRITER_IDLE)
        return true;
    if (!request_is_standby_read(request)) {
        read->failures = reply->kind == REPLY_ANSWER ? 0 : read->failures + 1;
        read->was_disregarded &= reply->kind != REPLY_ANSWER;
        read->was_refused = reply->kind != REPLY_ANSWER && reply->kind != REPLY_NONE;
        if (read->was_refused)
            polling_hasten(&display->polling, request->operation, now);
        return !read->was_refused;
    }
    if (reply->kind == REPLY_ANSWER)
        setting_decode(display->profile->power, &reply->frame.data, &power);
    *read =
        (struct standby_read){.is_kept = value_is(&power, VALUE_OFF),
                              .kept_until = read->failures ? now + KEEP_SPAN : read->kept_until};

    /* A display that is on should answer the usual read, which has the volume and the input too. */
    if (!value_is(&power, VALUE_ON) || is_usual_useless)
        return true;
    read->was_disregarded = true;
    polling_hasten(&display->polling, request->operation, now);
    return false;
}
