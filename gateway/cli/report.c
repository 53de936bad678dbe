/* display2mqtt report: every read of one display, frame by frame, in a form that can be shared. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/describe.h"
#include "gateway/bridge/tracer.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"
#include "gateway/oneshot/cli_session.h"
#include "gateway/oneshot/target.h"

#define PATIENCE (45 * SECOND)
#define FRAMES_MAX 6000

/* A trace ends after five minutes, and a display that ignores most reads takes longer. */
#define RENEWAL_FRAMES 50

/* The gateway sends an offline display nothing but a power read, so that read and its outcome are
 * all that a report can show. */
#define OFFLINE_FRAMES 2

/* The gateway also publishes states unasked, as after a start, so every state may have come before
 * every read has. Each further round asks for what still has no frames. */
#define ROUNDS 3

#define WITHHELD "(withheld)"

struct report {
    const struct config *config;
    const struct display_config *display;
    struct cli_session *session; /* NULL while it opens */
    cJSON *states;               /* by name; null while one is awaited */
    cJSON *secrets;              /* by name: every private value seen, also a retained one */
    cJSON *frames;
    size_t frame_count;
    size_t awaited;
    bool is_offline;
    struct error port_failure; /* empty unless the port is closed */
};

static void take_state(struct report *report, const char *name, const struct mqtt_message *message)
{
    const struct setting *setting = profile_find_setting(report->display->exposed.profile, name);
    struct value state = value_of((const char *)message->payload.data);

    text_clean(state.text);
    if (setting && tracer_is_private(setting) && strlen(state.text) > strlen(VALUE_UNKNOWN))
        json_add_text(report->secrets, name, state.text);
    if (message->is_retained || report->is_offline || !report->awaited ||
        !cJSON_IsNull(cJSON_GetObjectItemCaseSensitive(report->states, name)))
        return;
    cJSON_ReplaceItemInObjectCaseSensitive(report->states, name, cJSON_CreateString(state.text));
    report->awaited--;
}

static void take_frame(struct report *report, struct bytes payload)
{
    struct error error;
    cJSON *frame = json_parse(payload, &error);

    if (report->frame_count == FRAMES_MAX || !json_text(frame, "hex") ||
        !json_text(frame, "meaning") ||
        !text_equal(json_text(frame, "display"), report->display->id)) {
        cJSON_Delete(frame);
        return;
    }
    cJSON_AddItemToArray(report->frames, frame);
    if (++report->frame_count % RENEWAL_FRAMES == 0)
        cli_session_publish(report->session, TOPIC_BRIDGE, TOPIC_TRACE, TOPIC_SET,
                            report->display->id);
    if (report->is_offline && report->awaited)
        report->awaited--;
}

/* A closed port carries no frames, so there are none to wait for. */
static void take_health(struct report *report, struct bytes payload)
{
    const char *port = report->config->lines[report->display->line].port.name;
    struct error error;
    cJSON *health = json_parse(payload, &error);
    const cJSON *lines = cJSON_GetObjectItemCaseSensitive(health, "lines");
    const cJSON *line = cJSON_GetObjectItemCaseSensitive(lines, port);
    const cJSON *is_open = cJSON_GetObjectItemCaseSensitive(line, "open");
    const char *reason =
        json_text(cJSON_GetObjectItemCaseSensitive(health, "offline"), report->display->id);

    if (reason && cJSON_IsNumber(is_open) && is_open->valueint == 0) {
        error_set(&report->port_failure, "%s", reason);
        report->awaited = 0;
    }
    cJSON_Delete(health);
}

static void receive(void *context, const struct topic_parts *topic,
                    const struct mqtt_message *message)
{
    struct report *report = context;

    if (topic->setting) {
        take_state(report, topic->setting, message);
    } else if (strcmp(topic->leaf, TOPIC_TRACE) == 0) {
        take_frame(report, message->payload);
    } else if (strcmp(topic->leaf, TOPIC_HEALTH) == 0) {
        take_health(report, message->payload);
    } else if (!report->is_offline &&
               strcmp((const char *)message->payload.data, PAYLOAD_OFFLINE) == 0) {
        report->is_offline = true;
        report->awaited = OFFLINE_FRAMES;
        cli_session_publish(report->session, TOPIC_BRIDGE, TOPIC_HEALTH, TOPIC_GET, "");
    }
}

