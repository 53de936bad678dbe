/* Ends the jobs whose result takes more than an acknowledgement, and with them those that cannot
 * succeed without them. */
#pragma once

#include "gateway/engine/power.h"
#include "gateway/engine/queue.h"

struct display;

void job_end_refused(struct display *display, struct job *job, const char *message);
void job_end_unanswered(struct display *display, struct job *job);

/* Ends the jobs at the front, up to one for power: that has its own tries. */
void job_end_waiting(struct display *display);

/* Carries out what the power state machine makes of the job's latest step. The job may go on. */
void job_end_judge_power(struct display *display, struct job *job, enum power_step step,
                         int64_t now);
