/* The rules that an operation must keep beyond those of its single keys. */
#include <string.h>

#include "base/text.h"
#include "codecs/loader/loader.h"
#include "codecs/split_clock.h"

static bool is_grid_pair(const struct field *first, const struct field *second)
{
    return first->columns && first->type != second->type && first->columns == second->columns &&
           first->rows == second->rows;
}

static void check_overlap(struct loader *loader, const struct setting *earlier,
                          const struct setting *later, struct place place)
{
    size_t clash = FRAME_DATA_MAX;
    bool is_same_place = true;

    for (size_t i = FRAME_DATA_MAX; i-- > 0;) {
        const uint8_t earlier_bits = field_bits_at(earlier->field, i);
        const uint8_t later_bits = field_bits_at(later->field, i);

        clash = earlier_bits & later_bits ? i : clash;
        is_same_place = is_same_place && earlier_bits == later_bits;
    }

    /* Two settings may show the same bytes differently. If both are numbers, the author has more
     * likely forgotten an "at". */
    const bool is_view =
        (later->operation->layout->is_apart || !(earlier->is_writable && later->is_writable)) &&
        !(earlier->field->type == later->field->type && later->is_numeric);

    if (clash == FRAME_DATA_MAX ||
        (!later->is_writable && field_starts_text(later->field, earlier->field)) ||
        (is_same_place && (is_view || is_grid_pair(earlier->field, later->field))))
        return;
    problems_add(loader->problems, place,
                 "%s overlaps %s in byte %zu; give each its own \"at\" or \"bits\"", later->name,
                 earlier->name, clash);
}

static bool overlaps_pattern(const struct field *field, const struct pattern *pattern)
{
    for (size_t i = 0; i < pattern->length; i++) {
        if (field_bits_at(field, i) & pattern->mask[i])
            return true;
    }
    return false;
}

static const char *place_fault(const struct setting *setting)
{
    const struct operation *operation = setting->operation;
    const struct field *field = setting->field;
    const size_t last_start = field->at > field->set_at ? field->at : field->set_at;

    if (last_start + field_length(field) > FRAME_DATA_MAX)
        return "reaches past the 64 bytes that a frame's data can have; lower \"at\"";
    if (overlaps_pattern(field, &operation->layout->report_data))
        return "overlaps \"report_data\"; give it an \"at\" behind that";
    if (field->is_relative && setting->is_writable && !operation->is_shared)
        return "is relative, so its maximum must be read before a write; add shared: true";
    if (operation->is_shared && field->set_at != field->at)
        return "is in a shared frame, which is written as it was read; remove \"set_at\"";
    if (operation->is_shared && overlaps_pattern(field, &operation->layout->set_data))
        return "overlaps \"set_data\"; write x there for each digit to keep as it was read";
    return NULL;
}

static const char *company_fault(const struct setting *setting, const struct node *node,
                                 size_t count)
{
    const struct layout *layout = setting->operation->layout;
    const bool is_paired = setting->is_clock && split_clock_date_parts(setting->field) > 0 &&
                           (layout->get.count == 2 || layout->set.count == 2);
    const size_t parts = is_paired ? 2 : setting->field->part_count;
    const bool is_split = layout->get.count > 1 || layout->set.count > 1;

    if ((setting->kind == KIND_KEY) != text_equal(setting->name, "key"))
        return "must have both the name key and the type key, or neither";
    if (setting->field->has_own_code && (layout->set.count != 1 || setting->operation->is_shared))
        return "has its own \"set\", so its command needs one \"set\" too, and must not be shared";
    if (setting->field->has_own_code && layout->has_fallback_code)
        return "has its own \"set\", so its command cannot have a \"fallback\"";
    if (layout->is_apart && (setting->field->option_count == 0 || count > WRITE_STEPS_MAX ||
                             setting->operation->is_shared))
        return "is written apart, which is for a few switches or selects in a frame that is not "
               "shared";
    if (node_find(node, "syncs"))
        return NULL;
    if (!setting_has_state(setting) && (count > 1 || layout->get.count > 0))
        return "is sent and never read; give it a command of its own, without \"get\"";
    if (setting->operation->is_shared && layout->get.count == 0)
        return "shares its write with other settings, which must be read first; add \"get\"";
    if (is_split && (!setting->is_clock || setting->operation->is_shared || setting->field->at ||
                     setting->field->set_at || (!setting->is_writable && count > 1) ||
                     (layout->get.count > 0 && layout->get.count != parts) ||
                     (layout->set.count > 0 && layout->set.count != parts)))
        return "has a list of codes; that is for one clock without \"at\", with a code for each of "
               "its \"parts\", or one for its date and then one for its time";
    return NULL;
}

