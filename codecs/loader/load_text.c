/* Loads the dialect of a profile with `wire: text`: its `text` section, and each command's codes
 * with the lines that the command spells in its own way. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/items.h"
#include "codecs/loader/loader.h"
#include "codecs/login.h"
#include "codecs/wire/dialect.h"

#define TEMPLATES_MAX 16
#define TEMPLATE_LENGTH_MAX 128
#define ADDRESS_MAX 99

static const struct {
    const char *key;
    const char *example; /* for the keys that are required */
} kinds[LINE_KIND_COUNT] = {
    [LINE_IGNORE] = {.key = "ignore"},
    [LINE_NOTICE] = {.key = "notice"},
    [LINE_WAIT] = {.key = "wait"},
    [LINE_NOT_NOW] = {.key = "not_now"},
    [LINE_REFUSED] = {.key = "refused"},
    [LINE_ACCEPTED] = {.key = "accepted"},
    [LINE_REPORT] = {.key = "report", .example = "$code=$value"},
    [LINE_READ] = {.key = "read", .example = "\"$code?\\r\""},
    [LINE_WRITE] = {.key = "write", .example = "\"$code $value\\r\""},
};

/* The text with its white space, in the wire format's pool. NULL after a problem. */
static const char *load_exact(struct loader *loader, const struct node *node, const char *key)
{
    const char *text = node->exact_text;

    if (node->type != NODE_SCALAR)
        problems_add(loader->problems, node->place,
                     "\"%s\" must be text; put it in double quotes if it starts with a bracket "
                     "or has a colon",
                     key);
    else if (strlen(text) > TEMPLATE_LENGTH_MAX)
        problems_add(loader->problems, node->place, "\"%s\" can have at most %d bytes", key,
                     TEMPLATE_LENGTH_MAX);
    else if (strstr(text, "\\r") || strstr(text, "\\n") || strstr(text, "\\x") ||
             strcasestr(text, "<CR>") || strcasestr(text, "<LF>"))
        problems_add(loader->problems, node->place,
                     "\"%s\" spells out a control character; write \\r, \\n or \\x02 inside "
                     "double quotes, which alone give them their meaning",
                     key);
    else
        return pool_copy_text(wire_pool(loader->wire), text);
    return NULL;
}

static const char *request_fault(struct dialect *dialect, enum line_kind kind, const char *template)
{
    const uint8_t last = *template ? (uint8_t)template[strlen(template) - 1] : 0;

    if (!last || isalnum(last) || last == ' ' || last == '?')
        return "needs the mark that ends a request, such as \\r inside double quotes";
    if (dialect->request_end && last != dialect->request_end)
        return "must end with the same mark as the other requests";
    dialect->request_end = last;
    if (template_count(template, PLACEHOLDER_ANY) > 0)
        return "cannot have $any, since the gateway must know what to send";
    if (kind == LINE_READ && template_count(template, PLACEHOLDER_VALUE) > 0)
        return "cannot have $value, since a read carries none";
    return NULL;
}

static const char *reply_fault(const struct dialect *dialect, enum line_kind kind,
                               const char *template)
{
    const struct bytes line = template_trim(text_bytes(template));
    const struct bytes prompt = template_trim(text_bytes(dialect->prompt));
    uint8_t spelt[FRAME_SIZE_MAX];
    size_t length = 0;

    template_spell(template, &(struct blanks){.code = "", .value = text_bytes("")}, spelt, &length);

    const struct bytes fixed = template_trim((struct bytes){spelt, length});

    for (size_t i = 0; i < fixed.length; i++) {
        if (strchr(dialect->ends, fixed.data[i]))
            return "has a character from \"ends\", where the line would be cut; leave it out";
    }
    if (prompt.length > 0 && template_starts_with(line, prompt))
        return "starts with the \"prompt\", which is cut off first; leave it out";
    if (line.length == 0 && (kind != LINE_ACCEPTED || *template))
        return "is empty, which only \"accepted\" may be";
    if (line.length == 0 && strlen(dialect->ends) > 1)
        return "is empty, so \"ends\" must be one character, or CR LF would count as two lines";
    if (kind == LINE_REPORT && template_count(template, PLACEHOLDER_VALUE) == 0)
        return "needs $value, where the display gives the value";
    if (kind < LINE_ACCEPTED && template_is_bare(template))
        return "would take every line; add the text that marks these lines";
    return NULL;
}

static const char *load_template(struct loader *loader, const struct node *node,
                                 enum line_kind kind)
{
    const char *template = load_exact(loader, node, kinds[kind].key);
    struct error error;
    const char *fault = error.text;

    if (!template)
        return NULL;
    if (template_check(template, &error))
        fault = kind >= LINE_READ ? request_fault(loader->dialect, kind, template)
                                  : reply_fault(loader->dialect, kind, template);
    if (!fault && template_count(template, PLACEHOLDER_VALUE) > 1)
        fault = "can have $value only once; write $any for the rest";
    if (fault)
        problems_add(loader->problems, node->place, "\"%s\" %s", kinds[kind].key, fault);
    return fault ? NULL : template;
}

