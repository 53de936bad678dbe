#include "gateway/setup/service.h"

#include <grp.h>
#include <pwd.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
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

static bool has_succeeded(pid_t child)
{
    int status;

    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static bool may_read_as(const struct passwd *user, const char *path)
{
    const pid_t child = fork();

    if (child == 0)
        _exit(initgroups(user->pw_name, user->pw_gid) != 0 || setgid(user->pw_gid) != 0 ||
              setuid(user->pw_uid) != 0 || access(path, R_OK) != 0);
    return has_succeeded(child);
}

bool service_check_file(const char *path, struct error *error)
{
    /* By ProtectHome and PrivateTmp in its unit. */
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
    const char *const words[] = {"systemctl", verb, unit, NULL};
    pid_t child;

    return posix_spawnp(&child, words[0], NULL, NULL, (char *const *)words, environ) == 0 &&
           has_succeeded(child);
}

bool service_reload(bool has_new_broker, struct error *error)
{
    /* The page reads the login only when it starts. As a pattern, its unit need not exist. */
    if (has_new_broker)
        run_systemctl("try-restart", SERVICE_NAME "-web*");
    return run_systemctl("reload-or-restart", SERVICE_NAME) ||
           error_set(error, "the service did not reload; see \"systemctl status display2mqtt\"");
}
