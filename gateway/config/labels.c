/* A display's `labels`: free text, such as an asset number, that the gateway only passes on. */
#include <string.h>

#include "base/text.h"
#include "gateway/config/reader.h"

static bool read_name(struct reader *reader, const struct node *entry, const char **name)
{
    char *cleaned = pool_copy_text(&reader->config->pool, entry->key);

    text_clean(cleaned);
    *name = cleaned;
    if (*cleaned && strlen(cleaned) < LABEL_NAME_SIZE && strcmp(cleaned, entry->key) == 0)
        return true;
    problems_add(reader->problems, entry->place,
                 "a label's name must be one printable line of 1 to %d bytes", LABEL_NAME_SIZE - 1);
    return false;
}

void labels_read(struct reader *reader, const struct node *section, struct display_config *display)
{
    if (!section)
        return;
    if (section->type != NODE_MAP) {
        problems_add(reader->problems, section->place,
                     "\"labels\" takes a name and a text for each label, as in "
                     "\"labels: {asset: A-1041}\"");
        return;
    }
    if (section->count > LABELS_MAX) {
        problems_add(reader->problems, section->place,
                     "a display can have at most %d labels; remove %zu", LABELS_MAX,
                     section->count - LABELS_MAX);
        return;
    }
    display->labels = pool_allocate(&reader->config->pool, section->count, sizeof *display->labels);
    for (size_t i = 0; i < section->count; i++) {
        const struct node *entry = &section->children[i];
        struct label_config label;

        if (read_name(reader, entry, &label.name) &&
            reader_line(reader, entry, TITLE_SIZE, &label.text))
            display->labels[display->label_count++] = label;
    }
}
