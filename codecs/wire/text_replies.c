/* Sorts the lines that a display of the text format sends. A line is taken or dropped whole, since
 * the tail of a broken one could pass for a value. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "codecs/wire/dialect.h"

/* A line, and what was asked before it came. */
struct hearing {
    const struct dialect *dialect;
    const struct frame *request;     /* or NULL */
    const struct dialect_code *code; /* the request's, or else the usual lines */
    struct bytes line;
    bool follows_noise; /* its own first bytes may have been lost */
    bool may_be_echo;   /* it is spelt like a write */
};

static struct bytes skip(struct bytes bytes, size_t count)
{
    return (struct bytes){bytes.data + count, bytes.length - count};
}

static bool is_end(const struct dialect *dialect, uint8_t byte)
{
    return byte != 0 && strchr(dialect->ends, byte);
}

/* Takes white space, prompts and noise from the start, and white space from the end. */
static struct bytes unwrap(const struct dialect *dialect, struct bytes line, bool *has_noise)
{
    const struct bytes prompt = template_trim(text_bytes(dialect->prompt));

    for (line = template_trim(line); line.length > 0; line = template_trim(line)) {
        if (prompt.length > 0 && template_starts_with(line, prompt)) {
            line = skip(line, prompt.length);
        } else if (line.data[0] >= 0x80) {
            line = skip(line, 1);
            *has_noise = true;
        } else {
            break;
        }
    }
    return line;
}

/* A template with an open start would also fit an echo, or what noise has left of a line. */
static bool may_fit(const struct hearing *hearing, const char *template)
{
    if (hearing->line.length == 0)
        return !*template && !hearing->follows_noise;
    return !template_starts_open(template) || !(hearing->follows_noise || hearing->may_be_echo);
}

static bool is_clean(struct bytes value)
{
    for (size_t i = 0; i < value.length; i++) {
        if (value.data[i] < ' ' && value.data[i] != '\t')
            return false;
    }
    return value.length == 0 || text_is_utf8(value);
}

static const enum frame_type frame_types[] = {
    [LINE_IGNORE] = FRAME_GREETING, [LINE_NOTICE] = FRAME_NOTICE,
    [LINE_WAIT] = FRAME_WAIT,       [LINE_NOT_NOW] = FRAME_REFUSAL,
    [LINE_REFUSED] = FRAME_REFUSAL, [LINE_ACCEPTED] = FRAME_ACKNOWLEDGEMENT,
    [LINE_REPORT] = FRAME_REPORT,
};

/* In an acknowledgement, $value is the value that was written. */
static bool try_template(const struct hearing *hearing, const struct dialect_code *code,
                         enum line_kind kind, const char *template, struct frame *frame)
{
    const bool is_unasked = kind == LINE_IGNORE || kind == LINE_NOTICE;
    const bool is_named = !is_unasked && template_count(template, PLACEHOLDER_CODE) > 0;
    struct blanks blanks = {.code = is_unasked ? NULL : code->name, .address = FRAME_NO_ADDRESS};

    if (kind == LINE_ACCEPTED && code->is_write)
        blanks.value = (struct bytes){hearing->request->data.bytes, hearing->request->data.length};
    if (!may_fit(hearing, template) || !template_match(template, hearing->line, &blanks) ||
        (kind == LINE_REPORT && !is_clean(blanks.value)))
        return false;
    *frame = (struct frame){
        .type = frame_types[kind],
        .address = blanks.address,
        .code = is_named ? code->code : FRAME_NO_CODE,
        .data = dialect_data(kind == LINE_REPORT ? blanks.value : hearing->line),
        .is_for_now = kind == LINE_NOT_NOW,
        .is_bare = template_starts_open(template),
    };
    return true;
}

/* Which templates of a kind to try. */
typedef bool template_filter(const char *template);

static bool try_kind(const struct hearing *hearing, const struct dialect_code *code,
                     enum line_kind kind, template_filter *filter, struct frame *frame)
{
    const struct templates templates = code->lines[kind];

