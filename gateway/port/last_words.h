/* The end of what a peer has sent. A serial server that cannot serve says why in a line of text,
 * and hangs up. Start with a zeroed struct. */
#pragma once

#include <stdbool.h>

#include "base/bytes.h"

#define LAST_WORDS_SIZE 160

struct last_words {
    uint8_t bytes[LAST_WORDS_SIZE - 1];
    size_t length;
};

void last_words_add(struct last_words *words, struct bytes bytes);

/* The last line in printable ASCII, if it reads as a sentence and not as a display's reply. */
bool last_words_quote(const struct last_words *words, char quote[LAST_WORDS_SIZE]);
