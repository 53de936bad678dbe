/* Command payloads. The first byte picks a profile, and the second a setting or, with 0, JSON. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/catalog.h"
#include "codecs/request.h"
#include "gateway/bridge/command_parser.h"
#include "gateway/bridge/payload_parts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* Whatever came in, the result that goes out is sound JSON. */
static void check_result(__attribute__((unused)) void *context, const struct result *result)
{
    char *text = json_finish(json_result(result));
    struct error error;
    cJSON *tree = json_parse(text_bytes(text), &error);

    require(cJSON_IsObject(tree));
    cJSON_Delete(tree);
    free(text);
}

/* A value that is accepted has one spelling, and can be written. */
static void check_value(const struct setting *setting, const struct value *value)
{
    const struct data blank = {.length = FRAME_DATA_MAX / 2};
    const struct change change = {.setting = setting, .value = *value};
    struct writing writing;
    struct value again;
    struct error error;

    require(value_parse(setting, value->text, &again, &error) && value_is(&again, value->text));
    if (!setting->syncs && !value_is(value, VALUE_TOGGLE))
        require(writing_plan(&writing, 1, &change, 1, setting->operation->is_shared ? &blank : NULL,
                             &error));
}

static void check_command(void *profile, const struct command *command)
{
    const struct setting *setting = profile_find_setting(profile, command->setting);
    struct error error = {"unknown"};
    struct value value;

    if (setting && setting->is_writable && !command->flaw &&
        value_parse(setting, command->value, &value, &error))
        check_value(setting, &value);
    check_result(NULL, &(struct result){.setting = command->setting,
                                        .value = command->value,
                                        .outcome = OUTCOME_INVALID_VALUE,
                                        .message = error.text,
                                        .transaction = command->transaction});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct catalog *catalog;

    if (!catalog)
        catalog = catalog_load(NULL, &(struct problems){0});
    if (size < 2)
        return 0;

    const struct profile *profile = catalog_profile(catalog, data[0] % catalog_count(catalog));
    const struct command_handler handler = {
        .command = check_command, .reject = check_result, .context = (void *)profile};
    uint8_t *terminated = memcpy(memory_allocate(size - 1, 1), data + 2, size - 2);
    struct bytes payload = {.data = terminated, .length = size - 2};

    if (data[1] == 0)
        commands_from_json(payload, &handler);
    else
        commands_from_value(profile->settings[(data[1] - 1U) % profile->setting_count].name,
                            payload, &handler);
    free(terminated);
    return 0;
}
