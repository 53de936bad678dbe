#include "web/history.h"

#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/config.h"

#define POINTS_MAX 96
#define SERIES_MAX 16384

struct point {
    uint32_t time;
    float value; /* NAN for a gap */
};

struct series {
    struct series *next;
    char name[NAME_SIZE];
    uint32_t step; /* the least time between points, but for the newest */
    size_t count;
    struct point points[POINTS_MAX];
};

struct sensors {
    char id[ID_SIZE]; /* first, so that an id alone serves as a key */
    struct series *first;
};

static int compare_ids(const void *first, const void *second)
{
    return strcmp(first, second);
}

static struct series *first_series(const struct history *history, const char *id)
{
    struct sensors **found = tfind(id, &history->by_id, compare_ids);

    return found ? (*found)->first : NULL;
}

static void free_sensors(void *sensors)
{
    struct series *next;

    for (struct series *series = ((struct sensors *)sensors)->first; series; series = next) {
        next = series->next;
        free(series);
    }
    free(sensors);
}

void history_clear(struct history *history)
{
    tdestroy(history->by_id, free_sensors);
    *history = (struct history){0};
}

static void track(struct history *history, const char *id, const char *name)
{
    if (history->series_count == SERIES_MAX || strlen(id) >= ID_SIZE || strlen(name) >= NAME_SIZE)
        return;
    for (const struct series *series = first_series(history, id); series; series = series->next) {
        if (strcmp(series->name, name) == 0)
            return;
    }

    struct sensors *fresh = memory_allocate(1, sizeof *fresh);
    struct series *series = memory_allocate(1, sizeof *series);

    text_copy(fresh->id, sizeof fresh->id, id);

    struct sensors **found = memory_require(tsearch(fresh, &history->by_id, compare_ids));

    text_copy(series->name, sizeof series->name, name);
    series->step = 1;
    series->next = (*found)->first;
    (*found)->first = series;
    history->series_count++;
    if (*found != fresh)
        free(fresh);
}

void history_track(struct history *history, const char *id, const cJSON *settings)
{
    const cJSON *setting;

    cJSON_ArrayForEach(setting, settings)
    {
        if (text_equal(json_text(setting, "kind"), "sensor") &&
            cJSON_HasObjectItem(setting, "range"))
            track(history, id, setting->string);
    }
}

/* Keeps every second point. A gap outlives the point beside it. */
static void thin_out(struct series *series)
{
    for (size_t i = 0; i < POINTS_MAX / 2; i++)
        series->points[i] = series->points[2 * i + (isnan(series->points[2 * i + 1].value) != 0)];
    series->count = POINTS_MAX / 2;
    series->step =
        (series->points[series->count - 1].time - series->points[0].time) / series->count;
}

static void add_point(struct series *series, struct point point)
{
    const struct point *end = series->points + series->count;

    if (isnan(point.value) && (!series->count || isnan(end[-1].value)))
        return;
    if (series->count >= 2 && !isnan(end[-1].value) && !isnan(point.value) &&
        end[-1].time - end[-2].time < series->step)
        series->count--;
    if (series->count == POINTS_MAX)
        thin_out(series);
    series->points[series->count++] = point;
}

void history_add(struct history *history, const char *id, const cJSON *telemetry, uint32_t now)
{
    for (struct series *series = first_series(history, id); series; series = series->next) {
        double value =
            cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(telemetry, series->name));

        add_point(series, (struct point){now, fabs(value) < 1e30 ? (float)value : NAN});
    }
}

static void interrupt_sensors(const void *node, VISIT visit, void *now)
{
    if (visit != postorder && visit != leaf)
        return;
    for (struct series *series = (*(struct sensors *const *)node)->first; series;
         series = series->next)
        add_point(series, (struct point){*(uint32_t *)now, NAN});
}

void history_interrupt(struct history *history, uint32_t now)
{
    twalk_r(history->by_id, interrupt_sensors, &now);
}

cJSON *history_json(const struct history *history, const char *id, uint32_t now)
{
    cJSON *object = cJSON_CreateObject();

    for (const struct series *series = first_series(history, id); series; series = series->next) {
        cJSON *points = cJSON_AddArrayToObject(object, series->name);

        for (size_t i = 0; i < series->count; i++) {
            const double pair[] = {now - series->points[i].time, series->points[i].value};

            cJSON_AddItemToArray(points, cJSON_CreateDoubleArray(pair, 2));
        }
    }
    return object;
}
