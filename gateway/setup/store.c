#include "gateway/setup/store.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <iconv.h>
#include <limits.h>
#include <locale.h>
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
#include "base/memory.h"
#include "base/text.h"
#include "gateway/config/path.h"
#include "gateway/setup/service.h"

#define TEXT_SIZE ((size_t)80 * 1024)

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

/* Appends `prefix`, `value` in double quotes, and `suffix`; nothing for an empty value. */
static void append_quoted(char *text, const char *prefix, const char *value, const char *suffix)
{
    if (!value || !*value)
        return;
    text_append(text, TEXT_SIZE, "%s\"", prefix);
    for (const unsigned char *at = (const unsigned char *)value; *at; at++) {
        if (iscntrl(*at) || *at == '"' || *at == '\\')
            text_append(text, TEXT_SIZE, "\\x%02x", *at);
        else
            text_append(text, TEXT_SIZE, "%c", *at);
    }
    text_append(text, TEXT_SIZE, "\"%s", suffix);
}

char *store_draft_main(const struct broker_config *broker)
{
    char *text = memory_allocate(TEXT_SIZE, 1);

    text_copy(text, TEXT_SIZE,
              "# Yours to edit. The files in " CONFIG_DISPLAYS_FOLDER " add displays.\n"
              "format: 1\nmqtt:\n");
    append_quoted(text, "  url: ", broker->url, "\n");
    append_quoted(text, "  base_topic: ", broker->base_topic, "\n");
    append_quoted(text, "  username: ", broker->username, "\n");
    append_quoted(text, "  password: ", broker->password, "\n");
    append_quoted(text, "  ca_file: ", broker->ca_file, "\n");
    append_quoted(text, "  cert_file: ", broker->cert_file, "\n");
    append_quoted(text, "  key_file: ", broker->key_file, "\n");
    return text;
}

struct config *store_load(const char *path, const struct config_draft *draft, struct error *error)
{
    struct problems problems = {0};
    struct config *config = config_load_draft(path, draft, &problems);

    if (!config) {
        const char *message = problems.messages[0];
        const char *drafted = draft->display_path ? draft->display_path : path;

        /* The draft is not on the disk, so its name and line number are left out of the message. */
        if ((draft->display_text || draft->main_text) &&
            strncmp(message, drafted, strlen(drafted)) == 0 &&
            strstr(message + strlen(drafted), ": "))
            message = strstr(message + strlen(drafted), ": ") + 2;
        error_set(error, "%s", message);
    }
    problems_clear(&problems);
    return config;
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

/* Makes the folder that is to hold `file`, if it is missing. */
static void make_folder_for(const char *file)
{
    char *folder = path_beside(file, ".");

    /* The service must be able to enter it, whatever the umask is. */
    folder[strlen(folder) - 1] = '\0';
    if (mkdir(folder, 0755) == 0)
        chmod(folder, 0755);
    free(folder);
}

/* Keeps other runs of setup and the page from changing the files, until `*lock` is given to
 * unlock_files. The lock is on the main file's folder, so it leaves no file behind. Where that
 * folder cannot be locked at all, the change goes ahead, since it never replaces a file. */
static bool lock_files(const char *path, int *lock, struct error *error)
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

static void unlock_files(int lock)
{
    if (lock >= 0)
        close(lock);
}

/* An editor takes no lock, so `file` may have appeared at the last moment. It then stays, and errno
 * is EEXIST. The only file that is ever replaced is the package's unedited sample. */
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

/* The new file takes its owner and mode from the main file, at `path`. */
static bool write_file(const char *path, const char *file, const char *content, bool is_secret,
                       struct error *error)
{
    char *draft = path_beside(file, ".draft-XXXXXX");

    make_folder_for(file);

    const int descriptor = mkostemp(draft, O_CLOEXEC);
    const bool is_written = descriptor >= 0 && set_access(descriptor, path, is_secret) &&
                            dprintf(descriptor, "%s", content) >= 0 && fsync(descriptor) == 0 &&
                            put_in_place(draft, file, text_equal(file, path));

