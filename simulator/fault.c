#include "simulator/fault.h"

#include <ctype.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "simulator/time.h"

#define SEPARATORS " \t=:"
#define TIMES_MAX 1000000
#define DURATION_MAX_MILLISECONDS (24 * 3600 * 1000)

const struct fault_type fault_types[FAULT_COUNT] = {
    [FAULT_NOISE] = {.name = "noise", .help = "up to eight stray bytes come before the reply"},
    [FAULT_FALSE_HEADER] = {.name = "false-header",
                            .help =
                                "a frame's start comes first, and may promise more than follows"},
    [FAULT_TAIL] = {.name = "tail", .help = "a frame's end comes before the reply"},
    [FAULT_SPLIT] = {.name = "split", .help = "the reply comes a byte at a time"},
    [FAULT_JOIN] = {.name = "join", .help = "another report follows it in the same piece"},
    [FAULT_CUT] = {.name = "cut", .help = "its end is missing"},
    [FAULT_CORRUPT] = {.name = "corrupt", .help = "one of its bits is wrong"},
    [FAULT_NEIGHBOUR] = {.name = "neighbour",
                         .help = "an unused address answers first, with other values or a refusal"},
    [FAULT_EARLY_ACK] =
        {.name = "early-ack",
         .help = "an acknowledgement precedes a report; not on nex, where they look alike"},
    [FAULT_UNASKED] =
        {.name = "unasked",
         .help = "a status or sensor report comes first, and changes are reported at once"},
    [FAULT_LATE] = {.name = "late",
                    .usual_duration = SECOND,
                    .help = "the reply is late, and the display's later ones wait behind it"},
    [FAULT_LOSE] = {.name = "lose", .help = "the display obeys, but the reply is lost"},
    [FAULT_SLOW] = {.name = "slow",
                    .usual_duration = 150 * MILLISECOND,
                    .help = "a write is acknowledged at once and obeyed later"},
    [FAULT_IGNORE] = {.name = "ignore", .help = "a write is acknowledged and not obeyed"},
    [FAULT_REFUSE] = {.name = "refuse", .help = "the request is refused"},
    [FAULT_FOREIGN] = {.name = "foreign",
                       .help = "the value is outside the profile, if the field has room for that"},
    [FAULT_DIRTY_TEXT] = {.name = "dirty-text",
                          .help = "text holds a control byte and broken UTF-8"},
    [FAULT_SHORT] = {.name = "short",
                     .help = "a report of several settings lacks its last third, as may a write; "
                             "not on nex or text"},
    [FAULT_LOOSE] =
        {.name = "loose",
         .help = "an LG or PJLink reply has another letter case or class, and ends in CR LF"},
    [FAULT_TWIN] = {.name = "twin",
                    .help = "the reply comes twice, as from two displays with one address"},

    [FAULT_SLOW_INPUT] = {.name = "slow-input",
                          .scope = SCOPE_DISPLAY,
                          .usual_duration = SECOND,
                          .help = "it changes input some time after acknowledging"},
    [FAULT_GARBLE_INPUT] = {.name = "garble-input",
                            .scope = SCOPE_DISPLAY,
                            .usual_duration = SECOND,
                            .help = "replies are garbled for a time after a write of input"},
    [FAULT_PER_INPUT] = {.name = "per-input",
                         .scope = SCOPE_DISPLAY,
                         .help = "it keeps picture values for each input"},
    [FAULT_MUTE_ZERO] = {.name = "mute-zero",
                         .scope = SCOPE_DISPLAY,
                         .help = "a Sony's volume is 0 while muted, and a change unmutes it"},
    [FAULT_SHORT_COUNT] = {.name = "short-count",
                           .scope = SCOPE_DISPLAY,
                           .help =
                               "an older NEC has no count of minutes, and its hours end at 32767"},
    [FAULT_DOZE] = {.name = "doze",
                    .scope = SCOPE_DISPLAY,
                    .usual_duration = 10 * SECOND,
                    .help = "after a silence it misses a request, then listens for 400 ms"},
    [FAULT_REFUSE_STANDBY] = {.name = "refuse-standby",
                              .scope = SCOPE_DISPLAY,
                              .help = "while off, it refuses all but power"},
    [FAULT_IGNORE_STANDBY] = {.name = "ignore-standby",
                              .scope = SCOPE_DISPLAY,
                              .help = "while off, it acknowledges all and obeys only power"},
    [FAULT_SILENT_WAKE] = {.name = "silent-wake",
                           .scope = SCOPE_DISPLAY,
                           .help = "it switches on without acknowledging"},
    [FAULT_REFUSE_REPEAT] = {.name = "refuse-repeat",
                             .scope = SCOPE_DISPLAY,
                             .help = "it refuses ON while on, and OFF while off"},
    [FAULT_OFF_WAKES] = {.name = "off-wakes",
                         .scope = SCOPE_DISPLAY,
                         .help = "while off, OFF switches it on"},
    [FAULT_READ_WAKES] = {.name = "read-wakes",
                          .scope = SCOPE_DISPLAY,
                          .help = "while off, any read switches it on"},
    [FAULT_TERSE_STANDBY] = {.name = "terse-standby",
                             .scope = SCOPE_DISPLAY,
                             .help = "while off, it hears only reads and writes of power"},
    [FAULT_SILENT_STANDBY] = {.name = "silent-standby",
                              .scope = SCOPE_DISPLAY,
                              .help = "while off, it hears only power ON"},
    [FAULT_DEAF_STANDBY] = {.name = "deaf-standby",
                            .scope = SCOPE_DISPLAY,
                            .help = "while off, a Sony hears nothing unless serial_standby is ON"},
    [FAULT_DEEP_STANDBY] = {.name = "deep-standby",
                            .scope = SCOPE_DISPLAY,
                            .help = "while off, it hears only Wake-on-LAN"},
    [FAULT_POWER_READ_STANDBY] =
        {.name = "power-read-standby",
         .scope = SCOPE_DISPLAY,
         .help = "while off, a Samsung refuses the read of status, but not that of power"},
    [FAULT_ONLY_STATUS] = {.name = "only-status",
                           .scope = SCOPE_DISPLAY,
                           .help = "it is silent to all but its status"},
    [FAULT_BUSY] = {.name = "busy",
                    .scope = SCOPE_DISPLAY,
                    .usual_duration = 10 * SECOND,
                    .help = "after power-on or a new input it says \"not now\" to all but power"},
    [FAULT_BOOT] =
        {.name = "boot",
         .scope = SCOPE_DISPLAY,
         .usual_duration = 20 * SECOND,
         .help = "it hears nothing for a time after power-on, a restart or the return of mains"},
    [FAULT_WARM_UP] = {.name = "warm-up",
                       .scope = SCOPE_DISPLAY,
                       .usual_duration = 30 * SECOND,
                       .help = "it answers \"not now\", or refuses, for a time after power-on"},
    [FAULT_COOL_DOWN] = {.name = "cool-down",
                         .scope = SCOPE_DISPLAY,
                         .usual_duration = 30 * SECOND,
                         .help = "it answers \"not now\", or refuses, for a time after power-off"},
    [FAULT_MAINS_OFF] = {.name = "mains-off",
                         .scope = SCOPE_DISPLAY,
                         .help = "it has no power, and hears nothing"},

    [FAULT_ECHO] = {.name = "echo",
                    .scope = SCOPE_LINE,
                    .help = "each request comes back, as on some adapters"},
    [FAULT_FLOOD] = {.name = "flood",
                     .scope = SCOPE_LINE,
                     .help = "noise and frames from an unused address fill the wire"},
    [FAULT_IDLE_DROP] = {.name = "idle-drop",
                         .scope = SCOPE_LINE,
                         .usual_duration = 10 * SECOND,
                         .help = "idle TCP connections are closed"},
    [FAULT_HANG_UP] =
        {.name = "hang-up",
         .scope = SCOPE_LINE,
         .usual_duration =
             20 * MILLISECOND,
         .help = "after each reply it hears nothing more, and then closes the connection"},
    [FAULT_HALF_OPEN] = {.name = "half-open",
                         .scope = SCOPE_LINE,
                         .help = "the present TCP connections go silent; new ones work"},
    [FAULT_NEWEST_ONLY] = {.name = "newest-only",
                           .scope = SCOPE_LINE,
                           .help = "a new TCP connection leaves the older ones deaf"},
    [FAULT_POWER_NOISE] = {.name = "power-noise",
                           .scope = SCOPE_LINE,
                           .help = "noise, text and a stray frame follow a write of power"},
    [FAULT_POWER_DROP] = {.name = "power-drop",
                          .scope = SCOPE_LINE,
                          .help = "TCP connections close after power ON"},
    [FAULT_UNPLUGGED] = {.name = "unplugged",
                         .scope = SCOPE_LINE,
                         .help = "the pty and its link vanish, or TCP is refused"},
    [FAULT_ERRA_REPLY] = {.name = "erra-reply",
                          .scope = SCOPE_LINE,
                          .help = "a projector rejects a wrong password with %1POWR=ERRA"},
    [FAULT_STRICT_BAUD] = {.name = "strict-baud",
                           .scope = SCOPE_LINE,
                           .help = "a pty is heard only at the line's baud rate"},
};

