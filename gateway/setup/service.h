/* What setup needs of the broker and of the installed service. Each function blocks. */
#pragma once

#include "gateway/config/config.h"

/* Whether the broker takes this login. */
bool service_try_login(const struct broker_config *broker, struct error *error);

/* Whether `path` is the file that the service reads. */
bool service_reads(const char *path);

bool service_reload(bool has_new_broker, struct error *error);
