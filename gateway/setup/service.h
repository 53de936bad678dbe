/* What setup needs of the installed service. Each function blocks. */
#pragma once

#include "base/error.h"

/* Of the unit, and of the user and group that it runs as. */
#define SERVICE_NAME "display2mqtt"

/* Whether `path` is the main file that the service reads. */
bool service_reads(const char *path);

/* Whether the service, as its own user and in its sandbox, can read the file at this full path. */
bool service_check_file(const char *path, struct error *error);

bool service_reload(bool has_new_broker, struct error *error);
