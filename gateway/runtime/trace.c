#include "gateway/runtime/trace.h"

#include <inttypes.h>

#include "base/log.h"
#include "base/text.h"
#include "codecs/wire.h"

void trace_frame(const char *port_name, const char *direction, struct bytes bytes,
                 const char *meaning, int64_t elapsed_microseconds)
{
    char hex[3 * FRAME_SIZE_MAX + 1];
    char elapsed[40] = "";

    text_format_hex(hex, sizeof hex, bytes);
    if (elapsed_microseconds >= 0)
        text_format(elapsed, sizeof elapsed, "  (%" PRId64 ".%" PRId64 " ms)",
                    elapsed_microseconds / 1000, elapsed_microseconds / 100 % 10);
    log_info("%s %s %s%s%s%s", port_name, direction, hex, bytes.length > 0 ? "  " : "", meaning,
             elapsed);
}
