/* Loads any text as a profile. One that loads must then work: a display that plays it answers each
 * read, and each value that it shows can be written back. */
#include <stdlib.h>

#include "base/log.h"
#include "codecs/catalog.h"
#include "codecs/describe.h"
#include "codecs/responder.h"

#define ADDRESS 1

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static struct frame exchange(struct responder *responder, const struct request *request)
{
    const struct frame reply = responder_answer(responder, &request->frame, ADDRESS);
    uint8_t bytes[FRAME_SIZE_MAX];
    char text[128];

    describe_request(request, text, sizeof text);
    describe_reply(request, &reply, text, sizeof text);
    require(wire_build(request->operation->profile->wire, &request->frame, bytes) > 0);
    return reply;
}

static struct data read_operation(struct responder *responder, const struct operation *operation)
{
    struct reading reading;
    struct frame reply;

    reading_start(&reading, operation, ADDRESS);
    do {
        reply = exchange(responder, &reading.request);
        require(request_judge(&reading.request, &reply) == VERDICT_ANSWERED);
    } while (!reading_accept(&reading, &reply));
    return reading.data;
}

static void try_setting(struct responder *responder, const struct setting *setting)
{
    struct change change = {.setting = setting};
    struct data current = {0};
    struct writing writing;
    struct value shown = value_of(setting->label_count > 0 ? setting->labels[0] : VALUE_PRESS);
    struct error error;

    if (setting->is_readable) {
        current = read_operation(responder, setting->operation);
        setting_decode(setting, &current, &shown);
    }
    if (!value_parse(setting, shown.text, &change.value, &error)) {
        require(!setting->is_readable || !value_is_known(&shown));
        return;
    }
    require(value_is(&change.value, shown.text));
    if (!setting->is_writable || setting->syncs)
        return;
    require(writing_plan(&writing, ADDRESS, &change, 1, &current, &error));
    for (size_t i = 0; i < writing.step_count; i++)
        exchange(responder, &writing.steps[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct problems problems = {0};

    log_set_level(LOG_LEVEL_ERROR);

    struct catalog *catalog = catalog_parse("fuzz.yaml", (struct bytes){data, size}, &problems);

    if (catalog_count(catalog) > 0) {
        const struct profile *profile = catalog_profile(catalog, 0);
        struct responder *responder = responder_new(profile);

        require(problems.count == 0);
        for (size_t i = 0; i < profile->setting_count; i++)
            try_setting(responder, &profile->settings[i]);
        responder_free(responder);
    }
    catalog_free(catalog);
    problems_clear(&problems);
    return 0;
}
