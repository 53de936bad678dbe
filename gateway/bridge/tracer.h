/* bridge/trace: the frames of a display, for five minutes after someone has asked for them. */
#pragma once

#include "gateway/bridge/trace_list.h"
#include "gateway/runtime/runtime.h"
#include "mqtt/session.h"

struct tracer {
    const struct config *config;
    const struct runtime *runtime;
    struct mqtt_session *const *session; /* points to the bridge's own pointer */
    unsigned lost;                       /* frames since the last one that the broker took */
    unsigned overflow;                   /* frames published since the queue last had room */
    struct trace_list list;
};

/* Ends every trace. Call it for each configuration, once the runtime has taken that. */
void tracer_reset(struct tracer *tracer, const struct config *config, const struct runtime *runtime,
                  struct mqtt_session *const *session);

/* Starts or prolongs a trace. */
void tracer_start(struct tracer *tracer, const struct display_config *display);

/* Whether a setting may identify one display or its network, or be a secret. */
bool tracer_is_private(const struct setting *setting);
