/* Loads one operation, once for each of its slots: its codes, its fixed bytes and its settings. */
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/items.h"
#include "codecs/loader/loader.h"
#include "codecs/long_count.h"
#include "codecs/split_clock.h"

/* With a `slot`, only the code at that place in the list. */
static void load_codes(struct loader *loader, const struct node *node, unsigned slot,
                       struct codes *codes)
{
    const size_t first = slot ? slot - 1 : 0;
    const size_t end = slot ? slot : items_count(node);

    if (!node)
        return;
    if (end > items_count(node)) {
        problems_add(loader->problems, node->place, "\"%s\" needs a code for each slot", node->key);
        return;
    }
    if (end - first > CODES_MAX) {
        problems_add(loader->problems, node->place, "\"%s\" can have at most %d codes", node->key,
                     CODES_MAX);
        return;
    }
    for (size_t i = first; node && i < end; i++)
        load_code(loader, node, items_at(node, i)->text, &codes->each[codes->count++]);
}

/* The operation's own entry, or else the profile's default. */
static const struct node *find_or_default(const struct loader *loader, const struct node *node,
                                          const char *key)
{
    const struct node *own = node_find(node, key);

    return own ? own : node_find(node_find(&loader->draft->root, "defaults"), key);
}

static void check_needs(struct loader *loader, const struct node *node, const char *key,
                        const char *needed)
{
    const struct node *entry = node_find(node, key);

    if (entry && items_count(node_find(node, needed)) == 0)
        problems_add(loader->problems, entry->place, "\"%s\" needs \"%s\" in the same command", key,
                     needed);
}

static void load_select(struct loader *loader, const struct node *node, struct pattern_rules rules,
                        struct layout *layout)
{
    check_needs(loader, node, "select", "get");
    check_needs(loader, node, "select_data", "select");
    load_codes(loader, node_find(node, "select"), 0, &layout->select);
    pattern_load(node_find(node, "select_data"), rules, &layout->select_data, loader->problems);
    if (layout->select.count > 0 &&
        (layout->select.count > 1 || layout->get.count > 1 || layout->set.count > 0))
        problems_add(loader->problems, node->place,
                     "\"select\" is one code, for a command with one \"get\" and no \"set\"");
}

static void load_fallback(struct loader *loader, const struct node *node, struct layout *layout)
{
    if (!node)
        return;
    layout->has_fallback_code = load_code(loader, node, node->text, &layout->fallback_code);
    if (layout->get.count != 1 || layout->set.count != 1 ||
        layout->get.each[0] != layout->set.each[0])
        problems_add(loader->problems, node->place,
                     "\"fallback\" is for a command with the same code in \"get\" and \"set\"");
}

static void load_standby_get(struct loader *loader, const struct node *node, struct layout *layout)
{
    const struct node *code = node_find(node, "standby_get");

    load_codes(loader, code, 0, &layout->standby_get);
    if (code && (layout->standby_get.count != 1 || layout->get.count != 1 ||
                 !node_find(node_find(node, "settings"), "power")))
        problems_add(loader->problems, code->place,
                     "\"standby_get\" is one code, for the command that reads power");
}

static void check_companions(struct loader *loader, const struct node *node)
{
    static const char *const with_get[] = {"poll",   "get_data", "report_data", "refusal_data",
                                           "shared", "read",     "report",      NULL};
    static const char *const with_set[] = {"shared",  "set_data", "requires", "also_sets", "pause",
                                           "timeout", "write",    "accepted", NULL};

    if (items_count(node_find(node, "get")) + items_count(node_find(node, "set")) == 0)
        problems_add(loader->problems, node->place, "a command needs \"get\", \"set\" or both");
    for (const char *const *key = with_get; *key; key++)
        check_needs(loader, node, *key, "get");
    for (const char *const *key = with_set; *key; key++)
        check_needs(loader, node, *key, "set");
}

static void load_text_layout(struct loader *loader, const struct node *node, struct layout *layout)
{
    static const char *const binary_keys[] = {
        "coding",      "get_data", "report_data", "refusal_data",  "reply_codes",
        "slots",       "shared",   "apart",       "code_per_slot", "select",
        "select_data", "fallback", "long_count",  "standby_get",   NULL};

    layout->coding = CODING_TEXT;
    check_text_keys(loader, node, binary_keys);
    check_companions(loader, node);
    load_text_codes(loader, node, layout);
}

/* All but the write's data, which depends on the settings. */
static void load_layout(struct loader *loader, const struct node *node, unsigned slot,
                        struct layout *layout)
{
    struct pattern_rules rules = {.slot = slot};
    size_t coding = CODING_BINARY;
    bool has_code_per_slot = false;

