/* A display's `watts`. */
#include <string.h>

#include "base/text.h"
#include "gateway/config/reader.h"

static bool read_milliwatts(struct reader *reader, const struct node *node, int64_t *milliwatts)
{
    const int64_t most = own_settings[OWN_ESTIMATED_POWER].maximum;
    char number[NAME_SIZE];
    const char *text;

    if (!node_text(node, &text, reader->problems))
        return false;

    const size_t length = strcspn(text, " Ww");

    if (text_format(number, sizeof number, "%.*s", (int)length, text) &&
        (!text[length] || text_alike(text + length, "W")) &&
        value_to_thousandths(number, milliwatts) && *milliwatts >= 0 &&
        *milliwatts <= most * STEP_WHOLE)
        return true;
    problems_add(reader->problems, node->place,
                 "\"%.64s\" must be a number of watts from 0 to %d, such as 140 or 0.5", node->key,
                 (int)most);
    return false;
}

void watts_read(struct reader *reader, const struct node *section, struct display_config *display)
{
    static const char *const keys[] = {"on", "standby", NULL};
    struct watts_config watts = {0};
    const struct node *on = section;

    if (!section)
        return;
    if (section->type != NODE_SCALAR) {
        if (!node_check_keys(section, keys, reader->problems))
            return;
        on = reader_require(reader, section, "on", "140");
        read_milliwatts(reader, node_find(section, "standby"), &watts.standby);
    }
    if (!read_milliwatts(reader, on, &watts.on))
        return;

    struct watts_config *kept = pool_allocate(&reader->config->pool, 1, sizeof *kept);

    *kept = watts;
    display->watts = kept;
}
