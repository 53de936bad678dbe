/* Some displays act on a change of a schedule only if it is stored switched off, and then switched
 * on. The profile marks the switch with `off_while_writing`. */
#pragma once

#include "gateway/engine/queue.h"

/* Where a planned write leaves such a switch ON, puts the same write with it OFF in front. Call it
 * once the jobs of the write are JOB_SENT. */
void two_step_write_plan(struct writing *writing, const struct queue *queue);

/* For a write that is on the wire: the switch that it turns back ON although no job asks for that,
 * or NULL. */
const struct setting *two_step_write_restores(const struct writing *writing,
                                              const struct queue *queue);
