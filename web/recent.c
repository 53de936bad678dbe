#include "web/recent.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/config.h"

#define PAYLOAD_MAX 4096
#define ANSWERED_MAX 200

struct recent_event {
    char id[ID_SIZE];
    char payload[];
};

void recent_clear(struct recent *recent)
{
    for (size_t i = 0; i < RECENT_KEPT; i++)
        free(recent->events[i]);
    memset(recent, 0, sizeof *recent);
}

void recent_add(struct recent *recent, const char *id, struct bytes payload)
{
    struct error ignored;
    cJSON *parsed = payload.length <= PAYLOAD_MAX ? json_parse(payload, &ignored) : NULL;

    if (cJSON_IsObject(parsed) && strlen(id) < ID_SIZE) {
        struct recent_event **slot = &recent->events[recent->count++ % RECENT_KEPT];

        free(*slot);
        *slot = memory_allocate(1, sizeof **slot + payload.length + 1);
        text_copy((*slot)->id, ID_SIZE, id);
        memcpy((*slot)->payload, payload.data, payload.length);
    }
    cJSON_Delete(parsed);
}

cJSON *recent_json(const struct recent *recent, const char *id)
{
    cJSON *list = cJSON_CreateArray();
    size_t listed = 0;

    for (size_t age = 1; age <= recent->count && age <= RECENT_KEPT && listed < ANSWERED_MAX;
         age++) {
        const struct recent_event *event = recent->events[(recent->count - age) % RECENT_KEPT];

        if (id && !text_equal(event->id, id))
            continue;

        cJSON *object = memory_require(cJSON_Parse(event->payload));

        json_add_text(object, "id", event->id);
        cJSON_AddItemToArray(list, object);
        listed++;
    }
    return list;
}
