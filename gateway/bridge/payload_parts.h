/* The parts that several of the gateway's JSON payloads have in common. */
#pragma once

#include "base/json.h"
#include "gateway/config/config.h"
#include "gateway/engine/command.h"

/* Adds a state under the setting's name, typed by the setting alone: 0 or 1 for switches, a number
 * where it is numeric, else a string; and null for NULL. */
void json_add_state(cJSON *object, const struct setting *setting, const char *state);

/* Adds the ids of a group's members as "displays". */
void json_add_members(cJSON *object, const struct config *config, const struct group_config *group);

/* The caller deletes it. */
cJSON *json_result(const struct result *result);

/* Adds a setting's kind, access, unit, and range or options under its name. Returns that object. */
cJSON *json_add_description(cJSON *settings, const struct exposed_settings *exposed,
                            const struct setting *setting);
