#include "gateway/setup/entry.h"

#include <ctype.h>
#include <iconv.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/path.h"

#define INDENT 2

char *entry_path(const char *main_file, const char *section, const char *id)
{
    const char *kind = text_equal(section, "groups") ? "group" : section;
    char name[PATH_MAX];

    if (text_equal(section, "displays"))
        text_format(name, sizeof name, CONFIG_DISPLAYS_FOLDER "/%s.yaml", id);
    else
        text_format(name, sizeof name, CONFIG_DISPLAYS_FOLDER "/%s.%s.yaml", id, kind);
    return path_beside(main_file, name);
}

static void print_quoted(FILE *file, const char *text)
{
    (void)fputc('"', file);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (iscntrl(*at) || *at == '"' || *at == '\\')
            (void)fprintf(file, "\\x%02x", *at);
        else
            (void)fputc(*at, file);
    }
    (void)fputc('"', file);
}

static bool is_empty(const cJSON *value)
{
    if (cJSON_IsString(value))
        return !*value->valuestring;
    return !value->child && !cJSON_IsNumber(value) && !cJSON_IsBool(value);
}

/* Continues a line that ends with a key or a dash. `indent` is for the lines below it. */
static void print_value(FILE *file, const cJSON *value, int indent)
{
    if (cJSON_IsNumber(value)) {
        (void)fprintf(file, " \"%.15g\"", value->valuedouble);
    } else if (cJSON_IsBool(value)) {
        (void)fprintf(file, " \"%s\"", cJSON_IsTrue(value) ? "true" : "false");
    } else if (!value->child) {
        (void)fputc(' ', file);
        print_quoted(file, cJSON_IsString(value) ? value->valuestring : "");
    }
    (void)fputc('\n', file);
    for (const cJSON *item = value->child; item; item = item->next) {
        (void)fprintf(file, "%*s", indent, "");
        if (cJSON_IsObject(value))
            print_quoted(file, item->string);
        (void)fputc(cJSON_IsObject(value) ? ':' : '-', file);
        print_value(file, item, indent + INDENT);
    }
}

static bool is_plain_key(const char *key)
{
    return islower((unsigned char)*key) && !key[strspn(key, "abcdefghijklmnopqrstuvwxyz_-")];
}

char *entry_format(const char *section, const char *id, const cJSON *values)
{
    char *text = NULL;
    size_t length;
    FILE *file = memory_require(open_memstream(&text, &length));

    (void)fprintf(file, "%s:\n%*s", section, INDENT, "");
    print_quoted(file, id);
    (void)fputs(":\n", file);
    for (const cJSON *item = cJSON_IsObject(values) ? values->child : NULL; item;
         item = item->next) {
        if (is_empty(item))
            continue;
        (void)fprintf(file, "%*s", 2 * INDENT, "");
        if (is_plain_key(item->string))
            (void)fputs(item->string, file);
        else
            print_quoted(file, item->string);
        (void)fputc(':', file);
        print_value(file, item, 3 * INDENT);
    }
    return memory_require(fclose(file) == 0 ? text : NULL);
}

cJSON *entry_from_node(const struct node *node)
{
    if (node->type != NODE_MAP && node->type != NODE_LIST)
        return cJSON_CreateString(node->type == NODE_SCALAR ? node->exact_text : "");

    cJSON *container = node->type == NODE_MAP ? cJSON_CreateObject() : cJSON_CreateArray();

    for (size_t i = 0; i < node->count; i++) {
        cJSON *item = entry_from_node(&node->children[i]);

        if (node->type == NODE_MAP)
            cJSON_AddItemToObject(container, node->children[i].key, item);
        else
            cJSON_AddItemToArray(container, item);
    }
    return container;
}

/* "Küche" gives "Kuche". What has no Latin spelling becomes "?". */
static void transliterate(const char *text, char *ascii, size_t size)
{
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    const locale_t usual = uselocale(utf8);
    iconv_t converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
    char *end = ascii;

    if ((intptr_t)converter != -1) {
        iconv(converter, &(char *){(char *)text}, &(size_t){strlen(text)}, &end,
              &(size_t){size - 1});
        iconv_close(converter);
    }
    *end = '\0';
    uselocale(usual);
    if (utf8)
        freelocale(utf8);
}

void entry_make_id(const char *name, char id[ID_SIZE])
{
    char ascii[TITLE_SIZE];
    bool needs_dash = false;

    transliterate(name, ascii, sizeof ascii);
    id[0] = '\0';
    for (const unsigned char *at = (const unsigned char *)ascii; *at; at++) {
        if (isalnum(*at))
            text_append(id, ID_SIZE, "%s%c", needs_dash ? "-" : "", tolower(*at));
        needs_dash = !isalnum(*at) && *id;
    }
}
