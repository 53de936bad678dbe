/* Field types that hold numbers: one alone, a grid's two dimensions in one, and three limits. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "codecs/fields/field.h"
#include "codecs/fields/options.h"

static void show_number(int64_t number, struct value *value)
{
    text_format(value->text, sizeof value->text, "%" PRId64, number);
}

static int64_t number_of(const char *value)
{
    int64_t number = 0;

    text_parse_integer(value, INT64_MIN, INT64_MAX, &number);
    return number;
}

#define THOUSANDTHS_MAX (INT64_MAX / 2)
#define SCALE_MAX 1000000
#define FRACTION_DIGITS 3

struct value value_from_thousandths(int64_t thousandths)
{
    const int64_t magnitude = thousandths < 0 ? -thousandths : thousandths;
    struct value value = {0};

    text_append(value.text, sizeof value.text, "%s%" PRId64 "%s", thousandths < 0 ? "-" : "",
                magnitude / STEP_WHOLE, magnitude % STEP_WHOLE ? "." : "");
    for (int64_t rest = magnitude % STEP_WHOLE; rest > 0; rest = rest * 10 % STEP_WHOLE)
        text_append(value.text, sizeof value.text, "%" PRId64, rest * 10 / STEP_WHOLE);
    return value;
}

bool value_to_thousandths(const char *text, int64_t *thousandths)
{
    const int64_t limit = THOUSANDTHS_MAX / STEP_WHOLE;
    const char *rest = text + strcspn(text, ".");
    char digits[VALUE_TYPED_SIZE];
    int64_t whole;
    int64_t fraction = 0;

    if (!text_format(digits, sizeof digits, "%.*s", (int)(rest - text), text) ||
        !text_parse_integer(digits, -limit, limit, &whole) ||
        (*rest && !isdigit((unsigned char)rest[1])))
        return false;
    rest += *rest == '.';
    for (int i = 0; i < FRACTION_DIGITS; i++)
        fraction = fraction * 10 + (isdigit((unsigned char)*rest) ? *rest++ - '0' : 0);
    *thousandths = whole * STEP_WHOLE + (*text == '-' ? -fraction : fraction);
    return !rest[strspn(rest, "0")];
}

/* A count is what travels. The value is count / divisor, rounded down, * scale + offset. */
static int64_t thousandths_of(const struct field *field, int64_t count)
{
    const int64_t quotient = count / field->divisor - (count % field->divisor < 0);

    return quotient * field->scale + field->offset;
}

static int64_t count_of(const struct field *field, int64_t thousandths)
{
    return (thousandths - field->offset) / field->scale * field->divisor;
}

static void load_step(const struct node *node, int64_t *step, struct problems *problems)
{
    int64_t given;

    if (node && value_to_thousandths(node->text, &given) && given > 0 && given <= SCALE_MAX)
        *step = given;
    else if (node)
        problems_add(problems, node->place, "\"%s\" must be a number from 0.001 to 1000",
                     node->key);
}

static void load_scale(const struct field_source *source, struct setting *setting,
                       struct field *field)
{
    int64_t offset = 0;

    field->scale = STEP_WHOLE;
    field->divisor = 1;
    load_step(node_find(source->node, "scale"), &field->scale, source->problems);
    node_integer(node_find(source->node, "divide"), 1, UINT16_MAX, &field->divisor,
                 source->problems);
    node_integer(node_find(source->node, "offset"), INT32_MIN, INT32_MAX, &offset,
                 source->problems);
    field->offset = offset * STEP_WHOLE;
    setting->step = field->scale;
    load_step(node_find(source->node, "step"), &setting->step, source->problems);
    node_integer(node_find(source->node, "stride"), 1, UINT16_MAX, &setting->stride,
                 source->problems);
    if (setting->step % field->scale != 0)
        problems_add(source->problems, source->node->place,
                     "the \"step\" of %s must be a multiple of its \"scale\"", setting->name);
}

static void load_number(const struct field_source *source, struct setting *setting,
                        struct field *field)
{
    load_scale(source, setting, field);

    const struct node *node = setting->is_writable ? field_require(source, "range", "[0, 100]")
                                                   : node_find(source->node, "range");
    const int64_t top = field_highest_number(field);
    const bool is_binary = field->coding == CODING_BINARY;
    const int64_t lowest =
        thousandths_of(field, is_binary ? -(top / 2) - 1 : -(top / 10)) / STEP_WHOLE;
    const int64_t highest = thousandths_of(field, top) / STEP_WHOLE;
    const int64_t highest_signed = thousandths_of(field, top / 2) / STEP_WHOLE;
    const int64_t zero = field->offset / STEP_WHOLE;

    /* ASCII shows its own sign, whereas only a range can tell that a binary number has one. */
    int64_t range[2] = {is_binary ? zero : lowest, highest};