    if (!is_written)
        fail_to_write(file, error);
    if (descriptor >= 0 && !is_written)
        unlink(draft);
    if (descriptor >= 0)
        close(descriptor);
    free(draft);
    return is_written;
}

static char *path_of_display(const char *main_file, const char *id)
{
    char name[PATH_MAX];

    text_format(name, sizeof name, CONFIG_DISPLAYS_FOLDER "/%s.yaml", id);
    return path_beside(main_file, name);
}

static bool has_file(const char *path, const char *id)
{
    char *file = path_of_display(path, id);
    const bool exists = !strchr(id, '/') && lstat(file, &(struct stat){0}) == 0;

    free(file);
    return exists;
}

/* "Küche" gives "Kuche". What has no Latin spelling becomes "?". */
static void transliterate(const char *text, char *ascii, size_t size)
{
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    const locale_t usual = uselocale(utf8);
    iconv_t converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
    char *end = ascii;

    if ((intptr_t)converter != -1) {
        iconv(converter, &(char *){(char *)text}, &(size_t){strlen(text)}, &end,
              &(size_t){size - 1});
        iconv_close(converter);
    }
    *end = '\0';
    uselocale(usual);
    if (utf8)
        freelocale(utf8);
}

/* "Lobby screen" gives "lobby-screen". A name that leaves no letters gives MODEL-ADDRESS, and
 * a further number if that is taken. */
static void make_id(const char *path, const struct new_display *display, char id[ID_SIZE])
{
    char name[TITLE_SIZE];
    bool needs_dash = false;

    transliterate(display->name, name, sizeof name);
    id[0] = '\0';
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (isalnum(*at))
            text_append(id, ID_SIZE, "%s%c", needs_dash ? "-" : "", tolower(*at));
        needs_dash = !isalnum(*at) && *id;
    }
    if (*id)
        return;
    text_format(name, sizeof name, "%.48s%s%s", display->found->model,
                *display->found->address ? "-" : "", display->found->address);
    text_copy(id, ID_SIZE, name);
    for (unsigned number = 2; has_file(path, id); number++)
        text_format(id, ID_SIZE, "%.54s-%u", name, number);
}

static struct config *add_display(const char *path, const char *main_text,
                                  const struct new_display *display, struct error *error)
{
    char made_id[ID_SIZE];
    const char *id = *display->id ? display->id : made_id;

    make_id(path, display, made_id);

    char *file = path_of_display(path, id);
    char *text = memory_allocate(TEXT_SIZE, 1);
    const struct config_draft draft = {
        .main_text = main_text, .display_path = file, .display_text = text};
    struct config *config = NULL;

    append_quoted(text, "displays:\n  ", id, ":\n");
    append_quoted(text, "    name: ", display->name, "\n");
    append_quoted(text, "    model: ", display->found->model, "\n");
    append_quoted(text, "    port: ", display->found->port, "\n");
    append_quoted(text, "    address: ", display->found->address, "\n");
    append_quoted(text, "    baud: ", display->found->baud, "\n");
    if (!*display->found->model)
        error_set(error, "the display needs a model; give the name on its label");
    else if (main_text && !store_may_write_main(path))
        error_set(error, "%s was written in the meantime, and stays as it is", path);
    else if (has_file(path, id))
        error_set(error, "the id \"%s\" is taken by %s; choose another", id, file);
    else
        config = store_load(path, &draft, error);

    const bool is_secret =
        config && *display->password &&
        config->displays[config->display_count - 1].exposed.profile->wire->login != NULL;

    if (is_secret) {
        append_quoted(text, "    password: ", display->password, "\n");
        config_free(config);
        config = store_load(path, &draft, error);
    }
    if (config && !((!main_text || write_file(path, path, main_text, true, error)) &&
                    write_file(path, file, text, is_secret, error))) {
        config_free(config);
        config = NULL;
    }
    free(text);
    free(file);
    return config;
}

struct config *store_add(const char *path, const char *main_text, const struct new_display *display,
                         struct error *error)
{
    int lock;

    if (main_text)
        make_folder_for(path);

    struct config *config =
        lock_files(path, &lock, error) ? add_display(path, main_text, display, error) : NULL;

    unlock_files(lock);
    return config;
}

bool store_has_own_file(const char *path, const char *id)
{
    char *file = path_of_display(path, id);
    struct problems ignored = {0};
    struct document *document = strchr(id, '/') ? NULL : document_load(file, &ignored);
    const struct node *section = document ? node_find(document_root(document), "displays") : NULL;
    const bool is_alone = section && section->count == 1 && node_find(section, id);

    document_free(document);
    problems_clear(&ignored);
    free(file);
    return is_alone;
}

static bool remove_display(const char *path, const char *id, struct error *error)
{
    if (!store_has_own_file(path, id))
        return error_set(error, "\"%.64s\" has no file of its own; remove it in an editor", id);

    char *file = path_of_display(path, id);
    struct config *config = store_load(path, &(struct config_draft){.display_path = file}, error);
    const bool is_removed =
        config &&
        (unlink(file) == 0 || error_set(error, "%s cannot be removed: %s", file, strerror(errno)));

    config_free(config);
    free(file);
    return is_removed;
}

bool store_remove(const char *path, const char *id, struct error *error)
{
    int lock;
    const bool is_removed = lock_files(path, &lock, error) && remove_display(path, id, error);

    unlock_files(lock);
    return is_removed;
}
