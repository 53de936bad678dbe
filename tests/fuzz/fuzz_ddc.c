/* Any bytes, through the parser with the ddc wire format, and as an EDID. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "gateway/port/edid.h"
#include "wire_fuzz.h"

/* The header and the checksum are put right, since a fuzzer would hardly find them. */
static void check_edid(const uint8_t *data, size_t size)
{
    static const unsigned parts[] = {EDID_MAKER, EDID_NAME, EDID_SERIAL_NUMBER};
    uint8_t edid[EDID_SIZE] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    const size_t room = EDID_SIZE - 9;
    char text[EDID_TEXT_SIZE];

    memcpy(edid + 8, data, size < room ? size : room);
    edid[EDID_SIZE - 1] = (uint8_t)-wire_sum(edid, EDID_SIZE - 1);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        edid_text(edid, parts[i], text);
        if (!text_is_utf8(text_bytes(text)))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    wire_fuzz(&wire_ddc, SPELLINGS_MANY, (struct bytes){.data = data, .length = size});
    check_edid(data, size);
    return 0;
}
