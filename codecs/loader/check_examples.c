/* Runs an operation's examples through the same code that talks to displays. */
#include <string.h>
#include <strings.h>

#include "base/nearest.h"
#include "base/text.h"
#include "codecs/items.h"
#include "codecs/loader/loader.h"
#include "codecs/parser.h"
#include "codecs/split_clock.h"

#define HEX_SIZE (3 * FRAME_SIZE_MAX)

/* A frame as an example writes it. */
struct spelling {
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length;
};

struct example {
    const struct node *node;
    const struct wire_format *wire;
    const struct operation *slots; /* the operations that it may be about */
    size_t slot_count;
    const struct operation *operation; /* the one that it is about, once known */
    struct problems *problems;

    /* An inherited example may fail because a later file changed its setting. Only such failures
     * are excused. */
    const struct draft *draft;
    const struct draft_operation *origin;
    size_t index; /* among the origin's examples */
    struct problems *excused;
};

/* Whether a later file changed or removed the setting, or gives the options that it borrows. */
static bool is_outdated(const struct example *example, size_t setting_index)
{
    const struct node *lender =
        node_find(&example->origin->settings[setting_index], "options_from");
    const struct node *borrowed =
        lender ? node_find(draft_find_setting(example->draft, lender->text), "options") : NULL;
    const char *file = example->node->place.file;

    return example->index < example->origin->outdated_examples[setting_index] ||
           (borrowed && borrowed->place.file != file && file != example->draft->root.place.file);
}

static bool names_outdated(const struct example *example, const struct node *entry)
{
    char name[4 * NAME_SIZE];

    for (size_t i = 0; i < example->origin->setting_count; i++) {
        const char *key = example->origin->settings[i].key;

        for (unsigned slot = 1; slot <= example->slot_count && is_outdated(example, i); slot++) {
            loader_fill_slot(name, sizeof name, key, slot);
            if (strcasecmp(name, entry->key) == 0 || strcasecmp(key, entry->key) == 0)
                return true;
        }
    }
    return false;
}

/* Where a problem goes that is about the value of one entry in "means" or "sets". */
static struct problems *value_problems(const struct example *example, const struct node *entry)
{
    return names_outdated(example, entry) ? example->excused : example->problems;
}

/* The same for the bytes of a write, which all its entries make together. */
static struct problems *write_problems(const struct example *example)
{
    const struct node *sets = node_find(example->node, "sets");

    for (size_t i = 0; sets && i < sets->count; i++) {
        if (names_outdated(example, &sets->children[i]))
            return example->excused;
    }
    return example->problems;
}

/* The same for a report's length and whether the frame is shared, which any setting can alter. */
static struct problems *shape_problems(const struct example *example)
{
    for (size_t i = 0; i < example->origin->setting_count; i++) {
        if (example->index < example->origin->outdated_examples[i])
            return example->excused;
    }
    return example->problems;
}

/* A display's lines may come with a prompt, an echo, a "wait" and empty lines, which do not count.
 */
static bool take_one_line(const struct example *example, const struct node *node,
                          struct parser *parser, struct bytes input, struct frame *frame)
{
    struct parsed_frame parsed;
    size_t count = 0;

    while (parser_next(parser, &input, &parsed) || parser_flush(parser, &parsed)) {
        if (!frame_is_request(&parsed.frame) && parsed.frame.type != FRAME_WAIT && count++ == 0)
            *frame = parsed.frame;
    }
    if (count != 1)
        problems_add(example->problems, node->place, "this example does not hold: %s",
                     count > 1 ? "it has several replies; add the others to \"ignore\""
                               : "no line of it fits the \"text\" section; check \"report\", "
                                 "\"accepted\" and \"prompt\", and that it has its end mark");
    return count == 1;
}

static bool load_frame(const struct example *example, const struct node *node,
                       struct parse_context context, struct frame *frame, struct spelling *spelt)
{
    size_t length = 0;

    *spelt = (struct spelling){0};
    if (node->type != NODE_EMPTY &&
        !pattern_load_frame(node, spelt->bytes, &spelt->length, example->problems))
        return false;

    if (example->wire->is_text && context.request) {
        struct parser parser = {.wire = example->wire, .is_echo_free = true};

        parser_expect(&parser, context.request);
        return take_one_line(example, node, &parser, (struct bytes){spelt->bytes, spelt->length},
                             frame);
    }

    const enum frame_status status = wire_parse(
        example->wire, (struct bytes){spelt->bytes, spelt->length}, context, frame, &length);
    const char *fault = "it has bytes after its end";

    if (status == FRAME_COMPLETE && length == spelt->length)
        return true;
    if (example->wire->is_text && status != FRAME_COMPLETE)
        fault = "it fits neither \"read\" nor \"write\", or lacks its end mark";
    else if (status == FRAME_INCOMPLETE)
        fault = "it is shorter than its header says";
    else if (status == FRAME_DAMAGED)
        fault = "its checksum or its end is wrong";
    else if (status == FRAME_INVALID)
        fault = "its header is wrong";
    problems_add(example->problems, node->place, "this example is not one whole %s frame: %s",
                 example->wire->name, fault);
    return false;
}

