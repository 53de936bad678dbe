/* A frame's meaning in words, for traces and messages. */
#pragma once

#include "codecs/request.h"

#define MEANING_SIZE 512

/* "read volume, audio_out_volume" or "write volume=30, audio_out_volume=20" */
void describe_request(const struct request *request, char *buffer, size_t size);

/* "volume=30, audio_out_volume=20", "acknowledged", "refused: …" or "ignored: …". `request` is the
 * one in flight, or NULL. */
void describe_reply(const struct request *request, const struct frame *reply, char *buffer,
                    size_t size);

/* As describe_reply, for a listener that acts on what displays report unasked. */
void describe_reply_or_notice(const struct wire_format *wire, const struct request *request,
                              const struct frame *frame, char *buffer, size_t size);

/* "no answer from address 1", or "no answer" in a format without addresses. */
struct value describe_silence(const struct wire_format *wire, unsigned address);
