/* The transport for HDMI-CEC. The kernel claims the address, repeats what was not heard, and
 * matches replies. This turns its outcomes into the frames that codecs/wire/cec.c draws. */
#include <errno.h>
#include <linux/cec-funcs.h>
#include <string.h>
#include <unistd.h>

#include "codecs/cec.h"
#include "gateway/port/cec_adapter.h"
#include "gateway/port/link.h"
#include "gateway/port/watch.h"

#define CLAIM_PATIENCE_MS 3000
#define CLAIM_INTERVAL_MS 50

/* Kodi clears the adapter just before it sets it up, and would fail if the gateway came between. */
#define VACANCY_MS 1000

#define FROM_TV (CEC_LOG_ADDR_TV << 4 | CEC_FRAME_ADDRESS)

static const uint8_t heard[] = {FROM_TV};
static const uint8_t in_standby[] = {FROM_TV, CEC_MSG_REPORT_POWER_STATUS,
                                     CEC_OP_POWER_STATUS_STANDBY};

struct cec_state {
    struct bus_device adapter;
    uv_poll_t *watch; /* while the adapter is open */
    struct cec_playback playback;
    uint64_t opened_at;
    uint64_t vacant_since; /* when the adapter was found not set up, or 0 */

    struct cec_msg request; /* the last one, as sent; empty once it has its outcome */
    bool request_shows_gateway;
    struct bytes made_up; /* the reply that the timer hands up */
};

static bool has_address(const struct cec_state *state)
{
    return state->playback.logical_address != CEC_LOG_ADDR_UNREGISTERED;
}

static bool is_unplugged(const struct cec_state *state)
{
    return state->playback.physical_address == CEC_PHYS_ADDR_INVALID;
}

static void refresh(struct link *link)
{
    struct cec_state *state = link->state;

    if (cec_adapter_refresh(&state->adapter, &state->playback))
        state->vacant_since = 0;
    else if (state->vacant_since == 0)
        state->vacant_since = uv_now(link->loop);
    else if (uv_now(link->loop) - state->vacant_since >= VACANCY_MS)
        cec_adapter_set_up(&state->adapter);
    if (is_unplugged(state))
        state->playback.is_shown = false;
}

static bool transmit(struct cec_state *state, struct cec_msg *message)
{
    struct cec_msg unused;

    cec_playback_take(&state->playback, (struct bytes){message->msg, message->len}, &unused);
    message->reply = cec_answer_to(message->msg[1]);
    return cec_adapter_transmit(&state->adapter, message);
}

static void send_opcode(struct cec_state *state, uint8_t receiver, uint8_t opcode)
{
    struct cec_msg message;

    cec_msg_init(&message, state->playback.logical_address, receiver);
    message.msg[message.len++] = opcode;
    transmit(state, &message);
}

static void close_link(struct link *link)
{
    struct cec_state *state = link->state;

    if (!state->watch)
        return;
    watch_stop(state->watch);
    state->watch = NULL;
    close(state->adapter.descriptor);
}

/* The request was a write, and has gone out. The gateway's own claim of the screen is the only
 * announcement of that input. */
static void report_heard(struct link *link)
{
    struct cec_state *state = link->state;
    const struct cec_msg request = state->request;
    const bool shows_gateway = state->request_shows_gateway;

    state->request.len = 0;
    link_received(link, (struct bytes){heard, sizeof heard});
    if (shows_gateway)
        link_received(link, (struct bytes){request.msg, request.len});
}

/* A TV that is not there is silent, but a missing sound bar must not look like that. */
static void take_failure(struct link *link, const struct cec_msg *sent)
{
    const uint8_t receiver = cec_msg_destination(sent);
    const uint8_t refusal[] = {(uint8_t)(receiver << 4 | CEC_FRAME_ADDRESS), CEC_MSG_FEATURE_ABORT,
                               sent->msg[1], CEC_REASON_ABSENT};

    if (sent->tx_status & CEC_TX_STATUS_NACK && receiver != CEC_LOG_ADDR_TV &&
        receiver != CEC_LOG_ADDR_BROADCAST)
        link_received(link, (struct bytes){refusal, sizeof refusal});
}

/* Of the aborts, only that of an open question means anything to the line. */
static bool is_for_line(const struct cec_state *state, const struct cec_msg *message)
{
    struct frame frame;
    size_t length;

    if (message->len < 2 ||
        wire_parse(&wire_cec, (struct bytes){message->msg, message->len}, (struct parse_context){0},
                   &frame, &length) != FRAME_COMPLETE)
        return false;
    return frame.type != FRAME_REFUSAL || (state->request.len > 0 && state->request.reply &&
                                           message->msg[2] == state->request.msg[1]);
}

static void take_message(struct link *link, struct cec_msg *message)
{
    struct cec_state *state = link->state;
    const bool is_outcome = message->sequence != 0;
    struct cec_msg answer;

    if (is_outcome && !(message->rx_status & CEC_RX_STATUS_OK)) {
        if (state->request.len == 0 || message->sequence != state->request.sequence)
            return;
        if (!(message->tx_status & CEC_TX_STATUS_OK))
            take_failure(link, message);
        else if (!state->request.reply)
            report_heard(link);
        return;
    }
    if (cec_playback_take(&state->playback, (struct bytes){message->msg, message->len}, &answer))
        transmit(state, &answer);
    if (!cec_msg_is_broadcast(message))
        message->msg[0] = (uint8_t)(cec_msg_initiator(message) << 4 | CEC_FRAME_ADDRESS);
    if (is_for_line(state, message))
        link_received(link, (struct bytes){message->msg, message->len});
}

