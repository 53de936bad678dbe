/* One pretend display: its values, whether it is listening, and what it answers. No I/O. */
#pragma once

#include "codecs/responder.h"
#include "simulator/drift.h"
#include "simulator/fault.h"
#include "simulator/input_memory.h"
#include "simulator/late_writes.h"
#include "simulator/power_phase.h"

#define MAC_SIZE 6

struct display {
    char id[NAME_SIZE + 16];
    const struct profile *profile;
    unsigned address;
    uint8_t mac[MAC_SIZE];

    struct responder *responder;
    struct drift *drift;
    struct input_memory *input_memory;
    struct late_writes late_writes;
    struct power_phase power_phase;
    struct value *last_reported; /* by setting index: as display_take_change last gave it */
    struct random random;
    struct fault faults[FAULT_COUNT]; /* those of a line stay off */
    int64_t booted_at;
    int64_t busy_until;    /* the end of its last reply */
    int64_t garbled_until; /* for FAULT_GARBLE_INPUT */
    int64_t ready_at;      /* for FAULT_BUSY */
    int64_t awake_until;   /* for FAULT_DOZE */
};

/* Completes a display that has its profile, address and random numbers. */
void display_start(struct display *display, bool moves_sensors, int64_t now);
void display_finish(struct display *display);

/* By name in any spelling. The error suggests the nearest. */
const struct setting *display_find_setting(const struct display *display, const char *name,
                                           struct error *error);

struct value display_value(struct display *display, const struct setting *setting, int64_t now);

/* As the remote control would. Returns false if the value cannot be coded. */
bool display_change(struct display *display, const struct setting *setting,
                    const struct value *value, int64_t now);

/* Obeys the earliest late write, or returns false if none is due. */
bool display_obey_late_write(struct display *display, int64_t now);

/* Finds the next setting, from `*index` on, whose value has changed since this function last
 * returned it. */
bool display_take_change(struct display *display, size_t *index, struct change *change);

void display_set_fault(struct display *display, enum fault_kind kind, struct fault fault,
                       int64_t now);
bool display_suffers(struct display *display, enum fault_kind kind,
                     const struct operation *operation);

/* A Wake-on-LAN packet has come. */
void display_wake(struct display *display, int64_t now);

/* False while even its network port is dead. */
bool display_is_reachable(const struct display *display);

bool display_hears(const struct display *display, const struct intent *intent, int64_t now);

/* Acts on a request that it hears. Returns false if it sends no reply. */
bool display_answer(struct display *display, const struct frame *request,
                    const struct intent *intent, int64_t now, struct frame *reply);

/* A report to send unasked: of `operation`, or if that is NULL, of any status or sensor. Returns
 * false if the report could not be told from another operation's. */
bool display_report(struct display *display, const struct operation *operation,
                    struct frame *report);
