/* Adds displays for setup and the page. A change takes a lock, and then checks the whole
 * configuration as it would become. `path` is the main file's. */
#pragma once

#include "gateway/setup/found_display.h"
#include "gateway/setup/store_files.h"

/* The text of a main file for this broker, which the caller frees. */
char *store_draft_main(const struct broker_config *broker);

/* config_load_draft, with the first problem as the error. */
struct config *store_load(const char *path, const struct config_draft *draft, struct error *error);

struct new_display {
    const struct found_display *found;
    const char *id;       /* empty to make one from the name */
    const char *name;     /* may be empty */
    const char *password; /* may be empty; left out for a model without a login */
    const char *inputs;   /* as in typed_list.h; NULL or empty for all */
};

/* Whether store_add would take the display as the files are now. It writes nothing. */
bool store_try(const char *path, const char *main_text, const struct new_display *display,
               struct error *error);

/* Writes displays.d/ID.yaml, and the main file too unless `main_text` is NULL. Returns the new
 * configuration, whose last display is the new one, or NULL. With `main_text`, it writes nothing if
 * store_may_write_main no longer holds. */
struct config *store_add(const char *path, const char *main_text, const struct new_display *display,
                         struct error *error);

/* Whether the display stands alone in displays.d/ID.yaml. */
bool store_has_own_file(const char *path, const char *id);
