/* Whatever a scan sends reaches a display of some other maker, which may start listening at any
 * byte. A real scan is recorded on a pty, and every profile's further probes are added to it. */
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/responder.h"
#include "gateway/scan/search.h"
#include "tests/unit/unit.h"

#define LAST_ADDRESS 9

struct stream {
    int source;
    uint8_t bytes[256 * 1024];
    size_t length;
};

/* Codes that cut the link, change an address, reset or destroy something, or act even when they are
 * read, whether or not a profile has them. No request may have one, not even a read. */
static const struct danger {
    const struct wire_format *wire;
    const char *codes[16];
} dangers[] = {
    {&wire_a6, {"C0", "C1", "FE"}},
    {&wire_benq, {"26", "3B", "7E"}},
    {&wire_lg, {"jx", "sn", "mc", "dd", "fd", "fe", "fk"}},
    {&wire_mdc, {"1B", "1D", "9F", "B8", "C7", "FD"}},
    {&wire_nec, {"103E", "10D3", "11CF", "029A", "023E", "02CB"}},
    {&wire_nex, {"SID"}},
    {&wire_pjlink, {"2SVOL", "2MVOL"}},
    {&wire_sicp, {"9A", "9B", "BE", "BF", "5C", "5D", "69", "C0", "81", "20", "2E", "56", "57"}},
    {&wire_sony_ip, {"TPOW", "TPMU", "TPIP", "TPPP", "IRCC"}},
    {&wire_sony_serial, {"01", "67"}},
    {&wire_viewsonic, {"26", "3B", "7E"}},
};

static struct catalog *load_catalog(void)
{
    struct problems problems = {0};

    return catalog_load(NULL, &problems);
}

static void *record(void *context)
{
    struct stream *stream = context;
    ssize_t length;

    while ((length = read(stream->source, stream->bytes + stream->length,
                          sizeof stream->bytes - stream->length)) > 0)
        stream->length += (size_t)length;
    return NULL;
}

static void record_scan(const struct catalog *catalog, int64_t time_limit, struct stream *stream)
{
    struct scan_plan plan = {.catalog = catalog,
                             .has_other_addresses = true,
                             .timeout = 1,
                             .time_limit = time_limit,
                             .bauds = {921600},
                             .baud_count = 1};
    struct error error;
    pthread_t thread;

    stream->source = posix_openpt(O_RDWR | O_NOCTTY);
    assert_int_equal(unlockpt(stream->source), 0);
    assert_true(port_config_parse(ptsname(stream->source), &plan.port, &error));
    for (unsigned address = 0; address <= LAST_ADDRESS; address++)
        plan.has_address[address] = true;

    /* The recording ends when the last descriptor of the terminal is closed. */
    const int terminal = open(plan.port.location, O_RDWR | O_NOCTTY);

    assert_int_equal(pthread_create(&thread, NULL, record, stream), 0);

    const struct scan_result result = scan_search(&plan);

    close(terminal);
    pthread_join(thread, NULL);
    close(stream->source);
    assert_true(result.has_port_held);
    assert_false(result.is_out_of_time);
    free(result.displays);
}

static void add_probes(const struct profile *profile, struct stream *stream)
{
    const struct wire_format *wire = profile->wire;

    for (unsigned address = wire->lowest_address;
         address <= LAST_ADDRESS && address <= wire->highest_address; address++) {
        for (size_t i = 0; i < profile->probe_count; i++) {
            struct reading reading;

            reading_start(&reading, profile->probes[i], address);
            assert_true(stream->length + FRAME_SIZE_MAX < sizeof stream->bytes);
            stream->length +=
                wire_build(wire, &reading.request.frame, stream->bytes + stream->length);
        }
    }
}

static uint32_t code_of(const struct wire_format *wire, const char *text)
{
    uint32_t code = FRAME_NO_CODE;

    assert_true(wire_parse_code(wire, text, &code));
    return code;
}

static bool is_dangerous(const struct wire_format *wire, const struct frame *frame)
{
    for (size_t i = 0; i < ARRAY_LENGTH(dangers); i++) {
        if (!wire_equal(wire, dangers[i].wire))
            continue;
        for (const char *const *code = dangers[i].codes; *code; code++) {
            if (frame->code == code_of(wire, *code))
                return true;
        }
    }
    return false;
}

/* The offset of the first frame that could change a display of this profile, or the length. */
static size_t find_write(const struct profile *profile, struct bytes stream)
{
    struct responder *responder = responder_new(profile);
    size_t offset = 0;

    for (; offset < stream.length; offset++) {
        const struct bytes rest = {stream.data + offset, stream.length - offset};
        struct intent intent;
        struct frame frame;
        size_t length;

        if (wire_parse(
                profile->wire, rest,
                (struct parse_context){.side = SIDE_DISPLAY, .reply_forms = profile->reply_forms},
                &frame, &length) != FRAME_COMPLETE ||
            !frame_is_request(&frame))
            continue;
        responder_understand(responder, &frame, &intent);

        /* In text, any words after a code make a write, which the display refuses. */
        if (profile->wire->is_text && !intent.is_valid)
            continue;
        if (frame.type == FRAME_WRITE || (intent.operation && intent.is_write) ||
            is_dangerous(profile->wire, &frame))
            break;
    }
    responder_free(responder);
    return offset;
}

TEST(no_probe_is_a_write_to_any_family_from_any_offset)
{
    struct catalog *catalog = load_catalog();
    struct stream *stream = memory_allocate(1, sizeof *stream);

    /* With a time limit and without one, since the addresses are then asked in another way. */
    record_scan(catalog, 0, stream);
    record_scan(catalog, 3600000, stream);
    assert_non_null(memmem(stream->bytes, stream->length,
                           "\x0F"
                           "009PWSR0000\r",
                           13));
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        if (catalog_profile(catalog, i)->wire->bus == BUS_NONE)
            add_probes(catalog_profile(catalog, i), stream);
    }
    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);
        const size_t offset = find_write(profile, (struct bytes){stream->bytes, stream->length});
        char shown[64];

        text_format_hex(shown, sizeof shown, (struct bytes){stream->bytes + offset, 16});
        /* No stream reaches the buses of a video cable. */
        if (offset < stream->length && profile->wire->bus == BUS_NONE)
            fail_msg("%s takes %s for a write", profile->id, shown);
    }
    free(stream);
    catalog_free(catalog);
}

TEST(a_write_hidden_in_a_stream_is_found)
{
    struct catalog *catalog = load_catalog();
    struct error error;

    assert_int_equal(
        find_write(catalog_find(catalog, "benq-rm03a", &error), text_bytes("ka 801s!000\rff")), 3);
    catalog_free(catalog);
}

TEST(a_dangerous_code_that_no_profile_has_is_found)
{
    struct catalog *catalog = load_catalog();
    struct error error;

    assert_int_equal(
        find_write(catalog_find(catalog, "lg-tv", &error), text_bytes("ka 01 ff\rjx 01 ff\r")), 9);
    catalog_free(catalog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_probe_is_a_write_to_any_family_from_any_offset),
        cmocka_unit_test(a_write_hidden_in_a_stream_is_found),
        cmocka_unit_test(a_dangerous_code_that_no_profile_has_is_found),
    };

    log_set_level(LOG_LEVEL_ERROR);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
