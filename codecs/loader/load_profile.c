/* Loads a profile: its heading, its operations, and then what those say about each other. */
#include <string.h>
#include <strings.h>

#include "base/nearest.h"
#include "base/text.h"
#include "codecs/items.h"
#include "codecs/loader/loader.h"

#define WIRE_FORMATS_MAX 24
#define BAUD_USUAL 9600
#define BAUD_MIN 50
#define BAUD_MAX 4000000
#define BOOT_TIME_USUAL 30000
#define BOOT_TIME_MIN 1000
#define BOOT_TIME_MAX 600000

/* A setting that the profile refers to, in any letter case. NULL after a problem. */
static const struct setting *find_setting(const struct loader *loader, const char *name,
                                          struct place place, struct problems *problems)
{
    const struct profile *profile = loader->profile;
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < profile->setting_count; i++) {
        if (strcasecmp(profile->settings[i].name, name) == 0)
            return &profile->settings[i];
    }
    for (size_t i = 0; i < profile->setting_count; i++)
        nearest_consider(&nearest, profile->settings[i].name);
    problems_add(problems, place, "%s has no setting \"%.64s\"%s", profile->id, name,
                 nearest_hint(&nearest));
    return NULL;
}

static const char *load_label(struct loader *loader, const struct node *node, const char *otherwise)
{
    const char *text = otherwise;

    if (node_text(node, &text, loader->problems) && (!*text || strlen(text) >= NAME_SIZE))
        problems_add(loader->problems, node->place, "this must have from 1 to %d bytes",
                     NAME_SIZE - 1);

    char *copy = pool_copy_text(loader->pool, text);

    text_clean(copy);
    return copy;
}

static const struct node *require(struct loader *loader, const char *key, const char *example)
{
    const struct node *node = node_find(&loader->draft->root, key);

    if (!node)
        problems_add(loader->problems, loader->draft->root.place,
                     "the profile needs \"%s\", as in %s: %s, or \"extends\"", key, key, example);
    return node;
}

static void load_wire(struct loader *loader)
{
    const char *names[WIRE_FORMATS_MAX + 1] = {0};
    size_t index;

    for (size_t i = 0; i < WIRE_FORMATS_MAX && wire_formats[i]; i++)
        names[i] = wire_formats[i]->name;
    if (!node_choice(require(loader, "wire", names[0]), names, &index, loader->problems))
        return;
    loader->wire = wire_new(wire_formats[index]);
    if (!loader->wire->is_text)
        check_text_keys(loader, &loader->draft->root, (const char *const[]){"text", "login", NULL});
    if (!loader->wire->is_text || load_dialect(loader))
        loader->profile->wire = loader->wire;
    else
        wire_release(loader->wire);
}

static unsigned load_address(struct loader *loader, const struct node *node)
{
    const struct wire_format *wire = loader->profile->wire;
    int64_t address = wire->lowest_address;

    if (node_integer(node, wire->lowest_address, wire->highest_address, &address,
                     loader->problems) &&
        address == wire->broadcast_address)
        problems_add(loader->problems, node->place,
                     "%s is the broadcast address, which no display answers", node->text);
    return (unsigned)address;
}

static void load_addresses(struct loader *loader, const struct node *root)
{
    const struct node *others = node_find(root, "other_addresses");
    unsigned *addresses = pool_allocate(loader->pool, items_count(others) + 1, sizeof *addresses);
    struct profile *profile = loader->profile;

    profile->address = load_address(loader, node_find(root, "address"));
    for (size_t i = 0; i < items_count(others); i++)
        addresses[i] = load_address(loader, items_at(others, i));
    profile->other_addresses = addresses;
    profile->other_address_count = items_count(others);
}

static void load_input_list(struct loader *loader, const struct node *section)
{
    static const char *const keys[] = {"get", "name", NULL};
    const struct node *reads = node_find(section, "get");
    const struct node *name = node_find(section, "name");
    uint32_t *codes = pool_allocate(loader->pool, items_count(reads) + 1, sizeof *codes);
    struct input_list *list = &loader->profile->input_list;

    if (!node_check_keys(section, keys, loader->problems))
        return;
    list->codes = codes;
    for (size_t i = 0; i < items_count(reads); i++)
        list->code_count +=
            load_code(loader, reads, items_at(reads, i)->text, &codes[list->code_count]);
    list->has_names = name && load_code(loader, name, name->text, &list->name_code);
}

