#include "codecs/wire.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/pattern.h"

const struct wire_format *const wire_formats[] = {
    &wire_a6,          &wire_benq, &wire_cec,           &wire_ddc,
    &wire_lg,          &wire_mdc,  &wire_nec,           &wire_nex,
    &wire_pjlink,      &wire_sicp, &wire_sicp_no_group, &wire_sony_ip,
    &wire_sony_serial, &wire_text, &wire_viewsonic,     NULL,
};

bool data_equal(const struct data *first, const struct data *second)
{
    return first->length == second->length &&
           memcmp(first->bytes, second->bytes, first->length) == 0;
}

void data_lengthen(struct data *data, size_t length)
{
    assert(length <= FRAME_DATA_MAX);
    while (data->length < length)
        data->bytes[data->length++] = 0;
}

bool frame_is_request(const struct frame *frame)
{
    return frame->type == FRAME_READ || frame->type == FRAME_WRITE || frame->type == FRAME_REQUEST;
}

struct wire_storage {
    struct wire_format wire;
    struct pool pool;
    size_t references;
};

struct wire_format *wire_new(const struct wire_format *constant)
{
    struct wire_storage *storage = memory_allocate(1, sizeof *storage);

    assert(!constant->storage);
    *storage = (struct wire_storage){.wire = *constant, .references = 1};
    storage->wire.storage = storage;
    return &storage->wire;
}

struct pool *wire_pool(struct wire_format *wire)
{
    return &wire->storage->pool;
}

const struct wire_format *wire_retain(const struct wire_format *wire)
{
    if (wire && wire->storage)
        wire->storage->references++;
    return wire;
}

void wire_release(const struct wire_format *wire)
{
    struct wire_storage *storage = wire ? wire->storage : NULL;

    if (!storage || --storage->references > 0)
        return;
    pool_clear(&storage->pool);
    free(storage);
}

void wire_replace(const struct wire_format **held, const struct wire_format *wire)
{
    const struct wire_format *old = *held;

    *held = wire_retain(wire);
    wire_release(old);
}

bool wire_equal(const struct wire_format *first, const struct wire_format *second)
{
    if (!first || !second)
        return first == second;
    return text_equal(first->name, second->name) && text_equal(first->variant, second->variant);
}

enum code_status wire_parse_code(const struct wire_format *wire, const char *text, uint32_t *code)
{
    if (wire->methods->parse_code)
        return wire->methods->parse_code(wire, text, code);
    return wire_code_from_hex(text, UINT8_MAX, code) ? CODE_VALID : CODE_INVALID;
}

size_t wire_build(const struct wire_format *wire, const struct frame *frame,
                  uint8_t output[FRAME_SIZE_MAX])
{
    return wire->methods->build(wire, frame, output);
}

enum frame_status wire_parse(const struct wire_format *wire, struct bytes input,
                             struct parse_context context, struct frame *frame, size_t *length)
{
    return wire->methods->parse(wire, input, context, frame, length);
}

enum verdict wire_judge(const struct wire_format *wire, const struct frame *request,
                        const struct frame *reply)
{
    return wire->methods->judge(wire, request, reply);
}

enum retry wire_advise_retry(const struct wire_format *wire, const struct frame *request,
                             const struct frame *refusal)
{
    return wire->methods->advise_retry ? wire->methods->advise_retry(wire, request, refusal)
                                       : RETRY_NONE;
}

const char *wire_explain_refusal(const struct wire_format *wire, const struct frame *reply)
{
    return wire->methods->explain_refusal ? wire->methods->explain_refusal(wire, reply) : NULL;
}

const char *wire_explain_obstacle(const struct wire_format *wire, const struct frame *frame)
{
    return wire->methods->explain_obstacle ? wire->methods->explain_obstacle(wire, frame) : NULL;
}

bool wire_has_addresses(const struct wire_format *wire)
{
    return wire->highest_address > 0;
}

bool wire_is_notice(const struct wire_format *wire, const struct frame *frame)
{
    return frame->type == FRAME_NOTICE ||
           (frame->type == FRAME_REPORT && wire->notices == NOTICES_UNMARKED);
}

bool wire_code_from_letters(const char *text, size_t count, uint32_t *code)
{
    assert(count <= sizeof *code);
    *code = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isalnum((unsigned char)text[i]))
            return false;
        *code = *code << 8 | (unsigned)toupper((unsigned char)text[i]);
    }
    return !text[count];
}

bool wire_code_from_hex(const char *text, uint32_t maximum, uint32_t *code)
{
    uint64_t number = 0;
    const bool is_valid = pattern_parse_hex(text, maximum, &number);

    *code = (uint32_t)number;
    return is_valid;
}

uint8_t wire_xor(const uint8_t *bytes, size_t length)
{
    uint8_t check = 0;

    for (size_t i = 0; i < length; i++)
        check ^= bytes[i];
    return check;
}

uint8_t wire_sum(const uint8_t *bytes, size_t length)
{
    unsigned sum = 0;

    for (size_t i = 0; i < length; i++)
        sum += bytes[i];
    return (uint8_t)sum;
}

struct frame wire_status_frame(unsigned address, uint8_t status, bool is_accepted)
{
    return (struct frame){
        .type = is_accepted ? FRAME_ACKNOWLEDGEMENT : FRAME_REFUSAL,
        .address = address,
        .code = FRAME_NO_CODE,
        .data = {.bytes = {status}, .length = 1},
    };
}
