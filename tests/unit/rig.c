#include "tests/unit/rig.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "tests/unit/unit.h"

/* Grows an array by one zeroed element, and gives its address. */
#define APPEND(array, count) ((array) = grow(array, count, sizeof *(array)), &(array)[(count)++])

static void *grow(void *array, size_t count, size_t size)
{
    if ((count & (count - 1)) == 0)
        array = memory_resize(array, 2 * count + 1, size);
    memset((char *)array + count * size, 0, size);
    return array;
}

const struct setting *rig_setting(const struct rig *rig, size_t display, const char *name)
{
    const struct setting *setting =
        profile_find_setting(rig->config->displays[display].exposed.profile, name);

    assert_non_null(setting);
    return setting;
}

void rig_inject(struct rig *rig, struct bytes bytes, int64_t delay)
{
    assert_true(rig->incoming_count < ARRAY_LENGTH(rig->incoming));

    struct incoming *incoming = &rig->incoming[rig->incoming_count++];

    *incoming = (struct incoming){.at = rig->now + delay, .length = bytes.length};
    memcpy(incoming->bytes, bytes.data, bytes.length);
}

static bool is_about(const struct rig *rig, size_t display, const struct intent *intent,
                     const char *setting)
{
    return setting && intent->operation == rig_setting(rig, display, setting)->operation;
}

static bool is_off(const struct rig *rig, size_t display)
{
    return strcmp(rig_truth(rig, display, "power").text, VALUE_OFF) == 0;
}

static void send_reply(struct rig *rig, size_t display, const struct intent *intent,
                       const struct frame *reply)
{
    struct screen *screen = &rig->screens[display];
    uint8_t bytes[FRAME_SIZE_MAX];
    size_t length = wire_build(rig->config->lines[0].wire, reply, bytes);
    int64_t at = later(rig->now + RIG_EXCHANGE + screen->reply_delay, screen->busy_until + 1);

    if (screen->is_one_at_a_time)
        at = later(at, screen->busy_until + screen->reply_delay);
    if (screen->replies_to_lose) {
        screen->replies_to_lose--;
        return;
    }
    if ((unsigned)rand_r(&rig->seed) % 100 < screen->loss_percent)
        return;
    if (is_about(rig, display, intent, screen->is_late_with)) {
        at += screen->lateness;
        screen->is_late_with = NULL;
    }
    if (!screen->overtakes)
        screen->busy_until = at;
    if (rig->reply_prefix.length)
        rig_inject(rig, rig->reply_prefix, at - rig->now);
    rig_inject(rig, (struct bytes){bytes, length}, at - rig->now);
    if (screen->twin_delay) {
        screen->busy_until = at + screen->twin_delay;
        rig_inject(rig, (struct bytes){bytes, length}, screen->busy_until - rig->now);
    }
}

static struct value *kept_brightness(struct rig *rig, size_t display, const char *label)
{
    const struct setting *input = rig_setting(rig, display, "input");
    size_t index = 0;

    while (index + 1 < input->label_count && strcmp(input->labels[index], label) != 0)
        index++;
    return &rig->screens[display].brightness[index];
}

struct value rig_brightness(struct rig *rig, size_t display, const char *input)
{
    if (strcmp(rig_truth(rig, display, "input").text, input) == 0)
        return rig_truth(rig, display, "brightness");

    const struct value *kept = kept_brightness(rig, display, input);

    return value_is_known(kept) ? *kept : value_of("50");
}

static struct frame act(struct rig *rig, size_t display, const struct frame *request)
{
    struct screen *screen = &rig->screens[display];
    bool was_off = is_off(rig, display);
    struct value input = screen->is_per_input ? rig_truth(rig, display, "input") : value_of("");
    struct frame reply = responder_answer(screen->responder, request, request->address);

    if (was_off && !is_off(rig, display))
        screen->silent_until = rig->now + screen->boot_time;
    if (screen->is_per_input && !value_is(&input, rig_truth(rig, display, "input").text)) {
        const struct value *kept =
            kept_brightness(rig, display, rig_truth(rig, display, "input").text);

        *kept_brightness(rig, display, input.text) = rig_truth(rig, display, "brightness");
        rig_change(rig, display, "brightness", value_is_known(kept) ? kept->text : "50");
    }
    return reply;
}

