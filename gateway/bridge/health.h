/* bridge/health: how each line is doing. */
#pragma once

#include "gateway/runtime/runtime.h"

/* Remembers the last report, to give the share of time busy since. */
struct health;

struct health *health_new(const struct config *config, const struct runtime *runtime);
void health_free(struct health *health);

/* The caller frees it. `with_reasons` adds why each offline display is so. */
char *health_payload(struct health *health, bool with_reasons);
