/* One frame to address 0 in place of one for each display. Nobody answers it, so each display's
 * job stays queued until a read shows whether it took effect. */
#include "gateway/engine/internal.h"

/* How long the first display waits for the others to get through their earlier commands. */
#define MUSTER_TIME (2 * SECOND)

/* The frame that would do the job for this display. False unless one frame does it, carries nothing
 * else, and can be checked by a read. */
bool broadcast_frame(const struct display *display, const struct job *job, struct request *request)
{
    const struct setting *setting = job->change.setting;
    struct change change = delivery_change(display, job);
    const unsigned address = display->profile->wire->broadcast_address;
    struct writing writing;
    struct error error;

    if (address == FRAME_NO_ADDRESS || change.setting != setting || !setting->is_readable ||
        setting->is_clock || setting->operation->is_shared ||
        setting->operation->required_setting ||
        !writing_plan(&writing, address, &change, 1, NULL, &error) || writing.step_count != 1)
        return false;
    *request = writing.steps[0];
    return true;
}

static struct job *find_job(const struct display *display, uint64_t broadcast)
{
    struct job *job = display->jobs;

    while (job && job->broadcast != broadcast)
        job = job->next;
    return job;
}

/* Leaves its jobs to be sent by address. 0 stands for no broadcast. */
void broadcast_call_off(const struct line *line, uint64_t broadcast)
{
    for (size_t i = 0; broadcast && i < line->display_count; i++) {
        struct job *job = find_job(line->displays[i], broadcast);

        if (job)
            job->broadcast = 0;
    }
}

/* Returns false if the displays are to be addressed one by one after all. */
bool broadcast_offer(struct wish wish, struct choice *choice)
{
    const struct line *line = wish.display->line;
    const struct job *job = wish.display->jobs;
    int64_t muster_end = job->since + MUSTER_TIME;
    bool is_ready = true;
    bool is_possible = true;

    for (size_t i = 0; i < line->display_count; i++) {
        const struct display *display = line->displays[i];
        const struct job *twin = find_job(display, job->broadcast);

        /* A display that lacks the job has turned it away, as busy or as offline. */
        if (!twin)
            is_possible &= display->availability == AVAILABILITY_OFFLINE;
        else
            is_ready &= twin == display->jobs && display->delivery.stage == STAGE_NONE &&
                        (job_is_power(twin, NULL) || !power_is_booting(display, choice->now));
    }
    if (!is_possible || (!is_ready && choice->now >= muster_end)) {
        broadcast_call_off(line, job->broadcast);
        choice->next = choice->now; /* for the displays that were waiting for it */
        return false;
    }
    wish.purpose = PURPOSE_BROADCAST;
    if (!is_ready)
        wish.due = muster_end;
    choice_offer(choice, wish);
    return true;
}

struct request broadcast_begin(struct display *display, int64_t now)
{
    const struct line *line = display->line;
    uint64_t broadcast = display->jobs->broadcast;
    struct request request = {0};

    broadcast_frame(display, display->jobs, &request);
    for (size_t i = 0; i < line->display_count; i++) {
        struct display *member = line->displays[i];
        struct job *job = find_job(member, broadcast);

        if (!job)
            continue;
        job->broadcast = 0;
        job->is_broadcast = true;
        job->verify_until = job_is_power(job, VALUE_ON)
                                ? member->boot_until - 2 * GENTLE_PAUSE
                                : now + power_settle_time(member, job->change.setting);
    }
    return request;
}

/* The job that a read was verifying, unless a newer command has replaced it meanwhile. */
static struct job *verified_job(const struct display *display)
{
    return display->jobs && display->jobs->is_broadcast ? display->jobs : NULL;
}

/* `data` is NULL if the read was refused. */
void broadcast_verify(struct display *display, const struct operation *operation,
                      const struct data *data, int64_t now)
{
    struct job *job = verified_job(display);
    struct value value = {0};

    if (job && data)
        setting_decode(job->change.setting, data, &value);

    /* The reads decide here, so an earlier write has nothing left to settle. */
    if (job)
        power_end_settling(display, job->change.setting);
    if (data)
        polling_read(display, operation, data, now);
    if (!job)
        return;
    if (value_is(&value, job->change.value.text))
        queue_finish(display, job, OUTCOME_OK, NULL);
    else if (now < job->verify_until)
        display->quiet_until = now + GENTLE_PAUSE;
    else
        queue_finish(display, job, OUTCOME_REFUSED, "the display did not follow the broadcast");
}

void broadcast_missed(struct display *display)
{
    struct job *job = verified_job(display);

    if (!job)
        return;
    job->misses++;

    /* A silent display may have slept through it, so power-on goes on by address. */
    if (job_is_power(job, VALUE_ON))
        job->is_broadcast = false;
    else if (job->misses >= TRIES || (job_is_power(job, VALUE_OFF) && display_is_off(display)))
        queue_give_up(display, job);
}
