#include "bms/modbus_request.h"

enum {
    PROTOCOL_AT = 2,
    LENGTH_AT = 4,
    UNIT_AT = 6,
    FUNCTION_AT = 7,
    DATA_AT = 8,

    /* In the data. */
    ADDRESS_AT = 0,
    COUNT_AT = 2,
    SHORT_DATA_LENGTH = 4,
    BYTE_COUNT_AT = 4,
    WORDS_AT = 5,

    EXCEPTION_FLAG = 0x80,
};

static uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static bool parse_read(struct bytes data, struct modbus_request *request)
{
    if (data.length != SHORT_DATA_LENGTH)
        return false;
    request->count = word_at(data.data + COUNT_AT);
    return request->count >= 1 && request->count <= MODBUS_MAX_READ_REGISTERS;
}

static bool parse_single_write(struct bytes data, struct modbus_request *request)
{
    if (data.length != SHORT_DATA_LENGTH)
        return false;
    request->count = 1;
    request->words = data.data + COUNT_AT;
    return true;
}

/* The longest frame has no room for more registers than a write may have. */
static bool parse_multiple_write(struct bytes data, struct modbus_request *request)
{
    if (data.length <= WORDS_AT)
        return false;
    request->count = word_at(data.data + COUNT_AT);
    request->words = data.data + WORDS_AT;
    return data.data[BYTE_COUNT_AT] == 2 * request->count &&
           data.length == WORDS_AT + 2 * (size_t)request->count;
}

/* Returns the exception, or 0. */
static unsigned parse_data(unsigned function, struct bytes data, struct modbus_request *request)
{
    bool is_well_formed;

    if (function == MODBUS_FC_READ_HOLDING_REGISTERS || function == MODBUS_FC_READ_INPUT_REGISTERS)
        is_well_formed = parse_read(data, request);
    else if (function == MODBUS_FC_WRITE_SINGLE_REGISTER)
        is_well_formed = parse_single_write(data, request);
    else if (function == MODBUS_FC_WRITE_MULTIPLE_REGISTERS)
        is_well_formed = parse_multiple_write(data, request);
    else
        return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
    if (!is_well_formed)
        return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
    request->address = word_at(data.data + ADDRESS_AT);
    return 0;
}

enum modbus_framing modbus_request_parse(struct bytes input, struct modbus_request *request)
{
    if (input.length < UNIT_AT)
        return FRAMING_INCOMPLETE;

    const size_t length = (size_t)UNIT_AT + word_at(input.data + LENGTH_AT);

    if (word_at(input.data + PROTOCOL_AT) != 0 || length < DATA_AT ||
        length > MODBUS_TCP_MAX_ADU_LENGTH)
        return FRAMING_RUBBISH;
    if (input.length < length)
        return FRAMING_INCOMPLETE;

    /* Only a reply has this flag, and no exception could answer it. */
    if (input.data[FUNCTION_AT] & EXCEPTION_FLAG)
        return FRAMING_RUBBISH;
    *request = (struct modbus_request){.frame = {input.data, length}, .unit = input.data[UNIT_AT]};
    request->exception = parse_data(
        input.data[FUNCTION_AT], (struct bytes){input.data + DATA_AT, length - DATA_AT}, request);
    return FRAMING_WHOLE;
}

uint16_t modbus_request_word(const struct modbus_request *request, size_t index)
{
    return word_at(request->words + 2 * index);
}
