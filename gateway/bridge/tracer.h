/* bridge/trace: the frames of a display, for five minutes after someone has asked for them. */
#pragma once

#include "gateway/runtime/runtime.h"
#include "mqtt/session.h"

#define TRACER_DISPLAYS_MAX 16

struct tracer {
    const struct config *config;
    const struct runtime *runtime;
    struct mqtt_session *const *session; /* where the bridge keeps it */
    unsigned lost;                       /* frames since the last one that the broker took */
    struct trace {
        const struct display_config *display; /* NULL if it is unused */
        int64_t until;
    } traces[TRACER_DISPLAYS_MAX];
};

/* Ends every trace. Call it for each configuration, once the runtime has taken that. */
void tracer_reset(struct tracer *tracer, const struct config *config, const struct runtime *runtime,
                  struct mqtt_session *const *session);

/* Starts or prolongs a trace. If too many run, the one nearest its end gives way. */
void tracer_start(struct tracer *tracer, const struct display_config *display);

/* Whether a setting identifies one display or its network, or is a secret. */
bool tracer_is_private(const struct setting *setting);
