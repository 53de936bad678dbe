#include "web/manage.h"

#include <stdlib.h>
#include <string.h>

#include "base/ip_range.h"
#include "base/json.h"
#include "base/text.h"
#include "gateway/setup/edit.h"
#include "gateway/setup/store.h"

#define ERROR_PREFIX "error: "

/* The files as they are now. If they are wrong, it answers the request and returns NULL. */
static struct config *load(const struct manage *manage, struct http_request *request)
{
    struct error error;
    struct config *config = store_load(manage->config_path, &(struct config_draft){0}, &error);

    if (!config)
        http_respond_text(request, MHD_HTTP_CONFLICT, "%s", error.text);
    return config;
}

static cJSON *append_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();

    cJSON_AddItemToArray(array, object);
    return object;
}

void manage_list(struct manage *manage, struct http_request *request)
{
    struct config *config = load(manage, request);

    if (!config)
        return;

    cJSON *list = cJSON_CreateArray();

    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];
        cJSON *object = append_object(list);

        json_add_text(object, "id", display->id);
        json_add_text(object, "name", display->name);
        json_add_text(object, "port", config->lines[display->line].port.name);
        cJSON_AddBoolToObject(object, "removable", store_has_own_file(config->path, display->id));
    }
    http_respond_json(request, list);
    config_free(config);
}

/* "scan --json" has printed one line for each port. */
static void answer_with_ports(struct http_request *request, const struct job_outcome *outcome)
{
    if (outcome->status != EXIT_DONE) {
        http_respond_text(request, MHD_HTTP_INTERNAL_SERVER_ERROR,
                          "The serial ports cannot be listed. %s", outcome->log);
        return;
    }

    cJSON *list = cJSON_CreateArray();
    const char *rest = outcome->output;
    cJSON *port;

    while ((port = cJSON_ParseWithOpts(rest, &rest, false))) {
        cJSON *object = append_object(list);

        json_add_text(object, "path", json_text(port, "device"));
        json_add_text(object, "description", json_text(port, "adapter"));
        cJSON_Delete(port);
    }
    http_respond_json(request, list);
}

void manage_list_ports(struct jobs *jobs, struct http_request *request)
{
    jobs_run_with(jobs, request, (const char *[]){"scan", "--json", NULL}, answer_with_ports);
}

void manage_propose_range(struct http_request *request)
{
    cJSON *answer = cJSON_CreateObject();
    struct ip_range range;

    json_add_text(answer, "range", ip_range_propose(&range) ? range.name : NULL);
    http_respond_json(request, answer);
}

static void on_progress(void *context, const char *line)
{
    struct manage *manage = context;

    text_append(manage->progress, sizeof manage->progress, "%s\n", line);
}

static void on_finished(void *context, struct finder_result result)
{
    struct manage *manage = context;

    manage->finder = NULL;
    manage->result = result;
}

static void forget_findings(struct manage *manage)
{
    free(manage->result.displays);
    manage->result = (struct finder_result){0};
    manage->progress[0] = '\0';
}

static const char *text_or_empty(const cJSON *object, const char *key)
{
    const char *text = json_text(object, key);

    return text ? text : "";
}

void manage_start_scan(struct manage *manage, struct http_request *request)
{
    static const struct finder_listener listener = {.progress = on_progress,
                                                    .finished = on_finished};

    if (manage->finder) {
        http_respond_text(request, MHD_HTTP_CONFLICT, "A scan is running; wait for its end.");
        return;
    }

    struct config *config = load(manage, request);
    struct error error;

    if (!config)
        return;

    cJSON *body = json_parse(http_body(request), &error);
    const struct finder_options options = {.port = manage->scanned.port,
                                           .password = text_or_empty(body, "password"),
                                           .profile_dir = config->profile_dir,
                                           .config_path = manage->config_path};

    forget_findings(manage);
    found_display_set_port(&manage->scanned, text_or_empty(body, "port"));
    manage->finder = finder_start(manage->loop, &options, &listener, manage);
    http_respond_text(request, MHD_HTTP_ACCEPTED, "Scanning.");
    cJSON_Delete(body);
    config_free(config);
}

