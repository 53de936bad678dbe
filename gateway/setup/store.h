/* Writes the files that setup and the page make. A change takes a lock, and then checks the whole
 * configuration as it would become. A file appears complete or not at all, and never replaces one
 * that somebody else wrote. `path` is the main file's. */
#pragma once

#include "gateway/setup/found_display.h"

/* Whether the main file is missing or still the package's sample, and so may be written. */
bool store_may_write_main(const char *path);

/* Whether this user can add files to displays.d, which need not exist yet. */
bool store_check_access(const char *path, struct error *error);

/* The text of a main file for this broker, which the caller frees. */
char *store_draft_main(const struct broker_config *broker);

/* config_load_draft, with the first problem as the error. */
struct config *store_load(const char *path, const struct config_draft *draft, struct error *error);

struct new_display {
    const struct found_display *found;
    const char *id;       /* empty to make one from the name */
    const char *name;     /* may be empty */
    const char *password; /* may be empty; left out for a model without a login */
};

/* Writes displays.d/ID.yaml, and the main file too unless `main_text` is NULL. Returns the new
 * configuration, whose last display is the new one, or NULL. With `main_text`, it writes nothing if
 * store_may_write_main no longer holds. */
struct config *store_add(const char *path, const char *main_text, const struct new_display *display,
                         struct error *error);

/* Whether the display stands alone in displays.d/ID.yaml. */
bool store_has_own_file(const char *path, const char *id);

/* Deletes such a file. */
bool store_remove(const char *path, const char *id, struct error *error);
