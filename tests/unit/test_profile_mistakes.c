/* Each mistake that a profile can have gets its line and its cause, and costs the profile. */
#include <string.h>

#include "base/text.h"
#include "codec_check.h"
#include "unit.h"

#define TEXT_SIZE 1024
#define TOO_LONG "sixty_four_bytes_sixty_four_bytes_sixty_four_bytes_sixty_four_by"

static void assert_problem(const char *text, const char *place, const char *expected)
{
    struct problems problems = {0};
    struct catalog *catalog = catalog_parse("test.yaml", text_bytes(text), &problems);
    bool is_found = false;

    for (size_t i = 0; i < problems.kept; i++)
        is_found = is_found ||
                   (strstr(problems.messages[i], place) && strstr(problems.messages[i], expected));
    if (!is_found)
        fail_msg("%s\ngives \"%s\"\nrather than \"%s\"", text,
                 problems.kept > 0 ? problems.messages[0] : "", expected);
    assert_int_equal(catalog_count(catalog), 0);
    catalog_free(catalog);
    problems_clear(&problems);
}

static void in_profile(const char *text, const char *expected)
{
    assert_problem(text, "test.yaml", expected);
}

static void in_operation(const char *operation, const char *expected)
{
    char text[TEXT_SIZE];

    text_format(text, sizeof text, "extends: neovo-pd\ncommands:\n- %s", operation);
    assert_problem(text, "test.yaml:3: ", expected);
}

static void in_settings(const char *settings, const char *expected)
{
    char operation[TEXT_SIZE];

    text_format(operation, sizeof operation, "{get: 01, set: 02, settings: {%s}}", settings);
    in_operation(operation, expected);
}

static void in_example(const char *example, const char *expected)
{
    char operation[TEXT_SIZE];

    text_format(operation, sizeof operation,
                "{get: 01, set: 02, settings: {a: {range: [0, 9]}, b: {at: 1, range: [0, 9]}}, "
                "examples: [%s]}",
                example);
    in_operation(operation, expected);
}

TEST(mistakes_in_the_heading_are_named)
{
    in_profile("", "a profile must be \"key: value\" entries");
    in_profile("format: 2\nflavour: new",
               ":1: this profile has format 2, and this version reads only format 1");
    in_profile("extends: gpo-nex\nboud: 9600", ":2: unknown key \"boud\"; did you mean \"baud\"?");
    in_profile("extends: gpo-nex\nbaud: 9600\nbaud: 4800", "test.yaml:3: ");
    in_profile("extends: gpo-nex\nid: a/b", ":2: the profile needs an \"id\"");
    in_profile("extends: gpo-nx",
               ":1: there is no profile \"gpo-nx\" to extend; did you mean \"gpo-nex\"?");
    in_profile("extends: test", ":1: \"extends\" makes a loop: test -> test");
    in_profile("wire: a6", "the profile needs \"manufacturer\"");
    in_profile("manufacturer: Acme", "the profile needs \"wire\"");
    in_profile("manufacturer: Acme\nwire: a7", ":2: \"wire\" must be a6");
    in_profile("manufacturer: Acme\nwire: a6", "needs a switch named power");
    in_profile("extends: gpo-nex\nremove: power", "needs a switch named power");
    in_profile("extends: gpo-nex\nname: ''", ":2: this must have from 1 to 63 bytes");
    in_profile("extends: gpo-nex\ntcp_port: 65536",
               ":2: \"tcp_port\" must be a whole number from 1 to 65535");
    in_profile("extends: gpo-nex\nremove: [volme]",
               ":2: no setting \"volme\" is inherited; did you mean \"volume\"?");
    in_profile("extends: gpo-nex\nchange: {zoom: {at: 1}}", ":2: no setting \"zoom\" is inherited");
    in_profile("extends: gpo-nex\nprobes: [powr]",
               ":2: test has no setting \"powr\"; did you mean \"power\"?");
    in_profile("extends: gpo-nex\nprobes: [key]", ":2: key cannot be read");
    assert_problem("extends: neovo-qx\nremove: [clock]",
                   "built-in/neovo-qx.yaml:", "\"syncs\" must name a writable clock");
    in_profile(
        "extends: neovo-qx\naddress_command: {get: 01, settings: {address: {range: [1, 9]}}}",
        ":2: a6 cannot reach a display of unknown address");
    in_profile(
        "extends: gpo-nex\naddress_command: {get: SID, settings: {address: {range: [1, 9]}}}",
        ":2: \"address_command\" needs \"get\", \"set\"");
    in_profile("extends: gpo-nex\ncommands: [{get: 4D, settings: {a: {type: text}}}]",
               ":2: \"get\" must be three letters");
    in_profile(
        "extends: gpo-nex\ncommands: [{get: ABC, get_data: (00000), settings: {a: {type: text}}}]",
        ":2: nex cannot carry this read with 5 bytes");
    in_profile("extends: gpo-nex\ncommands: [{get: ABC, settings: {a: {type: number, size: 5}}}]",
               ":2: nex cannot carry a report with 5 bytes");
    in_profile("extends: gpo-nex\ncommands: [{set: ABC, settings: {a: {type: switch, at: 2}}}]",
               ":2: nex cannot carry this write with 5 bytes");
    in_profile("extends: gpo-nex\ncommands: [{get: ABC, settings: {a: {options: {Low: 1}}}}]",
               ":2: the code \"1\" must have 3 characters");
}

