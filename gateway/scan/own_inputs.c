#include "gateway/scan/own_inputs.h"

#include <string.h>

#include "base/text.h"

#define TEXT_SIZE (FRAME_DATA_MAX + 1)

struct inquiry {
    struct blocking_line *line;
    struct identity *identity;
    bool has_names; /* until the display fails to give one */
};

static struct data data_of(const char *text)
{
    struct data data = {.length = strnlen(text, FRAME_DATA_MAX)};

    memcpy(data.bytes, text, data.length);
    return data;
}

/* The read belongs to no setting, so it travels as the power's with another code. */
static bool ask(const struct inquiry *inquiry, uint32_t code, const char *about,
                char answer[TEXT_SIZE])
{
    struct operation bare = *inquiry->identity->profile->power->operation;
    struct reading reading;
    struct frame reply;

    reading_start(&reading, &bare, inquiry->identity->address);
    bare.setting_count = 0;
    reading.request.frame.code = code;
    reading.request.frame.data = data_of(about);
    if (blocking_line_ask(inquiry->line, &reading.request, &reply) != EXCHANGE_ANSWERED)
        return false;
    text_format(answer, TEXT_SIZE, "%.*s", (int)reply.data.length, (const char *)reply.data.bytes);
    return true;
}

/* A reply does not say which input it names, so none is trusted after one has failed to come. */
static void append_name(struct inquiry *inquiry, const char *code)
{
    struct identity *identity = inquiry->identity;
    char answer[TEXT_SIZE];
    char name[NAME_SIZE];

    inquiry->has_names =
        inquiry->has_names && ask(inquiry, identity->profile->input_list.name_code, code, answer);
    if (!inquiry->has_names)
        return;
    text_clean(answer);
    for (char *mark = answer; (mark = strpbrk(mark, ",;|=:"));)
        *mark = ' ';
    text_copy(name, sizeof name, text_trim(answer));
    if (*name)
        text_append(identity->inputs, sizeof identity->inputs, "=%s", name);
}

void own_inputs_ask(struct blocking_line *line, struct identity *identity)
{
    const struct input_list *list = identity->profile ? &identity->profile->input_list : NULL;
    const struct setting *input = list ? profile_find_setting(identity->profile, "input") : NULL;
    struct inquiry inquiry = {
        .line = line, .identity = identity, .has_names = list && list->has_names};
    char codes[TEXT_SIZE] = "";

    for (size_t i = 0; input && i < list->code_count; i++) {
        if (ask(&inquiry, list->codes[i], "", codes))
            break;
    }
    for (char *rest = *codes ? codes : NULL; rest;) {
        const char *code = strsep(&rest, " ");
        const struct data data = data_of(code);
        struct value label;

        if (setting_decode(input, &data, &label) != DECODING_DONE || !value_is_known(&label))
            continue;
        text_append(identity->inputs, sizeof identity->inputs, "%s%s",
                    *identity->inputs ? ", " : "", label.text);
        append_name(&inquiry, code);
    }
}
