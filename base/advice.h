/* Which next step a message suggests. Someone who manages the gateway from its web page, as in the
 * Home Assistant app, has no terminal in which to run a command. */
#pragma once

#include <stdbool.h>

#include "base/error.h"

/* Holds for this process and for those that it starts. Call it before any thread exists. */
void advice_write_for_page(void);

bool advice_is_for_page(void);

const char *advice_choose(const char *for_terminal, const char *for_page);

/* For a file or folder that this user may not read. */
const char *advice_for_unreadable(void);

/* Appends where the settings of a profile are listed, or the profiles if `profile_id` is NULL. */
void advice_append_listing(struct error *error, const char *profile_id);
