#include "gateway/port/edid.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "codecs/wire.h"

enum {
    MAKER_AT = 8,
    LETTER_BITS = 5,
    SERIAL_NUMBER_AT = 12,
    DESCRIPTORS_AT = 54,
    DESCRIPTORS_END = 126,
    DESCRIPTOR_SIZE = 18,
    TEXT_AT = 5,
};

static void take_maker(const uint8_t *bytes, char *text)
{
    const unsigned letters = (unsigned)bytes[0] << 8 | bytes[1];

    for (int i = 0; i < 3; i++)
        text[i] = (char)('A' - 1 + (letters >> LETTER_BITS * (2 - i)) % (1U << LETTER_BITS));
}

static void take_descriptor(const uint8_t *bytes, char *text)
{
    size_t length = 0;

    while (length < EDID_TEXT_SIZE - 1 && isprint(bytes[length]))
        length++;
    while (length > 0 && bytes[length - 1] == ' ')
        length--;
    memcpy(text, bytes, length);
}

/* For a screen that has no serial number as text. */
static void take_number(const uint8_t *bytes, char *text)
{
    uint32_t number = 0;

    for (int i = 3; i >= 0; i--)
        number = number << 8 | bytes[i];
    if (number != 0)
        text_format(text, EDID_TEXT_SIZE, "%" PRIu32, number);
}

void edid_text(const uint8_t edid[EDID_SIZE], unsigned part, char text[EDID_TEXT_SIZE])
{
    static const uint8_t header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    const uint8_t start[] = {0, 0, 0, (uint8_t)part};

    memset(text, 0, EDID_TEXT_SIZE);
    if (memcmp(edid, header, sizeof header) != 0 || wire_sum(edid, EDID_SIZE) != 0)
        return;
    if (part == EDID_MAKER)
        take_maker(edid + MAKER_AT, text);
    for (size_t at = DESCRIPTORS_AT; at < DESCRIPTORS_END && !*text; at += DESCRIPTOR_SIZE) {
        if (memcmp(edid + at, start, sizeof start) == 0)
            take_descriptor(edid + at + TEXT_AT, text);
    }
    if (part == EDID_SERIAL_NUMBER && !*text)
        take_number(edid + SERIAL_NUMBER_AT, text);
}
