#include "gateway/cli/first_values.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "gateway/cli/output.h"
#include "gateway/oneshot/target.h"
#include "gateway/setup/service.h"

/* A service that was just reloaded needs a moment to reach the broker and the display. */
#define SERVICE_ATTEMPTS 5

static const char *const shown_settings[] = {"power", "input", "volume", "temperature"};

/* Closes the target, which may be NULL. */
static bool read_and_print(struct target *target, struct error *error)
{
    if (!target)
        return false;

    const struct profile *profile = target->exposed->profile;
    bool *is_wanted = memory_allocate(profile->setting_count, sizeof *is_wanted);
    struct table *table = table_new(2);

    for (size_t i = 0; i < ARRAY_LENGTH(shown_settings); i++) {
        const struct setting *setting = profile_find_setting(profile, shown_settings[i]);

        if (setting && setting->is_readable)
            is_wanted[setting->index] = true;
    }

    const bool is_read = target_read(target, is_wanted, error);

    for (size_t i = 0; is_read && i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (is_wanted[i]) {
            table_add(table, TABLE_PLAIN, setting->name);
            output_add_state(table, target_state(target, setting), setting->metadata->unit);
        }
    }
    table_print(table, stdout);
    table_free(table);
    free(is_wanted);
    target_close(target);
    return is_read;
}

bool first_values_show(const struct config *config, bool has_new_broker, bool may_open_port,
                       struct error *error)
{
    struct display_config display = config->displays[config->display_count - 1];
    struct config alone = *config;

    if (service_reads(config->path)) {
        if (!service_reload(has_new_broker, error))
            return false;
        for (int i = 0; i < SERVICE_ATTEMPTS; i++) {
            if (read_and_print(target_through_broker(config, display.id, error), error))
                return true;
            sleep(1);
        }
        return false;
    }
    printf("Start the gateway with \"display2mqtt run -c %s\", or reload it.\n", config->path);
    if (!may_open_port)
        return true;
    alone.lines += display.line;
    alone.displays = &display;
    alone.line_count = alone.display_count = 1;
    alone.group_count = display.line = 0;
    return read_and_print(target_direct(&alone, false, error), error);
}
