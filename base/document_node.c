/* Finds nodes, and checks that they hold what is expected. */
#include "base/document.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/nearest.h"
#include "base/text.h"

struct phrase {
    char text[400];
};

static bool is_absent(const struct node *node)
{
    return !node || node->type == NODE_EMPTY;
}

static struct phrase subject_of(const struct node *node)
{
    struct phrase subject = {"this"};

    if (node->key)
        text_format(subject.text, sizeof subject.text, "\"%.64s\"", node->key);
    return subject;
}

static struct phrase list_words(const char *const *words)
{
    struct phrase list = {""};

    for (size_t i = 0; words[i]; i++) {
        const char *separator = words[i + 1] ? ", " : " or ";

        text_append(list.text, sizeof list.text, "%s%s", i ? separator : "", words[i]);
    }
    return list;
}

/* Returns the index of `word`, or of the closing NULL after looking for the nearest. */
static size_t find_word(const char *const *words, struct nearest *nearest)
{
    size_t index = 0;

    while (words[index] && strcasecmp(words[index], nearest->word) != 0)
        index++;
    for (size_t i = 0; !words[index] && words[i]; i++)
        nearest_consider(nearest, words[i]);
    return index;
}

/* Never quotes the node, which may be a password in the wrong place. */
static bool has_type(const struct node *node, enum node_type type, const char *expected,
                     struct problems *problems)
{
    static const char *const names[] = {
        [NODE_SCALAR] = "a single value",
        [NODE_LIST] = "a list",
        [NODE_MAP] = "\"key: value\" entries",
    };

    if (is_absent(node))
        return false;
    if (node->type != type)
        problems_add(problems, node->place, "%s must be %s, not %s", subject_of(node).text,
                     expected, names[node->type]);
    return node->type == type;
}

static bool refuse_value(const struct node *node, const char *expected, const char *hint,
                         struct problems *problems)
{
    problems_add(problems, node->place, "%s must be %s, not \"%.64s\"%s", subject_of(node).text,
                 expected, node->text, hint);
    return false;
}

const struct node *node_find(const struct node *map, const char *key)
{
    const int initial = tolower((unsigned char)*key);

    for (size_t i = 0; map && map->type == NODE_MAP && i < map->count; i++) {
        const char *other = map->children[i].key;

        if (tolower((unsigned char)*other) == initial && strcasecmp(other, key) == 0)
            return is_absent(&map->children[i]) ? NULL : &map->children[i];
    }
    return NULL;
}

bool node_is_map(const struct node *node, struct problems *problems)
{
    return has_type(node, NODE_MAP, "\"key: value\" entries, with a space after each colon",
                    problems);
}

bool node_is_list(const struct node *node, struct problems *problems)
{
    return has_type(node, NODE_LIST, "a list such as [first, second]", problems);
}

/* A slip in the punctuation turns a value into a key, and the value may be a password. So this
 * quotes neither what follows a comma in braces, nor more than a key's first word. */
static void report_unknown_key(const struct node *entry, bool follows_comma,
                               const char *const *keys, struct nearest *nearest,
                               struct problems *problems)
{
    size_t shown = strcspn(entry->key, " :=");

    if (follows_comma && entry->type == NODE_EMPTY) {
        problems_add(problems, entry->place,
                     "what follows a comma here is not \"key: value\"; put a space after each "
                     "colon, and quotes around a value that holds a comma");
        return;
    }
    if (nearest->best && text_alike(nearest->best, entry->key))
        shown = strlen(entry->key);
    if (shown > 64)
        shown = 64;
    problems_add(problems, entry->place, "unknown key \"%.*s%s\"%s%s", (int)shown, entry->key,
                 entry->key[shown] ? "..." : "", nearest->best ? nearest_hint(nearest) : "; use ",
                 nearest->best ? "" : list_words(keys).text);
}

bool node_check_keys(const struct node *node, const char *const *keys, struct problems *problems)
{
    if (!node_is_map(node, problems))
        return false;
    for (size_t i = 0; i < node->count; i++) {
        const struct node *entry = &node->children[i];
        struct nearest nearest = {.word = entry->key};
        bool follows_comma = i > 0 && entry[-1].place.line == entry->place.line;

        if (!keys[find_word(keys, &nearest)])
            report_unknown_key(entry, follows_comma, keys, &nearest, problems);
    }
    return true;
}

bool node_text(const struct node *node, const char **text, struct problems *problems)
{
    if (!has_type(node, NODE_SCALAR, "text, in quotes if it holds punctuation", problems))
        return false;
    *text = node->text;
    return true;
}

bool node_boolean(const struct node *node, bool *value, struct problems *problems)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    static const char expected[] = "true or false";

    if (!has_type(node, NODE_SCALAR, expected, problems))
        return false;

    struct nearest nearest = {.word = node->text};
    size_t index = find_word(words, &nearest);

    if (!words[index])
        return refuse_value(node, expected, "", problems);
    *value = index % 2;
    return true;
}

bool node_integer(const struct node *node, int64_t minimum, int64_t maximum, int64_t *number,
                  struct problems *problems)
{
    struct phrase expected;

    if (!has_type(node, NODE_SCALAR, "a whole number", problems))
        return false;
    if (text_parse_integer(node->text, minimum, maximum, number))
        return true;
    text_format(expected.text, sizeof expected.text, "a whole number from %" PRId64 " to %" PRId64,
                minimum, maximum);
    return refuse_value(node, expected.text, "", problems);
}

static struct phrase describe_duration(int64_t milliseconds)
{
    struct phrase phrase;

    text_format_duration(phrase.text, sizeof phrase.text, milliseconds);
    return phrase;
}

bool node_duration(const struct node *node, int64_t minimum, int64_t maximum, int64_t *duration,
                   struct problems *problems)
{
    struct phrase expected;
    int64_t value;

    if (!has_type(node, NODE_SCALAR, "a time such as 500ms, 5s or 2m", problems))
        return false;
    if (text_parse_duration(node->text, &value) && value >= minimum && value <= maximum) {
        *duration = value;
        return true;
    }
    text_format(expected.text, sizeof expected.text, "a time from %s to %s",
                describe_duration(minimum).text, describe_duration(maximum).text);
    return refuse_value(node, expected.text,
                        "; the units are ms, s, m and h, and a bare number is seconds", problems);
}

bool node_choice(const struct node *node, const char *const *words, size_t *index,
                 struct problems *problems)
{
    if (is_absent(node))
        return false;
    if (node->type != NODE_SCALAR)
        return has_type(node, NODE_SCALAR, list_words(words).text, problems);

    struct nearest nearest = {.word = node->text};
    size_t found = find_word(words, &nearest);

    if (!words[found])
        return refuse_value(node, list_words(words).text, nearest_hint(&nearest), problems);
    *index = found;
    return true;
}
