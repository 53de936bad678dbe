#include "gateway/bridge/trace_list.h"

#include "base/instant.h"

#define DURATION (5 * MINUTE)

static size_t place_for(const struct trace_list *list, const struct display_config *display)
{
    size_t nearest_end = 0;

    for (size_t i = 0; i < TRACE_LIST_SIZE; i++) {
        if (list->traces[i].display == display)
            return i;
        if (list->traces[i].until < list->traces[nearest_end].until)
            nearest_end = i;
    }
    return nearest_end;
}

void trace_list_start(struct trace_list *list, const struct display_config *display, int64_t now)
{
    size_t index = place_for(list, display);

    list->traces[index].display = display;
    list->traces[index].until = now + DURATION;
}

const struct display_config *trace_list_at(const struct trace_list *list, size_t index, int64_t now)
{
    return now < list->traces[index].until ? list->traces[index].display : NULL;
}
