/* What the gateway does and notices by itself. It follows hours, keeps settings, says what is wrong
 * with each display, tells what changed, and estimates energy. Like the engine, it does no I/O and
 * reads no clock. It acts through ordinary commands. Displays are named by their index in the
 * configuration. */
#pragma once

#include "gateway/engine/group.h"
#include "gateway/rules/events.h"

/* How long a display may take to answer for the first time before it is shown as offline. */
#define FIRST_ANSWER_WAIT (5 * SECOND)

/* How long hours and keep wait for what the broker remembers, before they act without it. */
#define RECALL_WAIT (30 * SECOND)

/* Neither may call anything here that changes the rules. */
struct rules_listener {
    /* `settings` is a set of own settings, which may hold some that the display does not offer. */
    void (*states_changed)(void *context, size_t display, unsigned settings);

    void (*happened)(void *context, size_t display, const struct event *event);
};

/* The engine's objects for one configuration. All of it is borrowed. */
struct site {
    const struct config *config;
    struct display *const *displays;
    struct group *const *groups;
};

struct rules;

/* It has no site until rules_adopt. */
struct rules *rules_new(const struct rules_listener *listener, void *context);
void rules_free(struct rules *rules);

/* Takes up a site. What is known of an id carries on. The old configuration must still exist, but
 * its displays and groups may be gone. */
void rules_adopt(struct rules *rules, const struct site *site, int64_t now);

/* Pass on what the displays' listener hears. These change no display, and leave that to rules_run.
 */
void rules_take_change(struct rules *rules, const struct display *display,
                       const struct value_change *change, int64_t now);
void rules_take_availability(struct rules *rules, const struct display *display, int64_t now);
void rules_take_read(struct rules *rules, const struct display *display);
void rules_take_result(struct rules *rules, const struct display *display,
                       const struct result *result, int64_t now);

/* While they need the wall clock, give it to them about once a second, and before their first run.
 */
bool rules_need_clock(const struct rules *rules);
void rules_set_clock(struct rules *rules, const struct host_clock *clock, int64_t now);

/* A user's command for `automatic`. It does nothing to a display without hours or keep. */
void rules_set_automatic(struct rules *rules, size_t display, bool is_on);

/* Call it about once a second: the engine reports nothing when a display boots in silence, or when
 * the port of one that is silent in standby goes away. */
void rules_check_silences(struct rules *rules);

/* Does what is due, and returns when to call it again, which may be NEVER. Also call it after any
 * other function here, but never from inside the engine. It costs nothing if nothing is due. */
int64_t rules_run(struct rules *rules, int64_t now);

/* Each gives an own setting's state for the caller to free: VALUE_UNKNOWN if it is unknown, and
 * NULL while there is nothing to say yet. */
char *rules_state(const struct rules *rules, size_t display, enum own_setting own);
char *rules_group_state(const struct rules *rules, const struct group_config *group,
                        enum own_setting own);

/* Brings a display's states up to the minute, for someone who asks. */
void rules_refresh(struct rules *rules, size_t display, int64_t now);

/* Some states go on from what an earlier run left on the broker. This is the set of those that are
 * still awaited. Pass on each that the broker has, and then end the recall. */
unsigned rules_awaited_states(const struct rules *rules);
void rules_recall(struct rules *rules, size_t display, enum own_setting own, const char *state);
void rules_end_recall(struct rules *rules);
