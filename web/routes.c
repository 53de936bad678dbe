#include "web/routes.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"
#include "web/page_files.h"

struct route {
    const char *path;
    bool is_post;
    bool needs_manage;
    bool needs_id; /* ?id= must name a display or group that the gateway has announced */
    void (*handle)(struct web *web, struct http_request *request, const char *id);
};

static void publish(struct web *web, struct http_request *request, const char *id,
                    const char *setting, const char *leaf, const char *payload)
{
    struct error error;

    if (mirror_is_busy(web->watch.mirror))
        http_respond_text(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                          "Nothing was sent, because the broker is busy. Try again.");
    else if (!mirror_publish(web->watch.mirror, id, setting, leaf, payload, &error))
        http_respond_text(request, MHD_HTTP_SERVICE_UNAVAILABLE, "Nothing was sent, because %s.",
                          error.text);
    else
        http_respond_text(request, MHD_HTTP_ACCEPTED, "Sent.");
}

static void get_events(struct web *web, struct http_request *request, const char *id)
{
    streams_serve(web->streams, web->watch.journal, request, id);
}

static void get_history(struct web *web, struct http_request *request, const char *id)
{
    http_respond_json(request, watch_history(&web->watch, id));
}

/* The gateway judges the settings, so that its `read_only`, `exclude` and `allow_reset` hold. */
static void post_set(struct web *web, struct http_request *request, const char *id)
{
    struct error error;
    cJSON *command = json_parse(http_body(request), &error);

    if (cJSON_IsObject(command))
        publish(web, request, id, NULL, TOPIC_SET, (const char *)http_body(request).data);
    else
        http_respond_text(request, MHD_HTTP_BAD_REQUEST, "Send a JSON object of settings.");
    cJSON_Delete(command);
}

static void post_get(struct web *web, struct http_request *request, const char *id)
{
    publish(web, request, id, NULL, TOPIC_GET, "");
}

static void post_trace(struct web *web, struct http_request *request, const char *id)
{
    publish(web, request, TOPIC_BRIDGE, TOPIC_TRACE, TOPIC_SET, id);
}

static void post_health(struct web *web, struct http_request *request,
                        __attribute__((unused)) const char *id)
{
    mirror_ask_health(web->watch.mirror);
    http_respond_text(request, MHD_HTTP_ACCEPTED, "Asked.");
}

static void post_backup(struct web *web, struct http_request *request, const char *id)
{
    jobs_run(&web->jobs, request,
             (const char *[]){"backup", "-c", web->config->path, "--", id, NULL});
}

static void post_restore(struct web *web, struct http_request *request, const char *id)
{
    jobs_run(&web->jobs, request,
             (const char *[]){"restore", "-c", web->config->path, "--", id, "-", NULL});
}

static void post_restore_all(struct web *web, struct http_request *request, const char *id)
{
    jobs_run(&web->jobs, request,
             (const char *[]){"restore", "-c", web->config->path, "--all", "--", id, "-", NULL});
}

static void post_compare(struct web *web, struct http_request *request, const char *id)
{
    jobs_run(&web->jobs, request,
             (const char *[]){"restore", "-c", web->config->path, "--dry-run", "--json", "--", id,
                              "-", NULL});
}

static void post_report(struct web *web, struct http_request *request, const char *id)
{
    jobs_run(&web->jobs, request,
             (const char *[]){"report", "-c", web->config->path, "--", id, NULL});
}

static void get_features(struct web *web, struct http_request *request,
                         __attribute__((unused)) const char *id)
{
    cJSON *features = cJSON_CreateObject();

    cJSON_AddBoolToObject(features, "manage", web->is_managing);
    http_respond_json(request, features);
}

static void get_displays(struct web *web, struct http_request *request,
                         __attribute__((unused)) const char *id)
{
    manage_list(&web->manage, request);
}

static void post_ports(struct web *web, struct http_request *request,
                       __attribute__((unused)) const char *id)
{
    manage_list_ports(&web->jobs, request);
}

static void post_scan(struct web *web, struct http_request *request,
                      __attribute__((unused)) const char *id)
{
    manage_start_scan(&web->manage, request);
}

