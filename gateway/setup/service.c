#include "gateway/setup/service.h"

#include <inttypes.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "gateway/bridge/broker.h"
#include "gateway/client/blocking_loop.h"
#include "gateway/config/path.h"

struct login {
    bool is_over;
    bool is_accepted;
    struct error *error;
};

static void on_connected(void *context)
{
    struct login *login = context;

    login->is_over = login->is_accepted = true;
}

static void on_disconnected(void *context, const char *reason)
{
    struct login *login = context;

    login->is_over = true;
    error_set(login->error, "%s", reason);
}

static bool is_over(const void *context)
{
    return ((const struct login *)context)->is_over;
}

bool service_try_login(const struct broker_config *broker, struct error *error)
{
    static const struct mqtt_listener listener = {.connected = on_connected,
                                                  .disconnected = on_disconnected};
    struct mqtt_options options = broker_options(broker);
    struct login login = {.error = error};
    struct blocking_loop loop;
    char client_id[24];

    if (!blocking_loop_open(&loop, error))
        return false;
    text_format(client_id, sizeof client_id, "display2mqtt%08" PRIx32, arc4random());
    options.client_id = client_id;
    options.is_once = true;

    struct mqtt_session *session = mqtt_open(&loop.loop, &options, &listener, &login);

    blocking_loop_wait(&loop, is_over, &login, BLOCKING_LOOP_NO_LIMIT);
    mqtt_close(session);
    blocking_loop_close(&loop);
    return login.is_accepted;
}

bool service_reads(const char *path)
{
    char *given = path_resolve(path);
    char *installed = path_resolve(CONFIG_DEFAULT_PATH);
    const bool is_same = text_equal(given, installed);

    free(given);
    free(installed);
    return is_same;
}

static bool run_systemctl(const char *verb, const char *unit)
{
    const char *const words[] = {"systemctl", verb, unit, NULL};
    pid_t child;
    int status;

    return posix_spawnp(&child, words[0], NULL, NULL, (char *const *)words, environ) == 0 &&
           waitpid(child, &status, 0) == child && status == 0;
}

bool service_reload(bool has_new_broker, struct error *error)
{
    /* The page reads the login only when it starts. As a pattern, its unit need not exist. */
    if (has_new_broker)
        run_systemctl("try-restart", "display2mqtt-web*");
    return run_systemctl("reload-or-restart", "display2mqtt") ||
           error_set(error, "the display is saved, but the service did not take it up; see "
                            "\"systemctl status display2mqtt\"");
}
