/* What the cec wire format and its transport share. wire/cec.c draws the frames. */
#pragma once

#include "codecs/wire.h"

/* Frames give the gateway this address, whichever its adapter has claimed. */
#define CEC_FRAME_ADDRESS 0x4

/* The reason in a Feature Abort that the transport makes up when no device acknowledges. */
#define CEC_REASON_ABSENT 0xFF

/* The opcode of the answer to a question, or 0 for an opcode that is no question. */
uint8_t cec_answer_to(uint8_t opcode);
