#include "gateway/rules/rules.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "gateway/rules/overrides.h"
#include "gateway/rules/record.h"
#include "mqtt/topics/topics.h"

/* Records fall due on a grid, so that 10,000 are not looked through once for each. */
#define GRID_CELL 100

#define RECALLED_BY_AUTOMATION (OWN_BIT(OWN_AUTOMATIC) | OWN_BIT(OWN_OVERRIDES))

static const struct config no_config;

struct rules *rules_new(const struct rules_listener *listener, void *context)
{
    struct rules *rules = memory_allocate(1, sizeof *rules);

    *rules = (struct rules){
        .listener = listener, .context = context, .site.config = &no_config, .next_due = NEVER};
    return rules;
}

static void free_records(struct record *records, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        last_values_clear(&records[i].last_values);
        free(records[i].detail);
        free(records[i].meter);
        automation_free(records[i].automation);
    }
    free(records);
}

void rules_free(struct rules *rules)
{
    free_records(rules->records, rules->site.config->display_count);
    timekeeper_release(&rules->timekeeper);
    free(rules);
}

static size_t index_of(const struct rules *rules, const struct record *record)
{
    return (size_t)(record - rules->records);
}

static struct record *record_of(const struct rules *rules, const struct display *display)
{
    return &rules->records[display_config(display) - rules->site.config->displays];
}

void rules_stir(struct rules *rules, struct record *record)
{
    if (record->is_stirred)
        return;
    record->is_stirred = true;
    record->next_stirred = NULL;
    if (rules->first_stirred)
        rules->last_stirred->next_stirred = record;
    else
        rules->first_stirred = record;
    rules->last_stirred = record;
}

/* Leaves the old record zeroed. Most displays keep their place, so the search starts there. */
static struct record take_old_record(const struct rules *rules, const char *id, size_t *place)
{
    const struct config *old = rules->site.config;
    struct record taken = {0};

    for (size_t k = 0; k < old->display_count; k++) {
        const size_t i = (*place + k) % old->display_count;

        if (strcmp(old->displays[i].id, id) == 0) {
            taken = rules->records[i];
            rules->records[i] = (struct record){0};
            *place = i + 1;
            break;
        }
    }
    return taken;
}

static void forget_observations(struct record *record, int64_t now)
{
    last_values_clear(&record->last_values);
    symptoms_init(&record->symptoms);
    record->first_answer_due = now + FIRST_ANSWER_WAIT;
    record->availability = AVAILABILITY_UNKNOWN;
    record->is_introduced = record->has_answered = record->is_diagnosed = false;
}

static void adopt_meter(struct record *record, int64_t now)
{
    if (!display_config(record->display)->watts) {
        free(record->meter);
        record->meter = NULL;
        record->awaited_states &= ~OWN_BIT(OWN_ENERGY);
    } else if (!record->meter) {
        record->meter = memory_allocate(1, sizeof *record->meter);
        meter_init(record->meter, now);
        record->awaited_states |= OWN_BIT(OWN_ENERGY);
    }
}

static void adopt_automation(const struct rules *rules, struct record *record, int64_t now)
{
    if (!display_config_is_automatic(display_config(record->display))) {
        automation_free(record->automation);
        record->automation = NULL;
        record->awaited_states &= ~RECALLED_BY_AUTOMATION;
        return;
    }
    if (!record->automation) {
        record->automation = automation_new(&rules->timekeeper);
        record->awaited_states |= RECALLED_BY_AUTOMATION;
        record->recall_due = now + RECALL_WAIT;
    }
    automation_adopt(record->automation, record->display);
}

void rules_adopt(struct rules *rules, const struct site *site, int64_t now)
{
    const struct config *config = site->config;
    struct record *records = memory_allocate(config->display_count, sizeof *records);
    size_t place = 0;

    rules->first_stirred = NULL;
    for (size_t i = 0; i < config->display_count; i++) {
        struct record *record = &records[i];

        *record = take_old_record(rules, config->displays[i].id, &place);

        /* A display that the engine has replaced starts as unknown, just as a new one does. */
        if (!record->display || display_availability(site->displays[i]) == AVAILABILITY_UNKNOWN)
            forget_observations(record, now);
        record->display = site->displays[i];
        record->is_stirred = false;
        adopt_meter(record, now);
        adopt_automation(rules, record, now);
        rules_stir(rules, record);
    }
    free_records(rules->records, rules->site.config->display_count);
    rules->records = records;
    rules->site = *site;
    timekeeper_adopt(&rules->timekeeper, config);
    turns_adopt(rules);
}

bool rules_need_clock(const struct rules *rules)
{
    return rules->timekeeper.is_needed;
}

void rules_set_clock(struct rules *rules, const struct host_clock *clock, int64_t now)
{
    timekeeper_set(&rules->timekeeper, clock, now);
}