/* Gives the request the example's address first. */
static bool check_request(const struct example *example, const struct node *node,
                          struct request *request)
{
    struct spelling spelt;
    struct frame frame;
    uint8_t built[FRAME_SIZE_MAX];
    char hex[HEX_SIZE];

    if (!load_frame(example, node, (struct parse_context){.side = SIDE_DISPLAY}, &frame, &spelt))
        return false;
    request->frame.address = frame.address;
    request->frame.is_fallback = frame.is_fallback;

    const size_t length = wire_build(example->wire, &request->frame, built);

    if (length == spelt.length && memcmp(built, spelt.bytes, length) == 0)
        return true;
    text_format_hex(hex, sizeof hex, (struct bytes){built, length});
    problems_add(write_problems(example), node->place,
                 "this example does not hold: the profile sends %s instead", hex);
    return false;
}

/* Without `is_addressed`, the request takes the reply's address. */
static bool check_reply(const struct example *example, const struct node *node,
                        struct request *request, bool is_addressed, struct frame *reply)
{
    struct spelling spelt;

    if (!load_frame(example, node, (struct parse_context){.request = &request->frame}, reply,
                    &spelt))
        return false;
    if (!is_addressed && reply->address != FRAME_NO_ADDRESS)
        request->frame.address = reply->address;
    if (request_judge(request, reply) == VERDICT_ANSWERED)
        return true;
    problems_add(shape_problems(example), node->place,
                 "this example does not hold: the frame is no %s; check its address, code and data",
                 request->frame.type == FRAME_READ ? "answer to the read"
                                                   : "acknowledgement of the write");
    return false;
}

static bool has_frames(const struct example *example, const struct node *node, size_t count)
{
    if (node && items_count(node) != count)
        problems_add(write_problems(example), node->place,
                     "this example does not hold: \"%s\" must have %zu frame%s", node->key, count,
                     count == 1 ? "" : "s");
    return !node || items_count(node) == count;
}

/* `reads` may be NULL. */
static bool take_report(const struct example *example, const struct node *reads,
                        const struct node *replies, struct data *data)
{
    const struct layout *layout = example->operation->layout;
    struct reading reading;
    struct frame reply;

    if (layout->get.count == 0) {
        problems_add(example->problems, replies->place,
                     "this example has a report, but its command has no \"get\"");
        return false;
    }
    if (!has_frames(example, reads, layout->get.count) ||
        !has_frames(example, replies, layout->get.count))
        return false;
    reading_start(&reading, example->operation, example->operation->profile->address);
    if (layout->select.count > 0)
        reading_accept(&reading, &reading.request.frame);
    for (size_t i = 0; i < layout->get.count; i++) {
        reading.request.frame.code = layout->get.each[i];
        reading.request.frame.reply_form =
            profile_reply_form(example->operation->profile, layout->get.each[i]);
        if ((reads && !check_request(example, items_at(reads, i), &reading.request)) ||
            !check_reply(example, items_at(replies, i), &reading.request, reads != NULL, &reply))
            return false;
        if (layout->split_clock)
            split_clock_put(example->operation, data, i, &reply.data);
        else
            *data = reply.data;
    }
    return true;
}

/* The first setting that an example names decides its slot. */
static const struct setting *find_setting(struct example *example, const struct node *entry)
{
    struct nearest nearest = {.word = entry->key};

    for (size_t slot = 0; slot < example->slot_count; slot++) {
        const struct operation *operation = &example->slots[slot];

        if (example->operation && example->operation != operation)
            continue;
        for (size_t i = 0; i < operation->setting_count; i++) {
            if (strcasecmp(operation->settings[i].name, entry->key) == 0) {
                example->operation = operation;
                return &operation->settings[i];
            }
        }
    }
    for (size_t slot = 0; slot < example->slot_count; slot++) {
        const struct operation *operation = &example->slots[slot];
        const bool is_open = !example->operation || example->operation == operation;

        for (size_t i = 0; is_open && i < operation->setting_count; i++)
            nearest_consider(&nearest, operation->settings[i].name);
    }
    problems_add(value_problems(example, entry), entry->place,
                 "this example's command has no setting \"%.64s\"%s", entry->key,
                 nearest_hint(&nearest));
    return NULL;
}

static bool has_entries(const struct example *example, const struct node *map)
{
    if (!node_is_map(map, example->problems))
        return false;
    if (map->count == 0)
        problems_add(example->problems, map->place,
                     "\"%s\" must name a setting, as in {volume: 20}", map->key);
    return map->count > 0;
}

static bool check_meaning(struct example *example, const struct node *entry,
                          const struct data *data)
{
    const struct setting *setting = find_setting(example, entry);
    struct value expected = {0};
    struct value value;
    struct error error;

    if (!setting)
        return false;
    if (!text_alike(entry->text, VALUE_UNKNOWN) &&
        !value_parse(setting, entry->text, &expected, &error)) {
        problems_add(value_problems(example, entry), entry->place, "%s", error.text);
        return false;
    }
    setting_decode(setting, data, &value);
    if (value_is(&value, expected.text))
        return true;
    problems_add(value_problems(example, entry), entry->place,
                 "this example does not hold: the reply gives %s as %s, not %.64s", setting->name,
                 value_is_known(&value) ? value.text : VALUE_UNKNOWN, entry->text);
    return false;
}

