#include "simulator/event.h"

#include <inttypes.h>

#include "base/text.h"
#include "simulator/time.h"
#include "simulator/transmitter.h"

static void write_settings(FILE *log, const struct intent *intent)
{
    if (intent->is_write) {
        for (size_t i = 0; i < intent->change_count; i++)
            (void)fprintf(log, "\t%s=%s", intent->changes[i].setting->name,
                          intent->changes[i].value.text);
        return;
    }
    for (size_t i = 0; i < intent->operation->setting_count; i++) {
        if (intent->operation->settings[i].is_readable)
            (void)fprintf(log, "\t%s", intent->operation->settings[i].name);
    }
}

void event_write(FILE *log, const struct event *event)
{
    char hex[3 * TRANSMISSION_SIZE_MAX];

    if (!log)
        return;
    text_format_hex(hex, sizeof hex, event->bytes);
    (void)fprintf(log, "%" PRId64 ".%06" PRId64 "\t%s\t%u\t", event->time / SECOND,
                  event->time % SECOND / 1000, event->kind, event->line);
    if (event->address != FRAME_NO_ADDRESS)
        (void)fprintf(log, "%u", event->address);
    (void)fprintf(log, "\t%s", hex);
    if (event->intent && event->intent->operation)
        write_settings(log, event->intent);
    if (event->change)
        (void)fprintf(log, "\t%s=%s", event->change->setting->name, event->change->value.text);
    (void)fputc('\n', log);
    (void)fflush(log);
}
