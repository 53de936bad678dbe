#include "gateway/runtime/batching.h"

#include <assert.h>

void batching_add_line(struct batching *batching)
{
    batching->busy_lines++;
}

void batching_remove_line(struct batching *batching)
{
    assert(batching->busy_lines > 0);
    batching->busy_lines--;
}

uint64_t batching_next_pause(struct batching *batching, uint64_t now)
{
    if (batching->busy_lines < BATCHING_LINES_MIN)
        return 0;

    const uint64_t look = now < batching->next_look ? batching->next_look : now;

    batching->next_look = look + BATCHING_INTERVAL_NS;
    return look - now;
}
