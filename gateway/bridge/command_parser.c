#include "gateway/bridge/command_parser.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"

/* A result repeats at most this much of an unusable name or value. */
#define QUOTE_SIZE 80

/* Cleans the command's texts, finding any flaw in its value, and hands it on. */
static void pass_on(struct command command, struct bytes value,
                    const struct command_handler *handler)
{
    char setting[QUOTE_SIZE];
    char text[COMMAND_VALUE_MAX + 1];

    if (value.length > COMMAND_VALUE_MAX)
        command.flaw = "the value is far too long";
    else if (!text_is_utf8(value))
        command.flaw = "the value is not UTF-8 text";

    text_copy(setting, sizeof setting, command.setting);
    text_clean(setting);
    text_copy(text, command.flaw ? QUOTE_SIZE : sizeof text, (const char *)value.data);

    char *trimmed = text_trim(text);
    char cleaned[sizeof text];

    text_copy(cleaned, sizeof cleaned, trimmed);
    text_clean(cleaned);
    if (!command.flaw && strcmp(cleaned, trimmed) != 0)
        command.flaw = "the value has control characters";

    command.setting = setting;
    command.value = cleaned;
    handler->command(handler->context, &command);
}

void commands_from_value(const char *setting, struct bytes payload,
                         const struct command_handler *handler)
{
    pass_on((struct command){.setting = setting}, payload, handler);
}

static void pass_on_member(const cJSON *member, const char *transaction,
                           const struct command_handler *handler)
{
    struct command command = {.setting = member->string, .transaction = transaction};
    char *printed = cJSON_IsString(member) ? NULL : memory_require(cJSON_PrintUnformatted(member));

    if (cJSON_IsNull(member) || cJSON_IsArray(member) || cJSON_IsObject(member))
        command.flaw = "the value must be a string, a number, true or false";
    pass_on(command, text_bytes(printed ? printed : member->valuestring), handler);
    free(printed);
}

static bool is_setting(const cJSON *member)
{
    return strcmp(member->string, KEY_TRANSACTION) != 0 && strcmp(member->string, KEY_BACKUP) != 0;
}

/* Sets `transaction` to its JSON text, for the caller to free, if there is a usable one. */
static bool check_object(const char *text, const cJSON *tree, char **transaction,
                         struct error *error)
{
    const cJSON *given = cJSON_GetObjectItemCaseSensitive(tree, KEY_TRANSACTION);
    const cJSON *member;
    size_t count = 0;

    if (!cJSON_IsObject(tree))
        return error_set(error, "it is not a JSON object");
    if (given) {
        char *printed = json_print_member(text, tree, given);

        /* The quotes and escapes of a string do not count. */
        if (strlen(cJSON_IsString(given) ? given->valuestring : printed) >
            COMMANDS_TRANSACTION_MAX) {
            free(printed);
            return error_set(error, "its transaction is longer than %d bytes",
                             COMMANDS_TRANSACTION_MAX);
        }
        *transaction = printed;
    }
    cJSON_ArrayForEach(member, tree) count += is_setting(member);
    if (count == 0 || count > COMMANDS_SETTINGS_MAX)
        return error_set(error, "it has %zu settings, and may have 1 to %d", count,
                         COMMANDS_SETTINGS_MAX);
    return true;
}

void commands_from_json(struct bytes payload, const struct command_handler *handler)
{
    struct error cause;
    cJSON *tree = NULL;
    char *transaction = NULL;

    if (payload.length > COMMANDS_JSON_MAX)
        error_set(&cause, "it is longer than %d bytes", COMMANDS_JSON_MAX);
    else
        tree = json_parse(payload, &cause);

    if (tree && check_object((const char *)payload.data, tree, &transaction, &cause)) {
        const cJSON *member;

        cJSON_ArrayForEach(member, tree)
        {
            if (is_setting(member))
                pass_on_member(member, transaction, handler);
        }
    } else {
        struct error error;

        error_set(&error, "the payload must look like {\"volume\": 30}, but %s", cause.text);
        handler->reject(handler->context, &(struct result){.outcome = OUTCOME_BAD_REQUEST,
                                                           .message = error.text,
                                                           .transaction = transaction});
    }
    free(transaction);
    cJSON_Delete(tree);
}
