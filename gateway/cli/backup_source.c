/* The record looks like this. "display" and "base_topic" are null for a backup made with --port.
 *
 *     {"profile": "samsung-mdc", "display": "lobby", "base_topic": "display2mqtt",
 *      "port": "/dev/ttyUSB0", "address": 1, "ranges": {"sharpness": [0, 100]}}
 *
 * It carries the ranges so that restoring does not need the profile, which may be a user's own. */
#include "gateway/cli/backup_source.h"

#include <inttypes.h>

#include "base/json.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"

static const char *port_of(const struct target *target)
{
    return target->config->lines[target->display->line].port.name;
}

void backup_source_add(cJSON *backup, const struct target *target)
{
    const struct profile *profile = target->exposed->profile;
    cJSON *record = cJSON_AddObjectToObject(backup, KEY_BACKUP);

    json_add_text(record, "profile", profile->id);
    json_add_text(record, "display", target->is_direct ? NULL : target->id);
    json_add_text(record, "base_topic",
                  target->is_direct ? NULL : target->config->broker.base_topic);
    json_add_text(record, "port", port_of(target));
    cJSON_AddNumberToObject(record, "address", target->display->address);

    cJSON *ranges = cJSON_AddObjectToObject(record, "ranges");

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];
        const double range[] = {(double)setting->minimum, (double)setting->maximum};

        if (setting->is_numeric && cJSON_GetObjectItemCaseSensitive(backup, setting->name))
            cJSON_AddItemToObject(ranges, setting->name, cJSON_CreateDoubleArray(range, 2));
    }
}

static bool has_text(const struct node *record, const char *key, const char *text)
{
    const struct node *node = node_find(record, key);

    return node && text_equal(node->text, text);
}

static bool is_number(const struct node *node, int64_t expected)
{
    int64_t number;

    return node && text_parse_integer(node->text, expected, expected, &number);
}

/* An id names a place, so a replacement under the same id counts as the same display, also on a new
 * port. Where either side has no id, the port and the address decide. */
static bool is_same_display(const struct node *record, const struct target *target)
{
    if (!target->is_direct && node_find(record, "display"))
        return has_text(record, "display", target->id) &&
               has_text(record, "base_topic", target->config->broker.base_topic);
    return has_text(record, "port", port_of(target)) &&
           is_number(node_find(record, "address"), target->display->address);
}

struct backup_source backup_source_read(const struct node *record, const struct target *target,
                                        struct problems *problems)
{
    if (!record)
        return (struct backup_source){0};
    if (!node_find(record, "profile")) {
        problems_add(problems, record->place,
                     "\"" KEY_BACKUP "\" does not say where the backup came from; remove that key "
                     "to restore every setting");
        return (struct backup_source){0};
    }

    const bool is_same_profile = has_text(record, "profile", target->exposed->profile->id);

    return (struct backup_source){
        .is_other_display = !is_same_display(record, target),
        .ranges = is_same_profile ? NULL : node_find(record, "ranges"),
    };
}

bool backup_source_holds_back(const struct backup_source *source, const struct setting *setting,
                              struct error *reason)
{
    const struct node *range = node_find(source->ranges, setting->name);

    if (source->is_other_display && setting->metadata->is_per_unit) {
        error_set(reason, "it belongs to one unit, and the backup is of another display");
        return true;
    }
    if (!setting->is_numeric || !range || range->count != 2 ||
        (is_number(&range->children[0], setting->minimum) &&
         is_number(&range->children[1], setting->maximum)))
        return false;
    error_set(reason,
              "its range is %" PRId64 " to %" PRId64 " here, and was %.20s to %.20s on the display "
              "of the backup",
              setting->minimum, setting->maximum, range->children[0].text, range->children[1].text);
    return true;
}
