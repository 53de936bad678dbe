/* All that the rules know of one display. Nothing outside this folder includes this. */
#pragma once

#include "gateway/rules/automation.h"
#include "gateway/rules/diagnosis.h"
#include "gateway/rules/meter.h"
#include "gateway/rules/rules.h"

/* Every display has one, so what only some need is allocated apart. */
struct record {
    struct display *display;
    int64_t due;
    struct record *next_stirred;
    bool is_stirred;
    bool awaits_read; /* any read may change what the rules make of it */

    unsigned awaited_states; /* from the broker */
    int64_t recall_due;
    int64_t first_answer_due;
    enum availability availability; /* as last told */
    bool is_introduced;             /* a run has seen it online or offline */
    bool has_answered;
    struct last_values last_values;

    struct symptoms symptoms;
    bool is_diagnosed;
    bool is_starting; /* as last told */
    bool is_asleep;   /* offline in standby, at the last run */
    enum problem problem;
    char *detail; /* NULL for DETAIL_ALL_IS_WELL */

    struct automation *automation; /* NULL without hours or keep */
    struct meter *meter;           /* NULL without `watts` */
};

struct rules {
    const struct rules_listener *listener;
    void *context;
    struct site site;
    struct record *records;
    struct timekeeper timekeeper;
    int64_t next_turn; /* of a `power_on_stagger` */

    struct record *first_stirred; /* those that have had news since the last run, in order */
    struct record *last_stirred;
    int64_t next_due; /* no record is due before */
};

/* Has the record run at the next rules_run. */
void rules_stir(struct rules *rules, struct record *record);

/* turns.c. Call the first once the records have taken up a site. The second returns when to call it
 * again, unless a display begins to wait sooner. */
void turns_adopt(struct rules *rules);
int64_t turns_run(struct rules *rules, int64_t now);
