#include "codecs/long_count.h"

#include <sys/param.h>

#include "codecs/layout.h"

#define PART_BITS (8 * LONG_COUNT_PART_SIZE)
#define PART_MAX UINT16_MAX

enum step {
    STEP_HIGH,
    STEP_HIGH_AFTER_BUSY, /* "not now" twice is how some models say that they lack a code */
    STEP_LOW,
    STEP_HIGH_AFTER_CARRY,
    STEP_SHORT,
    STEP_SHORT_AFTER_BUSY,
};

static uint64_t number_in(const struct data *data)
{
    uint64_t number = 0;

    for (size_t i = 0; i < data->length; i++)
        number = number << 8 | data->bytes[i];
    return number;
}

static struct data data_of(uint64_t number, size_t length)
{
    struct data data = {.length = length};

    for (size_t i = length; i-- > 0; number >>= 8)
        data.bytes[i] = (uint8_t)number;
    return data;
}

bool long_count_has_code(const struct operation *operation, uint32_t code)
{
    const struct codes *halves = &operation->layout->long_count;

    return halves->count > 0 && (code == halves->each[0] || code == halves->each[1]);
}

uint32_t long_count_next_code(const struct reading *reading)
{
    const struct layout *layout = reading->request.operation->layout;

    if (reading->step >= STEP_SHORT)
        return layout->get.each[0];
    return layout->long_count.each[reading->step == STEP_LOW];
}

static enum step step_after_refusal(const struct reading *reading, const struct frame *reply)
{
    if (request_judge_frame(&reading->request, reply) != VERDICT_NOT_NOW)
        return STEP_SHORT;
    return reading->step == STEP_HIGH ? STEP_HIGH_AFTER_BUSY : STEP_SHORT_AFTER_BUSY;
}

static bool finish(struct reading *reading, uint64_t high, uint64_t low)
{
    const uint64_t divisor = reading->request.operation->layout->long_count_divisor;

    reading->data = data_of((high << PART_BITS | low) / divisor, 2 * LONG_COUNT_PART_SIZE);
    return true;
}

/* Until the end, the reading's data holds the half that came last. */
bool long_count_accept(struct reading *reading, const struct frame *reply)
{
    const uint64_t earlier = number_in(&reading->data);
    const uint64_t number = number_in(&reply->data);

    if (reply->type == FRAME_REFUSAL) {
        reading->step = step_after_refusal(reading, reply);
        return false;
    }
    reading->data = reply->data;
    switch (reading->step) {
    case STEP_HIGH:
    case STEP_HIGH_AFTER_BUSY:
        reading->step = STEP_LOW;
        return false;
    case STEP_LOW:
        /* A low half that has just begun may have carried into the high one since that was read. */
        reading->step = STEP_HIGH_AFTER_CARRY;
        return number > UINT8_MAX && finish(reading, earlier, number);
    case STEP_HIGH_AFTER_CARRY:
        return finish(reading, number, earlier);
    default:
        /* A display that was only busy may have counted far beyond the short count's end. */
        if (reading->step == STEP_SHORT_AFTER_BUSY && number == PART_MAX)
            reading->data.length = 0;
        return true;
    }
}

struct data long_count_take(const struct operation *operation, const struct data *data,
                            uint32_t code)
{
    const struct layout *layout = operation->layout;
    const uint64_t count = number_in(data);
    const uint64_t whole = count * layout->long_count_divisor;
    struct data part = data_of(MIN(count, PART_MAX), LONG_COUNT_PART_SIZE);

    if (long_count_has_code(operation, code))
        part = data_of(code == layout->long_count.each[0] ? whole >> PART_BITS : whole,
                       LONG_COUNT_PART_SIZE);
    part.maximum = data->maximum;
    return part;
}
