/* Any CEC messages, each after a byte with its length: through the cec wire format on both sides,
 * and to the playback device, which must never wake the TV or switch anything off. */
#include <stdlib.h>

#include "codecs/parser.h"
#include "gateway/port/cec_playback.h"
#include "wire_fuzz.h"

static void parse(enum side side, struct bytes message)
{
    struct parser parser = {.wire = &wire_cec, .side = side};
    struct parsed_frame parsed;
    uint8_t built[FRAME_SIZE_MAX];

    if (parser_take_message(&parser, message, &parsed) &&
        wire_build(&wire_cec, &parsed.frame, built) > CEC_MAX_MSG_SIZE)
        abort();
}

static void answer(struct cec_playback *playback, struct bytes message)
{
    struct cec_msg sent;

    if (!cec_playback_take(playback, message, &sent))
        return;
    if (message.data[1] == CEC_MSG_FEATURE_ABORT || sent.msg[1] == CEC_MSG_STANDBY ||
        sent.msg[1] == CEC_MSG_IMAGE_VIEW_ON ||
        (cec_msg_is_broadcast(&sent) && !playback->is_shown))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct cec_playback playback = {.physical_address = 0x1000, .logical_address = 4};

    for (size_t at = 0; at < size && data[at] < size - at; at += 1 + (size_t)data[at]) {
        const struct bytes message = {data + at + 1, data[at]};

        parse(SIDE_CONTROLLER, message);
        parse(SIDE_DISPLAY, message);
        answer(&playback, message);
    }
    return 0;
}
