#include "codecs/split_clock.h"

#include <string.h>

#include "codecs/fields/time.h"
#include "codecs/layout.h"

#define DAY_IN_EVERY_MONTH 28
#define MINUTE_BEFORE_LAST 58

/* The codes of a clock that has one for its date and one for its time. */
enum {
    PAIR_DATE,
    PAIR_TIME,
    PAIR_COUNT,
};

static const struct field *field_of(const struct operation *operation)
{
    return operation->layout->split_clock->field;
}

size_t split_clock_date_parts(const struct field *field)
{
    const size_t hour = field_find_part(field, PART_HOUR);
    const bool is_date_first =
        field_find_part(field, PART_YEAR) < hour && field_find_part(field, PART_MONTH) < hour &&
        field_find_part(field, PART_DAY) < hour && field_find_part(field, PART_MINUTE) > hour;

    return is_date_first ? hour : 0;
}

bool split_clock_is_paired(const struct operation *operation)
{
    const struct layout *layout = operation->layout;

    return (layout->get.count == PAIR_COUNT || layout->set.count == PAIR_COUNT) &&
           field_of(operation)->part_count > PAIR_COUNT;
}

/* The bytes of the whole clock that travel under one code. */
struct span {
    size_t at;
    size_t length;
};

static struct span span_of(const struct operation *operation, size_t part)
{
    const struct field *field = field_of(operation);
    const size_t date_length = split_clock_date_parts(field) * field->size;

    if (!split_clock_is_paired(operation))
        return (struct span){part * field->size, field->size};
    return part == PAIR_DATE ? (struct span){0, date_length}
                             : (struct span){date_length, field_length(field) - date_length};
}

size_t split_clock_longest_data(const struct operation *operation)
{
    const size_t first = span_of(operation, 0).length;
    const size_t second = span_of(operation, 1).length;

    return first > second ? first : second;
}

struct data split_clock_take(const struct operation *operation, const struct data *whole,
                             size_t part)
{
    const struct span span = span_of(operation, part);
    struct data data = {.length = span.length};

    memcpy(data.bytes, whole->bytes + span.at, span.length);
    return data;
}

void split_clock_put(const struct operation *operation, struct data *whole, size_t part,
                     const struct data *data)
{
    const struct span span = span_of(operation, part);

    /* A short reply leaves bytes that no part can hold. */
    memset(whole->bytes + span.at, 0xFF, span.length);
    if (data->length >= span.length)
        memcpy(whole->bytes + span.at, data->bytes, span.length);
    whole->length = field_length(field_of(operation));
}

/* A pair is read as date, time, date. If midnight passed meanwhile, the time is read once more. */
static bool accept_paired(struct reading *reading, const struct data *reply)
{
    const struct data earlier = reading->data;
    const unsigned step = reading->step++;

    split_clock_put(reading->request.operation, &reading->data, step % PAIR_COUNT, reply);
    return step > PAIR_COUNT || (step == PAIR_COUNT && data_equal(&earlier, &reading->data));
}

/* A reading takes the finest part, and then every part from the coarsest down to that one again.
 * If the finest part is lower the second time, as when minute 59 became 0, the hour may have
 * changed too. The reading then takes all parts again. */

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

    if (split_clock_is_paired(reading->request.operation))
        return reading->step % PAIR_COUNT;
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

    if (split_clock_is_paired(operation))
        return accept_paired(reading, reply);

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

/* Adds a write of the part, limited to `ceiling`. Returns true if the limit applied, so that the
 * true value must be written later. */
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

static void plan_paired(const struct plan *plan)
{
    for (size_t part = 0; part < PAIR_COUNT; part++)
        plan->writing->steps[plan->writing->step_count++] = (struct request){
            .operation = plan->operation,
            .frame = {.type = FRAME_WRITE,
                      .address = plan->address,
                      .code = plan->operation->layout->set.each[part],
                      .data = split_clock_take(plan->operation, plan->whole, part)},
        };
}

/* The second is held at 0 and the minute short of 59, so that nothing can roll over into a part
 * that is already written. The day stays within every month until the month is right. */
void split_clock_plan(struct writing *writing, const struct operation *operation, unsigned address,
                      const struct data *whole)
{
    const struct plan plan = {
        .writing = writing, .operation = operation, .address = address, .whole = whole};

    if (split_clock_is_paired(operation)) {
        plan_paired(&plan);
        return;
    }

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
