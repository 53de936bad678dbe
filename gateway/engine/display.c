/* Puts a display's parts together, and hands each its commands, its replies and the time. */
#include <stdlib.h>

#include "base/memory.h"
#include "gateway/engine/admission.h"
#include "gateway/engine/availability.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

void display_report(void *display, const struct origin *origin, const struct result *result)
{
    const struct display *own = display;
    struct result sourced = *result;

    sourced.source = origin->source;
    if (origin->finished)
        origin->finished(origin->context, &sourced);
    else if (own->listener->finished)
        own->listener->finished(own->context, display, &sourced);
}

struct display *display_new(const struct line_state *line, const struct display_config *config,
                            const struct display_listener *listener, void *context, int64_t now)
{
    struct display *display = memory_allocate(1, sizeof *display);

    *display = (struct display){
        .line = line,
        .config = config,
        .profile = config->exposed.profile,
        .listener = listener,
        .context = context,
        .quiet_until = LONG_AGO,
        .next_wake = LONG_AGO,
        .queue = {.exposed = &config->exposed, .listener = display_report, .context = display},
    };
    power_set_boot_window(&display->power, display->profile->boot_time);
    evidence_init(&display->evidence);
    liveness_init(&display->liveness);
    values_init(&display->values, display->profile);
    polling_init(&display->polling, config, line->mode == LINE_ON_DEMAND, now);
    return display;
}

void display_free(struct display *display, const char *reason)
{
    raw_command_cancel(display, OUTCOME_OFFLINE, reason, true);
    while (display->queue.first)
        queue_cancel(&display->queue, display->queue.first, OUTCOME_OFFLINE, reason);
    connection_move_peer(display->line->connection, &display->peer, NULL);
    writer_abandon(display);
    barrier_forget_message(&display->barrier);
    values_release(&display->values);
    polling_release(&display->polling);
    availability_release(&display->explanation);
    free(display);
}

/* The profile is the same but for its place in memory, and the old copy is about to go. */
void display_adopt(struct display *display, const struct display_config *config, int64_t now)
{
    admission_reconfigure(display, &config->exposed);
    barrier_forget_message(&display->barrier);
    if (!config->allows_raw || config->exposed.is_read_only)
        raw_command_cancel(display,
                           config->allows_raw ? OUTCOME_READ_ONLY : OUTCOME_UNKNOWN_SETTING,
                           "the new configuration no longer allows it", false);
    availability_reconfigure(display, config);
    display->config = config;
    display->profile = config->exposed.profile;
    connection_move_peer(display->line->connection, &display->peer, display->profile);
    reader_bind(display);
    writer_bind(display);
    model_check_bind(display);
    polling_reconfigure(&display->polling, config, now);
    display_stir(display);
}

bool display_check(struct display *display, const struct command *command,
                   const struct value *shared, struct draft *draft, int64_t now)
{
    struct error error;

    if (!command->follows)
        barrier_forget_message(&display->barrier);

    enum outcome outcome = admission_check(display, command, shared, draft, &error);
    const struct setting *named =
        outcome == OUTCOME_OK ? NULL : profile_find_setting(display->profile, command->setting);
    const struct setting *setting = draft->change.setting;

    draft->since = now;
    if (outcome != OUTCOME_OK && (setting || named))
        barrier_take_rejection(&display->barrier, setting ? setting : named);
    if (outcome != OUTCOME_OK)
        display_report(display, &command->origin,
                       &(struct result){.setting = setting ? setting->name : command->setting,
                                        .value = command->value,
                                        .outcome = outcome,
                                        .message = error.text,
                                        .transaction = command->transaction});
    return outcome == OUTCOME_OK;
}

void display_command(struct display *display, const struct command *command, int64_t now)
{
    struct draft draft;

    if (!raw_command_admit(display, command, now) &&
        display_check(display, command, NULL, &draft, now))
        admission_add(display, &draft, now);
}

void display_refresh(struct display *display, const struct setting *setting, int64_t now)
{
    const struct line_state *line = display->line;

    for (size_t i = 0; i < display->profile->setting_count; i++) {
        const struct setting *candidate = &display->profile->settings[i];

        if (setting ? candidate == setting : exposed_has(&display->config->exposed, candidate))
            reader_ask(display, candidate, now);
    }
    if (display->liveness.availability == AVAILABILITY_OFFLINE &&
        !liveness_is_known_dead(&display->liveness, now))
        polling_hasten(&display->polling, display->profile->power->operation, now);
    if (!line->is_open)
        line->io->hurry(line->context);
    display_stir(display);
}

void display_read_soon(struct display *display, const struct setting *setting, int64_t now)
{
    polling_hasten(&display->polling, setting->operation, now);
    display_stir(display);
}

void display_assume_off(struct display *display, int64_t now)
{
    struct value off = value_of(VALUE_OFF);

    if (display->liveness.answered_at != LONG_AGO || display->line->is_turned_away)
        return;
    power_handle(&display->power, POWER_ASSUMED_OFF, now);
    if (power_is_off(&display->power))
        reader_store(display, display->profile->power, &off, now);
}

void display_assume_failed_start(struct display *display)
{
    if (display->liveness.answered_at == LONG_AGO)
        liveness_failed_to_wake(&display->liveness);
}

static struct request request_for(const struct candidate *candidate, int64_t now)
{
    struct display *display = candidate->display;

