/* Messages in hex digits whose replies follow no one rule, so that a profile has to describe each.
 *
 *     request   code, one to three bytes | data
 *     reply     the start that its reply_form gives | data
 */
#pragma once

#include "codecs/wire.h"

/* Data beyond this is dropped. */
#define HEX_DATA_MAX 32

/* Returns -1 unless all of the digits are hex. For up to six of them. */
int hex_number(const uint8_t *digits, size_t count);

/* Adds the hex pairs from `start` on to `data`. False if there is anything else. */
bool hex_take_data(struct bytes message, size_t start, struct data *data);

/* These read what a profile gives. A command's code is always above FFFF, which is how
 * hex_command_has_code tells it from a parameter's. */
bool hex_command_parse_code(const char *text, uint32_t *code);
bool hex_command_parse_start(struct reply_form *form, const char *text);
bool hex_command_has_code(uint32_t code);

/* Returns false if the frame has no reply form, or its form cannot spell it. For example, a form
 * without a result byte cannot spell a refusal. */
bool hex_command_spell(const struct frame *frame, char *message, size_t size);

/* A command that is not known, or a reply that is not to `request`, leaves the frame's code alone.
 * `request` may be NULL. False for damaged data. */
bool hex_command_take_request(struct bytes message, struct reply_forms forms, struct frame *frame);
bool hex_command_take_reply(struct bytes message, const struct frame *request, struct frame *frame);