    if (field_load_range(node, lowest, highest, range, source->problems) && is_binary &&
        range[0] < zero && range[1] > highest_signed)
        problems_add(source->problems, node->place,
                     "with a sign, %s can reach only %" PRId64
                     "; lower the range or raise \"size\"",
                     setting->name, highest_signed);
    if (node && (range[0] * STEP_WHOLE - field->offset) % field->scale != 0)
        problems_add(source->problems, node->place,
                     "the range of %s must start at a value that its \"scale\" can give",
                     setting->name);
    setting->is_numeric = true;
    setting->minimum = range[0];
    setting->maximum = range[1];
    node_boolean(node_find(source->node, "relative"), &field->is_relative, source->problems);
    if (field->is_relative && (!is_binary || field->mask != UINT8_MAX || field->size != 2 ||
                               range[0] != 0 || range[1] != 100))
        problems_add(source->problems, source->node->place,
                     "\"relative\" is for a binary number with size: 2 and range: [0, 100]");
    options_load(source, NULL, field);
}

static bool is_legal(const struct setting *setting, int64_t thousandths)
{
    const int64_t above_minimum = thousandths - setting->minimum * STEP_WHOLE;

    return above_minimum >= 0 && thousandths <= setting->maximum * STEP_WHOLE &&
           above_minimum % setting->step == 0;
}

static bool parse_number(const struct setting *setting, const char *text, struct value *value,
                         struct error *reason)
{
    int64_t thousandths;

    (void)reason;
    if (!value_to_thousandths(text, &thousandths) || !is_legal(setting, thousandths))
        return false;
    *value = value_from_thousandths(thousandths);
    return true;
}

static void describe_number(const struct setting *setting, char *buffer, size_t size)
{
    const struct value step = value_from_thousandths(setting->step);

    text_format(buffer, size, "%" PRId64 " to %" PRId64, setting->minimum, setting->maximum);
    if (setting->step != STEP_WHOLE)
        text_append(buffer, size, " in steps of %s", step.text);
}

static enum decoding decode_number(const struct setting *setting, struct bytes bytes,
                                   struct value *value)
{
    struct field field = *setting->field;
    int64_t count;

    if (field.has_any_size && bytes.length > field.size)
        return DECODING_FOREIGN;
    if (field.has_any_size)
        field.size = bytes.length;
    if (field_find_code(&field, field_get_code(&field, bytes.data)))
        return DECODING_DONE;
    if (!field_get_number(&field, bytes.data, 0, &count))
        return DECODING_FOREIGN;

    const int64_t top = field_highest_number(&field);

    if (field.coding == CODING_BINARY && setting->minimum * STEP_WHOLE < field.offset &&
        count > top / 2)
        count -= top + 1;
    *value = value_from_thousandths(thousandths_of(&field, count));
    return is_legal(setting, thousandths_of(&field, count)) ? DECODING_DONE : DECODING_FOREIGN;
}

static void encode_number(const struct setting *setting, const char *value, uint8_t *bytes)
{
    int64_t thousandths = 0;

    value_to_thousandths(value, &thousandths);
    field_put_number(setting->field, count_of(setting->field, thousandths), bytes, 0);
}

const struct field_type field_number = {
    .name = "number",
    .kind = KIND_NUMBER,
    .keys = (const char *const[]){"range", "unknown", "bits", "scale", "divide", "offset", "step",
                                  "stride", "relative", NULL},
    .load = load_number,
    .parse = parse_number,
    .describe = describe_number,
    .decode = decode_number,
    .encode = encode_number,
};

/* A grid travels as (rows - 1) * most columns + columns, and as 0 while it is not set. */

static void load_grid(const struct field_source *source, struct setting *setting,
                      struct field *field)
{
    const struct node *node = field_require(source, "grid", "[15, 10]");
    int64_t grid[2];

    if (!field_load_pair(node, 1, UINT8_MAX, grid, source->problems))
        return;
    if (grid[0] * grid[1] > field_highest_number(field))
        problems_add(source->problems, node->place,
                     "the grid has more cells than %s can count; shrink it or raise \"size\"",
                     setting->name);
    field->columns = (unsigned)grid[0];
    field->rows = (unsigned)grid[1];
    setting->is_numeric = true;
    setting->minimum = 1;
    setting->maximum = grid[field->type == &field_rows];
}

static enum decoding decode_grid(const struct setting *setting, struct bytes bytes,
                                 struct value *value)
{
    const struct field *field = setting->field;
    int64_t cell;

    if (!field_get_number(field, bytes.data, 0, &cell) || cell < 0 ||
        cell > (int64_t)field->columns * field->rows)
        return DECODING_FOREIGN;
    if (cell > 0 && field->type == &field_rows)
        show_number((cell - 1) / field->columns + 1, value);
    else if (cell > 0)
        show_number((cell - 1) % field->columns + 1, value);
    return DECODING_DONE;
}