static void load_heading(struct loader *loader)
{
    static const char *const default_keys[] = {"coding", "get_data", "set_data", "switch", NULL};
    const struct node *root = &loader->draft->root;
    const struct node *models = node_find(root, "models");
    const char **names = pool_allocate(loader->pool, items_count(models), sizeof *names);
    struct profile *profile = loader->profile;
    int64_t baud = BAUD_USUAL;
    int64_t tcp_port = 0;

    profile->name = load_label(loader, node_find(root, "name"), profile->id);
    profile->manufacturer = load_label(loader, require(loader, "manufacturer", "Acme"), "");
    for (size_t i = 0; i < items_count(models); i++) {
        if (items_at(models, i)->type != NODE_EMPTY)
            names[profile->model_count++] = load_label(loader, items_at(models, i), "");
    }
    profile->models = names;
    if (node_find(root, "variant_of"))
        profile->variant_of = load_label(loader, node_find(root, "variant_of"), "");

    load_wire(loader);
    if (profile->wire) {
        load_addresses(loader, root);
        load_input_list(loader, node_find(root, "input_list"));
    }
    node_integer(node_find(root, "baud"), BAUD_MIN, BAUD_MAX, &baud, loader->problems);
    node_integer(node_find(root, "tcp_port"), 1, UINT16_MAX, &tcp_port, loader->problems);
    profile->baud = (unsigned)baud;
    framing_load(root, &profile->framing, loader->problems);
    profile->tcp_port = (unsigned)tcp_port;
    profile->boot_time = BOOT_TIME_USUAL;
    node_duration(node_find(root, "boot_time"), BOOT_TIME_MIN, BOOT_TIME_MAX, &profile->boot_time,
                  loader->problems);
    node_duration(node_find(root, "timeout"), 1, DISPLAY_TIMEOUT_MAX, &profile->timeout,
                  loader->problems);
    node_duration(node_find(root, "gap"), 0, DISPLAY_GAP_MAX, &profile->gap, loader->problems);
    node_boolean(node_find(root, "identifies_in_standby"), &profile->identifies_in_standby,
                 loader->problems);
    node_check_keys(node_find(root, "defaults"), default_keys, loader->problems);
    if (profile->wire && profile->wire->is_text)
        check_text_keys(loader, node_find(root, "defaults"),
                        (const char *const[]){"coding", "get_data", "set_data", NULL});
}

static size_t count_kept(const struct draft_operation *operation)
{
    size_t count = 0;

    for (size_t i = 0; i < operation->setting_count; i++)
        count += !operation->is_removed[i];
    return count;
}

static size_t count_slots(const struct draft_operation *operation)
{
    const struct node *node = node_find(operation->node, "slots");
    int64_t slots = 1;

    if (node)
        text_parse_integer(node->text, 1, SLOTS_MAX, &slots);
    return (size_t)slots;
}

/* Settings and operations point at each other, so their arrays must never move. Each has room for
 * the address setting at its end. */
static bool make_room(struct loader *loader)
{
    size_t operations = 0;
    size_t settings = 0;

    for (const struct draft_operation *each = loader->draft->operations; each; each = each->next) {
        operations += count_kept(each) > 0 ? count_slots(each) : 0;
        settings += count_kept(each) * count_slots(each);
        if (settings > PROFILE_SETTINGS_MAX) {
            problems_add(loader->problems, each->node->place,
                         "a profile can have at most %d settings, with all slots counted",
                         PROFILE_SETTINGS_MAX);
            return false;
        }
    }
    loader->settings = pool_allocate(loader->pool, settings + 1, sizeof *loader->settings);
    loader->operations = pool_allocate(loader->pool, operations + 1, sizeof *loader->operations);
    loader->layouts = pool_allocate(loader->pool, operations + 1, sizeof *loader->layouts);
    loader->origins = pool_allocate(&loader->draft->pool, operations + 1, sizeof(void *));
    loader->profile->settings = loader->settings;
    loader->profile->operations = loader->operations;
    return true;
}

static void load_address_operation(struct loader *loader, const struct node *node)
{
    const size_t known_problems = loader->problems->count;
    const struct draft_operation *origin =
        draft_new_operation(loader->draft, node, loader->problems);
    const struct setting *setting = &loader->settings[loader->setting_count];

    if (!origin)
        return;
    if (!loader->profile->wire->alone_address) {
        problems_add(loader->problems, node->place,
                     "%s cannot reach a display of unknown address; remove \"address_command\"",
                     loader->profile->wire->name);
        return;
    }
    if (origin->setting_count == 1 && !node_find(node, "slots") && !node_find(node, "requires"))
        load_operation(loader, origin);
    if (loader->problems->count > known_problems)
        return;
    if (setting->kind == KIND_NUMBER && setting->is_readable)
        loader->profile->address_setting = setting;
    else
        problems_add(loader->problems, node->place,
                     "\"address_command\" needs \"get\", \"set\" and one setting with a \"range\"");
}

/* Loads {NAME: VALUE}, which is about a setting of another command. NULL after a problem. */
static const struct setting *load_other_value(struct loader *loader, const struct node *node,
                                              const struct operation *operation, const char **text,
                                              struct problems *problems)
{
    struct value value;
    struct error error;

