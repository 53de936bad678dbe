/* Any bytes as a Sparkplug command. */
#include <stdlib.h>

#include "base/text.h"
#include "bms/sparkplug_payload.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_metric(void *count, const char *name, const char *value)
{
    if (++*(size_t *)count > SPARKPLUG_COMMAND_METRICS_MAX || !text_is_utf8(text_bytes(name)) ||
        (value && !text_is_utf8(text_bytes(value))))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t count = 0;

    if (!sparkplug_decode((struct bytes){data, size}, check_metric, &count) && count > 0)
        abort();
    return 0;
}
