/* Any stream of bytes, through the parser with the sony-serial wire format. */
#include "wire_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    wire_fuzz(&wire_sony_serial, SPELLINGS_ONE, (struct bytes){.data = data, .length = size});
    return 0;
}
