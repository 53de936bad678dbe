/* The display's side of the protocol: holds a value for each setting of a profile and answers
 * requests from them. The simulator and the tests build their displays on it. */
#pragma once

#include "codecs/request.h"
#include "codecs/wire_replies.h"

struct responder;

/* What a request asks for. `operation` is NULL if the profile does not know it. */
struct intent {
    const struct operation *operation;
    bool is_write;
    bool is_long_count; /* it reads a half of the operation's long count */
    bool is_valid;      /* false for a value that the profile lacks */
    struct change changes[OPERATION_SETTINGS_MAX]; /* of a write: each setting that it carries */
    size_t change_count;
};

/* Starts with the values of the profile's examples, switched on. */
struct responder *responder_new(const struct profile *profile);
void responder_free(struct responder *responder);

struct value responder_value(const struct responder *responder, const struct setting *setting);

/* Changes a setting as the remote control or the weather would, read-only ones too. Settings that
 * show the same bytes follow. Returns false if the value cannot be coded. */
bool responder_change(struct responder *responder, const struct setting *setting,
                      const struct value *value);

/* Looks at a request without acting on it. */
void responder_understand(const struct responder *responder, const struct frame *request,
                          struct intent *intent);

/* Acts on a request, whatever its address, and returns the reply from `address`. */
struct frame responder_answer(struct responder *responder, const struct frame *request,
                              unsigned address);