    if (!node_is_map(node, problems))
        return NULL;
    if (node->count != 1) {
        problems_add(problems, node->place,
                     "\"%s\" takes one setting, as in {color_temperature: User}", node->key);
        return NULL;
    }

    const struct node *entry = &node->children[0];
    const struct setting *setting = find_setting(loader, entry->key, entry->place, problems);

    if (!setting)
        return NULL;
    if (!value_parse(setting, entry->text, &value, &error)) {
        problems_add(problems, entry->place, "%s", error.text);
        return NULL;
    }
    if (!setting->is_readable || setting->operation == operation ||
        value_is(&value, VALUE_TOGGLE)) {
        problems_add(problems, entry->place, "\"%s\" needs a value that another command reads",
                     node->key);
        return NULL;
    }
    *text = pool_copy_text(loader->pool, value.text);
    return setting;
}

static void link_operation(struct loader *loader, struct operation *operation)
{
    const struct node *node = loader->origins[operation->index]->node;
    struct problems excused = {0};

    /* A relative may have removed the setting that an inherited command also sets. */
    const bool is_inherited = node->place.file != loader->draft->root.place.file;

    operation->required_setting = load_other_value(loader, node_find(node, "requires"), operation,
                                                   &operation->required_value, loader->problems);
    operation->also_set_setting =
        load_other_value(loader, node_find(node, "also_sets"), operation,
                         &operation->also_set_value, is_inherited ? &excused : loader->problems);
    problems_clear(&excused);
}

static void add_probe(struct profile *profile, const struct operation **probes,
                      const struct operation *operation)
{
    for (size_t i = 0; i < profile->probe_count; i++) {
        if (probes[i] == operation)
            return;
    }
    probes[profile->probe_count++] = operation;
}

static void load_probes(struct loader *loader, const struct node *names)
{
    struct profile *profile = loader->profile;
    const struct operation **probes =
        pool_allocate(loader->pool, items_count(names) + 1, sizeof(void *));
    struct problems excused = {0};

    for (size_t i = 0; i < items_count(names); i++) {
        const struct node *item = items_at(names, i);

        /* A relative may have removed a setting that it inherited as a probe. */
        const bool is_inherited = item->place.file != loader->draft->root.place.file;
        const struct setting *setting = find_setting(loader, item->text, item->place,
                                                     is_inherited ? &excused : loader->problems);

        if (setting && !setting->is_readable)
            problems_add(loader->problems, item->place,
                         "%s cannot be read; take it out of \"probes\"", setting->name);
        else if (setting)
            add_probe(profile, probes, setting->operation);
    }
    if (profile->probe_count == 0)
        add_probe(profile, probes, profile->power->operation);
    profile->probes = probes;
    problems_clear(&excused);
}

/* What one part of the profile says about another, once all parts are there. */
static void link_settings(struct loader *loader)
{
    struct profile *profile = loader->profile;
    const struct setting *power = profile_find_setting(profile, "power");
    const struct setting *model = profile_find_setting(profile, "model");
    const struct setting *fault = profile_find_setting(profile, "fault");

    for (size_t i = 0; i < profile->operation_count; i++)
        link_operation(loader, &loader->operations[i]);
    if (!power || power->kind != KIND_SWITCH || power->operation->poll != POLL_STATUS) {
        const struct node *node = draft_find_setting(loader->draft, "power");

        problems_add(loader->problems, (power && node ? node : &loader->draft->root)->place,
                     "the profile needs a switch named power, in a command with \"get\", \"set\" "
                     "and \"poll: status\"");
        return;
    }
    profile->power = power;
    profile->model = model && model->is_readable ? model : NULL;
    link_effects(loader);
    profile->fault = fault && fault->field->type == &field_fault ? fault : NULL;
    load_probes(loader, node_find(&loader->draft->root, "probes"));
}

struct profile *load_profile(struct loader *loader, const char *id, const char *file)
{
    const size_t known_problems = loader->problems->count;
    const struct node *address_operation = node_find(&loader->draft->root, "address_command");
    struct profile *profile = pool_allocate(loader->pool, 1, sizeof *profile);

    loader->profile = profile;
    profile->id = pool_copy_text(loader->pool, id);
    profile->file = pool_copy_text(loader->pool, file);
    load_heading(loader);
    draft_add_fault_summary(loader->draft);
    if (!profile->wire || !make_room(loader))
        return NULL;
    load_replies(loader);
    for (const struct draft_operation *each = loader->draft->operations; each; each = each->next) {
        if (count_kept(each) > 0)
            load_operation(loader, each);
    }
    profile->setting_count = loader->setting_count;
    profile->operation_count = loader->operation_count;
    if (address_operation)
        load_address_operation(loader, address_operation);
    if (loader->problems->count == known_problems && !loader->draft->is_incomplete)
        link_settings(loader);
    return loader->problems->count == known_problems && !loader->draft->is_incomplete ? profile
                                                                                      : NULL;
}
