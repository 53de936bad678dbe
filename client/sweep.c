#include "client/sweep.h"

#include <string.h>

/* Each fetch ends with a wait for silence, so it takes many ids. */
#define IDS_PER_FETCH 250

/* Longer than any real id, and short enough to fit into a topic. */
#define ID_LENGTH_MAX 128

void sweep_restart(struct sweep *sweep)
{
    sweep->step = SWEEP_IDLE;
    sweep->is_due = sweep->has_heard_retained = true;
}

void sweep_clear(struct sweep *sweep)
{
    cJSON_Delete(sweep->unfetched);
    sweep->unfetched = NULL;
}

void sweep_request(struct sweep *sweep)
{
    sweep->is_due = true;
}

void sweep_note_retained(struct sweep *sweep)
{
    sweep->has_heard_retained = true;
}

void sweep_tick(struct sweep *sweep)
{
    const struct topic bridge = topic_make(sweep->receiver->base_topic, TOPIC_BRIDGE, NULL, "+");
    const char *filter = bridge.text;

    if (sweep->is_due && sweep->step == SWEEP_IDLE && !sweep->has_heard_retained) {
        sweep->is_due = false;
        sweep->step = SWEEP_BRIDGE;
        client_fetch(sweep->client, sweep->receiver, &filter, 1);
    }
    sweep->has_heard_retained = false;
}

static cJSON *list_ids(const char *text)
{
    cJSON *info = cJSON_Parse(text ? text : "{}");
    cJSON *ids = cJSON_CreateObject();
    const cJSON *section;
    const cJSON *record;

    cJSON_ArrayForEach(section, info)
    {
        cJSON_ArrayForEach(record, section)
        {
            if (record->string && strlen(record->string) <= ID_LENGTH_MAX &&
                !strpbrk(record->string, "+#/"))
                cJSON_AddNullToObject(ids, record->string);
        }
    }
    cJSON_Delete(info);
    return ids;
}

bool sweep_continue(struct sweep *sweep, const char *info)
{
    struct topic topics[IDS_PER_FETCH];
    const char *filters[IDS_PER_FETCH];
    size_t count = 0;

    if (sweep->step == SWEEP_IDLE)
        return false;
    if (sweep->step == SWEEP_BRIDGE) {
        sweep_clear(sweep);
        sweep->unfetched = list_ids(info);
    }
    for (; count < IDS_PER_FETCH && sweep->unfetched->child; count++) {
        topics[count] =
            topic_make(sweep->receiver->base_topic, sweep->unfetched->child->string, NULL, "#");
        filters[count] = topics[count].text;
        cJSON_DeleteItemFromArray(sweep->unfetched, 0);
    }
    sweep->step = count ? SWEEP_IDS : SWEEP_IDLE;
    if (count)
        client_fetch(sweep->client, sweep->receiver, filters, count);
    return count > 0;
}
