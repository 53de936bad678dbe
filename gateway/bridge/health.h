/* bridge/health: how each line is doing. */
#pragma once

#include "gateway/runtime/runtime.h"

/* Remembers the counters of the last report, from which the next one works out how busy each line
 * has been. */
struct health;

struct health *health_new(const struct config *config, const struct runtime *runtime);
void health_free(struct health *health);

/* The caller frees it. `with_reasons` adds why each offline display is so. */
char *health_payload(struct health *health, bool with_reasons);
