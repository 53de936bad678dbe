/* One short connection for setup. It tries the login, and looks for a gateway that uses the base
 * topic already. It publishes nothing, and has a client id of its own, so it disturbs no gateway.
 */
#pragma once

#include "gateway/bridge/info.h"

struct broker_visit {
    bool is_gateway_online;
    struct info_summary gateway; /* as stored on the broker, or else without displays */
};

/* False if the login fails. */
bool broker_visit(const struct config *config, struct broker_visit *visit, struct error *error);
