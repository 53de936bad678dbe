#include "simulator/line.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "simulator/distortion.h"
#include "simulator/event.h"
#include "simulator/time.h"

/* With the start and stop bits. */
#define BITS_PER_BYTE 10

#define POWER_NOISE_SIZE 7

#define FLOOD_INTERVAL_MILLISECONDS 20
#define FLOOD_SIZE_MAX 4096

/* After this silence an unfinished request is given up, so that it cannot swallow the next. */
#define PAUSE_MILLISECONDS 100

static void record(const struct line *line, struct event event)
{
    event.line = line->number;
    event_write(line->options->events, &event);
}

void line_record_changes(const struct line *line, struct display *display, int64_t now)
{
    struct change change;

    for (size_t index = 0; line->options->events && display_take_change(display, &index, &change);)
        record(line,
               (struct event){
                   .time = now, .kind = "change", .address = display->address, .change = &change});
}

static void on_late_write_due(uv_timer_t *timer);

/* Obeys the late writes that are due, ends warming and cooling, and sets the timer for whichever
 * comes next. */
static void obey_late_writes(struct line *line, int64_t now)
{
    int64_t next = INT64_MAX;

    for (size_t i = 0; i < line->display_count; i++) {
        struct display *display = &line->displays[i];

        while (display_obey_late_write(display, now))
            line_record_changes(line, display, now);
        if (power_phase_end(&display->power_phase, now))
            line_record_changes(line, display, now);
        if (display->power_phase.ends_at != 0 && display->power_phase.ends_at < next)
            next = display->power_phase.ends_at;
        if (display->late_writes.count > 0 && display->late_writes.each[0].due < next)
            next = display->late_writes.each[0].due;
    }
    if (next != INT64_MAX)
        uv_timer_start(&line->late_write_timer, on_late_write_due,
                       (uint64_t)((next - now) / MILLISECOND) + 1, 0);
}

static void on_late_write_due(uv_timer_t *timer)
{
    line_refresh(timer->data);
}

static bool is_broadcast(const struct wire_format *wire, const struct frame *request)
{
    return wire->broadcast_address != FRAME_NO_ADDRESS &&
           request->address == wire->broadcast_address;
}

static bool is_meant_for(const struct display *display, const struct frame *request)
{
    const struct wire_format *wire = display->profile->wire;

    return request->address == display->address || is_broadcast(wire, request) ||
           (wire->alone_address != 0 && request->address == wire->alone_address);
}

/* Noise, a line of a boot log, and then the request itself as the stray frame. */
static void send_power_noise(struct line *line, const struct parsed_frame *request)
{
    static const char text[] = "Emergency Remount\r\n";
    const size_t frame_at = POWER_NOISE_SIZE + sizeof text - 1;
    struct transmission stray = {.length = frame_at + request->length,
                                 .due = line->request_end,
                                 .kind = "stray",
                                 .address = FRAME_NO_ADDRESS};

    distortion_noise(&line->random, stray.bytes, POWER_NOISE_SIZE);
    memcpy(stray.bytes + POWER_NOISE_SIZE, text, sizeof text - 1);
    memcpy(stray.bytes + frame_at, request->bytes, request->length);
    transmitter_add(line->reply_builder.transmitter, &stray);
}

static const struct value *written_power(const struct display *display, const struct intent *intent)
{
    for (size_t i = 0; i < intent->change_count; i++) {
        if (intent->changes[i].setting == display->profile->power)
            return &intent->changes[i].value;
    }
    return NULL;
}

static void offer_request(struct line *line, struct display *display,
                          const struct parsed_frame *parsed, int64_t now)
{
    struct exchange exchange = {.request = &parsed->frame, .request_end = line->request_end};

    responder_understand(display->responder, exchange.request, &exchange.intent);
    if (!display_hears(display, &exchange.intent, now))
        return;
    if (exchange.intent.operation)
        record(line, (struct event){.time = now,
                                    .kind = exchange.intent.is_write ? "write" : "read",
                                    .address = display->address,
                                    .bytes = {parsed->bytes, parsed->length},
                                    .intent = &exchange.intent});

    const struct value *power = written_power(display, &exchange.intent);

    line->is_switching_on = power && value_is(power, VALUE_ON);
    if (display_answer(display, exchange.request, &exchange.intent, now, &exchange.reply) &&
        !is_broadcast(line->parser.wire, exchange.request))
        reply_builder_reply(&line->reply_builder, display, &exchange);
    if (power && line->faults[FAULT_POWER_NOISE].is_on)
        send_power_noise(line, parsed);
    if (exchange.intent.is_write || display->faults[FAULT_READ_WAKES].is_on)
        line_record_changes(line, display, now);
}

