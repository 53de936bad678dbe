/* What is known of a display's settings, which written values no read has confirmed yet, and which
 * settings someone has asked for. */
#pragma once

#include "base/instant.h"
#include "codecs/value.h"

/* A written value, believed until a read confirms it or its time is up. */
struct pending_value {
    struct pending_value *next;
    size_t setting; /* its index */
    int64_t written_at;
    int64_t until;
    struct value lagging; /* what the display last reported in its place, if anything */
};

struct setting_state {
    struct value value;
    bool is_determined;
    bool is_asked;          /* a `get` waits for a read to begin */
    bool is_being_answered; /* that read has begun */
    bool has_complained;    /* the log has said why it is unknown */
};

/* Only this module changes it. */
struct values {
    struct setting_state *states; /* by setting index */
    struct pending_value *pending;

    /* What the last new value replaced, until that is taken. */
    const struct setting_state *changed;
    struct value replaced;
};

void values_init(struct values *values, const struct profile *profile);
void values_release(struct values *values);

const struct setting_state *values_state(const struct values *values,
                                         const struct setting *setting);

/* Returns whether the value is new. */
bool values_store(struct values *values, const struct setting *setting, const struct value *value);

/* Hands over the setting's previous value, once. Returns false unless the last change was to it. */
bool values_take_replaced(struct values *values, const struct setting *setting,
                          struct value *replaced);

/* Returns the previous `has_complained`. */
bool values_set_complained(struct values *values, const struct setting *setting,
                           bool has_complained);

void values_ask(struct values *values, const struct setting *setting);
void values_begin_read(struct values *values, const struct operation *operation);

/* Whether a `get` waits for the read that is ending. The caller must then report the setting. */
bool values_take_answer(struct values *values, const struct setting *setting);

/* Whether someone waits for the setting, or for any setting of the operation. */
bool values_owe_answer(const struct values *values, const struct setting *setting);
bool values_are_asked(const struct values *values, const struct operation *operation);

void values_add_pending(struct values *values, const struct setting *setting, int64_t now);

/* Whether a read of `found` shows that the display has caught up with the pending value. After 80
 * was changed to 20 and back, a slow display's 80 does not, until it has reported the 20. */
bool values_confirm_pending(struct values *values, const struct setting *setting,
                            const struct value *found);

void values_drop_pending(struct values *values, const struct setting *setting);
void values_drop_all_pending(struct values *values);

/* NULL unless the setting's value is pending. */
const struct pending_value *values_find_pending(const struct values *values,
                                                const struct setting *setting);