static bool find_kind(const char *name, enum fault_kind *kind, struct error *error)
{
    struct nearest nearest = {.word = name};

    for (*kind = 0; *kind < FAULT_COUNT; (*kind)++) {
        if (text_alike(name, fault_types[*kind].name))
            return true;
        nearest_consider(&nearest, fault_types[*kind].name);
    }
    if (text_alike(name, "none"))
        return true;
    return error_set(error, "unknown fault \"%s\"%s", name,
                     nearest.best ? nearest_hint(&nearest) : "; --list-faults shows them all");
}

/* A number from 1 to `maximum`, followed by `unit`. */
static bool parse_amount(const char *word, char unit, int64_t maximum, unsigned *amount)
{
    const size_t length = strlen(word);
    char digits[16];
    int64_t number = 0;

    if (word[length - 1] != unit || !text_copy(digits, sizeof digits, word))
        return false;
    digits[length - 1] = '\0';
    if (!text_parse_integer(digits, 1, maximum, &number))
        return false;
    *amount = (unsigned)number;
    return true;
}

static bool parse_detail(const char *word, struct fault_choice *choice)
{
    const struct fault_type *type = &fault_types[choice->kind];
    int64_t milliseconds = 0;

    if (text_alike(word, "on") || text_alike(word, "off")) {
        choice->fault.is_on = text_alike(word, "on");
        return true;
    }
    if (type->usual_duration > 0 && text_parse_duration(word, &milliseconds) &&
        milliseconds <= DURATION_MAX_MILLISECONDS) {
        choice->fault.duration = milliseconds * MILLISECOND;
        return true;
    }
    if (type->scope != SCOPE_REPLY)
        return false;
    if (isalpha((unsigned char)word[0]) && !choice->setting_name) {
        choice->setting_name = word;
        return true;
    }
    return parse_amount(word, '%', 100, &choice->fault.percent) ||
           parse_amount(word, 'x', TIMES_MAX, &choice->fault.remaining);
}

