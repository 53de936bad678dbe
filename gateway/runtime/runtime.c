#include "gateway/runtime/runtime.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "gateway/runtime/line_driver.h"

/* The objects that run one configuration. */
struct instances {
    const struct config *config;
    struct line_driver **drivers;
    struct line **lines; /* still set after a reload has taken a driver out of `drivers` */
    struct display **displays;
    struct group **groups;
};

struct runtime {
    uv_loop_t *loop;
    struct runtime_options options;
    struct instances instances;
};

static const struct config no_config;

static struct instances make_room(const struct config *config)
{
    return (struct instances){
        .config = config,
        .drivers = memory_allocate(config->line_count, sizeof(struct line_driver *)),
        .lines = memory_allocate(config->line_count, sizeof(struct line *)),
        .displays = memory_allocate(config->display_count, sizeof(struct display *)),
        .groups = memory_allocate(config->group_count, sizeof(struct group *)),
    };
}

static void move_drivers(struct instances *old, struct instances *new)
{
    for (size_t i = 0; i < new->config->line_count; i++) {
        for (size_t j = 0; j < old->config->line_count && !new->drivers[i]; j++) {
            if (old->drivers[j] &&
                line_config_equal(&old->config->lines[j], &new->config->lines[i])) {
                new->drivers[i] = old->drivers[j];
                old->drivers[j] = NULL;
            }
        }
    }
}

static void move_displays(struct instances *old, struct instances *new, int64_t now)
{
    for (size_t i = 0; i < new->config->display_count; i++) {
        const struct display_config *config = &new->config->displays[i];
        const struct line_driver *driver = new->drivers[config->line];

        /* Most displays keep their place in the file, so the search starts there. */
        for (size_t k = 0; driver && k < old->config->display_count && !new->displays[i]; k++) {
            size_t j = (i + k) % old->config->display_count;

            if (strcmp(old->config->displays[j].id, config->id) == 0 &&
                line_can_keep(line_driver_line(driver), old->displays[j], config)) {
                display_adopt(old->displays[j], config, now);
                new->displays[i] = old->displays[j];
                old->displays[j] = NULL;
            }
        }
    }
}

static void free_instances(const struct instances *instances, const char *reason)
{
    for (size_t i = 0; i < instances->config->group_count; i++)
        group_free(instances->groups[i]);
    for (size_t i = 0; i < instances->config->display_count; i++) {
        if (instances->displays[i])
            line_remove_display(instances->lines[instances->config->displays[i].line],
                                instances->displays[i], reason);
    }
    for (size_t i = 0; i < instances->config->line_count; i++) {
        if (instances->drivers[i])
            line_driver_close(instances->drivers[i]);
    }
    free(instances->groups);
    free(instances->displays);
    free(instances->lines);
    free(instances->drivers);
}

static void fill_gaps(struct runtime *runtime, const struct instances *instances)
{
    const struct config *config = instances->config;
    const struct runtime_options *options = &runtime->options;
    int64_t now = runtime_now(runtime);

    for (size_t i = 0; i < config->line_count; i++) {
        if (!instances->drivers[i])
            instances->drivers[i] = line_driver_open(runtime->loop, &config->lines[i],
                                                     options->mode, options->is_tracing);
        instances->lines[i] = line_driver_line(instances->drivers[i]);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];

        if (!instances->displays[i])
            instances->displays[i] = line_add_display(instances->lines[display->line], display,
                                                      options->listener, options->context, now);
    }
    for (size_t i = 0; i < config->group_count; i++)
        instances->groups[i] = group_new(&config->groups[i], instances->displays);
}

void runtime_reload(struct runtime *runtime, const struct config *config)
{
    struct instances instances = make_room(config);

    move_drivers(&runtime->instances, &instances);
    move_displays(&runtime->instances, &instances, runtime_now(runtime));

    /* Old ports close first: a new line may need the same device at another speed. */
    free_instances(&runtime->instances, "the display was removed or changed in the configuration");
    fill_gaps(runtime, &instances);
    runtime->instances = instances;
}

struct runtime *runtime_open(uv_loop_t *loop, const struct config *config,
                             const struct runtime_options *options)
{
    struct runtime *runtime = memory_allocate(1, sizeof *runtime);

    *runtime =
        (struct runtime){.loop = loop, .options = *options, .instances = make_room(&no_config)};
    runtime_reload(runtime, config);
    return runtime;
}

void runtime_close(struct runtime *runtime)
{
    free_instances(&runtime->instances, "the gateway is stopping");
    free(runtime);
}

struct line *runtime_line(const struct runtime *runtime, size_t index)
{
    return runtime->instances.lines[index];
}

struct display *runtime_display(const struct runtime *runtime, size_t index)
{
    return runtime->instances.displays[index];
}

struct group *runtime_group(const struct runtime *runtime, size_t index)
{
    return runtime->instances.groups[index];
}

struct site runtime_site(const struct runtime *runtime)
{
    const struct instances *instances = &runtime->instances;

    return (struct site){
        .config = instances->config, .displays = instances->displays, .groups = instances->groups};
}

const char *runtime_port_failure(const struct runtime *runtime, size_t index)
{
    return line_driver_port_failure(runtime->instances.drivers[index]);
}

int64_t runtime_now(const struct runtime *runtime)
{
    return line_driver_now(runtime->loop);
}

void runtime_watch_line(const struct runtime *runtime, size_t index, trace_watcher *watcher,
                        void *context)
{
    line_driver_watch(runtime->instances.drivers[index], watcher, context);
}