static void get_progress(struct web *web, struct http_request *request,
                         __attribute__((unused)) const char *id)
{
    manage_report_scan(&web->manage, request);
}

static void post_add(struct web *web, struct http_request *request,
                     __attribute__((unused)) const char *id)
{
    manage_add(&web->manage, request);
}

static void post_remove(struct web *web, struct http_request *request, const char *id)
{
    manage_remove(&web->manage, request, id);
}

static void post_yaml(struct web *web, struct http_request *request,
                      __attribute__((unused)) const char *id)
{
    jobs_run(&web->jobs, request, (const char *[]){"homeassistant", "-c", web->config->path, NULL});
}

static const struct route routes[] = {
    {.path = "/api/features", .handle = get_features},
    {.path = "/api/manage/displays", .needs_manage = true, .handle = get_displays},
    {.path = "/api/manage/progress", .needs_manage = true, .handle = get_progress},
    {.path = "/api/manage/ports", .is_post = true, .needs_manage = true, .handle = post_ports},
    {.path = "/api/manage/scan", .is_post = true, .needs_manage = true, .handle = post_scan},
    {.path = "/api/manage/add", .is_post = true, .needs_manage = true, .handle = post_add},
    {.path = "/api/manage/remove", .is_post = true, .needs_manage = true, .handle = post_remove},
    {.path = "/api/manage/yaml", .is_post = true, .needs_manage = true, .handle = post_yaml},
    {.path = "/api/events", .handle = get_events},
    {.path = "/api/history", .needs_id = true, .handle = get_history},
    {.path = "/api/set", .is_post = true, .needs_id = true, .handle = post_set},
    {.path = "/api/get", .is_post = true, .needs_id = true, .handle = post_get},
    {.path = "/api/trace", .is_post = true, .needs_id = true, .handle = post_trace},
    {.path = "/api/health", .is_post = true, .handle = post_health},
    {.path = "/api/backup", .is_post = true, .needs_id = true, .handle = post_backup},
    {.path = "/api/restore", .is_post = true, .needs_id = true, .handle = post_restore},
    {.path = "/api/restore-all", .is_post = true, .needs_id = true, .handle = post_restore_all},
    {.path = "/api/compare", .is_post = true, .needs_id = true, .handle = post_compare},
    {.path = "/api/report", .is_post = true, .needs_id = true, .handle = post_report},
};

static bool is_announced(const struct web *web, const char *id)
{
    return id && !strchr(id, '/') && mirror_find(web->watch.mirror, id, NULL, TOPIC_META);
}

static void follow(struct web *web, const struct route *route, struct http_request *request)
{
    const char *id = http_argument(request, "id");

    if (route->needs_manage && !web->is_managing)
        http_respond_text(request, MHD_HTTP_NOT_FOUND, "There is no such page.");
    else if (route->is_post != http_is_post(request))
        http_respond_text(request, MHD_HTTP_METHOD_NOT_ALLOWED, "Use %s.",
                          route->is_post ? "POST" : "GET");
    else if (route->needs_id && !is_announced(web, id))
        http_respond_text(request, MHD_HTTP_NOT_FOUND, "There is no such display or group.");
    else
        route->handle(web, request, id);
}

static const char *type_of(const char *name)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(types); i++) {
        if (text_equal(strrchr(name, '.'), types[i][0]))
            return types[i][1];
    }
    return HTTP_TEXT;
}

void routes_handle(void *context, struct http_request *request)
{
    const char *path = strcmp(http_path(request), "/") == 0 ? "/index.html" : http_path(request);

    for (size_t i = 0; i < ARRAY_LENGTH(routes); i++) {
        if (strcmp(path, routes[i].path) == 0) {
            follow(context, &routes[i], request);
            return;
        }
    }
    for (const struct page_file *file = page_files; file->name; file++) {
        if (!http_is_post(request) && path[0] == '/' && strcmp(path + 1, file->name) == 0) {
            http_respond(request, MHD_HTTP_OK, type_of(file->name), file->content);
            return;
        }
    }
    http_respond_text(request, MHD_HTTP_NOT_FOUND, "There is no such page.");
}
