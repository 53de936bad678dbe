#include "gateway/port/last_words.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

void last_words_add(struct last_words *words, struct bytes bytes)
{
    const size_t added = MIN(bytes.length, sizeof words->bytes);
    const size_t kept = MIN(words->length, sizeof words->bytes - added);

    memmove(words->bytes, words->bytes + words->length - kept, kept);
    memcpy(words->bytes + kept, bytes.data + bytes.length - added, added);
    words->length = kept + added;
}

/* Some displays reply in text too, but none with several words and a line feed. */
bool last_words_quote(const struct last_words *words, char quote[LAST_WORDS_SIZE])
{
    size_t end = words->length;
    size_t letters = 0;
    size_t length = 0;

    while (end > 0 && isspace(words->bytes[end - 1]))
        end--;
    if (!memchr(words->bytes + end, '\n', words->length - end))
        return false;

    const uint8_t *line_feed = memrchr(words->bytes, '\n', end);

    for (const uint8_t *at = line_feed ? line_feed + 1 : words->bytes; at < words->bytes + end;
         at++) {
        letters += isalpha(*at) != 0;
        quote[length++] = (char)(isprint(*at) ? *at : '?');
    }
    quote[length] = '\0';
    return strchr(quote, ' ') && 3 * letters >= length;
}
