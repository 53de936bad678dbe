/* What the ddc wire format and its transport share. wire/ddc.c draws the frames. */
#pragma once

#include "codecs/wire.h"

/* The whole frame that stands for the bus's acknowledgement of a write. */
#define DDC_HEARD 0x06

#define DDC_REPORT_SIZE 11

/* The backlight: the code that a monitor is surest to have. */
#define DDC_COMMON_CODE 0x10

/* Whether the code asks for a part of the EDID, which its low byte then names. */
bool ddc_is_edid_code(uint32_t code);
