/* Any stream of bytes, through the parser with the sony-ip wire format. */
#include "wire_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    wire_fuzz(&wire_sony_ip, SPELLINGS_MANY, (struct bytes){.data = data, .length = size});
    return 0;
}