void check_settings(struct loader *loader, const struct operation *operation,
                    const struct setting *settings, const struct node *nodes, size_t count)
{
    bool has_writable = false;

    for (size_t i = 0; i < count; i++) {
        const char *fault = company_fault(&settings[i], &nodes[i], count);

        fault = fault ? fault : place_fault(&settings[i]);
        if (fault)
            problems_add(loader->problems, nodes[i].place, "%s %s", settings[i].name, fault);
        for (size_t k = 0; k < i && !fault; k++)
            check_overlap(loader, &settings[k], &settings[i], nodes[i].place);
        has_writable = has_writable || settings[i].is_writable;
    }

    /* A profile that makes an inherited setting read-only has no way to remove the command's "set",
     * so that is no mistake. */
    const struct draft_operation *origin = loader->origins[operation->index];

    if (operation->layout->set.count > 0 && !has_writable && !origin->is_changed)
        problems_add(loader->problems, origin->node->place,
                     "none of this command's settings can be written; remove \"set\"");
}

static bool is_same_pattern(const struct pattern *first, const struct pattern *second)
{
    return first->length == second->length &&
           memcmp(first->bytes, second->bytes, first->length) == 0;
}

static bool shares_a_code(const struct codes *first, const struct codes *second)
{
    for (size_t i = 0; i < first->count; i++) {
        for (size_t k = first == second ? i + 1 : 0; k < second->count; k++) {
            if (first->each[i] == second->each[k])
                return true;
        }
    }
    return false;
}

static bool is_button(const struct operation *operation)
{
    return operation->setting_count == 1 && operation->settings[0].kind == KIND_BUTTON;
}

static const char *find_repetition(const struct operation *operation, const struct operation *other)
{
    const struct layout *own = operation->layout;
    const struct layout *others = other->layout;

    if (shares_a_code(&own->get, &others->get) &&
        is_same_pattern(&own->get_data, &others->get_data) &&
        is_same_pattern(&own->select_data, &others->select_data))
        return "read";
    if (shares_a_code(&own->set, &others->set) && is_button(operation) == is_button(other) &&
        is_same_pattern(&own->set_data, &others->set_data) &&
        !check_text_writes_differ(operation, other) &&
        (!operation->is_shared || is_same_pattern(&own->report_data, &others->report_data)))
        return "write";
    return NULL;
}

static bool can_carry(const struct profile *profile, enum frame_type type,
                      const struct codes *codes, size_t length)
{
    const struct wire_format *wire = profile->wire;
    struct frame frame = {.type = type, .address = wire->lowest_address, .data.length = length};
    uint8_t bytes[FRAME_SIZE_MAX];

    for (size_t i = 0; i < codes->count; i++) {
        frame.code = codes->each[i];
        frame.reply_form = profile_reply_form(profile, frame.code);
        if (wire_build(wire, &frame, bytes) == 0)
            return false;
    }
    return true;
}

static void check_lengths(struct loader *loader, const struct operation *operation,
                          struct place place)
{
    const struct wire_format *wire = loader->profile->wire;
    const struct layout *layout = operation->layout;
    size_t write_length = layout->set_data.length;
    size_t report_length = layout->get_data.length;

    for (size_t i = 0; i < operation->setting_count; i++) {
        const struct field *field = operation->settings[i].field;
        const size_t length = layout->split_clock && field->part_count
                                  ? split_clock_longest_data(operation)
                                  : field_length(field);

        if (operation->settings[i].is_writable && field->set_at + length > write_length)
            write_length = field->set_at + length;
        if (field->at + length > report_length)
            report_length = field->at + length;
    }
    if (layout->long_count.count > 0)
        report_length = layout->report_length_max;
    if (!can_carry(loader->profile, FRAME_READ, &layout->get, layout->get_data.length) ||
        !can_carry(loader->profile, FRAME_READ, &layout->long_count, layout->get_data.length))
        problems_add(loader->problems, place,
                     "%s cannot carry this read with %zu bytes of data; check \"get\" and "
                     "\"get_data\"",
                     wire->name, layout->get_data.length);
    else if (!can_carry(loader->profile, FRAME_WRITE, &layout->select, layout->select_data.length))
        problems_add(loader->problems, place,
                     "%s cannot carry this \"select\"; check \"select_data\"", wire->name);
    else if (!can_carry(loader->profile, FRAME_REPORT, &layout->get, report_length))
        problems_add(loader->problems, place,
                     "%s cannot carry a report with %zu bytes of data; check \"at\" and \"size\"",
                     wire->name, report_length);
    else if (!operation->is_shared &&
             !can_carry(loader->profile, FRAME_WRITE, &layout->set, write_length))
        problems_add(loader->problems, place,
                     "%s cannot carry this write with %zu bytes of data; check \"set\", "
                     "\"set_data\" and \"size\"",
                     wire->name, write_length);
}

void check_operation(struct loader *loader, const struct operation *operation)
{
    const struct place place = loader->origins[operation->index]->node->place;

    if (loader->dialect)
        check_text_operation(loader, operation, place);
    else
        check_lengths(loader, operation, place);
    for (size_t i = 0; i <= operation->index; i++) {
        const struct operation *other = &loader->operations[i];
        const char *repeated = find_repetition(operation, other);
        const bool is_other_slot =
            other != operation && loader->origins[i] == loader->origins[operation->index];

        if (!repeated)
            continue;
        problems_add(loader->problems, place, "%s has the same %s as %s; %s",
                     operation->settings[0].name, repeated, other->settings[0].name,
                     is_other_slot ? "put N for the slot into its data"
                                   : "correct the code, give each its own data, or remove one");
        return;
    }
}