TEST(mistakes_in_a_operation_are_named)
{
    in_operation("{settings: {a: {type: switch}}}", "a command needs \"get\", \"set\" or both");
    in_operation("{get: 01}", "a command needs from 1 to 16 \"settings\"");
    in_operation("{get: 01, pol: status, settings: {a: {type: switch}}}", "did you mean \"poll\"?");
    in_operation("{get: 100, settings: {a: {type: switch}}}", "\"get\" must be a hex pair");
    in_operation("{get: [1, 2, 3, 4, 5, 6, 7], settings: {a: {type: switch}}}", "at most 6 codes");
    in_operation("{get: [01, 02], settings: {a: {type: switch}}}", "a has a list of codes");
    in_operation("{set: 01, poll: status, settings: {a: {type: switch}}}",
                 "\"poll\" needs \"get\"");
    in_operation("{get: 19, settings: {a: {type: switch}}}", "a has the same read as power");
    in_operation("{set: 18, settings: {a: {type: switch}}}", "a has the same write as power");
    in_operation("{get: 01, slots: 2, settings: {a_N: {type: switch}}}",
                 "a_2 has the same read as a_1; put N for the slot");
    in_operation("{get: 01, slots: 2, settings: {a: {type: switch}}}", "needs an N for the slot");
    in_operation("{get: 01, slots: 16, settings: {a: {type: switch}}}", "from 1 to 15");
    in_operation("{get: 01, get_data: 0N, settings: {a: {type: switch}}}",
                 "N stands for a slot, and there is none here");
    in_operation("{get: 01, get_data: 1, settings: {a: {type: switch}}}", "\"1\" is not a byte");
    in_operation("{get: 01, get_data: 0102, settings: {a: {type: switch}}}",
                 "\"0102\" is not a byte");
    in_operation("{set: 01, set_data: xx, settings: {a: {type: switch}}}", "\"xx\" is not a byte");
    in_operation("{get: 01, get_data: (ab, settings: {a: {type: switch}}}", "never closed");
    in_operation("{get: 01, get_data: 00*99999999999999999999, settings: {a: {type: switch}}}",
                 "more than 64 bytes");
    in_operation("{get: 01, report_data: 02, settings: {a: {type: switch}}}",
                 "a overlaps \"report_data\"");
    in_operation("{get: 01, set: 02, shared: true, set_data: 00, settings: {a: {type: switch}}}",
                 "a overlaps \"set_data\"");
    in_operation("{get: 01, set: 02, settings: {a: {type: text}}}",
                 "none of this command's settings can be written");
    in_operation("{set: 02, settings: {a: {type: text}}}", "a can be neither read nor written");
    in_operation("{set: 02, settings: {a: {type: switch}, b: {type: switch, at: 1}}}",
                 "must be read first; add \"get\"");
    in_operation("{set: 01, requires: {powr: ON}, settings: {a: {type: switch}}}",
                 "did you mean \"power\"?");
    in_operation("{set: 01, requires: {power: dim}, settings: {a: {type: switch}}}",
                 "\"dim\" is not valid for power");
    in_operation("{set: 01, requires: {auto_adjust: PRESS}, settings: {a: {type: switch}}}",
                 "a value that another command reads");
    in_operation("{set: 01, requires: {power: ON, volume: 1}, settings: {a: {type: switch}}}",
                 "\"requires\" takes one setting");
    in_operation("{get: 01, poll: sensors, settings: {time: {type: time}}}",
                 "is taken by the telemetry");
    in_operation("{get: 01, slots: 7, get_data: 0N, settings: {a_N: {at: 1, type: swich}}}",
                 "did you mean \"switch\"?");
    in_operation("{get: 01, settings: {schedule_1_end: {type: switch}}}",
                 "schedule_1_end stands in two commands");
}