void rules_set_automatic(struct rules *rules, size_t display, bool is_on)
{
    struct record *record = &rules->records[display];

    if (!record->automation)
        return;
    record->awaited_states &= ~RECALLED_BY_AUTOMATION;
    automation_suspend(record->automation, !is_on);
    rules_stir(rules, record);
    rules->listener->states_changed(rules->context, display, OWN_BIT(OWN_AUTOMATIC));
}

static void tell(const struct rules *rules, const struct record *record, const struct event *event)
{
    rules->listener->happened(rules->context, index_of(rules, record), event);
}

void rules_take_change(struct rules *rules, const struct display *display,
                       const struct value_change *change, int64_t now)
{
    struct record *record = record_of(rules, display);
    const bool is_told = change->setting->operation->poll == POLL_STATUS ||
                         display_config_find_kept(display_config(display), change->setting);
    struct value old;
    struct event event;
    const bool is_power = change->setting == change->setting->operation->profile->power;

    if (is_told || is_power || diagnosis_depends_on(change->setting))
        rules_stir(rules, record);
    if (record->automation && (is_told || is_power))
        automation_take_change(record->automation, change, now);

    /* Before that, an old value is only what the broker remembered. */
    if (is_told && event_from_change(&record->last_values, display, change, &old, &event) &&
        (record->is_introduced || change->source != SOURCE_DISPLAY))
        tell(rules, record, &event);
}

static const char *availability_name(enum availability availability)
{
    return availability == AVAILABILITY_ONLINE ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE;
}

void rules_take_availability(struct rules *rules, const struct display *display, int64_t now)
{
    struct record *record = record_of(rules, display);
    const enum availability old = record->availability;

    record->availability = display_availability(display);
    record->has_answered |= record->availability == AVAILABILITY_ONLINE;
    if (record->automation)
        automation_take_availability(record->automation, now);
    if (old != AVAILABILITY_UNKNOWN && old != record->availability)
        tell(rules, record,
             &(struct event){.setting = TOPIC_AVAILABILITY,
                             .old = availability_name(old),
                             .new = availability_name(record->availability),
                             .source = SOURCE_DISPLAY});
    rules_stir(rules, record);
}

void rules_take_read(struct rules *rules, const struct display *display)
{
    struct record *record = record_of(rules, display);

    if (record->awaits_read)
        rules_stir(rules, record);
}

void rules_take_result(struct rules *rules, const struct display *display,
                       const struct result *result, int64_t now)
{
    struct record *record = record_of(rules, display);
    const bool is_power =
        text_equal(result->setting, display_config(display)->exposed.profile->power->name);

    if (is_power)
        symptoms_take_power_result(&record->symptoms, result);
    if (record->automation)
        automation_take_result(record->automation, result, now);
    if (is_power || record->automation)
        rules_stir(rules, record);
}

/* A display that has yet to answer may only have been taken for offline, because it is slow or
 * because the broker had not yet told of its standby. */
static bool is_news(const struct record *record, enum problem problem)
{
    return record->is_diagnosed && problem != record->problem &&
           (record->problem != PROBLEM_OFFLINE ||
            (record->is_introduced && (record->has_answered || problem != PROBLEM_NONE)));
}

static struct diagnosis make_diagnosis(const struct record *record, int64_t now)
{
    if (!record->automation)
        return diagnosis_make(&record->symptoms, record->display, "", now);

    struct diagnosis diagnosis = diagnosis_make(
        &record->symptoms, record->display, automation_explain_drift(record->automation).text, now);

    automation_append_status(record->automation, diagnosis.detail, sizeof diagnosis.detail);
    return diagnosis;
}

/* Returns the set of own settings that changed. */
static unsigned diagnose(const struct rules *rules, struct record *record, int64_t now)
{
    if (record->availability == AVAILABILITY_UNKNOWN && now < record->first_answer_due)
        return 0;

    const struct diagnosis diagnosis = make_diagnosis(record, now);
    const char *detail = text_equal(diagnosis.detail, DETAIL_ALL_IS_WELL) ? NULL : diagnosis.detail;
    const bool is_told = is_news(record, diagnosis.problem);
    const enum problem old = record->problem;
    unsigned changed = 0;

    if (!record->is_diagnosed || diagnosis.problem != old)
        changed |= OWN_BIT(OWN_PROBLEM);
    if (!record->is_diagnosed || !text_equal(detail, record->detail)) {
        changed |= OWN_BIT(OWN_PROBLEM_DETAIL);
        free(record->detail);
        record->detail = memory_copy_text(detail);
    }
    record->problem = diagnosis.problem;
    record->is_diagnosed = true;
    if (is_told)
        tell(rules, record,
             &(struct event){.setting = own_settings[OWN_PROBLEM].name,
                             .old = problem_name(old),
                             .new = problem_name(record->problem),
                             .source = SOURCE_DISPLAY});
    return changed;
}