/* Leaves `templates` as they are if the map lacks the key. */
static void load_templates(struct loader *loader, const struct node *map, enum line_kind kind,
                           struct templates *templates)
{
    const struct node *node = node_find(map, kinds[kind].key);

    if (!node)
        return;
    if (items_count(node) == 0 || items_count(node) > TEMPLATES_MAX) {
        problems_add(loader->problems, node->place, "\"%s\" must have from 1 to %d lines",
                     node->key, TEMPLATES_MAX);
        return;
    }

    const char **each = pool_allocate(wire_pool(loader->wire), items_count(node), sizeof *each);
    size_t count = 0;

    for (size_t i = 0; i < items_count(node); i++) {
        each[count] = load_template(loader, items_at(node, i), kind);
        count += each[count] != NULL;
    }
    if (count > 0)
        *templates = (struct templates){each, count};
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return text_hash(hash, (struct bytes){(const uint8_t *)text, strlen(text) + 1});
}

static uint64_t hash_lines(uint64_t hash, const struct dialect_code *code)
{
    for (size_t kind = 0; kind < LINE_KIND_COUNT; kind++) {
        hash = hash_text(hash, kinds[kind].key);
        for (size_t i = 0; i < code->lines[kind].count; i++)
            hash = hash_text(hash, code->lines[kind].each[i]);
    }
    return hash;
}

static bool all_name_code(struct templates templates)
{
    for (size_t i = 0; i < templates.count; i++) {
        if (template_count(templates.each[i], PLACEHOLDER_CODE) == 0)
            return false;
    }
    return true;
}

static void load_framing(struct loader *loader, const struct node *section)
{
    struct dialect *dialect = loader->dialect;
    const struct node *ends_node = node_find(section, "ends");
    const struct node *prompt_node = node_find(section, "prompt");
    const char *ends = ends_node ? load_exact(loader, ends_node, "ends") : NULL;
    const char *prompt = prompt_node ? load_exact(loader, prompt_node, "prompt") : NULL;
    int64_t pad = 0;

    for (const char *mark = ends; mark && (mark == ends || *mark); mark++) {
        if (*mark && !isalnum((unsigned char)*mark) && *mark != ' ')
            continue;
        problems_add(loader->problems, ends_node->place,
                     "\"ends\" must be the marks that end a line, as in \"\\r\\n\", without "
                     "letters, digits or spaces");
        ends = NULL;
        break;
    }
    dialect->ends = ends ? ends : "\r\n";
    dialect->prompt = prompt ? prompt : "";
    if (prompt && strpbrk(prompt, dialect->ends))
        problems_add(loader->problems, prompt_node->place,
                     "\"prompt\" has a character from \"ends\"; leave it out of one of them");
    node_integer(node_find(section, "pad"), 0, FRAME_DATA_MAX, &pad, loader->problems);
    dialect->pad = (size_t)pad;
    if (!strchr(dialect->prompt, '$'))
        text_copy(dialect->before, sizeof dialect->before, dialect->prompt);
    text_format(dialect->after, sizeof dialect->after, "%.*s",
                text_equal(dialect->ends, "\r\n") ? 2 : 1, dialect->ends);
}

static void check_usual_requests(struct loader *loader, const struct node *section)
{
    const struct templates *lines = loader->dialect->usual.lines;
    const char *read = lines[LINE_READ].each[0];
    const char *write = lines[LINE_WRITE].each[0];

    for (enum line_kind kind = LINE_READ; kind <= LINE_WRITE; kind++) {
        if (!all_name_code(lines[kind]))
            problems_add(loader->problems, node_find(section, kinds[kind].key)->place,
                         "\"%s\" needs $code, as in %s", kinds[kind].key, kinds[kind].example);
    }
    if (template_count(write, PLACEHOLDER_VALUE) == 0)
        problems_add(loader->problems, node_find(section, "write")->place,
                     "\"write\" needs $value, as in %s", kinds[LINE_WRITE].example);
    if (template_count(read, PLACEHOLDER_ADDRESS) != template_count(write, PLACEHOLDER_ADDRESS))
        problems_add(loader->problems, node_find(section, "write")->place,
                     "\"read\" and \"write\" must both have $address, or neither");
}

static void set_traits(struct wire_format *wire, const struct dialect *dialect)
{
    const struct templates *lines = dialect->usual.lines;
    char variant[NAME_SIZE];
    const uint64_t hash = hash_text(hash_text(TEXT_HASH_START, dialect->ends), dialect->prompt);

    text_format(variant, sizeof variant, "%zu %llx", dialect->pad,
                (unsigned long long)hash_lines(hash, &dialect->usual));
    wire->variant = pool_copy_text(wire_pool(wire), variant);
    wire->parameters = dialect;
    if (template_count(lines[LINE_READ].each[0], PLACEHOLDER_ADDRESS) > 0)
        wire->highest_address = ADDRESS_MAX;
    wire->has_nameless_reports = !all_name_code(lines[LINE_REPORT]);
    wire->says_wait = lines[LINE_WAIT].count > 0;
    wire->notices = lines[LINE_NOTICE].count > 0 ? NOTICES_VAGUE : NOTICES_NONE;
}

