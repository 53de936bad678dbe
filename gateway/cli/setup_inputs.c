#include "gateway/cli/setup_inputs.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "gateway/cli/question.h"
#include "gateway/setup/typed_list.h"

#define EVERY_INPUT "all"
#define LINE_WIDTH 80

static const struct setting *find_input(const struct setup *setup, const char *model)
{
    struct error ignored;
    const struct profile *profile = catalog_find(setup->config->catalog, model, &ignored);
    const struct setting *input = profile ? profile_find_setting(profile, "input") : NULL;

    return input && input->label_count > 1 ? input : NULL;
}

static void list_labels(const struct setting *input)
{
    size_t column = (size_t)printf("Its family has these inputs:");

    for (size_t i = 0; i < input->label_count; i++) {
        if (column + strlen(input->labels[i]) + 2 > LINE_WIDTH)
            column = (size_t)printf("\n ");
        column +=
            (size_t)printf(" %s%s", input->labels[i], i + 1 < input->label_count ? "," : "\n");
    }
}

/* A projector may give two inputs one name, which a configuration cannot. */
static void propose(const struct setup *setup, const struct new_display *display,
                    char proposal[FOUND_INPUTS_SIZE])
{
    struct new_display trial = *display;
    struct error ignored;

    text_copy(proposal, FOUND_INPUTS_SIZE, display->found->inputs);
    trial.inputs = proposal;
    if (!*proposal || store_try(setup->path, setup->main_text, &trial, &ignored))
        return;

    cJSON *list = typed_list_parse(proposal);

    *proposal = '\0';
    for (const cJSON *item = list->child; item; item = item->next)
        text_append(proposal, FOUND_INPUTS_SIZE, "%s%s", *proposal ? ", " : "",
                    item->string ? item->string : item->valuestring);
    cJSON_Delete(list);
    if (!store_try(setup->path, setup->main_text, &trial, &ignored))
        *proposal = '\0';
}

/* The end of the input keeps the proposal, since the display is worth saving without an answer. */
static void ask(const struct setup *setup, const struct new_display *display, const char *proposal,
                char answer[FOUND_INPUTS_SIZE])
{
    struct error error;

    for (;;) {
        text_copy(answer, FOUND_INPUTS_SIZE, *proposal ? proposal : EVERY_INPUT);
        question_ask("Which inputs are in use? Part them with commas, and rename one as INPUT=NAME",
                     answer, FOUND_INPUTS_SIZE);
        if (text_alike(answer, EVERY_INPUT) || text_equal(answer, proposal) ||
            store_try(setup->path, setup->main_text, display, &error))
            return;
        log_error("%s", error.text);
    }
}

void setup_inputs_settle(const struct setup *setup, struct new_display *display,
                         char answer[FOUND_INPUTS_SIZE])
{
    const struct setting *input = find_input(setup, display->found->model);
    char proposal[FOUND_INPUTS_SIZE];
    struct error error;

    display->inputs = answer;
    text_copy(answer, FOUND_INPUTS_SIZE, setup_option(setup, "inputs"));
    if (input && *answer && setup->may_ask && !text_alike(answer, EVERY_INPUT) &&
        !store_try(setup->path, setup->main_text, display, &error)) {
        log_error("%s", error.text);
        *answer = '\0';
    }
    if (input && !*answer) {
        propose(setup, display, proposal);
        text_copy(answer, FOUND_INPUTS_SIZE, proposal);
        if (setup->may_ask && !*proposal)
            list_labels(input);
        if (setup->may_ask)
            ask(setup, display, proposal, answer);
    }
    if (text_alike(answer, EVERY_INPUT))
        *answer = '\0';
}