    node_boolean(node_find(node, "code_per_slot"), &has_code_per_slot, loader->problems);
    check_needs(loader, node, "code_per_slot", "slots");
    load_codes(loader, node_find(node, "get"), has_code_per_slot ? slot : 0, &layout->get);
    load_codes(loader, node_find(node, "set"), has_code_per_slot ? slot : 0, &layout->set);
    load_codes(loader, node_find(node, "reply_codes"), 0, &layout->replies);
    check_companions(loader, node);
    check_text_keys(
        loader, node,
        (const char *const[]){"read", "write", "report", "accepted", "refused", "not_now", NULL});

    node_choice(find_or_default(loader, node, "coding"), coding_names, &coding, loader->problems);
    layout->coding = (enum coding)coding;
    pattern_load(find_or_default(loader, node, "get_data"), rules, &layout->get_data,
                 loader->problems);
    pattern_load(node_find(node, "refusal_data"), rules, &layout->refusal_data, loader->problems);
    load_select(loader, node, rules, layout);
    load_standby_get(loader, node, layout);
    load_fallback(loader, node_find(node, "fallback"), layout);
    node_boolean(node_find(node, "apart"), &layout->is_apart, loader->problems);
    rules.may_be_open = true;
    pattern_load(node_find(node, "report_data"), rules, &layout->report_data, loader->problems);
}

static enum poll_class load_poll(struct loader *loader, const struct node *node,
                                 const struct layout *layout)
{
    static const char *const names[] = {
        [POLL_STATUS] = "status",
        [POLL_SENSORS] = "sensors",
        [POLL_IDENTITY] = "identity",
        [POLL_SETTINGS] = "settings",
        NULL,
    };
    size_t poll = POLL_SETTINGS;

    node_choice(node_find(node, "poll"), names, &poll, loader->problems);
    return layout->get.count > 0 ? (enum poll_class)poll : POLL_NEVER;
}

static void load_set_data(struct loader *loader, const struct node *node, unsigned slot,
                          struct operation *operation)
{
    const struct pattern_rules rules = {.slot = slot, .may_be_open = operation->is_shared};

    pattern_load(operation->is_shared ? node_find(node, "set_data")
                                      : find_or_default(loader, node, "set_data"),
                 rules, &loader->layouts[operation->index].set_data, loader->problems);
}

static bool is_shared(struct loader *loader, const struct draft_operation *origin,
                      const struct setting *settings)
{
    size_t written = 0;
    bool is_asked = false;

    node_boolean(node_find(origin->node, "shared"), &is_asked, loader->problems);
    for (size_t i = 0; i < origin->setting_count; i++)
        written += settings[i].is_writable && settings[i].kind != KIND_BUTTON &&
                   !settings[i].field->has_own_code;
    return is_asked || (written > 1 && !settings->operation->layout->is_apart);
}

static void link_clock(struct loader *loader, const struct node *syncs, struct setting *button)
{
    const struct operation *operation = button->operation;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *clock = &operation->settings[i];

        if (clock->is_clock && clock->is_writable && strcasecmp(clock->name, syncs->text) == 0)
            button->syncs = clock;
    }
    if (!button->syncs)
        problems_add(loader->problems, syncs->place,
                     "\"syncs\" must name a writable clock in the same command; add one, or "
                     "remove %s",
                     button->name);
}

/* Moves the settings that were not removed into the profile. */
static void keep_settings(struct loader *loader, const struct draft_operation *origin,
                          const struct setting *settings, struct operation *operation)
{
    struct setting *kept = &loader->settings[loader->setting_count];
    const struct node *syncs[OPERATION_SETTINGS_MAX] = {0};

    operation->settings = kept;
    for (size_t i = 0; i < origin->setting_count; i++) {
        if (origin->is_removed[i])
            continue;
        for (size_t k = 0; k < loader->setting_count; k++) {
            if (text_equal(loader->settings[k].name, settings[i].name))
                problems_add(loader->problems, origin->settings[i].place,
                             "%s stands in two commands; rename or remove one", settings[i].name);
        }
        syncs[operation->setting_count] = node_find(&origin->settings[i], "syncs");
        kept[operation->setting_count] = settings[i];
        kept[operation->setting_count++].index = loader->setting_count++;
    }
    for (size_t i = 0; i < operation->setting_count; i++) {
        if (syncs[i])
            link_clock(loader, syncs[i], &kept[i]);
    }
}

/* Finds the lengths that a report may have. A longer ASCII report is no answer, because a field of
 * three digits would take 01786 for 17. */
