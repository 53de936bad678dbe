/* `raw`: a frame that a user spells out. It has no setting, so it waits beside the queue of jobs,
 * and goes out once the jobs that came before it have ended. It is sent once. */
#pragma once

#include "gateway/engine/command.h"
#include "gateway/engine/scheduler.h"
#include "gateway/engine/transaction.h"

/* Start with it zeroed. Only this module changes it. */
struct raw_commands {
    struct raw_command *first;
    size_t count;
    bool is_sent; /* the first */
};

/* Returns false if the command is for a setting. Otherwise exactly one result follows. */
bool raw_command_admit(struct display *display, const struct command *command, int64_t now);

/* Returns whether one is next, ahead of the display's jobs. */
bool raw_command_propose(struct display *display, struct scheduler *scheduler);

/* Starts and ends the transaction of a PURPOSE_RAW. */
void raw_command_send(struct display *display, int64_t now);
void raw_command_take_reply(struct display *display, const struct reply *reply, int64_t now);

/* Ends those that cannot be sent. Returns when to call it again. */
int64_t raw_command_run(struct display *display, int64_t now);

/* Ends those that wait. One that is on the line ends too if `includes_sent`. */
void raw_command_cancel(struct display *display, enum outcome outcome, const char *reason,
                        bool includes_sent);