bool fault_parse(char *text, struct fault_choice *choice, struct error *error)
{
    char *rest = NULL;
    const char *word = strtok_r(text, SEPARATORS, &rest);

    *choice = (struct fault_choice){0};
    if (!word)
        return error_set(error, "name a fault, or \"none\" to end them all");
    if (!find_kind(word, &choice->kind, error))
        return false;
    if (choice->kind == FAULT_COUNT)
        return true;

    const struct fault_type *type = &fault_types[choice->kind];
    choice->fault = (struct fault){.is_on = true, .percent = 100, .duration = type->usual_duration};
    while ((word = strtok_r(NULL, SEPARATORS, &rest))) {
        if (!parse_detail(word, choice))
            return error_set(
                error, "%s takes %s%s\"off\", not \"%s\"", type->name,
                type->usual_duration > 0 ? "a time (800ms) or " : "",
                type->scope == SCOPE_REPLY ? "a share (10%), a count (3x), one setting or " : "",
                word);
    }
    return true;
}

bool fault_strikes(struct fault *fault, const struct operation *operation, struct random *random)
{
    if (!fault->is_on || (fault->setting && fault->setting->operation != operation))
        return false;
    if (random_below(random, 100) >= fault->percent)
        return false;
    if (fault->remaining > 0) {
        fault->remaining--;
        fault->is_on = fault->remaining > 0;
    }
    return true;
}
