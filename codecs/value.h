/* A setting's value in its one public spelling: "ON", "30", "HDMI 1", "06:30:00", "PRESS". */
#pragma once

#include <time.h>

#include "base/error.h"
#include "codecs/profile.h"

#define VALUE_ON "ON"
#define VALUE_OFF "OFF"
#define VALUE_PRESS "PRESS"
#define VALUE_UNKNOWN "None"

/* Of a projector's `power_state`. */
#define VALUE_WARMING "Warming"
#define VALUE_COOLING "Cooling"

/* A command may ask for this. It must be turned into ON or OFF before a write is planned. */
#define VALUE_TOGGLE "TOGGLE"

/* Clean UTF-8. Empty when unknown, so a zeroed value is unknown. */
struct value {
    char text[NAME_SIZE];
};

struct value value_of(const char *text);
bool value_is(const struct value *value, const char *text);
bool value_is_known(const struct value *value);

/* Takes any spelling that people type, of any length. The error names what would be valid. */
bool value_parse(const struct setting *setting, const char *text, struct value *value,
                 struct error *error);

/* Whether trimmed `text` is a spelling of `label`: "hdmi_1" of "HDMI 1" and "2" of "2.0", but not
 * "-1" of "1" or "1-0 s" of "10 s". */
bool value_names_label(const char *text, const char *label);

/* Copies `text` without its outer white space. False if that is too long to be any value. */
#define VALUE_TYPED_SIZE 256
bool value_trim(const char *text, char trimmed[VALUE_TYPED_SIZE]);

/* Sets the error for a `text` that the setting does not take, and returns false. `reason` may be
 * empty; `valid` says what it takes. */
bool value_refuse(const struct setting *setting, const char *text, const char *reason,
                  const char *valid, struct error *error);

/* What the setting takes or reports, for people: "0 to 100", "Off, 10 s, 20 s, …, 900 s, Auto". */
void value_describe(const struct setting *setting, char *buffer, size_t size);

/* The value that sets a clock to `local`, without the seconds if it cannot store them. */
bool value_from_time(const struct setting *clock, const struct tm *local, struct value *value,
                     struct error *error);

/* Days of the week as people type them, such as "mon-fri" or "Sat, Sun". Monday is bit 0. */
bool value_parse_days(const char *text, unsigned *days);

/* A number as thousandths, and back: 21500 is "21.5". */
struct value value_from_thousandths(int64_t thousandths);
bool value_to_thousandths(const char *text, int64_t *thousandths);

/* Folds a fault flag into a summary that starts unknown. Unknown flags do not count. */
void value_add_fault_flag(struct value *summary, const struct value *flag);
