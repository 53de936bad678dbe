/* Makes one slot's name or title: "schedule_N_start" becomes "schedule_3_start". */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/loader/loader.h"

bool loader_fill_slot(char *buffer, size_t size, const char *text, unsigned slot)
{
    bool is_filled = false;

    buffer[0] = '\0';
    while (*text) {
        size_t length = 1;

        while (isalnum((unsigned char)text[0]) && isalnum((unsigned char)text[length]))
            length++;

        const bool is_slot = length == 1 && toupper((unsigned char)*text) == 'N';
        const size_t used = strlen(buffer);

        if (is_slot) {
            text_append(buffer, size, "%u", slot);
        } else if (used + length < size) {
            memcpy(buffer + used, text, length);
            buffer[used + length] = '\0';
        }
        is_filled = is_filled || is_slot;
        text += length;
    }
    return is_filled;
}
