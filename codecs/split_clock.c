#include "codecs/split_clock.h"

#include <string.h>

#include "codecs/fields/time.h"
#include "codecs/layout.h"

#define DAY_IN_EVERY_MONTH 28
#define MINUTE_BEFORE_LAST 58

static const struct field *field_of(const struct operation *operation)
{
    return operation->layout->split_clock->field;
}

struct data split_clock_take(const struct operation *operation, const struct data *whole,
                             size_t part)
{
    const size_t size = field_of(operation)->size;
    struct data data = {.length = size};

    memcpy(data.bytes, whole->bytes + part * size, size);
    return data;
}

void split_clock_put(const struct operation *operation, struct data *whole, size_t part,
                     const struct data *data)
{
    const struct field *field = field_of(operation);
    uint8_t *bytes = whole->bytes + part * field->size;

    /* A short reply leaves bytes that no part can hold. */
    memset(bytes, 0xFF, field->size);
    if (data->length >= field->size)
        memcpy(bytes, data->bytes, field->size);
    whole->length = field_length(field);
}

/* A reading takes the finest part, and then every part from the coarsest down to that one again.
 * When it has gone back, it rolled over meanwhile and may have taken the others with it, so the
 * reading takes them all a second time. */

static enum time_part finest_part(const struct field *field)
{
    return field_find_part(field, PART_SECOND) < field->part_count ? PART_SECOND : PART_MINUTE;
}

static enum time_part coarsest_part(const struct field *field)
{
    return field_find_part(field, PART_YEAR) < field->part_count ? PART_YEAR : PART_HOUR;
}

size_t split_clock_next_part(const struct reading *reading)
{
    const struct field *field = field_of(reading->request.operation);

    if (reading->step == 0)
        return field_find_part(field, finest_part(field));
    return field_find_part(field, coarsest_part(field) + (reading->step - 1) % field->part_count);
}

static int64_t number_in(const struct field *field, const struct data *whole, enum time_part part)
{
    int64_t number = 0;

    field_get_number(field, whole->bytes, field_find_part(field, part), &number);
    return number;
}

bool split_clock_accept(struct reading *reading, const struct data *reply)
{
    const struct operation *operation = reading->request.operation;
    const struct field *field = field_of(operation);
    const int64_t earlier = number_in(field, &reading->data, finest_part(field));

    split_clock_put(operation, &reading->data, split_clock_next_part(reading), reply);
    if (reading->step > 0 && number_in(field, &reading->data, finest_part(field)) < earlier)
        reading->has_rolled_over = true;
    return reading->step++ == field->part_count * (reading->has_rolled_over ? 2 : 1);
}

struct plan {
    struct writing *writing;
    const struct operation *operation;
    unsigned address;
    const struct data *whole;
};

/* Writes the part, or `ceiling` if that is lower. Returns whether it was. */
static bool add_write(const struct plan *plan, enum time_part part, int64_t ceiling)
{
    const struct field *field = field_of(plan->operation);
    const size_t index = field_find_part(field, part);

    if (index == field->part_count)
        return false;

    const int64_t number = number_in(field, plan->whole, part);
    struct request *step = &plan->writing->steps[plan->writing->step_count++];

    *step = (struct request){
        .operation = plan->operation,
        .frame = {.type = FRAME_WRITE,
                  .address = plan->address,
                  .code = plan->operation->layout->set.each[index],
                  .data = pattern_data(&plan->operation->layout->set_data)},
    };
    data_lengthen(&step->frame.data, field->size);
    field_put_number(field, number < ceiling ? number : ceiling, step->frame.data.bytes, 0);
    return number > ceiling;
}

/* The second is held at 0 and the minute short of 59, so that nothing can roll over into a part
 * that is already written. The day stays within every month until the month is right. */
void split_clock_plan(struct writing *writing, const struct operation *operation, unsigned address,
                      const struct data *whole)
{
    const struct plan plan = {
        .writing = writing, .operation = operation, .address = address, .whole = whole};
    const bool is_second_owed = add_write(&plan, PART_SECOND, 0);
    const bool is_minute_owed = add_write(&plan, PART_MINUTE, MINUTE_BEFORE_LAST);
    const bool is_day_owed = add_write(&plan, PART_DAY, DAY_IN_EVERY_MONTH);

    add_write(&plan, PART_YEAR, INT64_MAX);
    add_write(&plan, PART_MONTH, INT64_MAX);
    if (is_day_owed)
        add_write(&plan, PART_DAY, INT64_MAX);
    add_write(&plan, PART_HOUR, INT64_MAX);
    if (is_minute_owed)
        add_write(&plan, PART_MINUTE, INT64_MAX);
    if (is_second_owed)
        add_write(&plan, PART_SECOND, INT64_MAX);
}