static void echo(struct line *line, const struct parsed_frame *parsed)
{
    struct transmission copy = {.length = parsed->length,
                                .due = line->request_end,
                                .kind = "stray",
                                .address = FRAME_NO_ADDRESS};

    memcpy(copy.bytes, parsed->bytes, parsed->length);
    transmitter_add(line->reply_builder.transmitter, &copy);
}

static void take_frame(struct line *line, const struct parsed_frame *parsed, int64_t now)
{
    if (!frame_is_request(&parsed->frame))
        return;

    /* A pty or a socket delivers the request at once, so add the time that a cable would take. */
    line->request_end = time_later(line->request_end, now) +
                        line->reply_builder.byte_time * (int64_t)parsed->length;
    record(line, (struct event){.time = now,
                                .kind = "request",
                                .address = parsed->frame.address,
                                .bytes = {parsed->bytes, parsed->length}});
    if (line->faults[FAULT_ECHO].is_on)
        echo(line, parsed);
    obey_late_writes(line, now);
    for (size_t i = 0; i < line->display_count; i++) {
        if (is_meant_for(&line->displays[i], &parsed->frame))
            offer_request(line, &line->displays[i], parsed, now);
    }
    obey_late_writes(line, now);
}

static void on_pause(uv_timer_t *timer)
{
    struct line *line = timer->data;
    struct parsed_frame parsed;

    while (parser_flush(&line->parser, &parsed))
        take_frame(line, &parsed, time_now());
}

static void on_idle(uv_timer_t *timer)
{
    struct line *line = timer->data;

    line->is_hanging_up = false;
    line->endpoint->type->hang_up(line->endpoint);
}

static void restart_idle_timer(struct line *line)
{
    const struct fault *fault = &line->faults[FAULT_IDLE_DROP];

    line->is_hanging_up = false;
    uv_timer_stop(&line->idle_timer);
    if (fault->is_on && line->endpoint->type->hang_up)
        uv_timer_start(&line->idle_timer, on_idle, (uint64_t)(fault->duration / MILLISECOND), 0);
}

static void send_login_output(struct line *line)
{
    const struct bytes output = login_take_output(&line->login);
    struct transmission later = {.length = output.length,
                                 .due = time_now() + line->login.patience * MILLISECOND,
                                 .kind = "login",
                                 .address = FRAME_NO_ADDRESS};

    if (output.length > 0 && line->login.patience > 0) {
        memcpy(later.bytes, output.data, output.length);
        transmitter_add(line->reply_builder.transmitter, &later);
    } else if (output.length > 0) {
        line->endpoint->type->send(line->endpoint, output);
    }
    line->login.patience = 0;
}

/* Passes on the bytes that the login leaves for the displays. */
static void take_bytes(struct line *line, struct bytes bytes, int64_t now)
{
    const struct login_method *login = line->login.login;
    struct parsed_frame parsed;

    line->login.rejects_in_reply = line->faults[FAULT_ERRA_REPLY].is_on;
    if (line->parser.wire->bus != BUS_NONE) {
        if (parser_take_message(&line->parser, bytes, &parsed))
            take_frame(line, &parsed, now);
        return;
    }
    for (size_t i = 0; i < bytes.length; i++) {
        struct bytes byte = {bytes.data + i, 1};
        const bool is_admitted = !login || login->admit(&line->login, bytes.data[i]);

        send_login_output(line);
        while (is_admitted && parser_next(&line->parser, &byte, &parsed))
            take_frame(line, &parsed, now);
    }
}

