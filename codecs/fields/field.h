/* Field types: how a value stands in an operation's data. Each type loads its own keys from a
 * profile, takes the spellings that people type, and codes both ways. Private to the codecs and
 * their tests. */
#pragma once

#include "base/document.h"
#include "base/pool.h"
#include "codecs/request.h"

#define FIELD_PARTS_MAX 10
#define FIELD_OPTIONS_MAX 256

enum coding {
    CODING_BINARY,
    CODING_ASCII,
    CODING_TEXT, /* of any length; it comes with the text format, and has no name */
};

/* Only in text can a value travel to a display in another way than it comes back. */
enum direction {
    DIRECTION_READ,
    DIRECTION_WRITE,
};

/* The names of the codings; ends with NULL. */
extern const char *const coding_names[];

struct option {
    uint64_t code;      /* the field's bytes as one number, also in ASCII; or spelt_code */
    const char *text;   /* in CODING_TEXT */
    const char *label;  /* NULL for a code that means "unknown" */
    bool is_alias;      /* read but never written */
    bool is_write_only; /* "read_options" gives the label other codes */
    bool is_implied;    /* inside a run, so a description leaves it out */
};

struct field {
    const struct field_type *type;
    enum coding coding;
    size_t at;
    size_t set_at;
    bool has_own_code; /* it is written alone under `set_code`, not under its operation's code */
    uint32_t set_code;
    size_t size;       /* of each part */
    size_t part_count; /* 0 for a field without bytes */
    uint8_t mask;      /* the bits of each byte that hold the value */

    const struct option *options;
    size_t option_count;

    /* The rest belongs to single types. */
    unsigned parts[FIELD_PARTS_MAX]; /* what each part holds, in the data's order */
    int64_t lowest;                  /* of a limit or a year */
    int64_t highest;
    int64_t scale; /* of a number: thousandths for each count, and at a count of 0 */
    int64_t offset;
    int64_t divisor;
    bool has_any_size;
    bool is_relative; /* it travels as a share of the maximum in the report */
    int epoch;        /* the year that travels as 0 */
    bool floats;      /* it has no fixed bytes: it is a word, or in a list */
    bool is_word;
    size_t word;
    unsigned columns;
    unsigned rows;
    unsigned first_day; /* 0 is Monday */
    uint8_t every_day_mask;
    bool is_open_ended;
    bool starts_at_digit; /* of a text: what comes before its first digit is dropped */
};

/* A setting's entry in a profile, while it is loaded. */
struct field_source {
    const struct node *node;
    const struct node *borrowed_options; /* what options_from names, or NULL */
    const struct node *switch_options;   /* the profile's default, or NULL */
    struct pool *pool;
    struct problems *problems;
};

struct field_type {
    const char *name;
    enum setting_kind kind;  /* when it is writable */
    const char *const *keys; /* its own; ends with NULL */
    const char *sample;      /* a value that every such field takes, or NULL */
    bool is_read_only;
    bool is_raw; /* its bytes are the same in either coding */

    /* `field` comes with its place, coding and size, and one part. */
    void (*load)(const struct field_source *source, struct setting *setting, struct field *field);

    /* `text` is trimmed and short. May explain a refusal in `reason`. */
    bool (*parse)(const struct setting *setting, const char *text, struct value *value,
                  struct error *reason);
    void (*describe)(const struct setting *setting, char *buffer, size_t size);

    /* `bytes` starts at the field and holds all of it. NULL for a type without bytes. */
    enum decoding (*decode)(const struct setting *setting, struct bytes bytes, struct value *value);

    /* `value` is from `parse`. Leaves the bits of other fields alone. */
    void (*encode)(const struct setting *setting, const char *value, uint8_t *bytes);

    /* In place of `encode`, for a type whose value depends on all of the data. */
    void (*encode_whole)(const struct setting *setting, const struct value *value,
                         struct data *data);
};

