#include "gateway/engine/late_replies.h"

/* One late reply is a hiccup. This many show that `timeout` is too short. */
#define PROOF_COUNT 2

/* After this long without a late reply, a silence has some other cause. */
#define PROOF_SPAN (10 * MINUTE)

/* Counting markers fails when replies take several time-outs. So a display that has proved slow is
 * also given as long as its replies take, to answer a missed write or to refuse a missed read. */
enum reply_kind late_replies_classify(const struct sent_request *sent, enum verdict verdict,
                                      int64_t now)
{
    const struct late_replies *record = sent->record;
    bool is_write = sent->request.frame.type == FRAME_WRITE;

    if (is_write && (record->owes_acknowledgement || now < late_replies_write_time(record)))
        return REPLY_UNCLEAR;
    if (verdict == VERDICT_ANSWERED)
        return REPLY_ANSWER;
    if (record->owed ||
        (is_write && now < record->missed_at + late_replies_advised_timeout(record)))
        return REPLY_UNCLEAR;
    return verdict == VERDICT_NOT_NOW ? REPLY_NOT_NOW : REPLY_REFUSAL;
}

static void take_time_out(const struct sent_request *sent, struct sent_request *oldest_missed,
                          int64_t now)
{
    struct late_replies *record = sent->record;

    if (now - record->proven_at > PROOF_SPAN)
        record->proven = 0;
    if (oldest_missed->record != record || now - oldest_missed->sent_at > LATE_REPLY_SPAN)
        *oldest_missed = *sent;
    record->owed += record->owed < TRIES;
    record->owes_acknowledgement |= sent->request.frame.type == FRAME_WRITE;
    if (sent->is_marker)
        return;
    record->missed_at = sent->sent_at;
    record->missed_operation = sent->request.operation->index;
    record->missed_code = sent->request.frame.code;
    record->code_safe_at = now + 2 * sent->timeout;
}

void late_replies_take_end(const struct sent_request *sent, enum reply_kind kind,
                           struct sent_request *oldest_missed, int64_t now)
{
    struct late_replies *record = sent->record;
    const bool is_open = kind == REPLY_NONE || kind == REPLY_UNCLEAR;

    if (kind == REPLY_NONE)
        take_time_out(sent, oldest_missed, now);
    if (!sent->is_marker) {
        if (!record->owed)
            record->owed_markers = 0;
        record->stale_markers = record->owed_markers;
    } else if (is_open) {
        record->owed -= kind == REPLY_UNCLEAR;
        record->owed_markers += record->owed_markers < TRIES;
    } else if (record->stale_markers) {
        record->stale_markers--;
    } else {
        record->owed = 0;
    }
    record->owes_acknowledgement &= record->owed > 0;
    if (is_open && sent->request.frame.type == FRAME_WRITE) {
        record->has_missed_write = true;
        record->missed_write_at = sent->sent_at;
    }
}

/* A reply during a repetition proves nothing, since the first request may have been lost. Only a
 * stray one proves that the display is late. The longest time is kept, because a reply to an even
 * earlier request would pass for a quick one. */
void late_replies_take_frame(struct sent_request *oldest_missed, const struct frame *frame,
                             bool is_stray, int64_t now)
{
    struct late_replies *record = oldest_missed->record;

    if (!record || now - oldest_missed->sent_at > LATE_REPLY_SPAN ||
        request_judge(&oldest_missed->request, frame) == VERDICT_UNRELATED)
        return;
    if (!oldest_missed->reply_time)
        oldest_missed->reply_time = now - oldest_missed->sent_at;
    if (!is_stray)
        return;
    record->reply_time = later(record->proven ? record->reply_time : 0, oldest_missed->reply_time);
    record->proven += record->proven < PROOF_COUNT;
    record->proven_at = now;
    oldest_missed->record = NULL;
}

bool late_replies_are_over(const struct late_replies *record)
{
    return record->owed == 0;
}

/* In case a display does not answer in order after all, reads that share the code of an unanswered
 * request also wait a while. Their replies would look the same. */
int64_t late_replies_read_time(const struct late_replies *record, const struct operation *operation,
                               int64_t now)
{
    const int64_t write_time = late_replies_write_time(record);
    struct reading reading;

    if (now >= record->code_safe_at && now >= write_time)
        return LONG_AGO;
    reading_start(&reading, operation, 0);

    const struct frame *first = &reading.request.frame;
    const bool looks_alike =
        first->code == record->missed_code && operation->index != record->missed_operation;

    /* Some reads begin with a write that selects a sensor. Sent too early, it would get an unclear
     * reply, and that would put off every other write again. */
    return later(looks_alike ? record->code_safe_at : LONG_AGO,
                 first->type == FRAME_WRITE ? write_time : LONG_AGO);
}

int64_t late_replies_write_time(const struct late_replies *record)
{
    return record->has_missed_write ? record->missed_write_at + late_replies_advised_timeout(record)
                                    : LONG_AGO;
}

int64_t late_replies_advised_timeout(const struct late_replies *record)
{
    return record->proven < PROOF_COUNT ? 0 : (record->reply_time * 5 / 4 / SECOND + 1) * SECOND;
}