    for (size_t i = 0; i < templates.count; i++) {
        if ((!filter || filter(templates.each[i])) &&
            try_template(hearing, code, kind, templates.each[i], frame))
            return true;
    }
    return false;
}

static bool names_code(const char *template)
{
    return template_count(template, PLACEHOLDER_CODE) > 0;
}

static bool is_marked(const char *template)
{
    return !names_code(template) && !template_is_bare(template);
}

static bool is_fixed(const char *template)
{
    return template_count(template, PLACEHOLDER_ANY) == 0 &&
           template_count(template, PLACEHOLDER_VALUE) == 0;
}

static bool is_specific(const char *template)
{
    return is_fixed(template) || names_code(template);
}

/* A report that names another code is that code's, even if a looser template would fit it too. */
static bool try_named_reports(const struct hearing *hearing, struct frame *frame)
{
    const bool is_unlisted = hearing->request && !hearing->code->name;

    if ((hearing->code->name || is_unlisted) &&
        try_kind(hearing, hearing->code, LINE_REPORT, names_code, frame))
        return true;
    for (const struct dialect_code *each = hearing->dialect->codes; each; each = each->next) {
        if (!each->is_write && try_kind(hearing, each, LINE_REPORT, names_code, frame))
            return true;
    }
    return false;
}

static enum frame_status sort_line(const struct hearing *hearing, struct frame *frame)
{
    const struct dialect_code *code = hearing->code;
    const bool is_reading = code->name && !code->is_write;

    for (enum line_kind kind = LINE_IGNORE; kind <= LINE_REFUSED; kind++) {
        if (try_kind(hearing, code, kind, NULL, frame))
            return kind == LINE_IGNORE ? FRAME_FILLER : FRAME_COMPLETE;
    }

    /* Some displays acknowledge a read before they answer it. */
    if (try_kind(hearing, code, LINE_ACCEPTED, is_reading ? is_fixed : is_specific, frame))
        return is_reading ? FRAME_FILLER : FRAME_COMPLETE;
    if (try_named_reports(hearing, frame) ||
        (!is_reading && try_kind(hearing, code, LINE_ACCEPTED, NULL, frame)) ||
        try_kind(hearing, code, LINE_REPORT, is_marked, frame) ||
        try_kind(hearing, code, LINE_REPORT, template_is_bare, frame))
        return FRAME_COMPLETE;
    return hearing->line.length == 0 && !hearing->follows_noise ? FRAME_FILLER : FRAME_FOREIGN;
}

static bool is_same(struct bytes first, struct bytes second)
{
    return first.length == second.length && memcmp(first.data, second.data, first.length) == 0;
}

/* Whether the line is the request, letter for letter. */
static bool repeats(const struct dialect *dialect, struct bytes sent, struct bytes line)
{
    bool has_noise = false;

    sent = unwrap(dialect, sent, &has_noise);
    while (sent.length > 0 && is_end(dialect, sent.data[sent.length - 1]))
        sent.length--;
    return sent.length > 0 && is_same(template_trim(sent), line);
}

/* An earlier request's echo may come late. Requests are known by their wrapping too. */
static bool read_echo(const struct dialect *dialect, struct bytes whole, struct bytes line,
                      struct frame *echo)
{
    return (dialect_read_request(dialect, line, echo) && echo->code != DIALECT_UNLISTED_CODE) ||
           (dialect_read_request(dialect, template_trim(whole), echo) &&
            echo->code != DIALECT_UNLISTED_CODE);
}

/* Some displays acknowledge a write with its own text. That counts only where no echo is due. */
static enum frame_status take_line(struct hearing *hearing, struct bytes whole, struct bytes sent,
                                   bool is_echo_due, struct frame *frame)
{
    const bool is_repetition = repeats(hearing->dialect, sent, hearing->line);
    struct frame echo;

    if (is_repetition && is_echo_due) {
        *frame = *hearing->request;
        return FRAME_COMPLETE;
    }

    const bool is_request = read_echo(hearing->dialect, whole, hearing->line, &echo);
    const bool is_own_write = is_request && hearing->request && echo.code == hearing->request->code;

    hearing->may_be_echo = is_request && !is_own_write;

    const enum frame_status status =
        is_request && echo.type == FRAME_READ ? FRAME_FOREIGN : sort_line(hearing, frame);

    if (status != FRAME_FOREIGN || !is_request)
        return status;
    *frame = echo;
    return FRAME_COMPLETE;
}