static void find_report_shape(const struct operation *operation, struct layout *layout)
{
    const bool is_split = layout->get.count > 1 || layout->set.count > 1;
    size_t end = layout->get_data.length;
    bool is_bounded =
        (layout->coding == CODING_ASCII && end > 0) || operation->profile->wire->has_exact_reports;

    layout->report_length_min = 1;
    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct setting *setting = &operation->settings[i];
        const struct field *field = setting->field;
        size_t field_end = field->at + field_length(field);

        if (is_split && setting->is_clock) {
            layout->split_clock = setting;
            field_end = split_clock_longest_data(operation);
        }
        if (field->is_open_ended) {
            layout->report_length_min = 0;
            is_bounded = false;
        }
        is_bounded = is_bounded && !field->has_any_size && !field->floats;
        end = field_end > end ? field_end : end;
    }
    layout->report_length_max = is_bounded && !operation->is_shared ? end : FRAME_DATA_MAX;
    if (is_bounded && !is_split && operation->setting_count == 1 &&
        operation->profile->wire->has_exact_reports)
        layout->report_length_min =
            operation->settings->field->at + field_length(operation->settings->field);
}

/* A relative that gives the number a fixed size keeps to the short count. */
static void load_long_count(struct loader *loader, const struct draft_operation *origin,
                            const struct operation *operation, struct layout *layout)
{
    static const char *const keys[] = {"get", "divide", NULL};
    const struct node *node = node_find(origin->node, "long_count");
    const struct field *field = operation->settings->field;
    const bool has_room = field->has_any_size && field->at == 0 && field->coding == CODING_BINARY;
    int64_t divisor = 1;

    if (!node || (origin->is_changed && !has_room) ||
        !node_check_keys(node, keys, loader->problems))
        return;
    load_codes(loader, node_find(node, "get"), 0, &layout->long_count);
    node_integer(node_find(node, "divide"), 1, UINT16_MAX, &divisor, loader->problems);
    layout->long_count_divisor = (unsigned)divisor;
    if (!node_find(&origin->settings[0], "range"))
        loader->settings[operation->settings->index].maximum /= divisor;
    layout->report_length_min = LONG_COUNT_PART_SIZE;
    layout->report_length_max = LONG_COUNT_PART_SIZE;
    if (layout->long_count.count != 2 || !has_room || operation->setting_count != 1 ||
        layout->get.count != 1 || layout->set.count > 0 || layout->select.count > 0)
        problems_add(loader->problems, node->place,
                     "\"long_count\" needs two codes in its own \"get\", and a command that only "
                     "reads one binary number with size: any");
}

static bool load_slot(struct loader *loader, const struct draft_operation *origin, unsigned slot)
{
    const size_t known_problems = loader->problems->count;
    const size_t index = loader->operation_count;
    struct layout *layout = &loader->layouts[index];
    struct operation *operation = &loader->operations[index];
    struct setting settings[OPERATION_SETTINGS_MAX];

    *layout = (struct layout){0};
    if (loader->dialect)
        load_text_layout(loader, origin->node, layout);
    else
        load_layout(loader, origin->node, slot, layout);
    if (loader->problems->count > known_problems)
        return false;
    *operation = (struct operation){.index = index,
                                    .profile = loader->profile,
                                    .poll = load_poll(loader, origin->node, layout),
                                    .layout = layout};
    loader->origins[index] = origin;
    for (size_t i = 0; i < origin->setting_count; i++) {
        settings[i] = (struct setting){.operation = operation};
        load_setting(loader, &origin->settings[i], slot, &settings[i]);
    }
    if (loader->problems->count > known_problems)
        return false;
    operation->is_shared = is_shared(loader, origin, settings);
    load_set_data(loader, origin->node, slot, operation);
    check_settings(loader, operation, settings, origin->settings, origin->setting_count);
    if (loader->problems->count > known_problems)
        return false;
    keep_settings(loader, origin, settings, operation);
    find_report_shape(operation, layout);
    load_long_count(loader, origin, operation, layout);
    loader->operation_count++;
    if (loader->problems->count == known_problems)
        check_operation(loader, operation);
    return loader->problems->count == known_problems;
}

void load_operation(struct loader *loader, const struct draft_operation *origin)
{
    const struct node *node = node_find(origin->node, "slots");
    const size_t first = loader->operation_count;
    int64_t slots = 1;

    if (node && !node_integer(node, 1, SLOTS_MAX, &slots, loader->problems))
        return;
    for (unsigned slot = 1; slot <= slots; slot++) {
        if (!load_slot(loader, origin, node ? slot : 0))
            return;
    }
    check_examples(loader, first, (size_t)slots);
}
