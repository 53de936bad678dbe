/* Loads the forms of replies: the profile's own, and then those of its wire format. */
#include "codecs/hex_command.h"
#include "codecs/loader/loader.h"

static void load_form(struct loader *loader, const struct node *entry, struct coded_form *coded)
{
    static const char *const keys[] = {"starts", "coding", "repeats", NULL};
    const struct wire_format *wire = loader->profile->wire;
    const char *start = "";
    size_t coding = CODING_BINARY;
    int64_t repeated = 0;

    if (wire_parse_code(wire, entry->key, &coded->code) != CODE_NEEDS_REPLY_FORM) {
        problems_add(loader->problems, entry->place,
                     "\"%.20s\" is not a code of %s whose reply needs describing; correct or "
                     "remove it",
                     entry->key, wire->name);
        return;
    }
    if (!node_check_keys(entry, keys, loader->problems))
        return;
    node_text(node_find(entry, "starts"), &start, loader->problems);
    if (!hex_command_parse_start(&coded->form, start))
        problems_add(loader->problems, entry->place,
                     "\"starts\" must be up to %d hex pairs without spaces, with rr for the "
                     "result, as in starts: C312rr",
                     REPLY_START_SIZE / 2);
    node_choice(node_find(entry, "coding"), coding_names, &coding, loader->problems);
    coded->form.is_text = coding == CODING_ASCII;
    coded->form.is_write = node_integer(node_find(entry, "repeats"), 0, (int64_t)wire->data_max,
                                        &repeated, loader->problems);
    coded->form.repeated = (uint8_t)repeated;
}

void load_replies(struct loader *loader)
{
    const struct node *maps[] = {node_find(&loader->draft->root, "replies"),
                                 loader->draft->usual_replies};
    struct reply_forms *forms = &loader->profile->reply_forms;
    size_t count = 0;

    for (size_t i = 0; i < 2; i++) {
        maps[i] = node_is_map(maps[i], loader->problems) ? maps[i] : NULL;
        count += maps[i] ? maps[i]->count : 0;
    }

    struct coded_form *each = pool_allocate(loader->pool, count, sizeof *each);

    forms->each = each;
    for (size_t i = 0; i < 2; i++) {
        for (size_t k = 0; maps[i] && k < maps[i]->count; k++)
            load_form(loader, &maps[i]->children[k], &each[forms->count++]);
    }
}
