/* Lines of text, spelt as a profile's `text` section says. With the templates
 *
 *     read       $code?\r
 *     write      $code $value\r
 *     report     $code=$value
 *
 * a read of PWR is "PWR?" and CR, and "PWR=1" answers it. A frame's data is the text of $value.
 * text_replies.c sorts the lines that a display sends.
 */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/wire/dialect.h"

const struct dialect_code *dialect_find(const struct dialect *dialect, uint32_t code)
{
    for (const struct dialect_code *each = dialect->codes; each; each = each->next) {
        if (each->code == code)
            return each;
    }
    return &dialect->usual;
}

const char *dialect_match(struct templates templates, struct bytes line, struct blanks *blanks)
{
    for (size_t i = 0; i < templates.count; i++) {
        if (template_match(templates.each[i], line, blanks))
            return templates.each[i];
    }
    return NULL;
}

struct data dialect_data(struct bytes bytes)
{
    struct data data = {.length = bytes.length < FRAME_DATA_MAX ? bytes.length : FRAME_DATA_MAX};

    if (data.length > 0)
        memcpy(data.bytes, bytes.data, data.length);
    return data;
}

bool dialect_can_carry(const struct dialect *dialect, struct bytes value)
{
    for (size_t i = 0; i < value.length; i++) {
        const uint8_t byte = value.data[i];

        if (byte < ' ' || byte == 0x7F || byte == dialect->request_end ||
            strchr(dialect->ends, byte))
            return false;
    }
    return true;
}

static size_t build_request(const struct dialect *dialect, const struct frame *frame,
                            uint8_t output[FRAME_SIZE_MAX])
{
    const struct dialect_code *code = dialect_find(dialect, frame->code);
    struct data value = frame->data;
    size_t length = 0;

    if (frame->code == DIALECT_UNLISTED_CODE) {
        memcpy(output, value.bytes, value.length);
        return value.length;
    }
    if (!code->name || !dialect_can_carry(dialect, (struct bytes){value.bytes, value.length}))
        return 0;
    while (value.length < dialect->pad)
        value.bytes[value.length++] = ' ';

    const struct blanks blanks = {code->name, {value.bytes, value.length}, frame->address};
    const char *template = code->lines[code->is_write ? LINE_WRITE : LINE_READ].each[0];

    return template_spell(template, &blanks, output, &length) ? length : 0;
}

static bool accepts_with_empty_line(const struct dialect *dialect)
{
    struct blanks blanks = {.code = "-"};
    const char *template =
        dialect_match(dialect->usual.lines[LINE_ACCEPTED], text_bytes(""), &blanks);

    return template && !template_is_bare(template);
}

static enum line_kind kind_of_reply(const struct dialect_code *code, const struct frame *frame)
{
    const struct bytes data = {frame->data.bytes, frame->data.length};

    if (frame->type == FRAME_NOTICE || frame->type == FRAME_WAIT)
        return frame->type == FRAME_NOTICE ? LINE_NOTICE : LINE_WAIT;

    /* A display whose acknowledgement is only its prompt gives that for an empty line too. */
    if (frame->type == FRAME_REFUSAL && frame->code == DIALECT_UNLISTED_CODE &&
        template_trim(data).length == 0)
        return LINE_ACCEPTED;
    if (frame->type == FRAME_REFUSAL)
        return frame->is_for_now && code->lines[LINE_NOT_NOW].count > 0 ? LINE_NOT_NOW
                                                                        : LINE_REFUSED;
    if (frame->type == FRAME_ACKNOWLEDGEMENT && code->lines[LINE_ACCEPTED].count > 0)
        return LINE_ACCEPTED;
    return LINE_REPORT;
}

static size_t build_reply(const struct dialect *dialect, const struct frame *frame,
                          uint8_t output[FRAME_SIZE_MAX])
{
    const struct dialect_code *code = dialect_find(dialect, frame->code);
    const struct templates templates = code->lines[kind_of_reply(code, frame)];
    char name[FRAME_SIZE_MAX];
    struct blanks blanks = {name, {frame->data.bytes, frame->data.length}, frame->address};
    size_t length = 0;

    if (templates.count == 0)
        return 0;
    if (!*templates.each[0]) {
        output[0] = (uint8_t)dialect->ends[0];
        return 1;
    }
    text_copy(name, sizeof name, code->name ? code->name : "?");
    for (char *letter = name; dialect->answers_in_capitals && *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    if (!code->name)
        blanks.value = (struct bytes){0};
    return template_spell(dialect->before, &blanks, output, &length) &&
                   template_spell(templates.each[0], &blanks, output, &length) &&
                   template_spell(dialect->after, &blanks, output, &length)
               ? length
               : 0;
}

static size_t build(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX])
{
    return frame_is_request(frame) ? build_request(self->parameters, frame, output)
                                   : build_reply(self->parameters, frame, output);
}

/* How well a code's request fits a line: 0 if not at all. A read beats a write, whose value could
 * be the "?". A longer name beats one that it starts with, and a listed code an unlisted one. */
static size_t weigh(const struct dialect_code *code, enum line_kind kind, struct bytes line,
                    struct frame *frame)
{
    enum {
        UNLISTED_WRITE = 1,
        UNNAMED_WRITE,
        UNLISTED_READ,
        NAMED_WRITE
    };
    struct blanks blanks = {.code = code->name};
    const char *template = dialect_match(code->lines[kind], line, &blanks);
    const enum frame_type write = code->name ? FRAME_WRITE : FRAME_REQUEST;

