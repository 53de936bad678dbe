#include "simulator/control.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "simulator/selection.h"
#include "simulator/time.h"

/* One command being carried out. */
struct call {
    struct simulation *simulation;
    struct selection selection;
    char *rest; /* the words not yet taken */
    char answer[NAME_SIZE];
    struct error error;
};

struct verb {
    const char *name;
    const char *operands;
    size_t operand_count; /* at least; the first is a selection */
    const char *help;
    bool (*run)(struct call *call);
};

static char *take_word(struct call *call)
{
    char *word = call->rest + strspn(call->rest, " ");
    char *end = word + strcspn(word, " ");

    call->rest = *end ? end + 1 : end;
    *end = '\0';
    return word;
}

static size_t count_words(const char *text)
{
    size_t count = 0;

    for (size_t i = 0; text[i]; i++)
        count += text[i] != ' ' && (i == 0 || text[i - 1] == ' ');
    return count;
}

static const struct setting *find_state(struct call *call, const struct display *display,
                                        const char *name)
{
    const struct setting *setting = display_find_setting(display, name, &call->error);

    if (!setting || setting_has_state(setting))
        return setting;
    error_set(&call->error, "%s is a %s and has no value", name, setting_kind_name(setting->kind));
    return NULL;
}

static bool run_get(struct call *call)
{
    struct line *line = NULL;
    struct display *display = selection_display(&call->selection, 0, &line);

    if (selection_display(&call->selection, 1, &line))
        return error_set(&call->error, "get takes one display, such as %s", display->id);

    const struct setting *setting = find_state(call, display, take_word(call));
    if (!setting)
        return false;

    const struct value value = display_value(display, setting, time_now());
    text_copy(call->answer, sizeof call->answer,
              value_is_known(&value) ? value.text : VALUE_UNKNOWN);
    return true;
}

static bool change(struct call *call, struct line *line, struct display *display, const char *name)
{
    const int64_t now = time_now();
    const struct setting *setting = find_state(call, display, name);
    struct value value;

    if (!setting || !value_parse(setting, call->rest, &value, &call->error))
        return false;
    if (setting->kind == KIND_SWITCH && value_is(&value, VALUE_TOGGLE)) {
        value = display_value(display, setting, now);
        value = value_of(value_is(&value, VALUE_ON) ? VALUE_OFF : VALUE_ON);
    }
    if (!display_change(display, setting, &value, now))
        return error_set(&call->error, "%s cannot hold \"%s\"", setting->name, value.text);
    line_record_changes(line, display, now);
    if (!reply_builder_announce_write(&line->reply_builder, display,
                                      &(struct change){setting, value}, now))
        reply_builder_announce(&line->reply_builder, display, setting->operation, now);
    line_refresh(line);
    return true;
}

static bool run_set(struct call *call)
{
    const char *name = take_word(call);
    struct display *display = NULL;
    struct line *line = NULL;
    bool is_done = true;

    for (size_t i = 0; (display = selection_display(&call->selection, i, &line)); i++)
        is_done = change(call, line, display, name) && is_done;
    return is_done;
}

static bool run_press(struct call *call)
{
    struct line *line = NULL;
    struct display *display = selection_display(&call->selection, 0, &line);
    struct change key = {.setting = display_find_setting(display, "key", &call->error)};

    if (!key.setting || !value_parse(key.setting, call->rest, &key.value, &call->error))
        return false;
    return reply_builder_announce_write(&line->reply_builder, display, &key, time_now()) ||
           error_set(&call->error, "%s does not pass on its remote's keys", display->id);
}

static bool run_fault(struct call *call)
{
    return selection_set_fault(&call->selection, call->rest, &call->error);
}

static bool run_list(struct call *call)
{
    for (size_t i = 0; i < call->simulation->line_count; i++) {
        const struct line *line = call->simulation->lines[i];

        printf("line %u on %s\n", line->number, line->endpoint->name);
        for (size_t j = 0; j < line->display_count; j++) {
            const struct display *display = &line->displays[j];

            printf("  %u.%u %s", line->number, display->address, display->id);
            for (size_t kind = 0; kind < FAULT_COUNT; kind++) {
                if (display->faults[kind].is_on || line->faults[kind].is_on)
                    printf(" %s", fault_types[kind].name);
            }
            putchar('\n');
        }
    }
    return true;
}

static bool run_quit(struct call *call)
{
    uv_stop(call->simulation->loop);
    return true;
}

