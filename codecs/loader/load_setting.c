/* Loads one setting: its name, its type and its place in the data. The type loads the rest. */
#include <ctype.h>
#include <string.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "codecs/loader/loader.h"

#define KEYS_MAX 48
#define ASCII_SIZE_USUAL 3
#define ASCII_SIZE_MAX 8
#define BINARY_SIZE_MAX 4

static const char *name_fault(const char *name)
{
    static const char *const taken[] = {"set",       "get",  "result",     "availability",
                                        "telemetry", "meta", "transaction"};

    if (strlen(name) >= NAME_SIZE)
        return "is too long; the limit is 63 bytes";
    if (!isalnum((unsigned char)*name) ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")])
        return "cannot be a topic level; use letters, digits and \"_\", as in black_level";
    if (strncmp(name, "key_", strlen("key_")) == 0)
        return "starts as the entities of the remote control's keys do; choose another";
    for (size_t i = 0; i < ARRAY_LENGTH(taken); i++) {
        if (text_equal(name, taken[i]))
            return "is taken by the display's own topics; choose another";
    }
    return NULL;
}

/* These are keys of the telemetry, beside the status and the sensors. */
static bool hides_telemetry_key(const struct setting *setting, const char *name)
{
    return setting->operation->poll <= POLL_SENSORS &&
           (text_equal(name, "time") || text_equal(name, "display") || text_equal(name, "quality"));
}

static bool load_name(struct loader *loader, const struct node *node, unsigned slot,
                      struct setting *setting)
{
    char name[4 * NAME_SIZE];
    const char *fault = NULL;

    text_copy(name, sizeof name, node->key);
    if (slot && strlen(name) < NAME_SIZE && !loader_fill_slot(name, sizeof name, node->key, slot))
        fault = "needs an N for the slot, as in schedule_N_start";
    for (char *letter = name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    if (hides_telemetry_key(setting, name))
        fault = "is taken by the telemetry; choose another";
    fault = fault ? fault : name_fault(name);
    if (fault) {
        problems_add(loader->problems, node->place, "the name \"%.70s\" %s", node->key, fault);
        return false;
    }
    setting->name = pool_copy_text(loader->pool, name);
    return true;
}

static const struct field_type *find_type(const struct node *node, struct problems *problems)
{
    static const struct field_type *const types[] = {
        &field_number,     &field_switch,      &field_select, &field_key,
        &field_button,     &field_time,        &field_clock,  &field_days,
        &field_columns,    &field_rows,        &field_limits, &field_text,
        &field_ip_address, &field_mac_address, &field_fault,  &field_listed,
    };
    const char *names[ARRAY_LENGTH(types) + 1] = {0};
    const struct node *given = node_find(node, "type");
    size_t index;

    for (size_t i = 0; i < ARRAY_LENGTH(types); i++)
        names[i] = types[i]->name;
    if (given)
        return node_choice(given, names, &index, problems) ? types[index] : NULL;
    if (node_find(node, "range"))
        return &field_number;
    if (node_find(node, "options") || node_find(node, "options_from"))
        return &field_select;

    struct nearest nearest[] = {{.word = "type"}, {.word = "range"}, {.word = "options"}};

    for (size_t k = 0; k < ARRAY_LENGTH(nearest); k++) {
        for (size_t i = 0; i < node->count; i++)
            nearest_consider(&nearest[k], node->children[i].key);
        if (nearest[k].best && !text_alike(nearest[k].best, nearest[k].word)) {
            problems_add(problems, node->place, "unknown key \"%s\"; did you mean \"%s\"?",
                         nearest[k].best, nearest[k].word);
            return NULL;
        }
    }
    problems_add(problems, node->place, "%s needs \"type\", \"range\" or \"options\"", node->key);
    return NULL;
}

static void check_keys(const struct node *node, const struct field_type *type,
                       struct problems *problems)
{
    static const char *const place_keys[] = {"at",
                                             "set_at",
                                             "size",
                                             "coding",
                                             "read_only",
                                             "set",
                                             "read_scaled",
                                             "word",
                                             "zero_when_muted",
                                             "before_standby",
                                             "off_while_writing",
                                             NULL};
    const char *const *lists[] = {type->keys, metadata_keys, type->decode ? place_keys : NULL};
    const char *keys[KEYS_MAX] = {"type"};
    size_t count = 1;

    for (size_t i = 0; i < ARRAY_LENGTH(lists); i++) {
        for (const char *const *key = lists[i]; key && *key; key++)
            keys[count++] = *key;
    }
    node_check_keys(node, keys, problems);
}

static void load_bits(const struct node *node, struct field *field, struct problems *problems)
{
    int64_t bits[2] = {0, 7};

    if (node->type == NODE_LIST)
        field_load_range(node, 0, 7, bits, problems);
    else if (node_integer(node, 0, 7, &bits[0], problems))
        bits[1] = bits[0];
    if (field->coding != CODING_BINARY || field->size != 1)
        problems_add(problems, node->place,
                     "\"bits\" needs a single binary byte; give coding: binary and no \"size\"");
    else
        field->mask = (uint8_t)((2U << bits[1]) - (1U << bits[0]));
}

static void load_place(const struct node *node, struct field *field, struct problems *problems)
{
    size_t coding = field->coding;
    int64_t at = 0;

    node_choice(node_find(node, "coding"), coding_names, &coding, problems);
    field->coding = field->type->is_raw ? CODING_BINARY : (enum coding)coding;

    const bool is_ascii = field->coding == CODING_ASCII;
    const int64_t size_max = is_ascii ? ASCII_SIZE_MAX : BINARY_SIZE_MAX;
    int64_t size = is_ascii ? ASCII_SIZE_USUAL : 1;

    const struct node *given = node_find(node, "size");

    /* The simulator reports a number with "size: any" in the greatest size. */
    field->has_any_size = given && field->type == &field_number && text_alike(given->text, "any");
    if (field->has_any_size)
        size = size_max;
    else
        node_integer(given, 1, field->type == &field_text ? FRAME_DATA_MAX : size_max, &size,
                     problems);
    field->size = (size_t)size;
    node_integer(node_find(node, "at"), 0, FRAME_DATA_MAX - 1, &at, problems);
    field->at = (size_t)at;
    node_integer(node_find(node, "set_at"), 0, FRAME_DATA_MAX - 1, &at, problems);
    field->set_at = (size_t)at;
    if (node_find(node, "bits"))
        load_bits(node_find(node, "bits"), field, problems);
}

/* In a line of text a value has no place, and `size` only says how many digits to write. */
static void load_text_place(struct loader *loader, const struct node *node, struct field *field)
{
    static const char *const binary_keys[] = {"at", "set_at", "bits", "coding", "set", NULL};
    const struct field_type *type = field->type;
    const struct node *size = node_find(node, "size");
    int64_t digits = 1;

    check_text_keys(loader, node, binary_keys);
    field->floats = type == &field_number || type == &field_switch || type == &field_select ||
                    type == &field_key || type == &field_listed;
    field->coding = field->floats ? CODING_TEXT : CODING_BINARY;
    node_integer(size, 1, type == &field_text ? FRAME_DATA_MAX : ASCII_SIZE_MAX, &digits,
                 loader->problems);
    field->size = (size_t)digits;
    if (!field->floats && type != &field_text && type != &field_button && type != &field_fault)
        problems_add(loader->problems, node->place,
                     "wire: text has no type %s; give type: text to read it as it comes",
                     type->name);
}

static const struct node *find_borrowed_options(struct loader *loader, const struct node *node)
{
    const struct node *from = node_find(node, "options_from");
    const char *name;

    if (!node_text(from, &name, loader->problems))
        return NULL;

    const struct node *options = node_find(draft_find_setting(loader->draft, name), "options");

    if (!options)
        problems_add(loader->problems, from->place,
                     "\"options_from\" must name a setting that has \"options\", not \"%.64s\"",
                     name);
    return options;
}

static void load_own_code(struct loader *loader, const struct node *node, struct field *field)
{
    const struct node *code = node_find(node, "set");

    field->has_own_code = code && load_code(loader, code, code->text, &field->set_code);
    if (field->has_own_code && !node_find(node, "set_at"))
        field->set_at = 0;
}

static void load_word(const struct node *node, const struct setting *setting, struct field *field,
                      struct problems *problems)
{
    int64_t word;

    if (!node_integer(node, 0, FRAME_DATA_MAX / 2, &word, problems))
        return;
    field->floats = true;
    field->is_word = true;
    field->word = (size_t)word;
    if (setting->is_writable || field->coding == CODING_BINARY || field->at > 0 ||
        field->has_any_size ||
        (field->type != &field_number && field->type != &field_switch &&
         field->type != &field_select))
        problems_add(problems, node->place,
                     "\"word\" is for a read-only ASCII number, switch or select without \"at\"");
}

static void load_access(const struct node *node, struct setting *setting, struct problems *problems)
{
    const struct field_type *type = setting->field->type;
    const struct layout *layout = setting->operation->layout;
    bool is_read_only = false;

    node_boolean(node_find(node, "read_only"), &is_read_only, problems);
    node_boolean(node_find(node, "read_scaled"), &setting->is_read_scaled, problems);
    setting->kind = type->kind;
    setting->is_writable = layout->set.count > 0 && !is_read_only && !type->is_read_only &&
                           !setting->field->has_any_size;
    setting->is_readable = layout->get.count > 0 && setting_has_state(setting);
    if (!setting->is_readable && !setting->is_writable)
        problems_add(problems, node->place,
                     "%s can be neither read nor written; its command needs \"%s\"", setting->name,
                     setting_has_state(setting) ? "get" : "set");
}

void load_setting(struct loader *loader, const struct node *node, unsigned slot,
                  struct setting *setting)
{
    struct problems *problems = loader->problems;
    const size_t known_problems = problems->count;
    struct field *field = pool_allocate(loader->pool, 1, sizeof *field);

    if (!load_name(loader, node, slot, setting) ||
        (node->type != NODE_EMPTY && !node_is_map(node, problems)))
        return;
    *field = (struct field){.type = find_type(node, problems),
                            .coding = setting->operation->layout->coding,
                            .part_count = 1,
                            .mask = UINT8_MAX};
    if (!field->type)
        return;
    setting->field = field;
    setting->step = STEP_WHOLE;
    check_keys(node, field->type, problems);
    if (loader->dialect) {
        load_text_place(loader, node, field);
    } else {
        check_text_keys(loader, node, (const char *const[]){"read_options", NULL});
        load_place(node, field, problems);
        load_own_code(loader, node, field);
    }
    load_access(node, setting, problems);
    load_word(node_find(node, "word"), setting, field, problems);

    const struct field_source source = {
        .node = node,
        .borrowed_options = find_borrowed_options(loader, node),
        .switch_options = node_find(node_find(&loader->draft->root, "defaults"), "switch"),
        .pool = loader->pool,
        .problems = problems,
    };

    if (problems->count > known_problems)
        return;
    field->type->load(&source, setting, field);
    if (!setting->is_writable)
        setting->kind = setting->kind == KIND_SWITCH ? KIND_BINARY : KIND_SENSOR;
    load_effect(loader, node, setting);
    setting->metadata = load_metadata(loader, node, slot, setting);
}
