/* A target on a port of its own, driven by the gateway's engine with polling switched off. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/oneshot/blocking_loop.h"
#include "gateway/oneshot/target.h"
#include "gateway/runtime/runtime.h"

struct direct {
    struct target target;
    struct blocking_loop blocking_loop;
    struct runtime *runtime;
    struct display *display;
    bool *is_awaited; /* by setting index */
    size_t awaited_states;
    size_t awaited_results;
};

static void on_reported(void *context, struct display *display, const struct setting *setting)
{
    struct direct *direct = context;
    const char *shown =
        exposed_show(direct->target.exposed, setting, display_value(display, setting));

    text_copy(direct->target.states[setting->index].text, STATE_SIZE, shown ? shown : "");
    direct->awaited_states -= direct->is_awaited[setting->index];
    direct->is_awaited[setting->index] = false;
}

static void on_finished(void *context, __attribute__((unused)) struct display *display,
                        const struct result *result)
{
    struct direct *direct = context;

    if (!direct->awaited_results)
        return;
    direct->awaited_results--;
    direct->target.listener(direct->target.context, direct->target.id, result);
}

static bool is_offline(const struct direct *direct)
{
    return display_availability(direct->display) == AVAILABILITY_OFFLINE;
}

static bool is_read_over(const void *context)
{
    const struct direct *direct = context;

    return !direct->awaited_states || is_offline(direct);
}

/* The engine would keep a power-on for the whole boot time, even if the port has never opened. */
static bool is_write_over(const void *context)
{
    const struct direct *direct = context;
    const struct line_health health = line_health(runtime_line(direct->runtime, 0));

    return !direct->awaited_results ||
           (is_offline(direct) && !health.is_open && !health.transactions);
}

/* False if the engine gives no answer for longer than any display can account for. */
static bool wait_until(struct direct *direct, blocking_loop_condition *is_over)
{
    const struct config *config = direct->target.config;
    const int64_t patience =
        TARGET_PATIENCE + display_boot_window(&config->displays[0], &config->lines[0].port, 0);
    size_t awaited = 0;

    do {
        awaited = direct->awaited_states + direct->awaited_results;
        if (blocking_loop_wait(&direct->blocking_loop, is_over, direct, patience))
            return true;
    } while (direct->awaited_states + direct->awaited_results < awaited);
    return false;
}

static bool read_direct(struct target *target, const bool *is_wanted, struct error *error)
{
    struct direct *direct = (struct direct *)target;
    const struct profile *profile = target->exposed->profile;

    for (size_t i = 0; i < profile->setting_count; i++) {
        if (!is_wanted[i])
            continue;
        direct->awaited_states += !direct->is_awaited[i];
        direct->is_awaited[i] = true;
        display_refresh(direct->display, &profile->settings[i], runtime_now(direct->runtime));
    }
    if (!wait_until(direct, is_read_over))
        return error_set(error, "gave up waiting for values from %s; --trace shows what it sends",
                         direct->target.config->lines[0].port.name);
    return !is_offline(direct) || error_set(error, "nothing could be read from %s",
                                            direct->target.config->lines[0].port.name);
}

/* The gateway would know a switch's state by now, and whether a volume of 0 is real or muted. A
 * fresh engine has to ask before a toggle or a step. */
static bool read_present_values(struct direct *direct, const struct command *commands, size_t count,
                                struct error *error)
{
    const struct exposed_settings *exposed = direct->target.exposed;
    bool *is_wanted = memory_allocate(exposed->profile->setting_count, sizeof *is_wanted);
    bool is_needed = false;

    for (size_t i = 0; i < count; i++) {
        const struct setting *setting = exposed_find(exposed, commands[i].setting, error);
        struct value value;

        if (setting && (value_parse(setting, commands[i].value, &value, error)
                            ? value_is(&value, VALUE_TOGGLE)
                            : setting == exposed->profile->muted_volume))
            is_needed = is_wanted[setting->index] = true;
    }

    bool is_done = !is_needed || read_direct(&direct->target, is_wanted, error);

    free(is_wanted);
    return is_done;
}

static bool write_direct(struct target *target, const struct command *commands, size_t count,
                         struct error *error)
{
    struct direct *direct = (struct direct *)target;

    if (!read_present_values(direct, commands, count, error))
        return false;
    direct->awaited_results += count;
    for (size_t i = 0; i < count; i++) {
        struct command command = commands[i];

        command.follows = i > 0;
        display_command(direct->display, &command, runtime_now(direct->runtime));
    }
    wait_until(direct, is_write_over);

    bool is_complete = direct->awaited_results == 0;

    direct->awaited_results = 0;
    return is_complete || error_set(error, "nothing could be written to %s",
                                    direct->target.config->lines[0].port.name);
}

static void close_direct(struct target *target)
{
    struct direct *direct = (struct direct *)target;

    runtime_close(direct->runtime);
    blocking_loop_close(&direct->blocking_loop);
    free(direct->is_awaited);
    free(direct);
}

struct target *target_direct(const struct config *config, bool is_tracing, struct error *error)
{
    static const struct route route = {
        .read = read_direct,
        .write = write_direct,
        .close = close_direct,
    };
    static const struct display_listener listener = {
        .reported = on_reported,
        .finished = on_finished,
    };
    const struct exposed_settings *exposed = &config->displays[0].exposed;
    struct direct *direct = memory_allocate(1, sizeof *direct);

    if (!blocking_loop_open(&direct->blocking_loop, error)) {
        free(direct);
        return NULL;
    }
    direct->target = (struct target){
        .id = config->displays[0].id,
        .exposed = exposed,
        .config = config,
        .is_direct = true,
        .display = &config->displays[0],
        .states = memory_allocate(exposed_count(exposed), sizeof(struct target_state)),
        .route = &route,
    };
    direct->is_awaited = memory_allocate(exposed->profile->setting_count, sizeof(bool));
    direct->runtime = runtime_open(&direct->blocking_loop.loop, config,
                                   &(struct runtime_options){.mode = LINE_ON_DEMAND,
                                                             .is_tracing = is_tracing,
                                                             .listener = &listener,
                                                             .context = direct});
    direct->display = runtime_display(direct->runtime, 0);
    return &direct->target;
}