/* Whether the frames hold the operation's read, and what came of it. */
static bool is_traced(const struct report *report, const struct operation *operation)
{
    struct reading reading;
    char meaning[MEANING_SIZE];
    const cJSON *frame;

    reading_start(&reading, operation, report->display->address);
    describe_request(&reading.request, meaning, sizeof meaning);
    cJSON_ArrayForEach(frame, report->frames)
    {
        if (frame->next && text_equal(json_text(frame, "meaning"), meaning))
            return true;
    }
    return false;
}

static bool lacks_frames(const struct report *report, const struct setting *setting)
{
    return setting->is_readable && exposed_has(&report->display->exposed, setting) &&
           !is_traced(report, setting->operation);
}

static void ask_for_untraced(struct report *report)
{
    const struct profile *profile = report->display->exposed.profile;
    const char *id = report->display->id;

    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *setting = &profile->settings[i];

        if (!lacks_frames(report, setting))
            continue;

        /* Ask for the trace in every round, since a reload of the gateway ends it. */
        if (report->awaited++ == 0)
            cli_session_publish(report->session, TOPIC_BRIDGE, TOPIC_TRACE, TOPIC_SET, id);
        if (cJSON_GetObjectItemCaseSensitive(report->states, setting->name))
            cJSON_ReplaceItemInObjectCaseSensitive(report->states, setting->name,
                                                   cJSON_CreateNull());
        else
            cJSON_AddNullToObject(report->states, setting->name);
        cli_session_publish(report->session, id, setting->name, TOPIC_GET, "");
    }
}

static bool collect(struct report *report, struct error *error)
{
    const char *id = report->display->id;
    struct cli_session *session = cli_session_open(&report->config->broker, receive, report, error);

    if (!session)
        return false;
    report->session = session;
    cli_session_subscribe(session, TOPIC_BRIDGE, NULL, TOPIC_HEALTH);
    cli_session_subscribe(session, id, NULL, TOPIC_AVAILABILITY);
    cli_session_subscribe(session, id, "+", TOPIC_STATE);
    cli_session_subscribe(session, TOPIC_BRIDGE, NULL, TOPIC_TRACE);

    bool is_complete = true;

    for (unsigned round = 0; round < ROUNDS && is_complete && !report->is_offline; round++) {
        ask_for_untraced(report);
        is_complete = cli_session_wait(session, &report->awaited, PATIENCE, error);
    }
    cli_session_close(session);
    if (!report->frame_count && report->port_failure.text[0])
        return error_set(error, "%s has no frames to report, as its port is closed: %s", id,
                         report->port_failure.text);
    if (report->frame_count && !is_complete)
        return error_set(error, "the gateway stopped reporting on %s after %zu frames; see its log",
                         id, report->frame_count);
    if (!report->frame_count && (is_complete || report->is_offline))
        return error_set(error,
                         "no frame of %s came; check that the broker's "
                         "access list lets the gateway write %s/bridge/trace",
                         id, report->config->broker.base_topic);
    return is_complete;
}

/* A late serial number can be taken for the answer to another read. */
static bool holds_secret(const struct report *report, const char *text)
{
    const cJSON *secret;
    char hex[3 * sizeof(struct value)];

    cJSON_ArrayForEach(secret, report->secrets)
    {
        text_format_hex(hex, sizeof hex, text_bytes(secret->valuestring));
        if (strstr(text, secret->valuestring) || strstr(text, hex))
            return true;
    }
    return false;
}

static void print_states(const struct report *report)
{
    const cJSON *state;

    puts("\nSettings (None: refused, unanswered, or outside the profile)");
    cJSON_ArrayForEach(state, report->states)
    {
        const char *text = state->valuestring ? state->valuestring : VALUE_UNKNOWN;
        bool is_private = tracer_is_private(
            profile_find_setting(report->display->exposed.profile, state->string));

        if (strcmp(text, VALUE_UNKNOWN) != 0 && (is_private || holds_secret(report, text)))
            text = WITHHELD;
        printf("  %s: %s\n", state->string, text);
    }
}

