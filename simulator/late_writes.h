/* The writes that a display has acknowledged and not yet obeyed. */
#pragma once

#include "codecs/responder.h"

#define LATE_WRITES_MAX 256

struct late_write {
    const struct operation *operation;
    struct frame request;
    int64_t due;
};

/* Zeroed, it is empty. */
struct late_writes {
    struct late_write *each; /* the earliest first */
    size_t count;
};

/* When the last write of `operation` is due, or 0 if none waits. */
int64_t late_writes_last_due(const struct late_writes *writes, const struct operation *operation);

/* Returns false if LATE_WRITES_MAX wait already. */
bool late_writes_add(struct late_writes *writes, const struct late_write *write);

/* Removes the earliest into `write`, if it is due. */
bool late_writes_take(struct late_writes *writes, int64_t now, struct late_write *write);

void late_writes_clear(struct late_writes *writes);
