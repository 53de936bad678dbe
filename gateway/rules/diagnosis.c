#include "gateway/rules/diagnosis.h"

#include <string.h>

#include "base/text.h"

/* A display shows no signal for a moment whenever it starts or changes its input. */
#define NO_SIGNAL_PATIENCE (30 * SECOND)

/* The engine reports nothing when a boot's time is up, or when it finds another cause for a
 * display being offline. So such a display is looked at now and then. */
#define LOOK_INTERVAL SECOND
#define OFFLINE_LOOK_INTERVAL (5 * SECOND)

void symptoms_init(struct symptoms *symptoms)
{
    *symptoms = (struct symptoms){.signal_lost_at = NEVER};
}

void symptoms_take_power_result(struct symptoms *symptoms, const struct result *result)
{
    const enum outcome outcome = result->outcome;

    if (!text_equal(result->value, VALUE_ON)) {
        if (outcome == OUTCOME_OK && symptoms->start == START_AWAITED)
            symptoms->start = START_SETTLED;
    } else if (outcome == OUTCOME_OK && symptoms->start != START_FAILED) {
        symptoms->start = START_AWAITED;
    } else if (outcome == OUTCOME_REFUSED || outcome == OUTCOME_TIMEOUT ||
               outcome == OUTCOME_OFFLINE) {
        symptoms->start = START_FAILED;
        symptoms->was_on_refused = outcome == OUTCOME_REFUSED;
    }
}

static bool shows(const struct display *display, const struct setting *setting, const char *text)
{
    const struct value *value = setting ? display_value(display, setting) : NULL;

    return value && value_is(value, text);
}

static const struct setting *find_offered(const struct display *display, const char *name)
{
    const struct exposed_settings *exposed = &display_config(display)->exposed;
    const struct setting *setting = profile_find_setting(exposed->profile, name);

    return setting && exposed_has(exposed, setting) ? setting : NULL;
}

int64_t symptoms_run(struct symptoms *symptoms, const struct display *display, int64_t now)
{
    const enum power_phase phase = display_power_phase(display);
    const bool is_lit = shows(display, display_config(display)->exposed.profile->power, VALUE_ON);

    if (phase == PHASE_ON) {
        symptoms->start = START_SETTLED;
    } else if (phase != PHASE_CHANGING && symptoms->start == START_AWAITED) {
        symptoms->start = START_FAILED;
        symptoms->was_on_refused = false;
    }

    if (!is_lit || !shows(display, find_offered(display, "signal"), VALUE_OFF))
        symptoms->signal_lost_at = NEVER;
    else if (phase == PHASE_ON)
        symptoms->signal_lost_at = earlier(symptoms->signal_lost_at, now);

    if (phase == PHASE_CHANGING || display_availability(display) == AVAILABILITY_UNKNOWN)
        return now + LOOK_INTERVAL;
    if (display_availability(display) == AVAILABILITY_OFFLINE)
        return phase == PHASE_OFF ? NEVER : now + OFFLINE_LOOK_INTERVAL;
    if (symptoms->signal_lost_at != NEVER && now < symptoms->signal_lost_at + NO_SIGNAL_PATIENCE)
        return symptoms->signal_lost_at + NO_SIGNAL_PATIENCE;
    return NEVER;
}

bool diagnosis_depends_on(const struct setting *setting)
{
    return setting_is_fault_flag(setting) || text_equal(setting->name, "signal") ||
           text_equal(setting->name, "input");
}

static bool find_failed_start(const struct symptoms *symptoms, const struct display *display,
                              char *detail)
{
    const char *cause = "has not answered since. Check its mains and its cable";

    if (symptoms->start != START_FAILED && !display_has_failed_to_start(display))
        return false;
    if (symptoms->was_on_refused)
        cause = "refused it";
    else if (display_availability(display) == AVAILABILITY_ONLINE)
        cause = "has not reported that it is on";
    text_format(detail, STATE_SIZE, "The display was sent power ON, and %s.", cause);
    return true;
}

static bool find_silence(const struct display *display, char *detail)
{
    static const char offline[] = "offline";
    const char *reason = display_offline_reason(display);

    if (display_availability(display) == AVAILABILITY_ONLINE || display_is_in_standby(display))
        return false;
    if (!reason)
        return text_copy(detail, STATE_SIZE, "The display has not answered yet.");

    const char *start = strncmp(reason, offline, strlen(offline)) == 0 ? "" : "offline: ";

    /* With a long port name, there is no room for the advice after the semicolon. */
    if (!text_format(detail, STATE_SIZE, "The display is %s%s.", start, reason))
        text_format(detail, STATE_SIZE, "The display is %s%.*s.", start, (int)strcspn(reason, ";"),
                    reason);
    return true;
}

/* "temperature_sensor_fault" is named as "temperature sensor". */
static void append_fault(char *detail, const struct setting *flag)
{
    const size_t start = strlen(detail);

    text_append(detail, STATE_SIZE, "%s%.*s", start ? ", " : "The display reports a fault: ",
                (int)(strlen(flag->name) - strlen("_fault")), flag->name);
    for (char *gap = detail + start; (gap = strchr(gap, '_'));)
        *gap = ' ';
}

static bool find_faults(const struct display *display, char *detail)
{
    const struct exposed_settings *exposed = &display_config(display)->exposed;
    const struct profile *profile = exposed->profile;

    if (display_availability(display) != AVAILABILITY_ONLINE ||
        !shows(display, profile->fault, VALUE_ON))
        return false;
    for (size_t i = 0; i < profile->setting_count; i++) {
        const struct setting *flag = &profile->settings[i];

        if (setting_is_fault_flag(flag) && exposed_has(exposed, flag) &&
            shows(display, flag, VALUE_ON))
            append_fault(detail, flag);
    }
    if (!*detail)
        return false;
    text_append(detail, STATE_SIZE, ".");
    return true;
}

static bool find_drift(const char *drift, char *detail)
{
    text_copy(detail, STATE_SIZE, drift);
    return *drift;
}

static bool find_no_signal(const struct symptoms *symptoms, const struct display *display,
                           int64_t now, char *detail)
{
    if (symptoms->signal_lost_at == NEVER || now < symptoms->signal_lost_at + NO_SIGNAL_PATIENCE)
        return false;

    const struct setting *input = find_offered(display, "input");
    const struct value *value = input ? display_value(display, input) : NULL;
    const char *name = value ? exposed_show(&display_config(display)->exposed, input, value) : NULL;

    text_format(detail, STATE_SIZE, "The display is on, and has no signal on %s.",
                name ? name : "its input");
    return true;
}

struct diagnosis diagnosis_make(const struct symptoms *symptoms, const struct display *display,
                                const char *drift, int64_t now)
{
    struct diagnosis diagnosis = {.problem = PROBLEM_NONE};

    if (find_failed_start(symptoms, display, diagnosis.detail))
        diagnosis.problem = PROBLEM_FAILED_TO_START;
    else if (find_silence(display, diagnosis.detail))
        diagnosis.problem = PROBLEM_OFFLINE;
    else if (find_faults(display, diagnosis.detail))
        diagnosis.problem = PROBLEM_FAULT;
    else if (find_drift(drift, diagnosis.detail))
        diagnosis.problem = PROBLEM_DRIFT;
    else if (find_no_signal(symptoms, display, now, diagnosis.detail))
        diagnosis.problem = PROBLEM_NO_SIGNAL;
    else
        text_copy(diagnosis.detail, sizeof diagnosis.detail, DETAIL_ALL_IS_WELL);
    return diagnosis;
}