/* What stays behind a display's last line, such as its prompt, is no fault. */
static enum frame_status take_unfinished(const struct dialect *dialect, struct bytes input,
                                         bool is_final, size_t *length)
{
    struct blanks blanks = {0};
    bool has_noise = false;
    const struct bytes line = unwrap(dialect, input, &has_noise);

    if (!is_final)
        return input.length < FRAME_SIZE_MAX ? FRAME_INCOMPLETE : FRAME_INVALID;
    *length = input.length;
    return (line.length == 0 && !has_noise) ||
                   dialect_match(dialect->usual.lines[LINE_IGNORE], line, &blanks)
               ? FRAME_FILLER
               : FRAME_FOREIGN;
}

enum frame_status dialect_parse_reply(const struct wire_format *wire, struct bytes input,
                                      struct parse_context context, struct frame *frame,
                                      size_t *length)
{
    const struct dialect *dialect = wire->parameters;
    const struct frame *request = context.request;
    const bool is_echo_due = request && (request->type == FRAME_READ || !context.is_echo_over);
    size_t end = 0;

    while (end < input.length && !is_end(dialect, input.data[end]))
        end++;

    /* Most bytes end nothing, and need no more thought. */
    if (end == input.length && !memchr(input.data, dialect->request_end, input.length))
        return take_unfinished(dialect, input, context.is_final, length);

    uint8_t bytes[FRAME_SIZE_MAX];
    const struct bytes sent = {bytes, request ? wire_build(wire, request, bytes) : 0};

    /* An echo ends as a request does, which need not be how the display's own lines end. */
    if (is_echo_due && sent.length > 0 && sent.length <= end &&
        is_same(sent, (struct bytes){input.data, sent.length})) {
        *frame = *request;
        *length = sent.length;
        return FRAME_COMPLETE;
    }
    if (end == input.length)
        return take_unfinished(dialect, input, context.is_final, length);
    *length = end + 1;

    /* This is all that the parser keeps of a line that is too long. */
    if (*length == FRAME_SIZE_MAX)
        return FRAME_FOREIGN;

    struct hearing hearing = {
        .dialect = dialect,
        .request = request,
        .code = request ? dialect_find(dialect, request->code) : &dialect->usual,
    };

    hearing.line = unwrap(dialect, (struct bytes){input.data, end}, &hearing.follows_noise);
    return take_line(&hearing, (struct bytes){input.data, *length}, sent, is_echo_due, frame);
}

static void copy_wrapping(char wrapping[DIALECT_WRAPPING_SIZE], const uint8_t *start,
                          const uint8_t *end)
{
    *wrapping = '\0';
    for (; start < end; start++)
        text_append(wrapping, DIALECT_WRAPPING_SIZE, *start == '$' ? "$%c" : "%c", *start);
}

void dialect_learn_wrapping(struct dialect *dialect, struct bytes reply, const char *name)
{
    size_t start = 0;

    for (size_t end = 0; end < reply.length; end++) {
        if (!is_end(dialect, reply.data[end]))
            continue;

        bool has_noise = false;
        const struct bytes line =
            unwrap(dialect, (struct bytes){reply.data + start, end - start}, &has_noise);

        if (line.length > 0) {
            copy_wrapping(dialect->before, reply.data + start, line.data);
            copy_wrapping(dialect->after, line.data + line.length, reply.data + reply.length);
            dialect->answers_in_capitals = template_starts_with(line, text_bytes(name)) &&
                                           islower((unsigned char)*name) && isupper(line.data[0]);
        }
        start = end + 1;
    }
}
