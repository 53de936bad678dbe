#include "gateway/engine/raw_command.h"

#include <stdlib.h>
#include <strings.h>

#include "base/memory.h"
#include "codecs/raw_frame.h"
#include "gateway/engine/display_state.h"
#include "gateway/engine/power_command.h"

#define RAW "raw"

/* For a display that answers, but always so late that no reply could be trusted. */
#define OUT_OF_STEP_PATIENCE (30 * SECOND)

/* It keeps the text and not the frame, which would not outlast a reload. */
struct raw_command {
    struct raw_command *next;
    char *text;
    char *transaction;
    struct origin origin;
    uint64_t jobs_before;
    int64_t since;
};

static enum outcome check(const struct display *display, const struct command *command,
                          struct error *error)
{
    const struct display_config *config = display->config;
    struct raw_frame frame;

    if (!config->allows_raw) {
        error_set(error, "raw is not offered; it needs \"allow_raw: true\" in the configuration");
        return OUTCOME_UNKNOWN_SETTING;
    }
    if (config->exposed.is_read_only) {
        error_set(error, "%s is configured as read_only", config->id);
        return OUTCOME_READ_ONLY;
    }
    if (command->flaw)
        error_set(error, "%s", command->flaw);
    if (command->flaw ||
        !raw_frame_parse(display->profile, config->address, command->value, &frame, error))
        return OUTCOME_INVALID_VALUE;
    error_set(error, "too many commands are waiting; send it later");
    return display->raw_commands.count < DISPLAY_QUEUE_MAX ? OUTCOME_OK : OUTCOME_BUSY;
}

bool raw_command_admit(struct display *display, const struct command *command, int64_t now)
{
    struct raw_command **link = &display->raw_commands.first;
    struct error error;

    if (strcasecmp(command->setting, RAW) != 0 || profile_find_setting(display->profile, RAW))
        return false;

    const enum outcome outcome = check(display, command, &error);

    if (outcome != OUTCOME_OK) {
        display_report(display, &command->origin,
                       &(struct result){.setting = RAW,
                                        .value = command->value,
                                        .outcome = outcome,
                                        .message = error.text,
                                        .transaction = command->transaction});
        return true;
    }
    while (*link)
        link = &(*link)->next;
    *link = memory_allocate(1, sizeof **link);
    **link = (struct raw_command){.text = memory_copy_text(command->value),
                                  .transaction = memory_copy_text(command->transaction),
                                  .origin = command->origin,
                                  .jobs_before = display->queue.added,
                                  .since = now};
    display->raw_commands.count++;
    if (!display->line->is_open)
        display->line->io->hurry(display->line->context);
    display_stir(display);
    return true;
}

static void finish(struct display *display, struct raw_command **link, struct result result)
{
    struct raw_command *command = *link;

    *link = command->next;
    display->raw_commands.count--;
    display->raw_commands.is_sent &= link != &display->raw_commands.first;
    result.setting = RAW;
    result.value = command->text;
    result.transaction = command->transaction;
    display_report(display, &command->origin, &result);
    free(command->text);
    free(command->transaction);
    free(command);
}

void raw_command_cancel(struct display *display, enum outcome outcome, const char *reason,
                        bool includes_sent)
{
    struct raw_commands *commands = &display->raw_commands;

    if (commands->is_sent && includes_sent)
        finish(display, &commands->first,
               (struct result){.outcome = OUTCOME_TIMEOUT, .message = reason});

    struct raw_command **link = commands->is_sent ? &commands->first->next : &commands->first;

    while (*link)
        finish(display, link, (struct result){.outcome = outcome, .message = reason});
}

static bool has_its_turn(const struct display *display)
{
    const struct raw_command *command = display->raw_commands.first;

    if (!command || display->raw_commands.is_sent || display->writer.state != WRITER_IDLE ||
        power_is_starting(&display->power))
        return false;
    for (const struct job *job = display->queue.first; job; job = job->next) {
        if (job->number < command->jobs_before)
            return false;
    }
    return true;
}

/* Power is read first if a late reply may come, or to see whether anyone is there. */
bool raw_command_propose(struct display *display, struct scheduler *scheduler)
{
    if (!has_its_turn(display) || barrier_is_unconfirmed(display))
        return false;

    const bool needs_probe =
        !display_is_in_step(display) || display->liveness.availability == AVAILABILITY_OFFLINE;
    const int64_t due = later(display->raw_commands.first->since, display->quiet_until);

    scheduler_consider(
        scheduler,
        (struct candidate){
            .display = display,
            .turn = display->turn,
            .purpose = needs_probe ? PURPOSE_POLL : PURPOSE_RAW,
            .operation = display->profile->power->operation,
            .rank = needs_probe ? RANK_URGENT : RANK_COMMAND,
            .due = needs_probe ? due : later(due, late_replies_write_time(&display->peer.late)),
        });
    return true;
}

void raw_command_send(struct display *display, int64_t now)
{
    struct raw_frame frame;
    struct error error;

    raw_frame_parse(display->profile, display->config->address, display->raw_commands.first->text,
                    &frame, &error);
    display->raw_commands.is_sent = true;
    transaction_begin(display->line->connection,
                      &(struct transaction){.request = frame.request,
                                            .raw = {frame.bytes, frame.length},
                                            .peer = &display->peer,
                                            .timeout = display->config->timeout,
                                            .gap = display->config->gap},
                      now);
}

void raw_command_take_reply(struct display *display, const struct reply *reply, int64_t now)
{
    char text[RAW_FRAME_TEXT_SIZE];
    struct result result = {.outcome = OUTCOME_TIMEOUT,
                            .message = "no answer came; the frame may still have taken effect"};

    if (reply->kind != REPLY_NONE && reply->kind != REPLY_UNCLEAR) {
        raw_frame_format(display->profile->wire, reply->bytes, text);
        result = reply->kind == REPLY_ANSWER ? (struct result){.outcome = OUTCOME_OK, .reply = text}
                                             : (struct result){.outcome = OUTCOME_REFUSED,
                                                               .message = "the display refused it",
                                                               .reply = text};
    }
    finish(display, &display->raw_commands.first, result);
    polling_advance_status(&display->polling, now + GENTLE_PAUSE);
}

int64_t raw_command_run(struct display *display, int64_t now)
{
    const struct line_state *line = display->line;

    if (!has_its_turn(display) || power_command_will_wake(display))
        return NEVER;

    const int64_t since = display->raw_commands.first->since;
    const struct liveness *liveness = &display->liveness;
    const bool is_silent =
        liveness->availability == AVAILABILITY_OFFLINE && liveness->missed_at >= since;
    int64_t deadline = display_is_in_step(display) ? NEVER : since + OUT_OF_STEP_PATIENCE;

    if (!line->is_open)
        deadline = later(since, line->closed_at) + PORT_GRACE;
    if (!is_silent && now < deadline)
        return deadline;
    raw_command_cancel(display, OUTCOME_OFFLINE,
                       display_offline_reason(display) ? display_offline_reason(display)
                                                       : "the display does not answer in time",
                       false);
    return NEVER;
}
