/* A barrier is a setting whose change alters others: each input has its own brightness, say. So
 * "input HDMI 2, brightness 40" must reach the display in that order, the brightness must wait
 * until a read confirms the input, and it must fail if the input does. Power is the barrier of
 * every setting, but its waits are power_command's. */
#pragma once

#include "gateway/engine/queue.h"

struct display;

/* Start with it zeroed. Only this module changes it. */
struct barrier {
    /* If the present message named an input that the display lacks, say, this holds `input` at the
     * index of each setting that depends on it. NULL if no barrier was turned away. */
    const struct setting **failed;
};

/* Call it when a new message begins, and before the display or its profile goes. */
void barrier_forget_message(struct barrier *barrier);

/* Call it for each command that is turned away before it is queued. */
void barrier_take_rejection(struct barrier *barrier, const struct setting *setting);

/* Whether the setting depends on a barrier that was turned away in the same message. */
bool barrier_refuses(const struct barrier *barrier, const struct setting *setting,
                     struct error *error);

/* Whether nothing may overtake a write of the setting. */
bool barrier_is(const struct setting *setting);

/* Whether a written barrier is unconfirmed. Until it is, most reads and all writes wait. */
bool barrier_is_unconfirmed(const struct display *display);

/* Whether a write of the setting must wait. */
bool barrier_holds(const struct display *display, const struct setting *setting);

/* Ends `older` if a newer job for its setting can take its place. Returns whether it did. */
bool barrier_supersede(struct queue *queue, struct job *older);

/* Fails the waiting jobs, from `first` on, that were meant for a value of `barrier` which did not
 * come about. */
void barrier_fail_dependents(struct queue *queue, struct job *first, const struct setting *barrier,
                             enum outcome outcome);

/* Call it when a write of any setting has failed. */
void barrier_take_failure(struct queue *queue, const struct setting *setting, enum outcome outcome);

/* Call them when a write of any setting is acknowledged, and when a read has settled that write. */
void barrier_take_write(struct display *display, const struct setting *setting, int64_t now);
void barrier_take_settled(struct display *display, const struct setting *setting, bool has_failed,
                          int64_t now);

/* Call it when a read finds a change that the gateway did not make. */
void barrier_take_change(struct display *display, const struct setting *setting, int64_t now);
