/* The text format: what it sends, which lines it takes, and what it says of a wrong description. */
#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "codecs/parser.h"
#include "text_check.h"
#include "unit.h"

#define TEXT_SIZE 1024
#define REQUESTS "read: \"$code?\\r\", write: \"$code $value\\r\""
#define USUAL REQUESTS ", report: $code=$value"
#define POWER "- {get: PWR, set: PWR, poll: status, settings: {power: {type: switch}}}\n"

/* The section is on line 3, and `command` on line 6. */
static void describe(char text[TEXT_SIZE], const char *section, const char *command)
{
    text_format(text, TEXT_SIZE,
                "manufacturer: Acme\nwire: text\ntext: {%s}\ncommands:\n" POWER "%s", section,
                command);
}

static struct catalog *load(const char *section, const char *command)
{
    char text[TEXT_SIZE];

    describe(text, section, command);
    return codec_parse_profile(text);
}

static const struct setting *find(const struct catalog *catalog, const char *name)
{
    return profile_find_setting(catalog_profile(catalog, 0), name);
}

static struct catalog *load_with_volume(const char *section)
{
    return load(section, "- {get: VOL, set: VOL, settings: {volume: {range: [-9, 100]}}}");
}

TEST(a_report_must_name_the_code_that_was_read)
{
    struct catalog *catalog = load_with_volume(USUAL ", accepted: OK, refused: ERR");
    const struct setting *volume = find(catalog, "volume");

    assert_request(volume, NULL, "VOL?\r");
    assert_request(volume, "-7", "VOL -7\r");
    assert_outcome(volume, NULL, "\n vol= 030 \r\n", "30");
    assert_outcome(volume, NULL, "VOL?\rOK\rPWR=1\rXVOL=2\r\xFF\xFEVOL=3\r", "3");
    assert_outcome(volume, NULL, "VOL=101\r", "foreign");
    assert_outcome(volume, NULL, "VOL=3", "nothing");
    assert_outcome(volume, NULL, "err\r", "refused");
    assert_outcome(volume, "5", "OK\r", "ok");
    assert_outcome(volume, "5", "VOL 5\rVOL=5\rNOT OK\rOKAY\r", "nothing");
    catalog_free(catalog);
}

TEST(no_echo_prompt_notice_or_boot_message_is_a_bare_value)
{
    struct catalog *catalog = load_with_volume(
        REQUESTS ", report: $value, accepted: OK, prompt: \"tv>\", notice: \"!$any\", ignore: 404");
    const struct setting *volume = find(catalog, "volume");

    assert_outcome(volume, NULL, "VOL?\rPWR?\rVOL 3\rtv>\r!1\r404\rU-Boot 2010\rboot\rOK\r",
                   "nothing");
    assert_outcome(volume, NULL, "tv> tv>12\r", "12");

    /* Noise may stand where the first digit was. */
    assert_outcome(volume, NULL,
                   "\xB3"
                   "0\r1\xFF"
                   "2\r",
                   "nothing");
    assert_outcome(volume, "5", "5\r", "nothing");
    catalog_free(catalog);
}

TEST(the_tail_of_a_line_that_is_too_long_is_no_value)
{
    struct catalog *catalog = load_with_volume(REQUESTS ", report: $value");
    char bytes[TEXT_SIZE];

    for (int spaces = FRAME_SIZE_MAX - 8; spaces < 2 * FRAME_SIZE_MAX + 8; spaces++) {
        text_format(bytes, sizeof bytes, "x%*s1\r2\r", spaces, "");
        assert_outcome(find(catalog, "volume"), NULL, bytes, "2");
    }
    catalog_free(catalog);
}

/* Sends a request, and counts the frames in `bytes` that answer it. */
static size_t exchange(struct parser *parser, const struct request *request, const char *bytes)
{
    struct bytes input = text_bytes(bytes);
    struct parsed_frame parsed;
    size_t count = 0;

    parser_expect(parser, &request->frame);
    while (parser_next(parser, &input, &parsed) || parser_flush(parser, &parsed))
        count += request_judge(request, &parsed.frame) == VERDICT_ANSWERED;
    return count;
}