static void encode_grid(const struct setting *setting, const char *value, uint8_t *bytes)
{
    const struct field *field = setting->field;
    int64_t cell;

    if (!field_get_number(field, bytes, 0, &cell) || cell < 1 ||
        cell > (int64_t)field->columns * field->rows)
        cell = 1;

    const bool is_rows = field->type == &field_rows;
    const int64_t rows = is_rows ? number_of(value) : (cell - 1) / field->columns + 1;
    const int64_t columns = is_rows ? (cell - 1) % field->columns + 1 : number_of(value);

    field_put_number(field, (rows - 1) * field->columns + columns, bytes, 0);
}

static const char *const grid_keys[] = {"grid", NULL};

const struct field_type field_columns = {
    .name = "columns",
    .kind = KIND_NUMBER,
    .keys = grid_keys,
    .load = load_grid,
    .parse = parse_number,
    .describe = describe_number,
    .decode = decode_grid,
    .encode = encode_grid,
};

const struct field_type field_rows = {
    .name = "rows",
    .kind = KIND_NUMBER,
    .keys = grid_keys,
    .load = load_grid,
    .parse = parse_number,
    .describe = describe_number,
    .decode = decode_grid,
    .encode = encode_grid,
};

/* In the order in which people give them, whichever they travel in. */
enum limit {
    LIMIT_MINIMUM,
    LIMIT_START,
    LIMIT_MAXIMUM,
    LIMIT_COUNT,
};

static void load_limits(const struct field_source *source, struct setting *setting,
                        struct field *field)
{
    static const char *const names[] = {"minimum", "start", "maximum", NULL};
    const struct node *parts = field_require(source, "parts", "[minimum, maximum, start]");
    int64_t range[2] = {0};

    field_load_parts(parts, names, field, source->problems);
    if (parts && field->part_count != LIMIT_COUNT)
        problems_add(source->problems, parts->place,
                     "the parts of %s must be minimum, start and maximum, in any order",
                     setting->name);
    field_load_range(field_require(source, "range", "[0, 100]"), 0, field_highest_number(field),
                     range, source->problems);
    field->lowest = range[0];
    field->highest = range[1];
}

static bool show_limits(const struct field *field, const int64_t limits[LIMIT_COUNT],
                        struct value *value)
{
    text_format(value->text, sizeof value->text, "%" PRId64 ",%" PRId64 ",%" PRId64, limits[0],
                limits[1], limits[2]);
    return field->lowest <= limits[LIMIT_MINIMUM] && limits[LIMIT_MINIMUM] <= limits[LIMIT_START] &&
           limits[LIMIT_START] <= limits[LIMIT_MAXIMUM] && limits[LIMIT_MAXIMUM] <= field->highest;
}

static bool split_limits(const char *text, int64_t limits[LIMIT_COUNT])
{
    for (size_t i = 0; i < LIMIT_COUNT; i++) {
        const size_t length = strcspn(text, ", ");
        char number[NAME_SIZE];

        if (!text_format(number, sizeof number, "%.*s", (int)length, text) ||
            !text_parse_integer(number, INT32_MIN, UINT32_MAX, &limits[i]))
            return false;
        text += length;
        if (i + 1 < LIMIT_COUNT) {
            text += strspn(text, " ");
            text += *text == ',';
            text += strspn(text, " ");
        }
    }
    return !*text;
}

static bool parse_limits(const struct setting *setting, const char *text, struct value *value,
                         struct error *reason)
{
    int64_t limits[LIMIT_COUNT];

    (void)reason;
    return split_limits(text, limits) && show_limits(setting->field, limits, value);
}

static void describe_limits(const struct setting *setting, char *buffer, size_t size)
{
    text_format(buffer, size,
                "min,switch-on,max in rising order, each from %" PRId64 " to %" PRId64,
                setting->field->lowest, setting->field->highest);
}

static enum decoding decode_limits(const struct setting *setting, struct bytes bytes,
                                   struct value *value)
{
    const struct field *field = setting->field;
    int64_t limits[LIMIT_COUNT] = {0};

    for (size_t i = 0; i < LIMIT_COUNT; i++) {
        if (!field_get_number(field, bytes.data, i, &limits[field->parts[i]]))
            return DECODING_FOREIGN;
    }
    return show_limits(field, limits, value) ? DECODING_DONE : DECODING_FOREIGN;
}

static void encode_limits(const struct setting *setting, const char *value, uint8_t *bytes)
{
    int64_t limits[LIMIT_COUNT] = {0};

    split_limits(value, limits);
    for (size_t i = 0; i < LIMIT_COUNT; i++)
        field_put_number(setting->field, limits[setting->field->parts[i]], bytes, i);
}

const struct field_type field_limits = {
    .name = "limits",
    .kind = KIND_TEXT,
    .keys = (const char *const[]){"range", "parts", NULL},
    .load = load_limits,
    .parse = parse_limits,
    .describe = describe_limits,
    .decode = decode_limits,
    .encode = encode_limits,
};
