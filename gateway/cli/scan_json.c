#include "gateway/cli/scan_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/text.h"
#include "gateway/cli/output.h"
#include "gateway/cli/scan_report.h"
#include "gateway/config/stable_name.h"
#include "gateway/port/adapters.h"

static cJSON *begin_line(const char *type)
{
    cJSON *object = cJSON_CreateObject();

    json_add_text(object, "type", type);
    return object;
}

/* The reader follows the search as it goes. */
static void end_line(cJSON *object)
{
    output_json(object);
    (void)fflush(stdout);
}

void scan_json_adapters(void)
{
    size_t count;
    struct adapter *adapters = adapters_list(&count);
    char stable_name[LOCATION_SIZE];

    for (size_t i = 0; i < count; i++) {
        const char *path = adapters[i].path;
        cJSON *object = begin_line("port");

        json_add_text(object, "port", stable_name_find(path, stable_name) ? stable_name : path);
        json_add_text(object, "device", path);
        json_add_text(object, "adapter", adapters[i].description);
        end_line(object);
    }
    free(adapters);
}

void scan_json_progress(const char *message)
{
    cJSON *object = begin_line("progress");

    json_add_text(object, "message", message);
    end_line(object);
}

static void add_candidates(cJSON *object, const struct identity *display)
{
    cJSON *candidates = cJSON_AddArrayToObject(object, "candidates");
    char list[sizeof display->candidates];

    text_copy(list, sizeof list, display->profile ? display->profile->id : display->candidates);
    for (char *rest = list; rest && *rest;)
        cJSON_AddItemToArray(candidates, cJSON_CreateString(text_trim(strsep(&rest, ","))));
}

static void add_number_or_null(cJSON *object, const char *key, bool is_present, unsigned number)
{
    cJSON_AddItemToObject(object, key,
                          is_present ? cJSON_CreateNumber(number) : cJSON_CreateNull());
}

void scan_json_displays(const struct scan_result *result)
{
    const struct port_config *port = &result->port;
    char port_name[PATH_MAX];

    scan_report_lasting_name(port, port_name);
    for (size_t i = 0; i < result->display_count; i++) {
        const struct identity *display = &result->displays[i];
        cJSON *object = begin_line("display");

        json_add_text(object, "model", display->profile ? display->profile->id : NULL);
        add_candidates(object, display);
        json_add_text(object, "reported_model",
                      value_is_known(&display->model) ? display->model.text : NULL);
        json_add_text(object, "port", port_name);
        add_number_or_null(object, "address", display->has_address, display->address);
        add_number_or_null(object, "baud", scan_report_needs_baud(display, port), port->baud);
        json_add_text(object, "inputs", *display->inputs ? display->inputs : NULL);
        if (scan_report_login(display, port))
            json_add_text(object, "login", scan_report_login(display, port));
        json_add_text(object, "obstacle", *display->obstacle.text ? display->obstacle.text : NULL);
        cJSON_AddBoolToObject(object, "needs_password", display->needs_password);
        end_line(object);
    }
}
