#include "gateway/setup/typed_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

#define BETWEEN_ITEMS ",;|\n"
#define BEFORE_VALUE "=:"

/* `openers` and `closers` pair up by position. */
static char *unwrap(char *text, const char *openers, const char *closers)
{
    text = text_trim(text);

    const size_t length = strlen(text);
    const char *opener = length >= 2 ? strchr(openers, *text) : NULL;

    if (!opener || text[length - 1] != closers[opener - openers])
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static char *unquote(char *text)
{
    return unwrap(text, "\"'", "\"'");
}

cJSON *typed_list_parse(const char *text)
{
    const bool has_values = strpbrk(text, BEFORE_VALUE) != NULL;
    cJSON *list = has_values ? cJSON_CreateObject() : cJSON_CreateArray();
    char *copy = memory_copy_text(text);

    for (char *rest = unwrap(copy, "[{", "]}"); rest;) {
        char *value = strsep(&rest, BETWEEN_ITEMS);
        const char *name = unquote(strsep(&value, BEFORE_VALUE));

        if (!*name && !value)
            continue;
        if (has_values)
            json_add_text(list, name, value ? unquote(value) : "");
        else
            cJSON_AddItemToArray(list, cJSON_CreateString(name));
    }
    free(copy);
    return list;
}
