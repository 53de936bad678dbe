/* What a screen says about itself in the first block of its EDID. */
#pragma once

#include <stdint.h>

#define EDID_SIZE 128
#define EDID_TEXT_SIZE 14

enum edid_part {
    EDID_MAKER = 0x08, /* three letters, such as DEL */
    EDID_NAME = 0xFC,
    EDID_SERIAL_NUMBER = 0xFF,
};

/* Gives printable ASCII, which is empty if the block is damaged or lacks the part. Any part but
 * the maker is the tag of a descriptor. */
void edid_text(const uint8_t edid[EDID_SIZE], unsigned part, char text[EDID_TEXT_SIZE]);