static unsigned run_automation(struct rules *rules, struct record *record, int64_t now,
                               int64_t *due)
{
    struct automation *automation = record->automation;
    const bool is_waiting =
        (record->awaited_states & RECALLED_BY_AUTOMATION) && now < record->recall_due;
    const bool wanted_turn = automation->wants_turn_since != NEVER;
    const unsigned changed = automation_run(automation, !is_waiting, now, due);

    if (is_waiting)
        *due = earlier(*due, record->recall_due);
    if (!wanted_turn && automation->wants_turn_since != NEVER)
        rules->next_turn = now;
    return changed;
}

static bool is_asleep(const struct record *record)
{
    return record->availability == AVAILABILITY_OFFLINE && display_is_in_standby(record->display);
}

static void run_record(struct rules *rules, struct record *record, int64_t now)
{
    /* The symptoms are seen before a new try at switching on hides how the last one ended. */
    int64_t due = symptoms_run(&record->symptoms, record->display, now);
    unsigned changed = record->automation ? run_automation(rules, record, now, &due) : 0;

    changed |= diagnose(rules, record, now);
    if (record->is_starting != display_is_starting(record->display)) {
        record->is_starting = !record->is_starting;
        changed |= OWN_BIT(OWN_STARTING);
    }
    if (record->meter) {
        changed |= meter_run(record->meter, record->display, now);
        due = earlier(due, record->meter->next_showing);
    }
    record->is_asleep = is_asleep(record);
    record->is_introduced = record->availability != AVAILABILITY_UNKNOWN;
    record->awaits_read = display_power_phase(record->display) != PHASE_ON ||
                          (record->automation && record->automation->awaits_read);
    record->due = due == NEVER ? NEVER : due + (GRID_CELL - due % GRID_CELL) % GRID_CELL;
    rules->next_due = earlier(rules->next_due, record->due);
    if (changed)
        rules->listener->states_changed(rules->context, index_of(rules, record), changed);
}

void rules_check_silences(struct rules *rules)
{
    for (size_t i = 0; i < rules->site.config->display_count; i++) {
        struct record *record = &rules->records[i];

        if (record->is_starting != display_is_starting(record->display) ||
            record->is_asleep != is_asleep(record))
            rules_stir(rules, record);
    }
}

static void stir_those_due(struct rules *rules, bool has_calendar_changed, int64_t now)
{
    rules->next_due = NEVER;
    for (size_t i = 0; i < rules->site.config->display_count; i++) {
        struct record *record = &rules->records[i];

        if (record->due <= now || (has_calendar_changed && record->automation))
            rules_stir(rules, record);
        else
            rules->next_due = earlier(rules->next_due, record->due);
    }
}

static void run_those_stirred(struct rules *rules, int64_t now)
{
    while (rules->first_stirred) {
        struct record *record = rules->first_stirred;

        rules->first_stirred = record->next_stirred;
        record->is_stirred = false;
        run_record(rules, record, now);
    }
}

int64_t rules_run(struct rules *rules, int64_t now)
{
    const bool has_calendar_changed = timekeeper_run(&rules->timekeeper, now);

    if (has_calendar_changed || now >= rules->next_due)
        stir_those_due(rules, has_calendar_changed, now);
    run_those_stirred(rules, now);
    if (now >= rules->next_turn) {
        rules->next_turn = turns_run(rules, now);
        run_those_stirred(rules, now);
    }
    return earlier(earlier(rules->next_due, rules->next_turn),
                   timekeeper_next_run(&rules->timekeeper));
}

void rules_refresh(struct rules *rules, size_t display, int64_t now)
{
    if (rules->records[display].meter)
        meter_show(rules->records[display].meter, now);
}

unsigned rules_awaited_states(const struct rules *rules)
{
    unsigned awaited = 0;

    for (size_t i = 0; i < rules->site.config->display_count; i++)
        awaited |= rules->records[i].awaited_states;
    return awaited;
}

void rules_recall(struct rules *rules, size_t display, enum own_setting own, const char *state)
{
    struct record *record = &rules->records[display];

    if (!(record->awaited_states & OWN_BIT(own)))
        return;
    record->awaited_states &= ~OWN_BIT(own);
    if (own == OWN_ENERGY)
        meter_recall(record->meter, state);
    else if (own == OWN_OVERRIDES && !record->automation->is_suspended)
        overrides_recall(record->automation, state);
    else if (own == OWN_AUTOMATIC && text_equal(state, VALUE_OFF))
        automation_suspend(record->automation, true);
}

void rules_end_recall(struct rules *rules)
{
    for (size_t i = 0; i < rules->site.config->display_count; i++) {
        struct record *record = &rules->records[i];

        record->awaited_states = 0;
        if (record->automation)
            rules_stir(rules, record);
    }
}
