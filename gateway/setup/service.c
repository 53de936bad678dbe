#include "gateway/setup/service.h"

#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/process/process.h"
#include "base/text.h"
#include "gateway/config/config.h"
#include "gateway/config/path.h"

bool service_reads(const char *path)
{
    char *given = path_resolve(path);
    char *installed = path_resolve(CONFIG_DEFAULT_PATH);
    const bool is_same = text_equal(given, installed);

    free(given);
    free(installed);
    return is_same;
}

/* Giving up root cannot be undone, so a copy of this process tries the file as that user. */
static bool may_read_as(const struct passwd *user, const char *path)
{
    const pid_t child = fork();
    int status;

    if (child == 0)
        _exit(initgroups(user->pw_name, user->pw_gid) != 0 || setgid(user->pw_gid) != 0 ||
              setuid(user->pw_uid) != 0 || access(path, R_OK) != 0);
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

bool service_check_file(const char *path, struct error *error)
{
    /* ProtectHome and PrivateTmp in the service's unit hide these folders from it. */
    static const char *const hidden[] = {"/home/", "/root/", "/run/user/", "/tmp/", "/var/tmp/"};
    const struct passwd *user = geteuid() == 0 ? getpwnam(SERVICE_NAME) : NULL;
    bool is_readable = !user || may_read_as(user, path);

    for (size_t i = 0; i < ARRAY_LENGTH(hidden); i++)
        is_readable &= strncmp(path, hidden[i], strlen(hidden[i])) != 0;
    return is_readable ||
           error_set(
               error,
               "the service cannot read %s; copy it with \"sudo install -m 640 -g " SERVICE_NAME
               " %s /etc/display2mqtt\", and give the copy",
               path, path);
}

static bool run_systemctl(const char *verb, const char *unit)
{
    return process_run((const char *const[]){"systemctl", verb, unit, NULL});
}

bool service_reload(bool has_new_broker, struct error *error)
{
    /* The page reads the broker's login only when it starts. It may not be installed, and
     * systemctl accepts a pattern that matches no unit. */
    if (has_new_broker)
        run_systemctl("try-restart", SERVICE_NAME "-web*");
    return run_systemctl("reload-or-restart", SERVICE_NAME) ||
           error_set(error, "the service did not reload; see \"systemctl status display2mqtt\"");
}
