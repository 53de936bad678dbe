/* A group: passes commands on to its members, and sums up their states. Each member reports its own
 * results. */
#pragma once

#include "gateway/engine/display.h"

struct group;

/* `displays` are all of the configuration's, in its order. It borrows them and `config`. */
struct group *group_new(const struct group_config *config, struct display *const *displays);
void group_free(struct group *group);

const struct group_config *group_config(const struct group *group);

void group_command(struct group *group, const struct command *command, int64_t now);

/* When its `power_on_stagger` next lets a member be switched on. */
int64_t group_next_turn(const struct group *group);

/* As display_command, but an ON takes its turn in each of `count` groups of the display. */
void group_command_member(struct group *const *groups, size_t count, struct display *display,
                          const struct command *command, int64_t now);

/* The members' common value for a setting of the group's exposed settings, else unknown. Offline
 * members are left out, except that power is ON if any member is on and OFF only if all are.
 * Returns false while there is nothing to say: while the members are being read, and while a
 * command spreads. */
bool group_value(const struct group *group, const struct setting *setting, struct value *value);