TEST(mistakes_in_a_setting_are_named)
{
    in_settings("a/b: {type: switch}", "cannot be a topic level");
    in_settings("'#': {type: switch}", "cannot be a topic level");
    in_settings("key_up: {type: switch}", "starts as the entities of the remote control's keys do");
    in_settings("result: {type: switch}", "is taken by the display's own topics");
    in_settings(TOO_LONG ": {type: switch}", "is too long");
    in_settings("key: {type: switch}", "must have both the name key and the type key");
    in_settings("a: {at: 1}", "a needs \"type\", \"range\" or \"options\"");
    in_settings("a: {rnage: [0, 9]}", "unknown key \"rnage\"; did you mean \"range\"?");
    in_settings("a: {type: switch, range: [0, 1]}", "unknown key \"range\"");
    in_settings("a: {type: number}", "a needs \"range\"");
    in_settings("a: {range: [0, 256]}", "each from -128 to 255");
    in_settings("a: {range: [9, 0]}", "lower number first");
    in_settings("a: {range: [-1, 200]}", "with a sign, a can reach only 127");
    in_settings("a: {range: [0, 9], at: 63, size: 2}", "reaches past the 64 bytes");
    in_settings("a: {range: [0, 9], bits: 1, size: 2}", "\"bits\" needs a single binary byte");
    in_settings("a: {range: [0, 9]}, b: {range: [0, 9]}", "b overlaps a in byte 0");
    in_settings("a: {range: [0, 9]}, b: {range: [0, 9], read_only: true}",
                "b overlaps a in byte 0");
    in_settings("a: {type: time, at: 1}, b: {type: switch, at: 2, read_only: true}",
                "b overlaps a in byte 2");
    in_settings("a: {type: days, every_day_bit: 7}, b: {type: switch, bits: 7}",
                "b overlaps a in byte 0");
    in_settings("a: {type: switch}, b: {type: switch, at: 1, set_at: 2}", "remove \"set_at\"");
    in_settings("a: {type: switch}, b: {type: button}", "give it a command of its own");
    in_settings("a: {type: switch, options: {ON: 01, Standby: 02}}",
                "exactly the options ON and OFF");
    in_settings("a: {type: time, parts: [hour]}", "must be hour and minute");
    in_settings("a: {type: time, parts: [hour, minute, hour]}", "has hour twice");
    in_settings("a: {type: clock, parts: [day, hour, minute]}",
                "all or none of year, month and day");
    in_settings("a: {type: time, coding: ascii, size: 1}", "needs two digits");
    in_settings("a: {type: days, bits: [0, 5]}", "needs seven bits");
    in_settings("a: {type: days, every_day_bit: 3}", "outside the seven bits");
    in_settings("a: {type: rows, grid: [16, 16]}", "more cells than a can count");
    in_settings("a: {type: limits, range: [0, 9], parts: [minimum, maximum]}",
                "must be minimum, start and maximum");
    in_settings("a: {type: ip_address, size: 4}", "has a fixed size");
    in_settings("a: {type: switch, category: main}", "\"category\" must be primary");
    in_settings("a: {type: switch, title: " TOO_LONG "}", "\"title\" is too long");
}

TEST(mistakes_in_options_are_named)
{
    in_settings("a: {type: select}", "a needs \"options\"");
    in_settings("a: {options: {Low: 01, High: 1}}", "\"High\" has the same code as \"Low\"");
    in_settings("a: {options: {Low: 01}, unknown: 01}", "\"unknown\" has the same code as \"Low\"");
    in_settings("a: {options: {HDMI 1: 01, hdmi_1: 02}}", "too alike to tell apart");
    in_settings("a: {options: {2: 01, 2.0: 02}}", "too alike to tell apart");
    in_settings("a: {options: {none: 00}}", "would read as an unknown value");
    in_settings("a: {options: {TOGGLE: 00}}", "is a command for switches");
    in_settings("a: {options: {\"a\\tb\": 00}}", "must be printable text");
    in_settings("a: {options: {" TOO_LONG ": 00}}", "is too long");
    in_settings("a: {options: {Low: ~}}", "\"Low\" needs a code");
    in_settings("a: {options: {Low: 04}, bits: [0, 1]}", "must be hex from 00 to 03");
    in_settings("a: {options: {1 s .. 10 s: 01 .. 05}}", "must go in whole steps");
    in_settings("a: {options: {1 s .. 2 min: 01 .. 02}}", "must go in whole steps");
    in_settings("a: {size: 4, options: {0 .. 65535: 0 .. FFFF}}", "at most 256 codes");
    in_settings("a: {options_from: volume}", "must name a setting that has \"options\"");
    in_settings("a: {options: {Low: 01}, without: High}", "\"without\" needs \"options_from\"");
    in_settings("a: {options: {Low: 01, High: 02}}, b: {at: 1, options_from: a, without: Mid}",
                "not among the borrowed options");
    in_settings("key: {type: key, options: {Vol +: 01}}", "letters, digits and spaces");
}

