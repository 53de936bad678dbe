/* Whether a display answers, and whether its next answer can be trusted. A display answers in
 * command, so once it has answered a later read of power, no reply to an earlier request can
 * follow. Reports of power all look alike, so those still owed for earlier reads are counted off
 * first. */
#include "base/log.h"
#include "gateway/engine/internal.h"

/* With one reply in ten lost, three in a row are lost every hour or two. So a link that keeps
 * losing replies gets twice the tries. A loss weighs as much as this many answered reads of power,
 * and it takes the third within such a span to mark the link. */
#define LOSS_WEIGHT 50
#define LOSSY (2 * LOSS_WEIGHT + 1)
#define LOSSINESS_MAX (10 * LOSS_WEIGHT)

/* For this long after a failed probe, another is pointless. */
#define PROBE_VALIDITY (5 * SECOND)

static void change_availability(struct display *display, enum availability availability)
{
    display->availability = availability;
    if (display->listener->availability_changed)
        display->listener->availability_changed(display->context, display);
}

void presence_answered(struct display *display, int64_t now)
{
    bool was_online = display->availability == AVAILABILITY_ONLINE;

    if (was_online && display->power_misses && now >= display->boot_until &&
        display->lossiness < LOSSINESS_MAX)
        display->lossiness += LOSS_WEIGHT;
    display->answered_at = now;
    display->silence = 0;
    display->power_misses = 0;
    if (was_online)
        return;
    log_message(display->line->mode == LINE_POLLING ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG,
                "%s: online", display->config->id);
    display->clock_synced_at = LONG_AGO;
    display->next_clock_check = now;
    polling_restart(display, now);
    change_availability(display, AVAILABILITY_ONLINE);
}

void presence_missed_report(struct display *display)
{
    if (display->owed_reports < TRIES)
        display->owed_reports++;
}

/* Call it when any request but a read of power has been answered or missed. */
void presence_ended_other(struct display *display)
{
    if (!display->doubt)
        display->owed_reports = 0;
    display->stale_reports = display->owed_reports;
}

void presence_confirm(struct display *display)
{
    if (display->stale_reports)
        display->stale_reports--;
    else
        display->doubt = 0;
    if (display->lossiness)
        display->lossiness--;
}

unsigned presence_patience(const struct display *display)
{
    return display->lossiness >= LOSSY ? 2 * TRIES : TRIES;
}

static void log_offline(const struct display *display)
{
    const struct display_config *config = display->config;
    const char *port = display->line->config.port.name;

    if (display_is_off(display))
        log_info("%s: offline; it was switched off and has stopped answering", config->id);
    else if (!display->line->health.is_open && !display->silence)
        log_warning("%s: offline, because %s is not open", config->id, port);
    else
        log_warning("%s: no answer from address %u on %s; check the cable, or run "
                    "\"display2mqtt scan %s\"",
                    config->id, config->address, port, port);
}

static void go_offline(struct display *display, int64_t now)
{
    static const struct value unknown;
    const struct operation *power = display->profile->power->operation;

    log_offline(display);
    for (size_t i = 0; i < power->setting_count; i++) {
        const struct setting *setting = &power->settings[i];

        /* After an OFF that no read has confirmed, the rest of the frame is from before it. */
        bool is_lasting = display_is_off(display) && (setting == display->profile->power ||
                                                      display->power_settles == LONG_AGO);

        if (setting->is_readable && !is_lasting)
            display_store(display, setting, &unknown, now);
    }
    display->power_settles = LONG_AGO;
    change_availability(display, AVAILABILITY_OFFLINE);
}

static int64_t offline_time(const struct display *display, int64_t now)
{
    const struct line *line = display->line;
    int64_t time = line->health.is_open ? NEVER : line->closed_at + PORT_GRACE;

    if (display->availability == AVAILABILITY_OFFLINE)
        return NEVER;
    if (display->power_misses >= presence_patience(display))
        time = now;

    /* Silence while it boots is expected, but a stream of power-ons must not hide a dead display.
     */
    return later(
        time, earlier(display->boot_until, display->answered_at + 2 * power_boot_window(display)));
}

int64_t presence_tick(struct display *display, int64_t now)
{
    int64_t time = offline_time(display, now);

    if (time > now)
        return time;
    go_offline(display, now);
    return NEVER;
}

void presence_missed(struct display *display, const struct request *request, bool is_for_power,
                     int64_t now)
{
    display->silence++;
    display->power_misses += is_for_power;
    if (display->doubt < TRIES)
        display->doubt++;
    display->missed.at = now;
    display->missed.was_for_power = is_for_power;
    if (!is_for_power) {
        display->missed.operation = request->operation->index;
        display->missed.code = request->frame.code;
        display->missed.code_safe_at = now + 2 * display->config->timeout;
    }
    presence_tick(display, now);
}

bool presence_is_known_dead(const struct display *display, int64_t now)
{
    return display->availability == AVAILABILITY_OFFLINE && display->silence &&
           now - display->missed.at < PROBE_VALIDITY;
}

/* In case a display does not answer in order after all, reads that share the code of an unanswered
 * one also wait a while. Their replies would look the same. */
int64_t presence_safe_time(const struct display *display, const struct operation *operation,
                           int64_t now)
{
    const struct missed *missed = &display->missed;
    struct reading reading;

    if (now >= missed->code_safe_at || operation->index == missed->operation)
        return LONG_AGO;
    reading_start(&reading, operation, display->config->address);
    return reading.request.frame.code == missed->code ? missed->code_safe_at : LONG_AGO;
}
