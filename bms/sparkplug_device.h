/* A display or group as a Sparkplug device: its metrics, what the host has been told of them, and
 * what a command to it means. No I/O. */
#pragma once

#include "bms/sparkplug_payload.h"
#include "bms/writes.h"

struct sparkplug_device {
    const struct site *site;
    const struct site_device *source;

    struct device_metric *metrics;
    size_t count;

    bool is_alive; /* as far as the host knows */
    STAILQ_HEAD(, queued_result) results;
    size_t result_count;
    char *last_result; /* that was reported, or NULL */

    /* For the node's queue. */
    bool is_due;
    STAILQ_ENTRY(sparkplug_device) due_link;
};

void sparkplug_device_init(struct sparkplug_device *device, const struct site *site,
                           const struct site_device *source);
void sparkplug_device_release(struct sparkplug_device *device);

/* Whether their births would declare the same. */
bool sparkplug_device_is_like(const struct sparkplug_device *first,
                              const struct sparkplug_device *second);

/* Takes over what the host has been told of `before`, which is like it. */
void sparkplug_device_succeed(struct sparkplug_device *device, struct sparkplug_device *before);

/* False if the host should take it for dead. */
bool sparkplug_device_is_present(const struct sparkplug_device *device);

/* These fill `metrics`, which has room for the device's `count`, and return how many there are.
 * What they give counts as told. Changes hold one result at most, so ask until there are none. */
size_t sparkplug_device_tell_all(struct sparkplug_device *device, struct sparkplug_metric *metrics);
size_t sparkplug_device_tell_changes(struct sparkplug_device *device,
                                     struct sparkplug_metric *metrics);

/* Carries out a DCMD. What is wrong with it becomes a result. */
void sparkplug_device_command(struct sparkplug_device *device, struct writes *writes,
                              struct bytes payload);

void sparkplug_device_add_result(struct sparkplug_device *device,
                                 const struct client_result *result);