bool load_dialect(struct loader *loader)
{
    static const char *const keys[] = {"read",     "write",  "pad",  "ends",    "prompt",
                                       "ignore",   "notice", "wait", "not_now", "refused",
                                       "accepted", "report", NULL};
    const size_t known_problems = loader->problems->count;
    const struct node *section = node_find(&loader->draft->root, "text");

    if (!section)
        problems_add(loader->problems, node_find(&loader->draft->root, "wire")->place,
                     "wire: text needs a \"text\" section with \"read\", \"write\" and \"report\"");
    if (!section || !node_check_keys(section, keys, loader->problems))
        return false;
    loader->dialect = pool_allocate(wire_pool(loader->wire), 1, sizeof *loader->dialect);
    load_framing(loader, section);
    for (enum line_kind kind = 0; kind < LINE_KIND_COUNT; kind++) {
        load_templates(loader, section, kind, &loader->dialect->usual.lines[kind]);
        if (kinds[kind].example && !node_find(section, kinds[kind].key))
            problems_add(loader->problems, section->place, "\"text\" needs \"%s\", as in %s: %s",
                         kinds[kind].key, kinds[kind].key, kinds[kind].example);
    }
    if (loader->problems->count > known_problems)
        return false;
    check_usual_requests(loader, section);
    set_traits(loader->wire, loader->dialect);
    login_load(node_find(&loader->draft->root, "login"), &loader->wire->login, loader->problems);
    return loader->problems->count == known_problems;
}

/* Commands that spell a request alike share its code. NULL after a problem. */
static const struct dialect_code *add_code(struct loader *loader, const struct node *node,
                                           struct dialect_code *code)
{
    const uint64_t hash = hash_lines(hash_text(TEXT_HASH_START + code->is_write, code->name), code);

    code->code = 1 + (uint32_t)(hash % (FRAME_NO_CODE - 1));

    const struct dialect_code *known = dialect_find(loader->dialect, code->code);

    if (!known->name) {
        code->next = loader->dialect->codes;
        loader->dialect->codes = code;
        return code;
    }
    if (text_equal(known->name, code->name) && known->is_write == code->is_write)
        return known;
    problems_add(loader->problems, node->place,
                 "by rare chance, the gateway cannot tell \"%.64s\" from \"%.64s\"; move one of "
                 "its characters into the command's own \"read\" or \"write\"",
                 code->name, known->name);
    return NULL;
}

static const struct dialect_code *load_text_code(struct loader *loader, const struct node *command,
                                                 bool is_write, struct codes *codes)
{
    const struct node *node = node_find(command, is_write ? "set" : "get");
    const char *name = node ? load_exact(loader, node, node->key) : NULL;

    if (!name)
        return NULL;
    if (!*node->text || !dialect_can_carry(loader->dialect, text_bytes(name))) {
        problems_add(loader->problems, node->place,
                     "\"%s\" must be a code without an end mark or a control character", node->key);
        return NULL;
    }

    struct dialect_code *code = pool_allocate(wire_pool(loader->wire), 1, sizeof *code);
    const enum line_kind own[] = {LINE_NOT_NOW, LINE_REFUSED,
                                  is_write ? LINE_ACCEPTED : LINE_REPORT,
                                  is_write ? LINE_WRITE : LINE_READ};

    *code = loader->dialect->usual;
    code->name = name;
    code->is_write = is_write;
    for (size_t i = 0; i < sizeof own / sizeof *own; i++)
        load_templates(loader, command, own[i], &code->lines[own[i]]);

    const struct dialect_code *added = add_code(loader, node, code);

    if (added)
        codes->each[codes->count++] = added->code;
    return added;
}

/* The simulator wraps its lines as the first example of a report does. */
static void learn_wrapping(struct loader *loader, const struct node *command, const char *name)
{
    const struct node *examples = node_find(command, "examples");
    struct problems reported_later = {0};
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;

    for (size_t i = 0; !loader->knows_wrapping && i < items_count(examples); i++) {
        const struct node *example = items_at(examples, i);

        loader->knows_wrapping =
            node_find(example, "means") &&
            pattern_load_frame(node_find(example, "reply"), bytes, &length, &reported_later);
        if (loader->knows_wrapping)
            dialect_learn_wrapping(loader->dialect, (struct bytes){bytes, length}, name);
    }
    problems_clear(&reported_later);
}

void load_text_codes(struct loader *loader, const struct node *command, struct layout *layout)
{
    const struct dialect_code *read = load_text_code(loader, command, false, &layout->get);

    load_text_code(loader, command, true, &layout->set);
    if (!read)
        return;

    /* The report that acknowledges a write may have the code of the read. */
    layout->replies = layout->get;
    layout->has_nameless_report = !all_name_code(read->lines[LINE_REPORT]);
    if (layout->has_nameless_report && node_find(node_find(command, "settings"), "power"))
        loader->wire->has_nameless_reports = true;
    learn_wrapping(loader, command, read->name);
}
