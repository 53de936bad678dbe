/* Any stream of bytes, through the parser with both sicp wire formats. */
#include "wire_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    wire_fuzz(&wire_sicp, SPELLINGS_MANY, (struct bytes){.data = data, .length = size});
    wire_fuzz(&wire_sicp_no_group, SPELLINGS_MANY, (struct bytes){.data = data, .length = size});
    return 0;
}
