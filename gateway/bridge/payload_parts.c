#include "gateway/bridge/payload_parts.h"

#include <string.h>

#include "codecs/value.h"

void json_add_state(cJSON *object, const struct setting *setting, const char *state)
{
    int64_t number;

    if (state && (setting->kind == KIND_SWITCH || setting->kind == KIND_BINARY))
        cJSON_AddNumberToObject(object, setting->name, strcmp(state, VALUE_ON) == 0);
    else if (!setting->is_numeric)
        json_add_text(object, setting->name, state);
    else if (state && value_to_thousandths(state, &number))
        cJSON_AddNumberToObject(object, setting->name, (double)number / STEP_WHOLE);
    else
        cJSON_AddNullToObject(object, setting->name);
}

void json_add_members(cJSON *object, const struct config *config, const struct group_config *group)
{
    cJSON *members = cJSON_AddArrayToObject(object, "displays");

    for (size_t i = 0; i < group->member_count; i++)
        cJSON_AddItemToArray(members, cJSON_CreateString(config->displays[group->members[i]].id));
}

cJSON *json_result(const struct result *result)
{
    cJSON *object = cJSON_CreateObject();

    json_add_text(object, "setting", result->setting);
    json_add_text(object, "value", result->value);
    if (outcome_is_error(result->outcome)) {
        json_add_text(object, "status", "error");
        json_add_text(object, "error", outcome_name(result->outcome));
        json_add_text(object, "message", result->message);
    } else {
        json_add_text(object, "status", outcome_name(result->outcome));
    }
    if (result->reply)
        json_add_text(object, "reply", result->reply);
    if (result->is_assumed)
        cJSON_AddTrueToObject(object, "assumed");
    if (result->transaction)
        cJSON_AddRawToObject(object, "transaction", result->transaction);
    return object;
}

cJSON *json_add_description(cJSON *settings, const struct exposed_settings *exposed,
                            const struct setting *setting)
{
    cJSON *object = cJSON_AddObjectToObject(settings, setting->name);
    cJSON *options = NULL;

    json_add_text(object, "kind", setting_kind_name(setting->kind));
    json_add_text(object, "access", exposed_access_name(exposed, setting));
    json_add_text(object, "unit", setting->metadata->unit);
    if (setting->is_numeric) {
        const double range[] = {(double)setting->minimum, (double)setting->maximum};

        if (setting->step != STEP_WHOLE)
            cJSON_AddNumberToObject(object, "step", (double)setting->step / STEP_WHOLE);
        cJSON_AddItemToObject(object, "range", cJSON_CreateDoubleArray(range, 2));
    }
    if (setting->label_count)
        options = cJSON_AddArrayToObject(object, "options");
    for (size_t i = 0; i < setting->label_count; i++) {
        const char *label = exposed_label(exposed, setting, i);

        if (label)
            cJSON_AddItemToArray(options, cJSON_CreateString(label));
    }
    return object;
}
