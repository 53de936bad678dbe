/* Which displays are being traced, and until when. It has no clock. */
#pragma once

#include "gateway/config/config.h"

#define TRACE_LIST_SIZE 16

/* Start with a zeroed struct. */
struct trace_list {
    struct {
        const struct display_config *display;
        int64_t until;
    } traces[TRACE_LIST_SIZE];
};

/* Traces the display for five minutes from now. In a full list, the trace nearest its end stops. */
void trace_list_start(struct trace_list *list, const struct display_config *display, int64_t now);

/* The display traced at this place of the list, or NULL. */
const struct display_config *trace_list_at(const struct trace_list *list, size_t index,
                                           int64_t now);