/* Many TVs drop the hot-plug line in standby, and raise it as they come on. */
static void take_event(struct link *link)
{
    struct cec_state *state = link->state;
    const bool had_address = has_address(state);

    refresh(link);
    if (has_address(state) && !had_address)
        send_opcode(state, CEC_LOG_ADDR_TV, CEC_MSG_GIVE_DEVICE_POWER_STATUS);
    else if (is_unplugged(state))
        link_received(link, (struct bytes){in_standby, sizeof in_standby});
}

static void on_ready(uv_poll_t *watch, int status, int events)
{
    struct link *link = watch->data;
    const struct cec_state *state = link->state;
    struct cec_msg message;
    struct error reason;

    if (status == 0 && events & UV_PRIORITIZED) {
        take_event(link);
        return;
    }

    const enum cec_input input = cec_adapter_receive(&state->adapter, &message);

    if (status < 0 || input == CEC_INPUT_LOST) {
        error_set(&reason, "%s has gone", link->config->name);
        close_link(link);
        link_lost(link, reason.text);
    } else if (input == CEC_INPUT_MESSAGE) {
        take_message(link, &message);
    }
}

static void await_claim(struct link *link)
{
    struct cec_state *state = link->state;

    refresh(link);
    if (has_address(state) || is_unplugged(state) ||
        uv_now(link->loop) - state->opened_at >= CLAIM_PATIENCE_MS)
        link_opened(link);
    else
        link_set_timer(link, await_claim, CLAIM_INTERVAL_MS);
}

static void open_link(struct link *link)
{
    struct cec_state *state = link->state;
    struct error reason;

    *state = (struct cec_state){.playback = state->playback, .opened_at = uv_now(link->loop)};
    if (!cec_adapter_open(&state->adapter, link->config, &reason)) {
        link_failed(link, reason.text);
        return;
    }
    state->watch = watch_start(link->loop, state->adapter.descriptor, UV_READABLE | UV_PRIORITIZED,
                               on_ready, link);
    if (!state->watch) {
        error_set(&reason, "%s cannot be watched (%s)", link->config->name, strerror(errno));
        close(state->adapter.descriptor);
        link_failed(link, reason.text);
        return;
    }
    if (!cec_adapter_refresh(&state->adapter, &state->playback))
        cec_adapter_set_up(&state->adapter);
    await_claim(link);
}

static void report_made_up(struct link *link)
{
    link_received(link, ((const struct cec_state *)link->state)->made_up);
}

static bool asks_to_show(const struct cec_msg *message)
{
    return message->len == 4 && message->msg[1] == CEC_MSG_ACTIVE_SOURCE &&
           (message->msg[2] << 8 | message->msg[3]) == CEC_PHYS_ADDR_INVALID;
}

/* Without the hot-plug line, the kernel sends nothing but the message that wakes the TV. */
static void write_unplugged(struct link *link, const struct cec_msg *message)
{
    struct cec_state *state = link->state;
    const uint8_t opcode = message->msg[1];

    if (opcode == CEC_MSG_IMAGE_VIEW_ON)
        send_opcode(state, CEC_LOG_ADDR_TV, CEC_MSG_IMAGE_VIEW_ON);
    if (opcode == CEC_MSG_GIVE_DEVICE_POWER_STATUS)
        state->made_up = (struct bytes){in_standby, sizeof in_standby};
    else if (opcode == CEC_MSG_IMAGE_VIEW_ON || opcode == CEC_MSG_STANDBY)
        state->made_up = (struct bytes){heard, sizeof heard};
    else
        return;
    link_set_timer(link, report_made_up, 0);
}

static void write_link(struct link *link, struct bytes request)
{
    struct cec_state *state = link->state;
    struct cec_msg message = {.len = (uint32_t)request.length};

    state->request.len = 0;
    if (request.length < 2 || request.length > sizeof message.msg)
        return;
    memcpy(message.msg, request.data, request.length);
    refresh(link);
    if (is_unplugged(state))
        write_unplugged(link, &message);
    if (is_unplugged(state) || !has_address(state))
        return;
    message.msg[0] = (uint8_t)(state->playback.logical_address << 4 | (request.data[0] & 0xF));
    state->request_shows_gateway = asks_to_show(&message);
    if (state->request_shows_gateway) {
        send_opcode(state, CEC_LOG_ADDR_TV, CEC_MSG_IMAGE_VIEW_ON);
        cec_msg_active_source(&message, state->playback.physical_address);
    }
    if (!transmit(state, &message))
        return;
    state->request = message;
    if (message.msg[1] == CEC_MSG_USER_CONTROL_PRESSED)
        send_opcode(state, cec_msg_destination(&message), CEC_MSG_USER_CONTROL_RELEASED);
    if (state->adapter.is_simulated && !message.reply)
        link_set_timer(link, report_heard, 0);
}

const struct link_operations cec_link = {
    .state_size = sizeof(struct cec_state),
    .open = open_link,
    .write = write_link,
    .close = close_link,
    .destroy = close_link,
};
