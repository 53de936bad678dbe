/* The keys of a display whose wire format has a login. */
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/text.h"
#include "codecs/request.h"
#include "gateway/config/path.h"
#include "gateway/config/reader.h"

#define PASSWORD_FILE_MAX 4096

static void keep_password(struct reader *reader, const struct node *node, const char *password,
                          struct login_config *login)
{
    if (!*password)
        problems_add(reader->problems, node->place,
                     "the password is empty; remove \"%s\", or put quotes round a password that "
                     "starts with a mark",
                     node->key);
    else if (strchr(password, '\n') ||
             !text_copy(login->password, sizeof login->password, password))
        problems_add(reader->problems, node->place,
                     "the password must be one line of at most %d bytes", LOGIN_PASSWORD_SIZE - 1);
}

static void read_password_file(struct reader *reader, const struct node *node,
                               struct login_config *login)
{
    struct error error;
    const char *typed;
    size_t length;

    if (!node_text(node, &typed, reader->problems))
        return;

    char *path = path_beside(node->place.file ? node->place.file : "", typed);
    char *content = file_read(path, PASSWORD_FILE_MAX, &length, &error);
    char *text = content ? encoding_to_utf8(path, (struct bytes){(const uint8_t *)content, length},
                                            reader->problems)
                         : NULL;

    if (!content)
        problems_add(reader->problems, node->place, "\"%s\": %s", node->key, error.text);
    if (text)
        keep_password(reader, node, text_trim(text), login);
    free(text);
    free(content);
    free(path);
}

void login_read(struct reader *reader, const struct node *entry, const struct profile *profile,
                struct line_config *line)
{
    static const char *const keys[] = {"password", "password_file", "digest", "hang_up", NULL};
    static const char *const digests[] = {"auto", "md5", "sha256", NULL};
    const struct node *password = node_find(entry, "password");
    const struct node *file = node_find(entry, "password_file");
    size_t digest = LOGIN_DIGEST_ANY;
    struct reading reading;

    if (!profile->wire->has_login) {
        for (const char *const *key = keys; *key; key++) {
            if (node_find(entry, *key))
                problems_add(reader->problems, node_find(entry, *key)->place,
                             "%s has no login; remove \"%s\"", profile->id, *key);
        }
        return;
    }
    if (!line->port.is_tcp)
        problems_add(reader->problems, entry->place,
                     "%s works only over the network; give its port as tcp://HOST", profile->id);
    if (password && file)
        problems_add(reader->problems, file->place,
                     "\"password\" and \"password_file\" are both given; remove one");
    else if (file)
        read_password_file(reader, file, &line->login);
    else if (password)
        keep_password(reader, password, password->type == NODE_SCALAR ? password->exact_text : "",
                      &line->login);
    reader_warn_of_secret(reader, password);
    node_choice(node_find(entry, "digest"), digests, &digest, reader->problems);
    line->login.digest = (enum login_digest)digest;
    node_boolean(node_find(entry, "hang_up"), &line->login.hangs_up, reader->problems);
    reading_start(&reading, profile->power->operation, 0);
    line->login.probe = reading.request.frame;
}
