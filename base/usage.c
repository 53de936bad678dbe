#include "base/usage.h"

#include <assert.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/advice.h"
#include "base/log.h"
#include "base/nearest.h"
#include "base/text.h"

/* What getopt_long returns for an option without a letter, plus the option's index. */
#define FIRST_LONG_ONLY 256

static const struct usage_option help_option = {"help", 'h', NULL, "show this help"};

enum exit_status usage_mistake(const struct usage *usage, const char *format, ...)
{
    char message[1024];
    va_list arguments;

    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    if (advice_is_for_page()) {
        log_error("%s", message);
        return EXIT_USAGE;
    }
    log_error("%s: %s", usage->command, message);
    log_error("Run \"%s --help\" to see how it is used.", usage->command);
    return EXIT_USAGE;
}

static size_t count_options(const struct usage *usage)
{
    size_t count = 0;

    while (usage->options && usage->options[count].name)
        count++;
    assert(count <= USAGE_OPTIONS_MAX);
    return count;
}

static void print_option(const struct usage_option *option)
{
    char form[64] = "    ";

    if (option->letter)
        text_format(form, sizeof form, "-%c, ", option->letter);
    text_append(form, sizeof form, "--%s %s", option->name,
                option->argument ? option->argument : "");
    printf("  %-25s %s\n", form, option->help);
}

static void print_help(const struct usage *usage)
{
    printf("Usage: %s [OPTION...]%s%s\n\n%s\nOptions:\n", usage->command,
           usage->operands ? " " : "", usage->operands ? usage->operands : "", usage->description);
    for (size_t i = 0; i < count_options(usage); i++)
        print_option(&usage->options[i]);
    print_option(&help_option);
    printf("\nExample:\n%s", usage->examples);
}

static int option_code(const struct usage *usage, size_t index)
{
    char letter = usage->options[index].letter;

    return letter ? letter : FIRST_LONG_ONLY + (int)index;
}

static void describe_to_getopt(const struct usage *usage, struct option *table, char *letters,
                               size_t letters_size)
{
    size_t count = count_options(usage);

    text_copy(letters, letters_size, ":h");
    for (size_t i = 0; i < count; i++) {
        const struct usage_option *option = &usage->options[i];

        table[i] = (struct option){.name = option->name,
                                   .has_arg = option->argument ? required_argument : no_argument,
                                   .val = option_code(usage, i)};
        if (option->letter)
            text_append(letters, letters_size, "%c%s", option->letter, option->argument ? ":" : "");
    }
    table[count] = (struct option){.name = help_option.name, .val = help_option.letter};
}

static enum exit_status report_unknown_option(const struct usage *usage, const char *typed)
{
    struct nearest nearest = {.word = typed + strspn(typed, "-")};

    if (optopt >= '0' && optopt <= '9')
        return usage_mistake(usage,
                             "a value that starts with \"-\" needs \"--\" before it, as in -- -5");
    if (optopt > 0 && optopt < FIRST_LONG_ONLY && strncmp(typed, "--", 2) != 0)
        return usage_mistake(usage, "unknown option \"-%c\"", optopt);
    for (size_t i = 0; i < count_options(usage); i++)
        nearest_consider(&nearest, usage->options[i].name);
    if (!nearest.best)
        return usage_mistake(usage, "unknown option \"%s\"", typed);
    return usage_mistake(usage, "unknown option \"%s\"; did you mean \"--%s\"?", typed,
                         nearest.best);
}

static enum exit_status check_operands(const struct arguments *arguments)
{
    const struct usage *usage = arguments->usage;

    if (arguments->operand_count < usage->minimum_operands)
        return usage_mistake(usage, "too few arguments; it takes %s", usage->operands);
    if (arguments->operand_count > usage->maximum_operands)
        return usage_mistake(usage, "unexpected argument \"%s\"",
                             arguments->operands[usage->maximum_operands]);
    return EXIT_DONE;
}

bool usage_parse(const struct usage *usage, int argc, char **argv, struct arguments *arguments,
                 enum exit_status *status)
{
    struct option table[USAGE_OPTIONS_MAX + 2] = {{0}};
    char letters[2 * USAGE_OPTIONS_MAX + 3];
    int code;

    *arguments = (struct arguments){.usage = usage, .argc = argc, .argv = argv};
    describe_to_getopt(usage, table, letters, sizeof letters);
    optind = 0;
    while ((code = getopt_long(argc, argv, letters, table, NULL)) != -1) {
        if (code == help_option.letter) {
            print_help(usage);
            *status = EXIT_DONE;
            return false;
        }
        if (code == ':' || code == '?') {
            *status = code == ':' ? usage_mistake(usage, "%s needs a value", argv[optind - 1])
                                  : report_unknown_option(usage, argv[optind - 1]);
            return false;
        }
        for (size_t i = 0; i < count_options(usage); i++) {
            if (option_code(usage, i) == code)
                arguments->values[i] = optarg ? optarg : "";
        }
    }
    arguments->operands = argv + optind;
    arguments->operand_count = (size_t)(argc - optind);
    *status = check_operands(arguments);
    return *status == EXIT_DONE;
}

const char *arguments_option(const struct arguments *arguments, const char *name)
{
    for (size_t i = 0; i < count_options(arguments->usage); i++) {
        if (strcmp(arguments->usage->options[i].name, name) == 0)
            return arguments->values[i];
    }
    return NULL;
}

size_t arguments_repeated(const struct arguments *arguments, const char *name, const char **values)
{
    struct option table[USAGE_OPTIONS_MAX + 2] = {{0}};
    char letters[2 * USAGE_OPTIONS_MAX + 3];
    size_t count = 0;
    int code;

    describe_to_getopt(arguments->usage, table, letters, sizeof letters);
    optind = 0;
    while ((code = getopt_long(arguments->argc, arguments->argv, letters, table, NULL)) != -1) {
        for (const struct option *option = table; option->name; option++) {
            if (option->val == code && strcmp(option->name, name) == 0)
                values[count++] = optarg ? optarg : "";
        }
    }
    return count;
}

bool arguments_integer(const struct arguments *arguments, const char *name, int64_t minimum,
                       int64_t maximum, int64_t *number)
{
    const char *text = arguments_option(arguments, name);

    if (!text || text_parse_integer(text, minimum, maximum, number))
        return true;
    usage_mistake(arguments->usage,
                  "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not \"%s\"", name,
                  minimum, maximum, text);
    return false;
}

bool arguments_duration(const struct arguments *arguments, const char *name, int64_t *duration)
{
    const char *text = arguments_option(arguments, name);

    if (!text || text_parse_duration(text, duration))
        return true;
    usage_mistake(arguments->usage, "--%s takes a time such as 500ms or 2s, not \"%s\"", name,
                  text);
    return false;
}