extern const struct field_type field_number, field_columns, field_rows, field_limits;
extern const struct field_type field_switch, field_select, field_key, field_button, field_fault;
extern const struct field_type field_time, field_clock, field_days;
extern const struct field_type field_listed;
extern const struct field_type field_text, field_ip_address, field_mac_address;

/* Whether a write under `code` carries the setting. */
bool setting_is_written_under(const struct setting *setting, uint32_t code);

/* How many bytes it needs. */
size_t field_length(const struct field *field);

/* The bits of byte `index` of the report that belong to the field. */
uint8_t field_bits_at(const struct field *field, size_t index);

/* Whether `flag` is a switch that stands in the first bytes of the text `text`. */
bool field_starts_text(const struct field *flag, const struct field *text);

/* As setting_decode, for a field that starts at `at`. */
enum decoding field_decode(const struct setting *setting, const struct data *data, size_t at,
                           struct value *value);

/* Lengthens `data` with zeros where it is too short. */
void field_encode(const struct setting *setting, const struct value *value, struct data *data,
                  size_t at);

/* The same two for the data of a write. */
enum decoding field_decode_write(const struct setting *setting, const struct data *data,
                                 struct value *value);
void field_encode_write(const struct setting *setting, const struct value *value,
                        struct data *data);

/* The same two for CODING_TEXT. */
enum decoding spelt_decode(const struct setting *setting, const struct data *data,
                           enum direction direction, struct value *value);
void spelt_encode(const struct setting *setting, const struct value *value,
                  enum direction direction, struct data *data);

#define SPELT_NUMBER_MAX 999999999

/* The same for all spellings of an option's text. */
uint64_t spelt_code(struct bytes text);

/* False for data that is not even of the setting's kind, such as words where a number is due. */
bool spelt_could_be_value(const struct setting *setting, const struct data *data);

/* Where the field's word starts. It is empty, and at the end, if the data has too few. */
size_t field_find_word(const struct field *field, const struct data *data, size_t *end);

/* The same two for a field that is a word. */
enum decoding field_decode_word(const struct setting *setting, const struct data *data,
                                struct value *value);
void field_encode_word(const struct setting *setting, const struct value *value, struct data *data);

/* Each converts a relative number in place, and leaves any other field alone. */
void field_count_to_percent(const struct field *field, uint16_t maximum, uint8_t *bytes);
void field_percent_to_count(const struct field *field, uint16_t maximum, uint8_t *bytes);

/* For the types. */

/* The `parse` and `describe` of every type whose values are ON and OFF. */
bool field_parse_switch(const struct setting *setting, const char *text, struct value *value,
                        struct error *reason);
void field_describe_switch(const struct setting *setting, char *buffer, size_t size);

/* A part's bytes or bits as one number. */
uint64_t field_get_code(const struct field *field, const uint8_t *bytes);
void field_put_code(const struct field *field, uint64_t code, uint8_t *bytes);
uint64_t field_highest_code(const struct field *field);

/* Part number `part` in the field's coding. Binary numbers come back without a sign. */
bool field_get_number(const struct field *field, const uint8_t *bytes, size_t part,
                      int64_t *number);
void field_put_number(const struct field *field, int64_t number, uint8_t *bytes, size_t part);
int64_t field_highest_number(const struct field *field);

const struct option *field_find_code(const struct field *field, uint64_t code);

/* The entry `key`, or NULL after adding a problem that shows `example`. */
const struct node *field_require(const struct field_source *source, const char *key,
                                 const char *example);

/* "[FIRST, SECOND]", each within the limits. Follows the conventions of document.h. */
bool field_load_pair(const struct node *node, int64_t minimum, int64_t maximum, int64_t pair[2],
                     struct problems *problems);

/* As field_load_pair, with the lower number first. */
bool field_load_range(const struct node *node, int64_t minimum, int64_t maximum, int64_t range[2],
                      struct problems *problems);

/* Fills in the parts from a list of `names`. Returns the set of them, with a bit for each. */
unsigned field_load_parts(const struct node *node, const char *const *names, struct field *field,
                          struct problems *problems);