static void on_bytes(void *context, struct bytes bytes)
{
    const int64_t now = time_now();
    struct line *line = context;
    const struct endpoint_type *type = line->endpoint->type;

    if (line->is_hanging_up)
        return;
    if (line->faults[FAULT_STRICT_BAUD].is_on && type->has_baud &&
        !type->has_baud(line->endpoint, line->baud))
        return;
    take_bytes(line, bytes, now);
    uv_timer_stop(&line->pause_timer);
    if (line->parser.held_length > 0)
        uv_timer_start(&line->pause_timer, on_pause, PAUSE_MILLISECONDS, 0);
    restart_idle_timer(line);
}

static void on_connection(void *context, bool is_open)
{
    struct line *line = context;

    record(line, (struct event){.time = time_now(),
                                .kind = is_open ? "connect" : "disconnect",
                                .address = FRAME_NO_ADDRESS});
    if (is_open)
        restart_idle_timer(line);
    if (is_open && line->login.login) {
        line->login.login->greet(&line->login);
        send_login_output(line);
    }
    if (is_open && line->faults[FAULT_NEWEST_ONLY].is_on && line->endpoint->type->stall)
        line->endpoint->type->stall(line->endpoint, true);
}

static void send_bytes(void *context, struct bytes bytes)
{
    struct endpoint *endpoint = ((struct line *)context)->endpoint;

    endpoint->type->send(endpoint, bytes);
}

static void on_transmitted(void *context, const struct transmission *transmission, int64_t time)
{
    struct line *line = context;

    record(line, (struct event){.time = time,
                                .kind = transmission->kind,
                                .address = transmission->address,
                                .bytes = {transmission->bytes, transmission->length}});

    /* Hang up only after the reply, so that the write which caused it is still acknowledged. */
    if (strcmp(transmission->kind, "reply") != 0)
        return;
    if (line->is_switching_on && line->faults[FAULT_POWER_DROP].is_on &&
        line->endpoint->type->hang_up)
        line->endpoint->type->hang_up(line->endpoint);
    if (line->faults[FAULT_HANG_UP].is_on && line->endpoint->type->hang_up) {
        line->is_hanging_up = true;
        uv_timer_start(&line->idle_timer, on_idle,
                       (uint64_t)(line->faults[FAULT_HANG_UP].duration / MILLISECOND), 0);
    }
    line_refresh(line);
}

/* Noise and frames from an unused address, as many as the wire carries. */
static void on_flood(uv_timer_t *timer)
{
    struct line *line = timer->data;
    const int64_t byte_time = line->reply_builder.byte_time;
    const int64_t fitting =
        byte_time > 0 ? FLOOD_INTERVAL_MILLISECONDS * MILLISECOND / byte_time : FLOOD_SIZE_MAX;
    const size_t wanted = fitting < FLOOD_SIZE_MAX ? (size_t)fitting + 1 : FLOOD_SIZE_MAX;
    uint8_t bytes[FLOOD_SIZE_MAX + FRAME_SIZE_MAX];
    size_t length = 0;
    struct frame report;

    if (transmitter_is_busy(line->reply_builder.transmitter))
        return;

    const bool has_report = display_report(&line->displays[0], NULL, &report);
    report.address = line->reply_builder.unused_address;
    while (length < wanted) {
        distortion_noise(&line->random, bytes + length++, 1);
        if (has_report && random_below(&line->random, 8) == 0)
            length += wire_build(line->parser.wire, &report, bytes + length);
    }
    send_bytes(line, (struct bytes){bytes, length});
}

void line_refresh(struct line *line)
{
    struct endpoint *endpoint = line->endpoint;
    bool is_there = !endpoint->is_network;
    struct error error;

    obey_late_writes(line, time_now());
    for (size_t i = 0; i < line->display_count && !is_there; i++)
        is_there = display_is_reachable(&line->displays[i]);
    if (!is_there || line->faults[FAULT_UNPLUGGED].is_on)
        endpoint->type->close(endpoint);
    else if (!endpoint->type->open(endpoint, &error))
        log_error("line %u: %s", line->number, error.text);
}

void line_set_fault(struct line *line, enum fault_kind kind, struct fault fault)
{
    line->faults[kind] = fault;
    if (kind == FAULT_IDLE_DROP)
        restart_idle_timer(line);
    if (kind == FAULT_HALF_OPEN && line->endpoint->type->stall)
        line->endpoint->type->stall(line->endpoint, fault.is_on);
    if (kind == FAULT_FLOOD && fault.is_on)
        uv_timer_start(&line->flood_timer, on_flood, 0, FLOOD_INTERVAL_MILLISECONDS);
    else if (kind == FAULT_FLOOD)
        uv_timer_stop(&line->flood_timer);
}

