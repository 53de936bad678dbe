#include "base/json.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

/* cJSON ends a string without a word at \u0000, and reads a malformed escape as that too. */
static bool has_sound_escapes(const char *text)
{
    while ((text = strchr(text, '\\')) && text[1]) {
        if (text[1] == 'u' &&
            (strspn(text + 2, "0123456789abcdefABCDEF") < 4 || strncmp(text + 2, "0000", 4) == 0))
            return false;
        text += 2;
    }
    return true;
}

cJSON *json_parse(struct bytes text, struct error *error)
{
    const char *start = (const char *)text.data;
    const char *end = start;
    cJSON *tree = NULL;

    if (!text_is_utf8(text))
        error_set(error, "it is not UTF-8 text");
    else if (!has_sound_escapes(start))
        error_set(error, "it has a \\u escape that stands for no character");
    else if (!(tree = cJSON_ParseWithOpts(start, &end, true)))
        error_set(error, "it is not valid JSON, from byte %td on", end - start + 1);
    return tree;
}

static void skip_value(const char **text)
{
    cJSON_Delete(cJSON_ParseWithOpts(*text, text, false));
}

char *json_print_member(const char *text, const cJSON *object, const cJSON *member)
{
    for (const cJSON *item = object->child; cJSON_IsNumber(member); item = item->next) {
        text = strchr(text, '"');
        skip_value(&text);
        text = strchr(text, ':') + 1;

        const char *value = text;

        skip_value(&text);
        if (item != member)
            continue;
        value += strcspn(value, "-0123456789");

        const char *digits = value + (*value == '-');

        if (*digits == '0' || digits + strspn(digits, "0123456789") != text)
            break;
        return memory_require(strndup(value, (size_t)(text - value)));
    }
    return memory_require(cJSON_PrintUnformatted(member));
}

char *json_finish(cJSON *tree)
{
    char *text = memory_require(cJSON_PrintUnformatted(tree));

    cJSON_Delete(tree);
    return text;
}

const char *json_text(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

void json_add_text(cJSON *object, const char *key, const char *text)
{
    if (text)
        cJSON_AddStringToObject(object, key, text);
    else
        cJSON_AddNullToObject(object, key);
}

void json_add_time(cJSON *object, const char *key, const struct timespec *time)
{
    char text[48];
    struct tm utc;

    if (!time->tv_sec || !gmtime_r(&time->tv_sec, &utc) ||
        !strftime(text, sizeof text, "%FT%T", &utc)) {
        cJSON_AddNullToObject(object, key);
        return;
    }
    text_append(text, sizeof text, ".%03ldZ", (long)time->tv_nsec / 1000000);
    cJSON_AddStringToObject(object, key, text);
}
