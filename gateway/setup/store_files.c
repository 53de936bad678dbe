#include "gateway/setup/store_files.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/document.h"
#include "base/file.h"
#include "base/text.h"
#include "gateway/config/config.h"
#include "gateway/config/path.h"
#include "gateway/setup/service.h"

/* Ten seconds in all. A change holds the lock for as long as it takes to read the configuration. */
#define LOCK_TRIES 500
#define LOCK_PAUSE_MICROSECONDS 20000

bool store_may_write_main(const char *path)
{
    struct stat status;
    struct error error;
    size_t length;
    unsigned char digest[SHA256_DIGEST_LENGTH];
    char hex[2 * sizeof digest + 1] = "";

    if (lstat(path, &status) != 0)
        return errno == ENOENT;

    char *content = file_read(path, DOCUMENT_SIZE_MAX, &length, &error);

    if (!content)
        return false;
    SHA256((const unsigned char *)content, length, digest);
    free(content);
    for (size_t i = 0; i < sizeof digest; i++)
        text_append(hex, sizeof hex, "%02x", digest[i]);
    return strcmp(hex, SAMPLE_SHA256) == 0;
}

static bool fail_to_write(const char *path, struct error *error)
{
    const char *remedy = errno == EACCES
                             ? advice_choose("; use sudo", "; let the app or container write there")
                             : "";

    return error_set(error, "%s cannot be written: %s%s", path, strerror(errno), remedy);
}

bool store_check_access(const char *path, struct error *error)
{
    char *displays = path_beside(path, CONFIG_DISPLAYS_FOLDER);
    char *parent = path_beside(path, ".");
    const char *folder = access(displays, F_OK) == 0 ? displays : parent;
    const bool is_open =
        access(folder, W_OK) == 0 || errno == ENOENT || fail_to_write(displays, error);

    free(displays);
    free(parent);
    return is_open;
}

/* Gives a new file the readers of the main file, so that the gateway can read both. A file with a
 * password is never made readable for everyone. */
static bool set_access(int descriptor, const char *main_path, bool is_secret)
{
    const struct group *service = service_reads(main_path) ? getgrnam(SERVICE_NAME) : NULL;
    struct stat main_file;

    if (service)
        return fchown(descriptor, (uid_t)-1, service->gr_gid) == 0 && fchmod(descriptor, 0640) == 0;
    if (stat(main_path, &main_file) != 0)
        return true;

    const bool has_same_group = fchown(descriptor, main_file.st_uid, main_file.st_gid) == 0;
    const mode_t readers = (has_same_group ? S_IRGRP : 0) | (is_secret ? 0 : S_IROTH);

    return fchmod(descriptor, 0600 | (main_file.st_mode & readers)) == 0;
}

void store_make_folder_for(const char *file)
{
    char *folder = path_beside(file, ".");

    /* The service must be able to enter it, whatever the umask is. */
    folder[strlen(folder) - 1] = '\0';
    if (mkdir(folder, 0755) == 0)
        chmod(folder, 0755);
    free(folder);
}

/* The lock is on the main file's folder, so it leaves no file behind. Where that folder cannot be
 * locked at all, the change goes ahead: a file is replaced only if it has not changed. */
bool store_lock(const char *path, int *lock, struct error *error)
{
    char *folder = path_beside(path, ".");

    *lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(folder);
    for (int i = 0; i < LOCK_TRIES; i++) {
        if (*lock < 0 || flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return true;
        usleep(LOCK_PAUSE_MICROSECONDS);
    }
    return error_set(error, "another program is changing the files beside %s; try again", path);
}

void store_unlock(int lock)
{
    if (lock >= 0)
        close(lock);
}

/* An editor takes no lock, so `file` may have appeared at the last moment. It then stays, and errno
 * is EEXIST. The exception is the package's unedited sample. */
static bool put_in_place(const char *draft, const char *file, bool is_main_file)
{
    if (renameat2(AT_FDCWD, draft, AT_FDCWD, file, RENAME_NOREPLACE) == 0)
        return true;

    /* Some file systems, such as NFS, lack that flag. A new link replaces nothing either. */
    if (errno != EEXIST && link(draft, file) == 0) {
        unlink(draft);
        return true;
    }
    if (errno != EEXIST)
        return false;
    if (is_main_file && store_may_write_main(file))
        return rename(draft, file) == 0;
    errno = EEXIST;
    return false;
}

bool store_file_holds(const char *file, const char *content)
{
    struct stat status;
    struct error ignored;
    size_t length = 0;
    const bool is_regular = lstat(file, &status) == 0 && S_ISREG(status.st_mode);
    char *found = is_regular ? file_read(file, DOCUMENT_SIZE_MAX, &length, &ignored) : NULL;
    const bool is_same = text_equal(found, content) && length == strlen(content);

    free(found);
    return is_same;
}

static bool swap_in(const char *draft, const char *file, const char *replaced)
{
    if (store_file_holds(file, replaced))
        return rename(draft, file) == 0;
    errno = EBUSY;
    return false;
}

bool store_write(const char *path, const char *file, const char *content, bool is_secret,
                 struct error *error)
{
    return store_replace(path, file, NULL, content, is_secret, error);
}

bool store_replace(const char *path, const char *file, const char *replaced, const char *content,
                   bool is_secret, struct error *error)
{
    char *draft = path_beside(file, ".draft-XXXXXX");

    store_make_folder_for(file);

    const int descriptor = mkostemp(draft, O_CLOEXEC);
    const bool is_written = descriptor >= 0 && set_access(descriptor, path, is_secret) &&
                            dprintf(descriptor, "%s", content) >= 0 && fsync(descriptor) == 0 &&
                            (replaced ? swap_in(draft, file, replaced)
                                      : put_in_place(draft, file, text_equal(file, path)));

    if (!is_written)
        fail_to_write(file, error);
    if (descriptor >= 0 && !is_written)
        unlink(draft);
    if (descriptor >= 0)
        close(descriptor);
    free(draft);
    return is_written;
}
