#include "gateway/setup/store.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "gateway/setup/entry.h"
#include "gateway/setup/typed_list.h"

#define TEXT_SIZE ((size_t)80 * 1024)

/* Appends `prefix`, `value` in double quotes, and `suffix`; nothing for an empty value. */
static void append_quoted(char *text, const char *prefix, const char *value, const char *suffix)
{
    if (!value || !*value)
        return;
    text_append(text, TEXT_SIZE, "%s\"", prefix);
    for (const unsigned char *at = (const unsigned char *)value; *at; at++) {
        if (iscntrl(*at) || *at == '"' || *at == '\\')
            text_append(text, TEXT_SIZE, "\\x%02x", *at);
        else
            text_append(text, TEXT_SIZE, "%c", *at);
    }
    text_append(text, TEXT_SIZE, "\"%s", suffix);
}

char *store_draft_main(const struct broker_config *broker)
{
    char *text = memory_allocate(TEXT_SIZE, 1);

    text_copy(text, TEXT_SIZE,
              "# Yours to edit. The files in " CONFIG_DISPLAYS_FOLDER " add displays.\n"
              "format: 1\nmqtt:\n");
    append_quoted(text, "  url: ", broker->url, "\n");
    append_quoted(text, "  base_topic: ", broker->base_topic, "\n");
    append_quoted(text, "  username: ", broker->username, "\n");
    append_quoted(text, "  password: ", broker->password, "\n");
    append_quoted(text, "  ca_file: ", broker->ca_file, "\n");
    append_quoted(text, "  cert_file: ", broker->cert_file, "\n");
    append_quoted(text, "  key_file: ", broker->key_file, "\n");
    return text;
}

struct config *store_load(const char *path, const struct config_draft *draft, struct error *error)
{
    struct problems problems = {0};
    struct config *config = config_load_draft(path, draft, &problems);

    if (!config) {
        const char *message = problems.messages[0];
        const char *drafted = draft->display_path ? draft->display_path : path;

        /* The draft is not on the disk, so its name and line number are left out of the message. */
        if ((draft->display_text || draft->main_text) &&
            strncmp(message, drafted, strlen(drafted)) == 0 &&
            strstr(message + strlen(drafted), ": "))
            message = strstr(message + strlen(drafted), ": ") + 2;
        error_set(error, "%s", message);
    }
    problems_clear(&problems);
    return config;
}

static bool has_file(const char *path, const char *id)
{
    char *file = entry_path(path, "displays", id);
    const bool exists = !strchr(id, '/') && lstat(file, &(struct stat){0}) == 0;

    free(file);
    return exists;
}

/* A name that leaves no letters gives MODEL-ADDRESS, and a further number if that is taken. */
static void make_id(const char *path, const struct new_display *display, char id[ID_SIZE])
{
    char name[TITLE_SIZE];

    entry_make_id(display->name, id);
    if (*id)
        return;
    text_format(name, sizeof name, "%.48s%s%s", display->found->model,
                *display->found->address ? "-" : "", display->found->address);
    text_copy(id, ID_SIZE, name);
    for (unsigned number = 2; has_file(path, id); number++)
        text_format(id, ID_SIZE, "%.54s-%u", name, number);
}

static char *format_display(const char *id, const struct new_display *display, const char *password)
{
    cJSON *values = cJSON_CreateObject();

    json_add_text(values, "name", display->name);
    json_add_text(values, "model", display->found->model);
    json_add_text(values, "port", display->found->port);
    json_add_text(values, "address", display->found->address);
    json_add_text(values, "baud", display->found->baud);
    json_add_text(values, "login", display->found->login);
    json_add_text(values, "password", password);
    cJSON_AddItemToObject(values, "inputs",
                          typed_list_parse(display->inputs ? display->inputs : ""));

    char *text = entry_format("displays", id, values);

    cJSON_Delete(values);
    return text;
}

static struct config *add_display(const char *path, const char *main_text,
                                  const struct new_display *display, bool is_trial,
                                  struct error *error)
{
    char made_id[ID_SIZE];
    const char *id = *display->id ? display->id : made_id;

    make_id(path, display, made_id);

    char *file = entry_path(path, "displays", id);
    char *text = format_display(id, display, "");
    struct config_draft draft = {
        .main_text = main_text, .display_path = file, .display_text = text};
    struct config *config = NULL;

    if (!*display->found->model)
        error_set(error, "the display needs a model; give the name on its label");
    else if (!is_trial && main_text && !store_may_write_main(path))
        error_set(error, "%s was written in the meantime, and stays as it is", path);
    else if (has_file(path, id))
        error_set(error, "the id \"%s\" is taken by %s; choose another", id, file);
    else
        config = store_load(path, &draft, error);

    const bool is_secret =
        config && *display->password &&
        config->lines[config->displays[config->display_count - 1].line].login.method != NULL;

    if (is_secret) {
        free(text);
        draft.display_text = text = format_display(id, display, display->password);
        config_free(config);
        config = store_load(path, &draft, error);
    }
    if (config && !is_trial &&
        !((!main_text || store_write(path, path, main_text, true, error)) &&
          store_write(path, file, text, is_secret, error))) {
        config_free(config);
        config = NULL;
    }
    free(text);
    free(file);
    return config;
}

bool store_try(const char *path, const char *main_text, const struct new_display *display,
               struct error *error)
{
    struct config *config = add_display(path, main_text, display, true, error);
    const bool is_taken = config != NULL;

    config_free(config);
    return is_taken;
}

struct config *store_add(const char *path, const char *main_text, const struct new_display *display,
                         struct error *error)
{
    int lock;

    if (main_text)
        store_make_folder_for(path);

    struct config *config =
        store_lock(path, &lock, error) ? add_display(path, main_text, display, false, error) : NULL;

    store_unlock(lock);
    return config;
}

bool store_has_own_file(const char *path, const char *id)
{
    char *file = entry_path(path, "displays", id);
    struct problems ignored = {0};
    struct document *document = strchr(id, '/') ? NULL : document_load(file, &ignored);
    const struct node *root = document ? document_root(document) : NULL;
    const struct node *section = node_find(root, "displays");
    const bool is_alone = section && section->count == 1 && node_find(section, id) &&
                          !node_find(root, "groups") && !node_find(root, "hours");

    document_free(document);
    problems_clear(&ignored);
    free(file);
    return is_alone;
}