TEST(a_write_that_comes_back_is_an_acknowledgement_only_if_reads_do_not)
{
    struct catalog *catalog = load(
        "read: \"$code?\\r\", write: \"$code=$value\\r\", report: $code=$value, prompt: \">\"", "");
    const struct change change = codec_change(find(catalog, "power"), "ON");
    struct parser parser = {.wire = catalog_profile(catalog, 0)->wire};
    struct reading reading;
    struct writing writing;
    struct error error;

    reading_start(&reading, change.setting->operation, 0);
    assert_true(writing_plan(&writing, 0, &change, 1, NULL, &error));
    assert_int_equal(exchange(&parser, writing.steps, "PWR=1\r"), 0);
    assert_int_equal(exchange(&parser, &reading.request, "PWR=0\r\n>"), 1);
    assert_int_equal(exchange(&parser, writing.steps, "PWR=1\r"), 1);
    assert_int_equal(exchange(&parser, &reading.request, "PWR?\rPWR=0\r"), 1);
    assert_int_equal(exchange(&parser, writing.steps, "PWR=1\r"), 0);
    assert_int_equal(exchange(&parser, writing.steps, ">PWR=1\rPWR=1\r"), 1);
    assert_int_equal(parser.bad_frames, 0);
    assert_int_equal(exchange(&parser, &reading.request, "What?\r"), 0);
    assert_int_equal(parser.bad_frames, 1);
    catalog_free(catalog);
}

TEST(an_option_is_text_of_any_length_and_may_be_read_otherwise)
{
    struct catalog *catalog = load(
        USUAL ", pad: 3", "- {get: in --now, set: IN, settings: {input: {options: {A: 1, B: 15, "
                          "C: a long name}, read_options: {A: [7, 15], B: 8}, unknown: 1}}}");
    const struct setting *input = find(catalog, "input");

    assert_request(input, NULL, "in --now?\r");
    assert_request(input, "B", "IN 15 \r");
    assert_request(input, "C", "IN a long name\r");
    assert_outcome(input, NULL, "in --now=15\r", "A");
    assert_outcome(input, NULL, "in --now=008\r", "B");
    assert_outcome(input, NULL, "in --now=A LONG NAME\r", "C");
    assert_outcome(input, NULL, "in --now=1\r", "None");
    assert_outcome(input, "B", "in --now=8\r", "ok");
    catalog_free(catalog);
}

TEST(no_value_can_carry_a_second_command)
{
    struct catalog *catalog = load_with_volume(USUAL ", ends: \";\"");
    struct reading reading;
    uint8_t bytes[FRAME_SIZE_MAX];
    struct value value;
    struct error error;

    assert_false(value_parse(find(catalog, "volume"), "1\rPWR 0", &value, &error));
    reading_start(&reading, find(catalog, "volume")->operation, 0);
    for (const char *mark = "\r\n;\x03\x7F"; *mark; mark++) {
        reading.request.frame.data = (struct data){.bytes = {'1', (uint8_t)*mark}, .length = 2};
        assert_int_equal(
            wire_build(catalog_profile(catalog, 0)->wire, &reading.request.frame, bytes), 0);
    }
    catalog_free(catalog);
}

TEST(only_equal_descriptions_share_a_line)
{
    struct catalog *plain = load(USUAL, "");
    struct catalog *richer = load_with_volume(USUAL);
    struct catalog *other = load(USUAL ", accepted: OK", "");

    assert_true(wire_equal(catalog_wire(plain, 0), catalog_wire(richer, 0)));
    assert_false(wire_equal(catalog_wire(plain, 0), catalog_wire(other, 0)));
    catalog_free(plain);
    catalog_free(richer);
    catalog_free(other);
}

static void assert_problem(const char *text, const char *expected)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_parse("test.yaml", text_bytes(text), &problems);

    if (problems.kept == 0 || !strstr(problems.messages[0], expected))
        fail_msg("%s\ngives \"%s\"\nrather than \"%s\"", text,
                 problems.kept > 0 ? problems.messages[0] : "", expected);
    assert_int_equal(catalog_count(catalog), 0);
    catalog_free(catalog);
    problems_clear(&problems);
}

static void assert_problems(const char *const (*rows)[2], size_t count, bool is_command)
{
    for (size_t i = 0; i < count; i++) {
        char text[TEXT_SIZE];
        char expected[TEXT_SIZE];

        describe(text, is_command ? USUAL : rows[i][0], is_command ? rows[i][0] : "");
        text_format(expected, sizeof expected, "test.yaml:%d: %s", is_command ? 6 : 3, rows[i][1]);
        assert_problem(text, expected);
    }
}

