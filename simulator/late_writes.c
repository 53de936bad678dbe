#include "simulator/late_writes.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

int64_t late_writes_last_due(const struct late_writes *writes, const struct operation *operation)
{
    for (size_t i = writes->count; i > 0; i--) {
        if (writes->each[i - 1].operation == operation)
            return writes->each[i - 1].due;
    }
    return 0;
}

bool late_writes_add(struct late_writes *writes, const struct late_write *write)
{
    size_t place = writes->count;

    if (writes->count == LATE_WRITES_MAX)
        return false;
    writes->each = memory_resize(writes->each, ++writes->count, sizeof *writes->each);
    for (; place > 0 && writes->each[place - 1].due > write->due; place--)
        writes->each[place] = writes->each[place - 1];
    writes->each[place] = *write;
    return true;
}

bool late_writes_take(struct late_writes *writes, int64_t now, struct late_write *write)
{
    if (writes->count == 0 || writes->each[0].due > now)
        return false;
    *write = writes->each[0];
    memmove(writes->each, writes->each + 1, --writes->count * sizeof *writes->each);
    return true;
}

void late_writes_clear(struct late_writes *writes)
{
    free(writes->each);
    *writes = (struct late_writes){0};
}
