/* Any stream of bytes through each built-in dialect of the text format and its login. Then the
 * first line as a template, against the rest. */
#include <stdlib.h>
#include <string.h>

#include "codecs/catalog.h"
#include "codecs/login.h"
#include "codecs/parser.h"
#include "codecs/request.h"
#include "codecs/wire/template.h"
#include "wire_fuzz.h"

static void await_reply(const struct operation *operation, struct bytes input)
{
    struct parser parser = {.wire = operation->profile->wire};
    struct parsed_frame parsed;
    struct reading reading;
    struct value value;

    reading_start(&reading, operation, 0);
    parser_expect(&parser, &reading.request.frame);
    while (parser_next(&parser, &input, &parsed) || parser_flush(&parser, &parsed)) {
        if (request_judge(&reading.request, &parsed.frame) == VERDICT_ANSWERED)
            setting_decode(operation->settings, &parsed.frame.data, &value);
    }
}

static void log_in(const struct login_method *login, struct bytes input)
{
    struct login_session controller = {.login = login, .password = "sesame"};
    struct login_session display = controller;

    login_begin(&controller);
    login_begin(&display);
    login->start(&controller);
    login->greet(&display);
    for (size_t i = 0; i < input.length; i++) {
        login_take_output(&controller);
        login_take_output(&display);
        login->take(&controller, input.data[i]);
        login->admit(&display, input.data[i]);
    }
    login_end(&controller);
    login_end(&display);
}

static void match_first_line(struct bytes input)
{
    const uint8_t *end = memchr(input.data, '\n', input.length);
    char template[FRAME_SIZE_MAX] = {0};
    struct blanks blanks = {.code = "PWR"};
    uint8_t spelt[FRAME_SIZE_MAX];
    size_t length = 0;
    struct error error;

    if (!end || input.length >= sizeof template)
        return;
    memcpy(template, input.data, (size_t)(end - input.data));

    const struct bytes line =
        template_trim((struct bytes){end, input.length - (size_t)(end - input.data)});

    if (!template_check(template, &error) || !template_match(template, line, &blanks))
        return;
    if (blanks.value.data && (blanks.value.data < line.data ||
                              blanks.value.data + blanks.value.length > line.data + line.length))
        abort();
    template_spell(template, &blanks, spelt, &length);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct catalog *catalog;
    struct problems problems = {0};

    if (size < 2)
        return 0;
    if (!catalog)
        catalog = catalog_load(NULL, &problems);

    const struct bytes input = {data + 2, size - 2};
    size_t index = data[0] % catalog_count(catalog);

    while (!catalog_wire(catalog, index)->is_text)
        index = (index + 1) % catalog_count(catalog);

    const struct profile *profile = catalog_profile(catalog, index);
    const struct operation *operation = &profile->operations[data[1] % profile->operation_count];

    wire_fuzz(profile->wire, SPELLINGS_MANY, input);
    if (operation->poll != POLL_NEVER)
        await_reply(operation, input);
    if (profile->wire->login)
        log_in(profile->wire->login, input);
    match_first_line(input);
    return 0;
}