static cJSON *describe(const struct found_display *found)
{
    cJSON *object = cJSON_CreateObject();

    json_add_text(object, "model", found->model);
    json_add_text(object, "candidates", found->candidates);
    json_add_text(object, "port", found->port);
    json_add_text(object, "address", found->address);
    json_add_text(object, "baud", found->baud);
    json_add_text(object, "inputs", found->inputs);
    cJSON_AddBoolToObject(object, "needs_password", found->needs_password);
    return object;
}

/* `found` has the new displays, `known` the others' names, and `suggestion` what to offer for
 * adding one without a scan. */
static void add_findings(cJSON *report, const struct manage *manage, const struct config *config)
{
    cJSON *found = cJSON_AddArrayToObject(report, "found");
    cJSON *known = cJSON_AddArrayToObject(report, "known");
    struct found_display suggestion = manage->scanned;

    for (size_t i = 0; i < manage->result.count; i++) {
        const struct found_display *display = &manage->result.displays[i];
        const struct display_config *configured = found_display_in(display, config);

        if (configured)
            cJSON_AddItemToArray(known, cJSON_CreateString(configured->name));
        else
            cJSON_AddItemToArray(found, describe(display));
    }
    found_display_continue_chain(&suggestion, config);
    cJSON_AddItemToObject(report, "suggestion", describe(&suggestion));
    cJSON_AddBoolToObject(report, "needs_password", manage->result.needs_password);
}

void manage_report_scan(const struct manage *manage, struct http_request *request)
{
    struct config *config = NULL;

    if (!manage->finder && !(config = load(manage, request)))
        return;

    cJSON *report = cJSON_CreateObject();

    cJSON_AddBoolToObject(report, "running", manage->finder != NULL);
    json_add_text(report, "progress", manage->progress);
    if (config)
        add_findings(report, manage, config);
    http_respond_json(request, report);
    config_free(config);
}

/* Words the outcome of "display2mqtt reload" for the person, and returns the HTTP status. */
static unsigned describe_reload(const struct job_outcome *outcome, struct error *sentence)
{
    const char *cause = outcome->log;

    if (outcome->status == EXIT_DONE) {
        error_set(sentence, "Saved.%s", outcome->output);
        return MHD_HTTP_OK;
    }
    if (strncmp(cause, ERROR_PREFIX, strlen(ERROR_PREFIX)) == 0)
        cause += strlen(ERROR_PREFIX);
    error_set(sentence, "Saved, but not applied: %.*s", (int)strcspn(cause, "\n"),
              *cause ? cause : "the reload was cut short");
    return MHD_HTTP_ACCEPTED;
}

static void answer_in_text(struct http_request *request, const struct job_outcome *outcome)
{
    struct error sentence;
    const unsigned status = describe_reload(outcome, &sentence);

    http_respond_text(request, status, "%s", sentence.text);
}

/* Takes `mistakes`. */
static void answer_edit(struct http_request *request, unsigned status, const char *saved,
                        cJSON *mistakes)
{
    cJSON *answer = cJSON_CreateObject();

    json_add_text(answer, "saved", saved);
    cJSON_AddItemToObject(answer, "mistakes", mistakes);

    char *text = json_finish(answer);

    http_respond(request, status, HTTP_JSON, text_bytes(text));
    free(text);
}

static void answer_in_json(struct http_request *request, const struct job_outcome *outcome)
{
    struct error sentence;
    const unsigned status = describe_reload(outcome, &sentence);

    answer_edit(request, status, sentence.text, cJSON_CreateArray());
}