TEST(a_mistake_in_the_section_gets_its_line_and_its_cause)
{
    static const char *const rows[][2] = {
        {REQUESTS, "\"text\" needs \"report\""},
        {USUAL ", acepted: OK", "unknown key \"acepted\""},
        {REQUESTS ", report: $code=$val", "\"report\" has \"$val\""},
        {REQUESTS ", report: $code=", "\"report\" needs $value"},
        {REQUESTS ", report: $value$any", "\"report\" needs some text between"},
        {REQUESTS ", report: $value/$value", "\"report\" can have $value only once"},
        {REQUESTS ", report: {a: b}", "\"report\" must be text"},
        {REQUESTS ", report: []", "\"report\" must have from 1"},
        {"report: $value, read: '$code?\\r'", "\"read\" spells out a control character"},
        {"report: $value, read: \"$code?\"", "\"read\" needs the mark that ends a request"},
        {"report: $value, read: \"$code $value\\r\"", "\"read\" cannot have $value"},
        {"report: $value, read: \"$code$any\\r\"", "\"read\" cannot have $any"},
        {"report: $value, read: \"$code\\r\", write: \"$code $value\\n\"",
         "\"write\" must end with"},
        {"report: $value, read: \"?\\r\", write: \"$code $value\\r\"", "\"read\" needs $code"},
        {"report: $value, read: \"$code?\\r\", write: \"$code\\r\"", "\"write\" needs $value"},
        {"report: $value, read: \"$address$code\\r\", write: \"$code $value\\r\"",
         "\"read\" and \"write\" must both have $address"},
        {USUAL ", ends: \"=\"", "\"report\" has a character from \"ends\""},
        {USUAL ", ends: CR", "\"ends\" must be the marks"},
        {USUAL ", ends: \"\"", "\"ends\" must be the marks"},
        {USUAL ", accepted: \"\"", "\"accepted\" is empty, so \"ends\" must be one character"},
        {USUAL ", refused: \"\"", "\"refused\" is empty"},
        {USUAL ", ignore: $any", "\"ignore\" would take every line"},
        {USUAL ", prompt: \">\", accepted: \">OK\"", "\"accepted\" starts with the \"prompt\""},
        {USUAL ", prompt: \">\", ends: \">\"", "\"prompt\" has a character from \"ends\""},
        {USUAL ", pad: wide", "\"pad\""},
    };

    assert_problems(rows, ARRAY_LENGTH(rows), false);
    assert_problem("manufacturer: Acme\nwire: text", "test.yaml:2: wire: text needs a \"text\"");
    assert_problem("extends: neovo-pd\ntext: {pad: 1}",
                   "test.yaml:2: \"text\" is only for wire: text");
}

TEST(a_mistake_in_a_command_gets_its_line_and_its_cause)
{
    static const char *const rows[][2] = {
        {"- {get: \"A\\rB\", settings: {a: {type: text}}}", "\"get\" must be a code without"},
        {"- {get: [A, B], settings: {a: {type: text}}}", "\"get\" must be text"},
        {"- {get: A, slots: 2, settings: {a_N: {type: text}}}", "\"slots\" does not apply"},
        {"- {get: A, settings: {a: {type: text, at: 1}}}", "\"at\" does not apply"},
        {"- {get: A, settings: {a: {type: time}}}", "wire: text has no type time"},
        {"- {get: A, accepted: OK, settings: {a: {type: text}}}", "\"accepted\" needs \"set\""},
        {"- {set: A, settings: {a: {options: {X: \"1\\rPWR 0\"}}}}",
         "the code for X of a has an end"},
        {"- {set: A, settings: {a: {options: {X: 1}, read_options: {Y: 2}}}}",
         "\"read_options\" has \"Y\""},
        {"- {set: A, settings: {a: {options: {X: on, Y: ON}}}}",
         "\"Y\" has the same code as \"X\""},
        {"- {set: A, settings: {a: {type: button}}}", "the write of PRESS to a would not be"},
        {"- {set: PWR, settings: {a: {type: switch}}}", "a has the same write as power"},
        {"- {get: A, set: A, settings: {a: {type: switch}, b: {type: switch}}}",
         "a line of text writes one setting"},
        {"- {get: A, settings: {a: {type: text}}, examples: [{reply: (B=1) 0D, means: {a: 1}}]}",
         "this example does not hold: no line of it fits"},
    };

    assert_problems(rows, ARRAY_LENGTH(rows), true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_report_must_name_the_code_that_was_read),
        cmocka_unit_test(no_echo_prompt_notice_or_boot_message_is_a_bare_value),
        cmocka_unit_test(the_tail_of_a_line_that_is_too_long_is_no_value),
        cmocka_unit_test(a_write_that_comes_back_is_an_acknowledgement_only_if_reads_do_not),
        cmocka_unit_test(an_option_is_text_of_any_length_and_may_be_read_otherwise),
        cmocka_unit_test(no_value_can_carry_a_second_command),
        cmocka_unit_test(only_equal_descriptions_share_a_line),
        cmocka_unit_test(a_mistake_in_the_section_gets_its_line_and_its_cause),
        cmocka_unit_test(a_mistake_in_a_command_gets_its_line_and_its_cause),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
