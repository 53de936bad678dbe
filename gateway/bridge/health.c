#include "gateway/bridge/health.h"

#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"

struct health {
    const struct runtime *runtime;
    size_t line_count;
    size_t display_count;
    int64_t reported_at;
    int64_t busy_times[]; /* of each line, at that report */
};

struct health *health_new(const struct config *config, const struct runtime *runtime)
{
    struct health *health =
        memory_allocate(1, sizeof *health + config->line_count * sizeof health->busy_times[0]);

    health->runtime = runtime;
    health->line_count = config->line_count;
    health->display_count = config->display_count;
    health->reported_at = runtime_now(runtime);
    for (size_t i = 0; i < config->line_count; i++)
        health->busy_times[i] = line_health(runtime_line(runtime, i)).busy_time;
    return health;
}

void health_free(struct health *health)
{
    free(health);
}

static void add_reasons(cJSON *report, const struct health *health)
{
    cJSON *offline = cJSON_AddObjectToObject(report, "offline");

    for (size_t i = 0; i < health->display_count; i++) {
        const struct display *display = runtime_display(health->runtime, i);
        const char *failure = runtime_port_failure(health->runtime, display_config(display)->line);

        if (display_availability(display) == AVAILABILITY_OFFLINE)
            json_add_text(offline, display_config(display)->id,
                          failure ? failure : display_offline_reason(display));
    }
}

char *health_payload(struct health *health, bool with_reasons)
{
    int64_t now = runtime_now(health->runtime);
    int64_t period = later(now - health->reported_at, 1);
    cJSON *report = cJSON_CreateObject();
    struct timespec time;

    clock_gettime(CLOCK_REALTIME, &time);
    json_add_time(report, "time", &time);

    cJSON *lines = cJSON_AddObjectToObject(report, "lines");

    for (size_t i = 0; i < health->line_count; i++) {
        const struct line *line = runtime_line(health->runtime, i);
        struct line_health counts = line_health(line);
        int64_t busy = earlier(counts.busy_time - health->busy_times[i], period);
        int64_t thousandths = 1000 * busy / period;
        cJSON *object = cJSON_AddObjectToObject(lines, line_config(line)->port.name);

        cJSON_AddNumberToObject(object, "open", counts.is_open);
        cJSON_AddNumberToObject(object, "transactions", (double)counts.transactions);
        cJSON_AddNumberToObject(object, "timeouts", (double)counts.timeouts);
        cJSON_AddNumberToObject(object, "bad_frames", (double)counts.bad_frames);
        cJSON_AddNumberToObject(object, "reconnects", (double)counts.reconnects);
        cJSON_AddNumberToObject(object, "busy", (double)thousandths / 1000);
        health->busy_times[i] = counts.busy_time;
    }
    if (with_reasons)
        add_reasons(report, health);
    health->reported_at = now;
    return json_finish(report);
}