/* Acts on the writes whose delay is over, and returns when the next one's will be. */
static int64_t act_late(struct rig *rig, size_t display)
{
    struct screen *screen = &rig->screens[display];

    while (screen->late_write_count && screen->late_writes[0].at <= rig->now) {
        act(rig, display, &screen->late_writes[0].request);
        screen->late_write_count--;
        memmove(screen->late_writes, screen->late_writes + 1,
                screen->late_write_count * sizeof *screen->late_writes);
    }
    return screen->late_write_count ? screen->late_writes[0].at : NEVER;
}

static bool is_refused(const struct rig *rig, size_t display, const struct intent *intent)
{
    const struct screen *screen = &rig->screens[display];
    bool is_power = is_about(rig, display, intent, "power");

    if (is_off(rig, display) ? screen->refuses_in_standby && !is_power
                             : screen->refuses_on_once_on && is_power && intent->is_write &&
                                   value_is(&intent->changes[0].value, VALUE_ON))
        return true;
    if (intent->is_write && is_about(rig, display, intent, screen->refuses_writes))
        return true;
    return is_about(rig, display, intent, screen->refuses) &&
           (!screen->refuses_on_input ||
            strcmp(rig_truth(rig, display, "input").text, screen->refuses_on_input) == 0);
}

static void play_screen(struct rig *rig, size_t display, const struct frame *request)
{
    struct screen *screen = &rig->screens[display];
    const struct wire_format *wire = rig->config->lines[0].wire;
    bool was_off = is_off(rig, display);
    const bool lacks_code =
        was_off && screen->standby_code && request->code != screen->standby_code;
    struct intent intent;
    struct frame reply;

    responder_understand(screen->responder, request, &intent);
    if ((lacks_code && screen->ignores_other_codes) ||
        (screen->has_only_status && intent.operation && intent.operation->poll != POLL_STATUS))
        return;
    if (screen->is_dead || rig->now < screen->silent_until ||
        is_about(rig, display, &intent, screen->ignores) ||
        (screen->is_silent_in_standby && was_off &&
         !(intent.is_write && is_about(rig, display, &intent, "power"))))
        return;

    bool is_slow = screen->effect_delay &&
                   (!screen->slow_setting || is_about(rig, display, &intent, screen->slow_setting));

    if (rig->now < screen->puts_off_until && !is_about(rig, display, &intent, "power")) {
        reply = wire_put_off(wire, request);
    } else if (lacks_code || is_refused(rig, display, &intent)) {
        reply = wire_refuse(wire, request);
    } else if (intent.is_write && (screen->ignores_writes || is_slow)) {
        assert_true(screen->late_write_count < ARRAY_LENGTH(screen->late_writes));
        if (!screen->ignores_writes)
            screen->late_writes[screen->late_write_count++] =
                (struct late_write){.at = rig->now + screen->effect_delay, .request = *request};
        reply = wire_acknowledge(wire, request);
    } else {
        reply = act(rig, display, request);
    }
    if (rig->tamper)
        rig->tamper(rig, &intent, &reply);
    if (request->address != wire->broadcast_address && !(screen->is_silent_in_standby && was_off))
        send_reply(rig, display, &intent, &reply);
}

static void send_request(void *context, const struct request *request, struct bytes bytes)
{
    struct rig *rig = context;
    struct sent *sent = APPEND(rig->sent, rig->sent_count);
    struct frame frame;
    size_t length;

    *sent = (struct sent){.at = rig->now,
                          .address = request->frame.address,
                          .operation = request->operation,
                          .is_write = request->frame.type == FRAME_WRITE};
    text_format_hex(sent->hex, sizeof sent->hex, bytes);
    if (rig->echoes)
        rig_inject(rig, bytes, 1);
    assert_int_equal(
        wire_parse(request->operation->profile->wire, bytes,
                   (struct parse_context){.side = SIDE_DISPLAY,
                                          .reply_forms = request->operation->profile->reply_forms},
                   &frame, &length),
        FRAME_COMPLETE);
    for (size_t i = 0; i < rig->config->display_count; i++) {
        if (frame.address == rig->config->lines[0].wire->broadcast_address ||
            frame.address == rig->config->displays[i].address)
            play_screen(rig, i, &frame);
    }
}

static void do_nothing(__attribute__((unused)) void *context)
{
}

static void reschedule(void *context)
{
    ((struct rig *)context)->is_stirred = true;
}

static void reopen(void *context)
{
    struct rig *rig = context;

    rig->reopens++;
    rig->is_reopening = true;
}

static void wake(void *context, __attribute__((unused)) const struct display_config *display)
{
    ((struct rig *)context)->wakes++;
}

static void read_clock(void *context, struct host_clock *clock)
{
    *clock = ((struct rig *)context)->clock;
}