/* Has the gateway reload, and answers once it has said whether it did. */
static void apply_change(const struct manage *manage, struct http_request *request,
                         job_answerer *answer)
{
    const struct job_outcome untold = {
        .status = EXIT_DONE, .output = " Reload the gateway to apply it.", .log = ""};
    char pid[16];

    text_format(pid, sizeof pid, "%d", (int)manage->gateway_pid);
    if (manage->gateway_pid)
        jobs_finish_with(manage->jobs, request, (const char *[]){"reload", pid, NULL}, answer);
    else
        answer(request, &untold);
}

void manage_add(struct manage *manage, struct http_request *request)
{
    struct error error;
    cJSON *body = json_parse(http_body(request), &error);
    struct found_display found = {0};
    const struct new_display display = {.found = &found,
                                        .id = "",
                                        .name = text_or_empty(body, "name"),
                                        .inputs = text_or_empty(body, "inputs"),
                                        .password = text_or_empty(body, "password")};

    text_copy(found.model, sizeof found.model, text_or_empty(body, "model"));
    found_display_set_port(&found, text_or_empty(body, "port"));
    text_copy(found.address, sizeof found.address, text_or_empty(body, "address"));
    text_copy(found.baud, sizeof found.baud, text_or_empty(body, "baud"));

    struct config *config = body ? store_add(manage->config_path, NULL, &display, &error) : NULL;

    if (config)
        apply_change(manage, request, answer_in_text);
    else
        http_respond_text(request, MHD_HTTP_BAD_REQUEST, "%s", error.text);
    config_free(config);
    cJSON_Delete(body);
}

void manage_remove(struct manage *manage, struct http_request *request, const char *section,
                   const char *id)
{
    struct error error;

    if (edit_remove(manage->config_path, section, id ? id : "", &error))
        apply_change(manage, request, answer_in_text);
    else
        http_respond_text(request, MHD_HTTP_CONFLICT, "%s", error.text);
}

void manage_list_entries(const struct manage *manage, struct http_request *request)
{
    struct error error;
    cJSON *entries = edit_list(manage->config_path, &error);

    if (entries)
        http_respond_json(request, entries);
    else
        http_respond_text(request, MHD_HTTP_CONFLICT, "%s", error.text);
}

/* A new port is taken as setup takes it, so that a bare IP address will do. */
static void complete_port(const cJSON *was, cJSON *now)
{
    const char *typed = json_text(now, "port");
    struct found_display found = {0};

    if (!typed || text_equal(typed, json_text(was, "port")))
        return;
    found_display_set_port(&found, typed);
    cJSON_ReplaceItemInObjectCaseSensitive(now, "port", cJSON_CreateString(found.port));
}

void manage_save(const struct manage *manage, struct http_request *request)
{
    struct error error;
    cJSON *body = json_parse(http_body(request), &error);
    const struct edit edit = {.section = json_text(body, "section"),
                              .id = json_text(body, "id"),
                              .was = cJSON_GetObjectItemCaseSensitive(body, "was"),
                              .now = cJSON_GetObjectItemCaseSensitive(body, "now")};

    if (edit.id && cJSON_IsObject(edit.now) && (!edit.was || cJSON_IsObject(edit.was))) {
        complete_port(edit.was, cJSON_GetObjectItemCaseSensitive(body, "now"));

        cJSON *mistakes = edit_save(manage->config_path, &edit);

        if (mistakes->child) {
            answer_edit(request, MHD_HTTP_OK, NULL, mistakes);
        } else {
            cJSON_Delete(mistakes);
            apply_change(manage, request, answer_in_json);
        }
    } else {
        http_respond_text(request, MHD_HTTP_BAD_REQUEST,
                          "Send \"section\", \"id\", and the objects \"was\" and \"now\".");
    }
    cJSON_Delete(body);
}

void manage_stop(struct manage *manage)
{
    if (manage->finder)
        finder_cancel(manage->finder);
    while (manage->finder)
        uv_run(manage->loop, UV_RUN_ONCE);
    forget_findings(manage);
}
