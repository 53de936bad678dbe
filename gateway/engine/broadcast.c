#include "gateway/engine/broadcast.h"

#include "gateway/engine/display_state.h"

/* How long the first display waits for the others to get through their earlier commands. */
#define BROADCAST_WAIT (2 * SECOND)

bool broadcast_frame(const struct display *display, const struct change *wanted, int step,
                     struct request *request)
{
    const struct setting *setting = wanted->setting;
    const unsigned address = display->profile->wire->broadcast_address;
    struct change change = writer_change(display, &(struct job){.change = *wanted});
    struct writing writing;
    struct error error;

    if (address == FRAME_NO_ADDRESS || change.setting != setting || step ||
        quirks_skip_if_set(&change) || !setting->is_readable || setting->is_clock ||
        setting->is_read_scaled || setting->operation->is_shared ||
        setting->operation->required_setting ||
        !writing_plan(&writing, address, &change, 1, NULL, &error) || writing.step_count != 1)
        return false;
    *request = writing.steps[0];
    return true;
}

uint64_t broadcast_next_number(const struct display *display)
{
    uint64_t highest = 0;

    for (size_t i = 0; i < display->line->display_count; i++) {
        const struct queue *queue = &display->line->displays[i]->queue;

        highest = queue->dropped_broadcast > highest ? queue->dropped_broadcast : highest;
        for (const struct job *job = queue->first; job; job = job->next)
            highest = job->broadcast > highest ? job->broadcast : highest;
    }
    return highest + 1;
}

static struct job *find_job(const struct display *display, uint64_t broadcast)
{
    struct job *job = display->queue.first;

    while (job && job->broadcast != broadcast)
        job = job->next;
    return job;
}

/* Leaves its jobs to be sent by address. */
static void call_off(const struct line_state *line, uint64_t broadcast)
{
    for (size_t i = 0; i < line->display_count; i++) {
        struct job *job = find_job(line->displays[i], broadcast);

        if (job)
            job_handle(job, JOB_LEFT_BROADCAST, LONG_AGO);
    }
    line->io->reschedule(line->context);
}

void broadcast_propose(struct candidate *candidate, int64_t now)
{
    const struct line_state *line = candidate->display->line;
    const struct job *job = candidate->display->queue.first;

    if (!job || !job->broadcast || candidate->rank == RANK_CONTINUING ||
        writer_awaits_model(candidate->display, job))
        return;

    int64_t wait_end = job->since + BROADCAST_WAIT;
    int64_t quiet_until = LONG_AGO;
    bool is_ready = true;
    bool is_possible = true;
    struct request request;
    struct error error;

    for (size_t i = 0; i < line->display_count; i++) {
        const struct display *display = line->displays[i];
        const struct job *first = display->queue.first;
        const struct job *twin = find_job(display, job->broadcast);

        /* An offline display turns the job away, and would not hear the frame either. */
        if (!twin) {
            is_possible &= display->liveness.availability == AVAILABILITY_OFFLINE &&
                           display->queue.dropped_broadcast < job->broadcast;
            continue;
        }
        /* A reload may have changed what the job writes. */
        is_possible &= broadcast_frame(display, &twin->change, twin->step, &request) &&
                       !model_check_refuses(display, twin->change.setting, &error);
        is_ready &= twin == first && display->writer.state == WRITER_IDLE &&
                    !writer_is_held(display, now) && !writer_awaits_model(display, twin);
        quiet_until = later(quiet_until, display->quiet_until);
        wait_end = later(wait_end, writer_broadcast_deadline(display));
    }
    if (!is_possible || (!is_ready && now >= wait_end)) {
        call_off(line, job->broadcast);
        return;
    }
    candidate->purpose = PURPOSE_BROADCAST;
    candidate->due = is_ready ? later(candidate->due, quiet_until) : wait_end;
}

void broadcast_send(struct display *display, int64_t now)
{
    const struct line_state *line = display->line;
    uint64_t broadcast = display->queue.first->broadcast;
    struct request request = {0};

    broadcast_frame(display, &display->queue.first->change, 0, &request);
    for (size_t i = 0; i < line->display_count; i++) {
        if (find_job(line->displays[i], broadcast))
            writer_take_broadcast(line->displays[i], now);
    }
    transaction_send_only(line->connection, &request, display->config->gap, now);
}
