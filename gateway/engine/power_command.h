/* A power command, from its admission to its result. It differs from every other command because a
 * display in standby may hear nothing else, and may be silent for a long time once it obeys. */
#pragma once

#include "gateway/engine/queue.h"

struct display;

/* What has just become of a power command. */
enum power_step {
    POWER_STEP_FIRST_SENT,
    POWER_STEP_BROADCAST,
    POWER_STEP_ACKNOWLEDGED,
    POWER_STEP_REFUSED,
    POWER_STEP_UNCLEAR, /* the reply was "not now", or may be an earlier request's */
    POWER_STEP_WRITE_MISSED,
    POWER_STEP_READ, /* a read that began after the write has been handled */
    POWER_STEP_READ_MISSED,
    POWER_STEP_EXPIRED,
};

/* False for NULL. */
bool job_is_power(const struct job *job);

/* If the draft is an ON, gives it its turn in the group's stagger, and returns true. */
bool power_command_stagger(const struct display *display, struct draft *draft,
                           struct stagger *stagger, int64_t now);

/* Queues the draft of a power command. It may replace or cancel others. */
void power_command_admit(struct display *display, const struct draft *draft, int64_t now);

/* Whether a new command should wait for the display to come on, and not fail for its silence. */
bool power_command_will_wake(const struct display *display);

/* The same question, for the commands at the front of the queue. */
bool power_command_is_waking(const struct display *display);

/* Whether the first job, of whichever kind, must wait for a change of power to end. */
bool power_command_holds(const struct display *display, int64_t now);

/* Whether the first job is an ON that is being repeated. */
bool power_command_is_repeating(const struct display *display);

/* Whether the first job is an ON to which the display has so far been silent. */
bool power_command_is_unheard(const struct display *display);

/* Whether the job is an ON for a display that is on, or an OFF for one that is off. */
bool power_command_changes_nothing(const struct display *display, const struct job *job);

/* Whether what seems to acknowledge the first job may be a late report that says the opposite. */
bool power_command_may_be_report(const struct display *display, const struct frame *reply,
                                 int64_t now);

/* The change to write for a job. That is its own, unless a button is configured to stand for OFF.
 */
struct change power_command_change(const struct display *display, const struct job *job);

/* Moves a power command on by one step. The step may end it, and an ON that fails also ends the
 * commands that wait for it. */
void power_command_take(struct display *display, struct job *job, enum power_step step,
                        int64_t now);

/* When the job's time is up. `usual` is that of other commands. */
int64_t power_command_deadline(const struct display *display, const struct job *job, int64_t usual);

/* The display has refused or ignored another command. A power command that waits behind such
 * commands soon overtakes them. power_command_overtake does that, or returns when it will. */
void power_command_take_setback(struct display *display, int64_t now);
int64_t power_command_overtake(struct display *display, int64_t now);

/* Ends the wait for a change of power, if its time is up. */
void power_command_check_time(struct display *display, int64_t now);

/* Sends Wake-on-LAN, and asks for a closed port, while power is awaited. Returns when next to. */
int64_t power_command_keep_waking(struct display *display, int64_t now);

/* Ends the jobs at the front as unanswered, up to one for power, which has its own tries. */
void power_command_fail_others(struct display *display);
