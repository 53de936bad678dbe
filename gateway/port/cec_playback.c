#include "gateway/port/cec_playback.h"

#include <linux/cec-funcs.h>

static bool is_own_address(const struct cec_playback *playback, struct bytes message, size_t at)
{
    return message.length >= at + 2 &&
           (message.data[at] << 8 | message.data[at + 1]) == playback->physical_address;
}

/* Returns whether the gateway must say that it is the source. */
static bool take_broadcast(struct cec_playback *playback, struct bytes message)
{
    switch (message.data[1]) {
    case CEC_MSG_ACTIVE_SOURCE:
        playback->is_shown = is_own_address(playback, message, 2);
        return false;
    case CEC_MSG_ROUTING_CHANGE:
        playback->is_shown = is_own_address(playback, message, 4);
        return false;
    case CEC_MSG_SET_STREAM_PATH:
        playback->is_shown = is_own_address(playback, message, 2);
        return playback->is_shown;
    case CEC_MSG_REQUEST_ACTIVE_SOURCE:
        return playback->is_shown;
    default:
        return false;
    }
}

static bool answer_directed(uint8_t opcode, struct cec_msg *answer)
{
    switch (opcode) {
    case CEC_MSG_GIVE_DEVICE_POWER_STATUS:
        cec_msg_report_power_status(answer, CEC_OP_POWER_STATUS_ON);
        return true;

    /* Some TVs pass on their remote's keys only to a device that shows a menu. */
    case CEC_MSG_MENU_REQUEST:
        cec_msg_menu_status(answer, CEC_OP_MENU_STATE_ACTIVATED);
        return true;
    case CEC_MSG_FEATURE_ABORT:
    case CEC_MSG_STANDBY:
    case CEC_MSG_USER_CONTROL_PRESSED:
    case CEC_MSG_USER_CONTROL_RELEASED:
    case CEC_MSG_REPORT_POWER_STATUS:
    case CEC_MSG_REPORT_AUDIO_STATUS:
    case CEC_MSG_SET_OSD_NAME:
    case CEC_MSG_CEC_VERSION:
        return false;
    default:
        cec_msg_feature_abort(answer, opcode, CEC_OP_ABORT_UNRECOGNIZED_OP);
        return true;
    }
}

static bool tells_of_standby(struct bytes message)
{
    return message.data[1] == CEC_MSG_STANDBY ||
           (message.data[0] >> 4 == CEC_LOG_ADDR_TV &&
            message.data[1] == CEC_MSG_REPORT_POWER_STATUS && message.length > 2 &&
            message.data[2] == CEC_OP_POWER_STATUS_STANDBY);
}

bool cec_playback_take(struct cec_playback *playback, struct bytes message, struct cec_msg *answer)
{
    if (message.length < 2 || playback->logical_address == CEC_LOG_ADDR_UNREGISTERED)
        return false;

    const uint8_t sender = message.data[0] >> 4;
    const uint8_t receiver = message.data[0] & 0xF;

    if (tells_of_standby(message))
        playback->is_shown = false;
    cec_msg_init(answer, playback->logical_address, sender);
    if (receiver != CEC_LOG_ADDR_BROADCAST)
        return receiver == playback->logical_address && sender != CEC_LOG_ADDR_UNREGISTERED &&
               answer_directed(message.data[1], answer);
    if (!take_broadcast(playback, message))
        return false;
    cec_msg_active_source(answer, playback->physical_address);
    return true;
}
