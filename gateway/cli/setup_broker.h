/* The first step of setup: settles which broker to use, and tries its login. */
#pragma once

#include "base/usage.h"
#include "gateway/config/config.h"

/* What the steps of setup share. The caller frees `main_text` and `config`. */
struct setup {
    const struct arguments *arguments;
    const char *path;
    bool may_ask;
    char *main_text;       /* to be written with the first display; or NULL */
    struct config *config; /* as it is, or will be with `main_text` */
};

/* The option's argument, or "" if it was not given. */
const char *setup_option(const struct setup *setup, const char *name);

/* Reads the first line of the file that the option names, if it was given. Logs a failure. */
bool setup_read_password(const struct setup *setup, const char *option, char *password,
                         size_t size);

/* Sets `config`, and `main_text` too if the main file may be written. */
enum exit_status setup_broker(struct setup *setup);

/* For a main file that somebody wrote after setup_broker had drafted one. It drops `main_text` in
 * favour of that file, if both have the same broker and base topic or the person agrees. */
bool setup_broker_adopt_file(struct setup *setup, struct error *error);
