/* A CEC adapter of the kernel, or the simulator's socket in its place. No call blocks. */
#pragma once

#include "gateway/config/config.h"
#include "gateway/port/bus_device.h"
#include "gateway/port/cec_playback.h"

/* Finds the port's adapter, and opens it beside any other program that uses it. */
bool cec_adapter_open(struct bus_device *adapter, const struct port_config *config,
                      struct error *error);

/* Brings the addresses in `playback` up to date, and discards the events that told of them.
 * Returns whether any program has set the adapter up. */
bool cec_adapter_refresh(const struct bus_device *adapter, struct cec_playback *playback);

/* Sets it up as a playback device, unless another program has. That outlasts the process, and the
 * kernel claims an address whenever the TV's hot-plug line is up. */
void cec_adapter_set_up(const struct bus_device *adapter);

/* Returns whether it was queued. A real adapter sets the `sequence` that its outcome will have. */
bool cec_adapter_transmit(const struct bus_device *adapter, struct cec_msg *message);

enum cec_input {
    CEC_INPUT_MESSAGE, /* an outcome, or with a `sequence` of 0 one that nobody asked for */
    CEC_INPUT_NONE,
    CEC_INPUT_LOST,
};

enum cec_input cec_adapter_receive(const struct bus_device *adapter, struct cec_msg *message);