    if (!template)
        return 0;
    *frame = (struct frame){.type = kind == LINE_READ ? FRAME_READ : write,
                            .address = blanks.address,
                            .code = code->code,
                            .data = dialect_data(blanks.value)};
    if (!code->name)
        return kind == LINE_READ ? UNLISTED_READ : UNLISTED_WRITE;
    if (kind == LINE_READ)
        return SIZE_MAX;
    return template_count(template, PLACEHOLDER_CODE) > 0 ? NAMED_WRITE + strlen(code->name)
                                                          : UNNAMED_WRITE;
}

static void consider(const struct dialect_code *code, enum line_kind kind, struct bytes line,
                     size_t *best, struct frame *frame)
{
    struct frame candidate;
    const size_t weight = weigh(code, kind, line, &candidate);

    if (weight > *best) {
        *best = weight;
        *frame = candidate;
    }
}

bool dialect_read_request(const struct dialect *dialect, struct bytes line, struct frame *frame)
{
    size_t best = 0;

    consider(&dialect->usual, LINE_READ, line, &best, frame);
    consider(&dialect->usual, LINE_WRITE, line, &best, frame);
    for (const struct dialect_code *each = dialect->codes; each; each = each->next)
        consider(each, each->is_write ? LINE_WRITE : LINE_READ, line, &best, frame);
    return best > 0;
}

/* A display that ends a request at CR would take one inside it for the start of another. */
static bool is_one_line(struct bytes line)
{
    return !memchr(line.data, '\r', line.length) && !memchr(line.data, '\n', line.length);
}

static enum frame_status parse_request(const struct dialect *dialect, struct bytes input,
                                       struct frame *frame, size_t *length)
{
    const bool takes_empty_line = accepts_with_empty_line(dialect);
    const size_t start = takes_empty_line ? 0 : (size_t)(template_trim(input).data - input.data);
    const uint8_t *end = memchr(input.data + start, dialect->request_end, input.length - start);

    if (!end)
        return input.length < FRAME_SIZE_MAX ? FRAME_INCOMPLETE : FRAME_INVALID;
    *length = (size_t)(end - input.data) + 1;

    const struct bytes whole = {input.data, *length};
    const struct bytes line = template_trim(whole);

    *frame = (struct frame){.type = FRAME_REQUEST, .code = DIALECT_UNLISTED_CODE};
    if (line.length > 0 && !(is_one_line(line) && dialect_read_request(dialect, line, frame)))
        return FRAME_FOREIGN;
    if (frame->code == DIALECT_UNLISTED_CODE)
        frame->data = dialect_data(whole);
    return frame->code == DIALECT_UNLISTED_CODE && *length > FRAME_DATA_MAX ? FRAME_FOREIGN
                                                                            : FRAME_COMPLETE;
}

static enum frame_status parse(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length)
{
    if (input.length > FRAME_SIZE_MAX)
        input.length = FRAME_SIZE_MAX;
    return context.side == SIDE_DISPLAY ? parse_request(self->parameters, input, frame, length)
                                        : dialect_parse_reply(self, input, context, frame, length);
}

/* A report acknowledges a write only where nothing else does. One that names no code must then
 * repeat the value. */
static bool acknowledges(const struct dialect *dialect, const struct frame *write,
                         const struct frame *reply)
{
    const struct bytes written = {write->data.bytes, write->data.length};
    const struct bytes reported = {reply->data.bytes, reply->data.length};

    if (reply->type == FRAME_ACKNOWLEDGEMENT)
        return true;
    return dialect_find(dialect, write->code)->lines[LINE_ACCEPTED].count == 0 &&
           (reply->code == write->code ||
            (reported.length == written.length && template_starts_with(reported, written)));
}

static enum verdict judge(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply)
{
    if ((reply->type != FRAME_REPORT && reply->type != FRAME_ACKNOWLEDGEMENT &&
         reply->type != FRAME_REFUSAL) ||
        (reply->address != FRAME_NO_ADDRESS && reply->address != request->address) ||
        (reply->code != FRAME_NO_CODE && reply->code != request->code))
        return VERDICT_UNRELATED;
    if (reply->type == FRAME_REFUSAL)
        return reply->is_for_now ? VERDICT_NOT_NOW : VERDICT_REFUSED;

    /* Nothing says for sure whether an unlisted request reads or writes. */
    if (request->code == DIALECT_UNLISTED_CODE)
        return VERDICT_ANSWERED;
    if (request->type == FRAME_READ)
        return reply->type == FRAME_REPORT ? VERDICT_ANSWERED : VERDICT_UNRELATED;
    return acknowledges(self->parameters, request, reply) ? VERDICT_ANSWERED : VERDICT_UNRELATED;
}

static const char *explain_refusal(const struct wire_format *self, const struct frame *reply)
{
    (void)self;
    return reply->is_for_now ? "it is in standby, or busy" : NULL;
}

static const struct wire_methods methods = {
    .build = build,
    .parse = parse,
    .judge = judge,
    .explain_refusal = explain_refusal,
};

/* Only an instance that the loader has given a dialect can build and parse. */
const struct wire_format wire_text = {
    .name = "text",
    .methods = &methods,
    .broadcast_address = FRAME_NO_ADDRESS,
    .data_max = FRAME_DATA_MAX,
    .is_text = true,
};