static bool check_read(struct example *example, const struct node *means, struct data *data)
{
    bool holds = true;

    if (!has_entries(example, means))
        return false;
    for (size_t i = 0; i < means->count && !example->operation; i++)
        find_setting(example, &means->children[i]);
    if (!example->operation || !take_report(example, node_find(example->node, "read"),
                                            node_find(example->node, "reply"), data))
        return false;
    for (size_t i = 0; i < means->count; i++)
        holds = check_meaning(example, &means->children[i], data) && holds;
    return holds;
}

static bool load_change(struct example *example, const struct node *entry, struct change *change)
{
    const struct setting *setting = find_setting(example, entry);
    struct error error;

    if (!setting)
        return false;
    change->setting = setting;
    if (!setting->is_writable || setting->syncs)
        error_set(&error, "an example cannot set %s; name a setting that the write carries",
                  setting->name);
    else if (value_parse(setting, entry->text, &change->value, &error) &&
             (!value_is(&change->value, VALUE_TOGGLE) ||
              error_set(&error, "an example cannot toggle; give ON or OFF")))
        return true;
    problems_add(value_problems(example, entry), entry->place, "%s", error.text);
    return false;
}

static bool plan_write(struct example *example, const struct node *sets, struct writing *writing)
{
    const struct node *before = node_find(example->node, "before");
    struct change changes[OPERATION_SETTINGS_MAX];
    struct data current = {0};
    struct error error;
    size_t count = 0;

    if (!has_entries(example, sets))
        return false;
    for (; count < sets->count && count < OPERATION_SETTINGS_MAX; count++) {
        if (!load_change(example, &sets->children[count], &changes[count]))
            return false;
    }
    if (example->operation->is_shared != (before != NULL)) {
        problems_add(shape_problems(example), example->node->place, "%s",
                     before ? "\"before\" is only for a shared frame; remove it"
                            : "the frame is shared, so this example needs \"before\", the report "
                              "that was read before the write");
        return false;
    }
    if (before && !take_report(example, NULL, before, &current))
        return false;
    if (writing_plan(writing, example->operation->profile->address, changes, count, &current,
                     &error))
        return true;
    problems_add(write_problems(example), example->node->place,
                 "this example does not hold: \"before\" is too short for what it sets");
    return false;
}

static bool check_write(struct example *example, const struct node *sets)
{
    const struct node *writes = node_find(example->node, "write");
    const struct node *acknowledgement = node_find(example->node, "reply");
    struct writing writing;
    struct frame reply;

    if (!plan_write(example, sets, &writing) || !has_frames(example, writes, writing.step_count))
        return false;
    for (size_t i = 0; i < writing.step_count; i++) {
        if (!check_request(example, items_at(writes, i), &writing.steps[i]))
            return false;
    }
    for (size_t i = 0; i < items_count(acknowledgement) && i < writing.step_count; i++) {
        if (!check_reply(example, items_at(acknowledgement, i), &writing.steps[i], true, &reply))
            return false;
    }
    return true;
}

/* Notes in each slot's layout what the example has shown. */
static void check_example(struct example *example, struct layout *layouts)
{
    static const char *const read_keys[] = {"read", "reply", "means", NULL};
    static const char *const write_keys[] = {"before", "sets", "write", "reply", NULL};
    const struct node *node = example->node;
    const struct node *means = node_find(node, "means");
    const struct node *sets = node_find(node, "sets");
    const bool is_write = sets || node_find(node, "write");
    struct data data = {0};

    if (!node_check_keys(node, is_write ? write_keys : read_keys, example->problems))
        return;
    if (is_write ? !sets || !node_find(node, "write") : !means || !node_find(node, "reply")) {
        problems_add(example->problems, node->place,
                     "an example needs \"reply\" and \"means\", or \"sets\" and \"write\"");
        return;
    }
    if (!(is_write ? check_write(example, sets) : check_read(example, means, &data)))
        return;
    for (size_t i = 0; i < example->slot_count; i++) {
        if (is_write) {
            layouts[i].has_write_example = true;
        } else if (!layouts[i].has_read_example) {
            layouts[i].has_read_example = true;
            layouts[i].sample = data;
        }
    }
}

void check_examples(struct loader *loader, size_t first, size_t count)
{
    const struct draft_operation *origin = loader->origins[first];
    const struct wire_format *wire = loader->profile->wire;
    struct problems excused = {0};

    for (size_t i = 0; i < origin->examples.count; i++) {
        struct example example = {
            .node = &origin->examples.children[i],
            .wire = wire->examples_wire ? wire->examples_wire : wire,
            .slots = &loader->operations[first],
            .slot_count = count,
            .problems = loader->problems,
            .draft = loader->draft,
            .origin = origin,
            .index = i,
            .excused = &excused,
        };

        check_example(&example, &loader->layouts[first]);
    }
    problems_clear(&excused);
}