void line_wake(struct line *line, const uint8_t mac[MAC_SIZE])
{
    const int64_t now = time_now();

    for (size_t i = 0; i < line->display_count; i++) {
        struct display *display = &line->displays[i];

        if (memcmp(display->mac, mac, sizeof display->mac) != 0)
            continue;
        record(line, (struct event){.time = now, .kind = "wake", .address = display->address});
        display_wake(display, now);
        line_record_changes(line, display, now);
        line_refresh(line);
    }
}

bool line_has_address(const struct line *line, unsigned address)
{
    for (size_t i = 0; i < line->display_count; i++) {
        if (line->displays[i].address == address)
            return true;
    }
    return false;
}

unsigned line_free_address(const struct line *line, const struct wire_format *wire)
{
    unsigned address = wire->lowest_address;

    while (line_has_address(line, address))
        address++;
    return address;
}

static void start_displays(struct line *line)
{
    for (size_t i = 0; i < line->display_count; i++) {
        struct display *display = &line->displays[i];

        /* 02 marks a MAC address as made up. */
        display->mac[0] = 0x02;
        display->mac[3] = (uint8_t)(line->number >> 8);
        display->mac[4] = (uint8_t)line->number;
        display->mac[5] = (uint8_t)display->address;

        /* A sequence of its own, so that its faults do not depend on the others' traffic. */
        display->random.state = line->random.state + display->address;
        display_start(display, line->options->moves_sensors, time_now());
    }
}

static void start_timer(struct line *line, uv_timer_t *timer)
{
    uv_timer_init(line->endpoint->loop, timer);
    timer->data = line;
}

bool line_start(struct line *line, const struct line_options *options, struct error *error)
{
    const struct profile *profile = line->displays[0].profile;
    const struct transmitter_listener listener = {
        .on_bytes = send_bytes, .on_done = on_transmitted, .context = line};
    const bool has_login =
        profile->wire->needs_login || (line->endpoint->is_network && !options->is_serial_server);

    line->options = options;
    line->login = (struct login_session){.login = has_login ? profile->wire->login : NULL,
                                         .username = options->username,
                                         .wire = profile->wire,
                                         .password = options->password,
                                         .digest = options->knows_sha256 ? LOGIN_DIGEST_ANY
                                                                         : LOGIN_DIGEST_MD5};
    login_begin(&line->login);
    line->baud = options->baud > 0 ? options->baud : profile->baud;
    line->parser.wire = profile->wire;
    line->parser.side = SIDE_DISPLAY;
    line->parser.reply_forms = profile->reply_forms;
    line->random.state = (uint64_t)options->seed << 32 | (uint64_t)line->number << 16;
    line->reply_builder = (struct reply_builder){
        .transmitter = transmitter_new(line->endpoint->loop, listener, error),
        .byte_time = options->is_paced ? BITS_PER_BYTE * SECOND / line->baud : 0,
        .turnaround = options->is_paced ? options->turnaround : 0,
        .unused_address = line_free_address(line, profile->wire),
    };
    start_displays(line);
    start_timer(line, &line->flood_timer);
    start_timer(line, &line->idle_timer);
    start_timer(line, &line->pause_timer);
    start_timer(line, &line->late_write_timer);
    line->endpoint->listener = (struct endpoint_listener){
        .on_bytes = on_bytes, .on_connection = on_connection, .context = line};
    return line->reply_builder.transmitter && line->endpoint->type->open(line->endpoint, error);
}

void line_finish(struct line *line)
{
    login_end(&line->login);
    if (line->options) {
        line->endpoint->type->close(line->endpoint);
        uv_close((uv_handle_t *)&line->flood_timer, NULL);
        uv_close((uv_handle_t *)&line->idle_timer, NULL);
        uv_close((uv_handle_t *)&line->pause_timer, NULL);
        uv_close((uv_handle_t *)&line->late_write_timer, NULL);
        transmitter_free(line->reply_builder.transmitter);
        for (size_t i = 0; i < line->display_count; i++)
            display_finish(&line->displays[i]);
    }
    free(line->endpoint);
    free(line->displays);
}
