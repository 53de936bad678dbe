/* What the fuzzers of all wire formats do with their input. */
#pragma once

#include "codecs/wire.h"

/* Whether a frame has one spelling, so that building it must give the bytes it came as. */
enum spellings {
    SPELLINGS_ONE,
    SPELLINGS_MANY,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Parses the input whole and a byte at a time. Aborts if the two differ, or if a frame that was
 * found does not build to the bytes that it came as. */
void wire_fuzz(const struct wire_format *wire, enum spellings spellings, struct bytes input);
