/* The frames with which a display accepts or refuses a request, in each wire format. Only the
 * simulator and the tests send them, so the gateway does not link this file. */
#pragma once

#include "codecs/wire.h"

struct frame wire_acknowledge(const struct wire_format *wire, const struct frame *request);
struct frame wire_refuse(const struct wire_format *wire, const struct frame *request);

/* "Not now". It is the usual refusal in a format that has only one. */
struct frame wire_put_off(const struct wire_format *wire, const struct frame *request);

/* The reply to a request that only woke a dozing display. Returns false if the display stays
 * silent instead. */
bool wire_miss(const struct wire_format *wire, const struct frame *request, struct frame *reply);

/* Spells a reply that has been built as loosely as some displays do, and returns its new length.
 * Most formats have only one spelling. */
size_t wire_loosen(const struct wire_format *wire, uint8_t bytes[FRAME_SIZE_MAX], size_t length);