TEST(examples_that_do_not_hold_are_named)
{
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26}",
               "needs \"reply\" and \"means\", or \"sets\" and \"write\"");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26, means: {}}",
               "\"means\" must name a setting");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26, means: {a: 6}}",
               "the reply gives a as 5, not 6");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26, means: {a: None}}",
               "the reply gives a as 5, not None");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26, means: {a: loud}}",
               "\"loud\" is not valid for a");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26, means: {volume: 5}}",
               "has no setting \"volume\"");
    in_example("{reply: [21 01 00 00 05 01 01 05 06 26, 21], means: {a: 5}}",
               "\"reply\" must have 1 frame");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 00, means: {a: 5}}",
               "its checksum or its end is wrong");
    in_example("{reply: 21 01 00 00 05 01 01 05 06, means: {a: 5}}",
               "shorter than its header says");
    in_example("{reply: 21 01 00 00 05 01 01 05 06 26 00, means: {a: 5}}", "bytes after its end");
    in_example("{reply: 22 01, means: {a: 5}}", "its header is wrong");
    in_example("{reply: 21 01 00 00 04 01 19 02 3E, means: {a: 2}}", "no answer to the read");
    in_example(
        "{read: A6 01 00 00 00 03 01 19 BC, reply: 21 01 00 00 05 01 01 05 06 26, means: {a: 5}}",
        "the profile sends A6 01 00 00 00 03 01 01 A4 instead");
    in_example("{sets: {a: 7}, write: A6 01 00 00 00 05 01 02 07 06 A0}", "needs \"before\"");
    in_example("{before: 21 01 00 00 05 01 01 05 06 26, sets: {a: 8}, write: A6 01 00 00 00 05 01 "
               "02 07 06 A0}",
               "the profile sends A6 01 00 00 00 05 01 02 08 06 AF");
    in_example("{before: 21 01 00 00 04 01 01 05 21, sets: {b: 6}, write: A6 01 00 00 00 05 01 02 "
               "07 06 A0}",
               "\"before\" is too short");
    in_example("{before: 21 01 00 00 05 01 01 05 06 26, sets: {a: 7}, write: A6 01 00 00 00 05 01 "
               "02 07 06 A0, reply: 21 01 00 00 04 01 00 03 26}",
               "no acknowledgement of the write");
}

TEST(a_profile_has_a_limit_of_settings)
{
    char text[4 * TEXT_SIZE] = "extends: neovo-pd\ncommands:\n";

    for (int i = 1; i <= 29; i++)
        text_append(
            text, sizeof text,
            "- {get: 01, get_data: %02X 0N, slots: 15, settings: {a%d_N: {type: switch}}}\n",
            (unsigned)i, i);
    in_profile(text, "test.yaml:31: a profile can have at most 512 settings");
}

TEST(one_run_reports_the_mistakes_of_every_part_and_none_that_follow_from_them)
{
    struct problems problems = {0};
    struct catalog *catalog =
        catalog_parse("test.yaml",
                      text_bytes("extends: neovo-pd\n"
                                 "boud: 9600\n"
                                 "remove: volme\n"
                                 "commands:\n"
                                 "- {get: 19, set: 18, settings: {power: {type: swich}}}\n"
                                 "- {get: 01, slots: 7, settings: {a_N: {range: [0, 999]}}}"),
                      &problems);

    assert_int_equal(problems.kept, 4);
    catalog_free(catalog);
    problems_clear(&problems);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_in_the_heading_are_named),
        cmocka_unit_test(mistakes_in_a_operation_are_named),
        cmocka_unit_test(mistakes_in_a_setting_are_named),
        cmocka_unit_test(mistakes_in_options_are_named),
        cmocka_unit_test(examples_that_do_not_hold_are_named),
        cmocka_unit_test(a_profile_has_a_limit_of_settings),
        cmocka_unit_test(one_run_reports_the_mistakes_of_every_part_and_none_that_follow_from_them),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
