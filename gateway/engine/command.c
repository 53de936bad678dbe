#include "gateway/engine/command.h"

#include "base/text.h"

const char *command_source_name(enum command_source source)
{
    static const char *const names[] = {
        [SOURCE_COMMAND] = "command", [SOURCE_GATEWAY] = "command", [SOURCE_HOURS] = "hours",
        [SOURCE_KEEP] = "keep",       [SOURCE_DISPLAY] = "display",
    };

    return names[source];
}

const char *outcome_name(enum outcome outcome)
{
    static const char *const names[] = {
        [OUTCOME_OK] = "ok",
        [OUTCOME_SUPERSEDED] = "superseded",
        [OUTCOME_INVALID_VALUE] = "invalid_value",
        [OUTCOME_UNKNOWN_SETTING] = "unknown_setting",
        [OUTCOME_READ_ONLY] = "read_only",
        [OUTCOME_REFUSED] = "refused",
        [OUTCOME_TIMEOUT] = "timeout",
        [OUTCOME_OFFLINE] = "offline",
        [OUTCOME_BUSY] = "busy",
        [OUTCOME_BAD_REQUEST] = "bad_request",
    };

    return names[outcome];
}

enum outcome outcome_from_name(const char *name)
{
    enum outcome outcome = OUTCOME_OK;

    while (outcome != OUTCOME_BAD_REQUEST && !text_equal(name, outcome_name(outcome)))
        outcome++;
    return outcome;
}

bool outcome_is_error(enum outcome outcome)
{
    return outcome != OUTCOME_OK && outcome != OUTCOME_SUPERSEDED;
}