static size_t index_of(const struct rig *rig, const struct display *display)
{
    size_t index = 0;

    while (rig->displays[index] != display)
        index++;
    return index;
}

static void on_reported(void *context, struct display *display, const struct setting *setting)
{
    struct rig *rig = context;

    *APPEND(rig->reports, rig->report_count) = (struct report){
        .display = index_of(rig, display),
        .setting = setting,
        .value = *display_value(display, setting),
    };
}

static void on_changed(void *context, struct display *display, const struct value_change *change)
{
    const struct rig *rig = context;

    if (rig->rules)
        rules_take_change(rig->rules, display, change, rig->now);
}

static void on_read(void *context, struct display *display)
{
    const struct rig *rig = context;

    if (rig->rules)
        rules_take_read(rig->rules, display);
}

static void on_availability_changed(void *context, struct display *display)
{
    struct rig *rig = context;

    rig->times_offline[index_of(rig, display)] +=
        display_availability(display) == AVAILABILITY_OFFLINE;
    if (rig->rules)
        rules_take_availability(rig->rules, display, rig->now);
}

static void on_finished(void *context, struct display *display, const struct result *result)
{
    struct rig *rig = context;
    struct outcome_record *record = APPEND(rig->results, rig->result_count);

    assert_int_equal(result->message != NULL, outcome_is_error(result->outcome));
    if (rig->rules)
        rules_take_result(rig->rules, display, result, rig->now);
    error_set(&rig->message, "%s", result->message ? result->message : "");
    record->at = rig->now;
    record->display = index_of(rig, display);
    text_format(record->text, sizeof record->text, "%s=%s %s%s", result->setting, result->value,
                outcome_name(result->outcome), result->is_assumed ? " assumed" : "");
}

static void start_gateway(struct rig *rig)
{
    static const struct line_io driver = {.transaction = {.send = send_request},
                                          .reschedule = reschedule,
                                          .hurry = do_nothing,
                                          .reopen = reopen,
                                          .wake = wake,
                                          .read_clock = read_clock};
    static const struct display_listener listener = {
        .reported = on_reported,
        .changed = on_changed,
        .was_read = on_read,
        .availability_changed = on_availability_changed,
        .finished = on_finished,
    };

    rig->line = line_new(&rig->config->lines[0], LINE_POLLING, &driver, rig, rig->now);
    for (size_t i = 0; i < rig->config->display_count; i++)
        rig->displays[i] =
            line_add_display(rig->line, &rig->config->displays[i], &listener, rig, rig->now);
    if (rig->config->group_count)
        rig->group = group_new(&rig->config->groups[0], rig->displays);
    line_opened(rig->line, rig->now);
}

static void stop_gateway(struct rig *rig)
{
    if (rig->group)
        group_free(rig->group);
    for (size_t i = 0; i < rig->config->display_count; i++)
        line_remove_display(rig->line, rig->displays[i], "the test is over");
    line_free(rig->line);
    if (rig->rules)
        rules_free(rig->rules);
    rig->rules = NULL;
}

struct rig *rig_new(const char *config)
{
    struct rig *rig = memory_allocate(1, sizeof *rig);
    struct problems problems = {0};

    log_set_level(LOG_LEVEL_ERROR);
    rig->config = config_parse("rig.yaml", text_bytes(config), &problems);
    problems_log(&problems);
    assert_non_null(rig->config);
    assert_int_equal(rig->config->line_count, 1);
    rig->first_config = rig->config;
    rig->seed = 1;
    for (size_t i = 0; i < rig->config->display_count; i++)
        rig->screens[i].responder = responder_new(rig->config->displays[i].exposed.profile);
    start_gateway(rig);
    return rig;
}

void rig_restart(struct rig *rig, int64_t downtime)
{
    stop_gateway(rig);
    rig->incoming_count = 0;
    rig->now += downtime;
    start_gateway(rig);
}

struct rig *rig_settled(const char *config)
{
    struct rig *rig = rig_new(config);

    /* This ends between two rounds of status polls. */
    rig_run(rig, 23 * SECOND);
    rig_forget(rig);
    return rig;
}

void rig_reload(struct rig *rig, const char *config)
{
    struct problems problems = {0};

    assert_ptr_equal(rig->config, rig->first_config);
    rig->config = config_parse("rig.yaml", text_bytes(config), &problems);
    problems_log(&problems);
    assert_non_null(rig->config);
    for (size_t i = 0; i < rig->config->display_count; i++)
        display_adopt(rig->displays[i], &rig->config->displays[i], rig->now);
}

