/* How setup and the page write files. A file appears complete or not at all, and never replaces one
 * that somebody else wrote. `path` is the main file's, whose owner and mode a new file takes. */
#pragma once

#include "base/error.h"

/* Whether the main file is missing or still the package's sample, and so may be written. */
bool store_may_write_main(const char *path);

/* Whether this user can add files to displays.d, which need not exist yet. */
bool store_check_access(const char *path, struct error *error);

/* Makes the folder that is to hold `file`, if it is missing. */
void store_make_folder_for(const char *file);

/* Keeps other runs of setup and the page from changing the files, until `*lock` is given to
 * store_unlock. Do that after a failure too. */
bool store_lock(const char *path, int *lock, struct error *error);
void store_unlock(int lock);

/* Whether `file` is a regular file, and no link, with exactly this content. */
bool store_file_holds(const char *file, const char *content);

/* Writes a new file. One with a password, which `is_secret` tells, is not readable for everyone. */
bool store_write(const char *path, const char *file, const char *content, bool is_secret,
                 struct error *error);

/* As store_write, but the file must hold `replaced` unless that is NULL. */
bool store_replace(const char *path, const char *file, const char *replaced, const char *content,
                   bool is_secret, struct error *error);
