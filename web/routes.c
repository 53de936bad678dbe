#include "web/routes.h"

#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "client/inventory.h"
#include "mqtt/topics/topics.h"
#include "web/page_files.h"

/* A request, with what its query names. */
struct call {
    struct web *web;
    struct http_request *request;
    struct watch *watch; /* ?gateway= is its base topic; without that, the first */
    const char *id;      /* or NULL */
};

struct route {
    const char *path;
    bool is_post;
    bool needs_manage;
    bool needs_id;     /* ?id= must name a display or group that the gateway has announced */
    bool needs_config; /* the gateway must be the one whose configuration this program has read */
    void (*handle)(const struct call *call);
};

static void publish(const struct call *call, const char *id, const char *setting, const char *leaf,
                    const char *payload)
{
    struct error error;

    if (mirror_is_busy(call->watch->mirror))
        http_respond_text(call->request, MHD_HTTP_SERVICE_UNAVAILABLE,
                          "Nothing was sent, because the broker is busy. Try again.");
    else if (!mirror_publish(call->watch->mirror, id, setting, leaf, payload, &error))
        http_respond_text(call->request, MHD_HTTP_SERVICE_UNAVAILABLE,
                          "Nothing was sent, because %s.", error.text);
    else
        http_respond_text(call->request, MHD_HTTP_ACCEPTED, "Sent.");
}

static void get_events(const struct call *call)
{
    streams_serve(call->web->streams, call->request, http_argument(call->request, "page"),
                  (size_t)(call->watch - call->web->watches), call->id);
}

static void post_follow(const struct call *call)
{
    if (streams_follow(call->web->streams, http_argument(call->request, "page"),
                       (size_t)(call->watch - call->web->watches), call->id))
        http_respond_text(call->request, MHD_HTTP_ACCEPTED, "Following.");
    else
        http_respond_text(call->request, MHD_HTTP_NOT_FOUND, "That page has no event stream.");
}

static void get_recent(const struct call *call)
{
    http_respond_json(call->request, recent_json(&call->watch->recent, call->id));
}

static void get_table(const struct call *call)
{
    const struct web *web = call->web;
    cJSON *rows = cJSON_CreateArray();

    for (size_t i = 0; i < web->watch_count; i++)
        watch_add_inventory(&web->watches[i], rows, web->watch_count > 1);

    char *text = inventory_csv(rows);

    http_respond(call->request, MHD_HTTP_OK, "text/csv; charset=utf-8", text_bytes(text));
    free(text);
    cJSON_Delete(rows);
}

static void get_history(const struct call *call)
{
    http_respond_json(call->request, watch_history(call->watch, call->id));
}

/* The gateway judges the settings, so that its `read_only`, `exclude` and `allow_reset` hold. */
static void post_set(const struct call *call)
{
    struct error error;
    cJSON *command = json_parse(http_body(call->request), &error);

    if (cJSON_IsObject(command))
        publish(call, call->id, NULL, TOPIC_SET, (const char *)http_body(call->request).data);
    else
        http_respond_text(call->request, MHD_HTTP_BAD_REQUEST, "Send a JSON object of settings.");
    cJSON_Delete(command);
}

static void post_get(const struct call *call)
{
    publish(call, call->id, NULL, TOPIC_GET, "");
}

static void post_trace(const struct call *call)
{
    publish(call, TOPIC_BRIDGE, TOPIC_TRACE, TOPIC_SET, call->id);
}

static void post_health(const struct call *call)
{
    mirror_ask_health(call->watch->mirror);
    http_respond_text(call->request, MHD_HTTP_ACCEPTED, "Asked.");
}

static void post_backup(const struct call *call)
{
    jobs_run(&call->web->jobs, call->request,
             (const char *[]){"backup", "-c", call->web->config->path, "--", call->id, NULL});
}

static void post_restore(const struct call *call)
{
    jobs_run(&call->web->jobs, call->request,
             (const char *[]){"restore", "-c", call->web->config->path, "--", call->id, "-", NULL});
}

static void post_restore_all(const struct call *call)
{
    jobs_run(&call->web->jobs, call->request,
             (const char *[]){"restore", "-c", call->web->config->path, "--all", "--", call->id,
                              "-", NULL});
}

static void post_compare(const struct call *call)
{
    jobs_run(&call->web->jobs, call->request,
             (const char *[]){"restore", "-c", call->web->config->path, "--dry-run", "--json", "--",
                              call->id, "-", NULL});
}

static void post_report(const struct call *call)
{
    jobs_run(&call->web->jobs, call->request,
             (const char *[]){"report", "-c", call->web->config->path, "--", call->id, NULL});
}