void rig_free(struct rig *rig)
{
    stop_gateway(rig);
    for (size_t i = 0; i < rig->config->display_count; i++)
        responder_free(rig->screens[i].responder);
    if (rig->config != rig->first_config)
        config_free(rig->config);
    config_free(rig->first_config);
    rig_forget(rig);
    free(rig);
}

void rig_forget(struct rig *rig)
{
    free(rig->sent);
    free(rig->results);
    free(rig->reports);
    rig->sent = NULL;
    rig->results = NULL;
    rig->reports = NULL;
    rig->sent_count = rig->result_count = rig->report_count = 0;
}

/* Delivers the bytes that have arrived, and returns when the next will. */
static int64_t deliver(struct rig *rig)
{
    int64_t next = NEVER;
    size_t kept = 0;

    for (size_t i = 0; i < rig->incoming_count; i++) {
        const struct incoming *incoming = &rig->incoming[i];

        if (incoming->at <= rig->now) {
            line_receive(rig->line, (struct bytes){incoming->bytes, incoming->length}, rig->now);
        } else {
            next = earlier(next, incoming->at);
            rig->incoming[kept++] = *incoming;
        }
    }
    rig->incoming_count = kept;
    for (size_t i = 0; i < rig->config->display_count; i++)
        next = earlier(next, act_late(rig, i));
    return next;
}

void rig_run(struct rig *rig, int64_t duration)
{
    int64_t end = rig->now + duration;

    while (rig->now < end) {
        deliver(rig);

        int64_t next = line_run(rig->line, rig->now);

        if (rig->rules) {
            const int64_t next_rule = rules_run(rig->rules, rig->now);

            next = earlier(next_rule, rig->is_stirred ? rig->now : next);
            rig->is_stirred = false;
        }
        if (rig->is_reopening) {
            rig->is_reopening = false;
            line_opened(rig->line, rig->now);
            continue;
        }
        rig->now = earlier(end, later(earlier(next, deliver(rig)), rig->now + 1));
    }
}

void rig_command(struct rig *rig, size_t display, const char *setting, const char *value)
{
    display_command(rig->displays[display], &(struct command){.setting = setting, .value = value},
                    rig->now);
}

void rig_command_group(struct rig *rig, const char *setting, const char *value)
{
    group_command(rig->group, &(struct command){.setting = setting, .value = value}, rig->now);
}

void rig_change(struct rig *rig, size_t display, const char *setting, const char *value)
{
    struct value changed = value_of(value);

    assert_true(responder_change(rig->screens[display].responder,
                                 rig_setting(rig, display, setting), &changed));
}

static const char *show(const struct value *value)
{
    return value_is_known(value) ? value->text : VALUE_UNKNOWN;
}

const char *rig_state(const struct rig *rig, size_t display, const char *setting)
{
    const struct value *value =
        display_value(rig->displays[display], rig_setting(rig, display, setting));

    return value ? show(value) : "";
}

struct value rig_truth(const struct rig *rig, size_t display, const char *setting)
{
    return responder_value(rig->screens[display].responder, rig_setting(rig, display, setting));
}

static void list(struct listing *listing, const char *item)
{
    text_append(listing->text, sizeof listing->text, "%s%s", listing->text[0] ? ", " : "", item);
}

struct listing rig_results(const struct rig *rig, size_t display)
{
    struct listing listing = {""};

    for (size_t i = 0; i < rig->result_count; i++) {
        if (rig->results[i].display == display)
            list(&listing, rig->results[i].text);
    }
    return listing;
}

struct listing rig_reports(const struct rig *rig, size_t display, const char *setting)
{
    struct listing listing = {""};

    for (size_t i = 0; i < rig->report_count; i++) {
        const struct report *report = &rig->reports[i];

        if (report->display == display && report->setting == rig_setting(rig, display, setting))
            list(&listing, show(&report->value));
    }
    return listing;
}

struct listing rig_writes(const struct rig *rig)
{
    struct listing listing = {""};

    for (size_t i = 0; i < rig->sent_count; i++) {
        if (rig->sent[i].is_write)
            list(&listing, rig->sent[i].hex);
    }
    return listing;
}

size_t rig_count(const struct rig *rig, size_t display, const char *setting)
{
    size_t count = 0;

    for (size_t i = 0; i < rig->sent_count; i++) {
        count +=
            rig->sent[i].address == rig->config->displays[display].address &&
            (!setting || rig->sent[i].operation == rig_setting(rig, display, setting)->operation);
    }
    return count;
}
