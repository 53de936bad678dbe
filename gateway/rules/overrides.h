/* A display's overrides as its `overrides` state, which carries them across a restart:
 *
 *     {"power": "OFF", "input": "HDMI 2", "since": "2026-12-24T19:00:00.000Z"}
 *
 * `since` is when they last changed, so a later run can tell whether an opening has ended them. */
#pragma once

#include "gateway/rules/automation.h"

/* Notes the time if they have changed. Returns whether the state has. */
bool overrides_update(struct automation *automation);

/* The caller frees it. */
char *overrides_state(const struct automation *automation);

/* Takes up those in an earlier run's state that still stand. Anything else is passed over. */
void overrides_recall(struct automation *automation, const char *state);

void overrides_append_sentence(const struct automation *automation, char *detail, size_t size);