static void print_frame(const struct report *report, const cJSON *frame)
{
    const char *hex = json_text(frame, "hex");
    const char *meaning = json_text(frame, "meaning");
    const cJSON *elapsed = cJSON_GetObjectItemCaseSensitive(frame, "elapsed_ms");
    char line[3 * FRAME_SIZE_MAX + MEANING_SIZE];

    if (cJSON_HasObjectItem(frame, "lost"))
        puts("  (some frames are missing here)");

    /* The checksum is hidden too, since it would give away part of the data. In a frame's meaning,
     * the values follow "=". */
    if (!cJSON_IsFalse(cJSON_GetObjectItemCaseSensitive(frame, "private")) ||
        holds_secret(report, hex) || holds_secret(report, meaning))
        text_format(line, sizeof line, "%zu bytes " WITHHELD "  %.*s", (strlen(hex) + 1) / 3,
                    (int)strcspn(meaning, "="), meaning);
    else
        text_format(line, sizeof line, "%s%s%s", hex, *hex ? "  " : "", meaning);
    if (cJSON_IsNumber(elapsed))
        text_append(line, sizeof line, "  (%.1f ms)", elapsed->valuedouble);
    text_clean(line);
    printf("  %s %s\n", text_equal(json_text(frame, "direction"), "sent") ? ">" : "<", line);
}

/* A port's name is left out: it holds a host, or often the adapter's serial number. */
static void print_report(const struct report *report)
{
    const struct profile *profile = report->display->exposed.profile;
    const struct port_config *port = &report->config->lines[report->display->line].port;
    const cJSON *frame;

    printf("display2mqtt " VERSION " report\nProfile: %s (%s)\n", profile->id,
           profile->file ? "from a file" : "built in");
    if (strstr(port->name, "://"))
        printf("Port: %.*s\n", (int)strcspn(port->name, ":"), port->name);
    else
        printf("Port: serial, %u baud\n", port->baud);
    printf("Display: %s\n", report->is_offline ? "offline" : "online");
    if (!report->is_offline)
        print_states(report);
    puts("\nFrames");
    cJSON_ArrayForEach(frame, report->frames) print_frame(report, frame);
    for (size_t i = 0; i < profile->setting_count && !report->is_offline; i++) {
        if (lacks_frames(report, &profile->settings[i]))
            printf("  (the frames of %s are missing)\n", profile->settings[i].name);
    }
}

/* NULL, with the reason logged, unless the id is a display's. */
static const struct display_config *find_display(const struct config *config, const char *id)
{
    struct error error;

    for (size_t i = 0; i < config->display_count; i++) {
        if (strcmp(config->displays[i].id, id) == 0)
            return &config->displays[i];
    }

    struct target *group = target_through_broker(config, id, &error);

    if (group) {
        error_set(&error, "%s is a group; name one of its displays", id);
        target_close(group);
    }
    log_error("%s", error.text);
    return NULL;
}

static enum exit_status run(const struct arguments *arguments)
{
    struct config *config = config_option_load(arguments);
    struct report report = {
        .config = config,
        .display = config ? find_display(config, arguments->operands[0]) : NULL,
        .states = cJSON_CreateObject(),
        .secrets = cJSON_CreateObject(),
        .frames = cJSON_CreateArray(),
    };
    enum exit_status status = EXIT_USAGE;
    struct error error;

    if (report.display && collect(&report, &error)) {
        print_report(&report);
        status = EXIT_DONE;
    } else if (report.display) {
        log_error("%s", error.text);
        status = EXIT_FAILED;
    }
    cJSON_Delete(report.states);
    cJSON_Delete(report.secrets);
    cJSON_Delete(report.frames);
    if (config)
        config_free(config);
    return status;
}

const struct subcommand subcommand_report = {
    .name = "report",
    .summary = "print a display's frames, for checking its profile",
    .usage =
        {
            .command = "display2mqtt report",
            .operands = "ID",
            .description = "Has the running gateway read every setting, and prints the values and "
                           "frames\nwithout passwords, serial numbers or network addresses.\n",
            .examples = "  display2mqtt report lobby > report.txt\n",
            .options = (const struct usage_option[]){CONFIG_OPTION, {0}},
            .minimum_operands = 1,
            .maximum_operands = 1,
        },
    .run = run,
};
