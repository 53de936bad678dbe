/* The `displays` section. */
#include "base/instant.h"
#include "gateway/config/lines.h"
#include "gateway/config/reader.h"

const char *const config_display_keys[] = {
    "model",         "port",      "address",     "name",
    "area",          "baud",      "timeout",     "gap",
    "poll",          "inputs",    "exclude",     "read_only",
    "allow_reset",   "allow_raw", "sync_clock",  "power_off",
    "poll_when_off", "wake",      "password",    "password_file",
    "digest",        "hang_up",   "login",       "username",
    "parity",        "stop_bits", "labels",      "watts",
    "hours",         "keep",      "modbus_unit", NULL};

static const struct profile *read_model(struct reader *reader, const struct node *entry)
{
    const struct node *node = reader_require(reader, entry, "model", "THE NAME ON ITS LABEL");
    struct error error;
    const char *model;

    if (!node_text(node, &model, reader->problems))
        return NULL;

    const struct profile *profile = catalog_find(reader->catalog, model, &error);

    if (!profile)
        problems_add(reader->problems, node->place, "%s", error.text);
    return profile;
}

static void read_timing(struct reader *reader, const struct node *entry,
                        struct display_config *display)
{
    const struct config *config = reader->config;
    const struct profile *profile = display->exposed.profile;

    /* A display has no line only if its entry has a mistake, which has been reported. */
    if (display->line < config->line_count)
        display->timeout = config->lines[display->line].port.transport->timeout;
    if (profile && profile->timeout > display->timeout)
        display->timeout = profile->timeout;
    display->gap = profile ? profile->gap : 0;
    display->poll = reader->poll;
    if (display->line < config->line_count)
        display->poll.status = later(
            display->poll.status, config->lines[display->line].port.transport->status_interval_min);
    node_duration(node_find(entry, "timeout"), 1, DISPLAY_TIMEOUT_MAX, &display->timeout,
                  reader->problems);
    node_duration(node_find(entry, "gap"), 0, DISPLAY_GAP_MAX, &display->gap, reader->problems);
    reader_poll(reader, node_find(entry, "poll"), &display->poll);
}

static void read_display(struct reader *reader, struct lines *lines, const struct node *entry,
                         struct display_config *display)
{
    display->id = reader_id(reader, entry);
    display->name = display->id;
    if (entry->type == NODE_SCALAR || entry->type == NODE_EMPTY) {
        problems_add(
            reader->problems, entry->place,
            "\"%.64s\" stands where the id of a display belongs, so it needs \"model: ...\" "
            "and \"port: ...\" on the lines below it, indented further",
            entry->key);
        return;
    }
    if (!node_check_keys(entry, config_display_keys, reader->problems))
        return;
    reader_line(reader, node_find(entry, "name"), TITLE_SIZE, &display->name);
    reader_line(reader, node_find(entry, "area"), TITLE_SIZE, &display->area);
    labels_read(reader, node_find(entry, "labels"), display);
    display->exposed.profile = read_model(reader, entry);
    display->trust_clock = reader->config->trust_clock;
    display->catalog = reader->catalog;
    lines_place(lines, reader, entry, display);
    read_timing(reader, entry, display);
    watts_read(reader, node_find(entry, "watts"), display);
    settings_read(reader, entry, display);
    inputs_read(reader, node_find(entry, "inputs"), &display->exposed);
    wake_read(reader, node_find(entry, "wake"), &display->wake);
}

void displays_read(struct reader *reader, const struct node *section)
{
    struct config *config = reader->config;
    struct lines lines = {0};

    config->display_count = reader_count_ids(reader, section);
    config->displays =
        pool_allocate(&config->pool, config->display_count, sizeof *config->displays);
    for (size_t i = 0; i < config->display_count; i++)
        read_display(reader, &lines, &section->children[i], &config->displays[i]);
    lines_finish(&lines);
}