    if (candidate->purpose != PURPOSE_WRITE && candidate->purpose != PURPOSE_IDENTIFY)
        return reader_begin(display, candidate->operation, now);
    reader_end(display);
    return candidate->purpose == PURPOSE_WRITE ? writer_request(display)
                                               : model_check_request(display);
}

bool display_begin(const struct candidate *candidate, int64_t now)
{
    struct display *display = candidate->display;
    struct connection *connection = display->line->connection;
    bool is_write = candidate->purpose == PURPOSE_WRITE;

    if ((is_write || candidate->purpose == PURPOSE_PREPARE) && !writer_begin(display, now))
        return false;
    if (candidate->purpose == PURPOSE_RAW) {
        reader_end(display);
        raw_command_send(display, now);
        display->turn = connection_counts(connection).requests;
        return true;
    }
    transaction_begin(
        connection,
        &(struct transaction){
            .request = request_for(candidate, now),
            .peer = &display->peer,
            .is_marker = !is_write && candidate->operation == display->profile->power->operation,
            .timeout = display->config->timeout,
            .gap = display->config->gap,
        },
        now);
    display->turn = connection_counts(connection).requests;
    return true;
}

static void take_read(struct display *display, enum purpose purpose,
                      const struct operation *operation, const struct reply *reply, int64_t now)
{
    const struct data *data =
        reply->kind == REPLY_ANSWER ? reader_accept(display, &reply->frame) : NULL;

    if (reply->kind == REPLY_ANSWER && !data)
        return;
    reader_end(display);
    if (data && purpose == PURPOSE_PREPARE)
        writer_take_data(display, operation, data, now);
    else if (data)
        reader_take_data(display, operation, data, purpose == PURPOSE_VERIFY, now);
    else if (reply->kind != REPLY_UNCLEAR)
        reader_take_refusal(display, operation, reply->kind == REPLY_NOT_NOW, now);

    if (purpose == PURPOSE_PREPARE && !data)
        writer_take_refusal(display, reply, now);
    if (purpose == PURPOSE_VERIFY && reply->kind != REPLY_UNCLEAR)
        writer_verify(display, true, data, now);
    if (data && display->listener->was_read)
        display->listener->was_read(display->context, display);
}

static void take_silence(struct display *display, enum purpose purpose,
                         const struct operation *read, int64_t now)
{
    reader_end(display);
    power_handle(&display->power, POWER_FELL_SILENT, now);
    availability_check(display, now);
    reader_take_silence(display, read, now);
    if (purpose == PURPOSE_VERIFY)
        writer_verify(display, false, NULL, now);
    else if (purpose == PURPOSE_PREPARE || purpose == PURPOSE_WRITE)
        writer_take_silence(display, now);
    admission_take_silence(display, now);
}

void display_take_reply(struct display *display, enum purpose purpose, const struct reply *reply,
                        int64_t now)
{
    const struct operation *power = display->profile->power->operation;
    const struct operation *read = display->reader.reading.request.operation;
    const bool is_write = purpose != PURPOSE_IDENTIFY && purpose != PURPOSE_RAW;
    bool is_about_power = read ? read == power : is_write && job_is_power(display->queue.first);
    const bool counts =
        !read || quirks_take_read(display, &display->reader.reading.request, reply, now);

    availability_advise_timeout(display);
    if (purpose == PURPOSE_IDENTIFY)
        model_check_take_reply(display, reply, now);
    if (purpose == PURPOSE_RAW)
        raw_command_take_reply(display, reply, now);
    if (reply->kind == REPLY_NONE) {
        liveness_missed(&display->liveness, is_about_power, reply->is_garbled, now);
        take_silence(display, purpose, read, now);
    } else {
        availability_take_answer(display, is_about_power, now);
        if (!counts)
            reader_end(display);
        else if (read)
            take_read(display, purpose, read, reply, now);
        else if (is_write && reply->kind == REPLY_ANSWER)
            writer_take_acknowledgement(display, reply, now);
        else if (is_write)
            writer_take_refusal(display, reply, now);
        if (!display_is_in_step(display))
            polling_hasten(&display->polling, power, now);
    }
    evidence_run(display, now);
    if (power_is_starting(&display->power)) {
        display_pause(display, now + GENTLE_PAUSE);
        polling_advance(&display->polling, power, now);
    }
}

int64_t display_run(struct display *display, int64_t now)
{
    int64_t next = clock_sync_run(display, now);

    next = earlier(next, quirks_run(display, now));
    power_command_check_time(display, now);
    next = earlier(next, availability_check(display, now));
    next = earlier(next, admission_expire(display, now));
    next = earlier(next, raw_command_run(display, now));
    next = earlier(next, evidence_run(display, now));
    next = earlier(next, model_check_run(display, now));
    next = earlier(next, power_command_overtake(display, now));
    next = earlier(next, power_command_keep_waking(display, now));
    return earlier(next, power_deadline(&display->power));
}

int64_t display_idle_until(struct display *display, int64_t next_run)
{
    const bool has_only_polls =
        display->line->is_open && display->liveness.availability == AVAILABILITY_ONLINE &&
        !display->liveness.silence && display_is_in_step(display) &&
        power_deadline(&display->power) == NEVER && !display->queue.first &&
        !display->raw_commands.first && display->writer.state == WRITER_IDLE &&
        !display->values.pending && display->model_check.state != MODEL_CHECK_ASKING_RIVALS;

    return has_only_polls ? earlier(next_run, polling_next_due(&display->polling)) : LONG_AGO;
}