static bool run_help(struct call *call);

static const struct verb verbs[] = {
    {"get", "DISPLAY SETTING", 2, "show a value", run_get},
    {"set", "TARGET SETTING VALUE", 3, "change it, as the remote control would", run_set},
    {"press", "DISPLAY KEY", 2, "pass on a key of the remote, over CEC", run_press},
    {"fault", "TARGET FAULT [DETAIL...]", 2, "start a fault; \"off\" ends it", run_fault},
    {"list", "", 0, "show the lines, displays and their faults", run_list},
    {"help", "", 0, "show this help", run_help},
    {"quit", "", 0, "end the simulator", run_quit},
};

void control_print_faults(void)
{
    static const char *const scopes[] = {
        [SCOPE_REPLY] = "reply", [SCOPE_DISPLAY] = "display", [SCOPE_LINE] = "line"};

    for (size_t kind = 0; kind < FAULT_COUNT; kind++) {
        const struct fault_type *type = &fault_types[kind];
        char time[32] = "";

        if (type->usual_duration > 0)
            text_format_duration(time, sizeof time, type->usual_duration / MILLISECOND);
        printf("  %-15s %-7s %-5s %s\n", type->name, scopes[type->scope], time, type->help);
    }
}

static bool run_help(struct call *call)
{
    (void)call;
    for (size_t i = 0; i < ARRAY_LENGTH(verbs); i++)
        printf("  %-5s %-25s %s\n", verbs[i].name, verbs[i].operands, verbs[i].help);
    puts("A TARGET is a display's id, LINE.ADDRESS, a line's number, or all.\n"
         "A DETAIL is a time (800ms), a share (10%), a count (3x) or a setting.\n"
         "The FAULT \"none\" ends all of these:");
    control_print_faults();
    return true;
}

static bool run_call(struct call *call)
{
    struct nearest nearest = {.word = take_word(call)};

    for (size_t i = 0; i < ARRAY_LENGTH(verbs); i++) {
        const struct verb *verb = &verbs[i];

        nearest_consider(&nearest, verb->name);
        if (!text_alike(nearest.word, verb->name))
            continue;
        if (count_words(call->rest) < verb->operand_count)
            return error_set(&call->error, "%s takes %s", verb->name, verb->operands);
        if (verb->operand_count > 0 &&
            !selection_find(call->simulation, take_word(call), &call->selection, &call->error))
            return false;
        return verb->run(call);
    }
    return error_set(&call->error, "unknown command \"%s\"%s", nearest.word,
                     nearest.best ? nearest_hint(&nearest) : "; \"help\" lists them");
}

static void end_line(struct control *control)
{
    control->line[control->length] = '\0';
    text_clean(control->line);

    struct call call = {.simulation = control->simulation, .rest = text_trim(control->line)};
    if (control->is_overlong) {
        printf("error a command has at most %zu bytes\n", sizeof control->line - 1);
    } else if (call.rest[0] != '\0' && call.rest[0] != '#') {
        if (run_call(&call))
            printf("ok%s%s\n", call.answer[0] ? " " : "", call.answer);
        else
            printf("error %s\n", call.error.text);
    }
    (void)fflush(stdout);
    control->length = 0;
    control->is_overlong = false;
}

/* Returns false at the end of the input. */
static bool read_some(struct control *control)
{
    char text[1024];
    const ssize_t length = read(STDIN_FILENO, text, sizeof text);

    if (length < 0)
        return errno == EAGAIN || errno == EINTR;
    for (ssize_t i = 0; i < length; i++) {
        if (text[i] == '\n')
            end_line(control);
        else if (control->length + 1 < sizeof control->line)
            control->line[control->length++] = text[i];
        else
            control->is_overlong = true;
    }
    if (length == 0)
        end_line(control);
    return length > 0;
}

static void on_input(void *context)
{
    struct control *control = context;

    if (!read_some(control))
        control_finish(control);
}

void control_start(struct control *control)
{
    const int flags = fcntl(STDIN_FILENO, F_GETFL);
    struct stat status;

    if (fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode)) {
        while (read_some(control))
            continue;
        return;
    }
    control->input = watch_new(control->simulation->loop, dup(STDIN_FILENO), on_input, control);

    /* A terminal shares its flags with standard output and the shell, which expect to block. */
    fcntl(STDIN_FILENO, F_SETFL, flags);
}

void control_finish(struct control *control)
{
    watch_close(&control->input);
}