static void get_features(const struct call *call)
{
    cJSON *features = cJSON_CreateObject();
    cJSON *gateways = cJSON_AddArrayToObject(features, "gateways");

    for (size_t i = 0; i < call->web->watch_count; i++)
        cJSON_AddItemToArray(gateways, cJSON_CreateString(call->web->watches[i].base_topic));
    json_add_text(features, "configured", call->web->config->broker.base_topic);
    cJSON_AddBoolToObject(features, "manage", call->web->is_managing);
    http_respond_json(call->request, features);
}

static void get_displays(const struct call *call)
{
    manage_list(&call->web->manage, call->request);
}

static void post_ports(const struct call *call)
{
    manage_list_ports(&call->web->jobs, call->request);
}

static void get_network(const struct call *call)
{
    manage_propose_range(call->request);
}

static void post_scan(const struct call *call)
{
    manage_start_scan(&call->web->manage, call->request);
}

static void get_progress(const struct call *call)
{
    manage_report_scan(&call->web->manage, call->request);
}

static void post_add(const struct call *call)
{
    manage_add(&call->web->manage, call->request);
}

static void post_remove(const struct call *call)
{
    const char *section = http_argument(call->request, "section");

    manage_remove(&call->web->manage, call->request, section ? section : "displays", call->id);
}

static void get_entries(const struct call *call)
{
    manage_list_entries(&call->web->manage, call->request);
}

static void post_save(const struct call *call)
{
    manage_save(&call->web->manage, call->request);
}

static void post_yaml(const struct call *call)
{
    jobs_run(&call->web->jobs, call->request,
             (const char *[]){"homeassistant", "-c", call->web->config->path, NULL});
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
    {.path = "/api/manage/network", .needs_manage = true, .handle = get_network},
    {.path = "/api/manage/entries", .needs_manage = true, .handle = get_entries},
    {.path = "/api/manage/save", .is_post = true, .needs_manage = true, .handle = post_save},
    {.path = "/api/events", .handle = get_events},
    {.path = "/api/follow", .is_post = true, .handle = post_follow},
    {.path = "/api/recent", .handle = get_recent},
    {.path = "/api/table.csv", .handle = get_table},
    {.path = "/api/history", .needs_id = true, .handle = get_history},
    {.path = "/api/set", .is_post = true, .needs_id = true, .handle = post_set},
    {.path = "/api/get", .is_post = true, .needs_id = true, .handle = post_get},
    {.path = "/api/trace", .is_post = true, .needs_id = true, .handle = post_trace},
    {.path = "/api/health", .is_post = true, .handle = post_health},
    {.path = "/api/backup",
     .is_post = true,
     .needs_id = true,
     .needs_config = true,
     .handle = post_backup},
    {.path = "/api/restore",
     .is_post = true,
     .needs_id = true,
     .needs_config = true,
     .handle = post_restore},
    {.path = "/api/restore-all",
     .is_post = true,
     .needs_id = true,
     .needs_config = true,
     .handle = post_restore_all},
    {.path = "/api/compare",
     .is_post = true,
     .needs_id = true,
     .needs_config = true,
     .handle = post_compare},
    {.path = "/api/report",
     .is_post = true,
     .needs_id = true,
     .needs_config = true,
     .handle = post_report},
};

static bool is_announced(const struct watch *watch, const char *id)
{
    return id && !strchr(id, '/') && mirror_find(watch->mirror, id, NULL, TOPIC_META);
}

static struct watch *find_watch(const struct web *web, const char *base_topic)
{
    for (size_t i = 0; i < web->watch_count; i++) {
        if (!base_topic || text_equal(web->watches[i].base_topic, base_topic))
            return &web->watches[i];
    }
    return NULL;
}

static void follow(struct web *web, const struct route *route, struct http_request *request)
{
    const struct call call = {.web = web,
                              .request = request,
                              .watch = find_watch(web, http_argument(request, "gateway")),
                              .id = http_argument(request, "id")};

    if (route->needs_manage && !web->is_managing)
        http_respond_text(request, MHD_HTTP_NOT_FOUND, "There is no such page.");
    else if (route->is_post != http_is_post(request))
        http_respond_text(request, MHD_HTTP_METHOD_NOT_ALLOWED, "Use %s.",
                          route->is_post ? "POST" : "GET");
    else if (!call.watch)
        http_respond_text(request, MHD_HTTP_NOT_FOUND, "There is no such gateway.");
    else if (route->needs_config &&
             !text_equal(call.watch->base_topic, web->config->broker.base_topic))
        http_respond_text(request, MHD_HTTP_CONFLICT,
                          "This needs the configuration of %s. Use that gateway's own page.",
                          call.watch->base_topic);
    else if (route->needs_id && !is_announced(call.watch, call.id))
        http_respond_text(request, MHD_HTTP_NOT_FOUND, "There is no such display or group.");
    else
        route->handle(&call);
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
