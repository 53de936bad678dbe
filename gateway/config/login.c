/* The keys of a display whose wire format has a login. */
#include <string.h>

#include "base/text.h"
#include "codecs/request.h"
#include "gateway/config/reader.h"

static void read_password(struct reader *reader, const struct node *entry,
                          struct login_config *login)
{
    const struct password password = password_read(reader, entry);

    if (!password.node)
        password_report_lost(entry, &reader->config->warnings);
    if (!password.node || !password.text)
        return;

    const char *text = password.is_from_file ? text_trim(password.text) : password.text;

    if (!*text)
        problems_add(reader->problems, password.node->place,
                     "the password is empty; give it, or remove \"%s\"", password.node->key);
    else if (strchr(text, '\n') || !text_copy(login->password, sizeof login->password, text))
        problems_add(reader->problems, password.node->place,
                     "the password must be one line of at most %d bytes", LOGIN_PASSWORD_SIZE - 1);
}

void login_read(struct reader *reader, const struct node *entry, const struct profile *profile,
                struct line_config *line)
{
    static const char *const keys[] = {"password", "password_file", "digest", "hang_up", NULL};
    static const char *const digests[] = {"auto", "md5", "sha256", NULL};
    const struct node *digest_node = node_find(entry, "digest");
    size_t digest = LOGIN_DIGEST_ANY;
    struct reading reading;

    line->login.method = profile->wire->login;
    if (!line->login.method) {
        for (const char *const *key = keys; *key; key++) {
            if (node_find(entry, *key))
                problems_add(reader->problems, node_find(entry, *key)->place,
                             "%s has no login; remove \"%s\"", profile->id, *key);
        }
        return;
    }
    if (line->port.transport->location_kind != LOCATION_HOST)
        problems_add(reader->problems, entry->place,
                     "%s works only over the network; give its port as tcp://HOST", profile->id);
    read_password(reader, entry, &line->login);
    if (digest_node && !line->login.method->has_digest_choice)
        problems_add(reader->problems, digest_node->place,
                     "the login of %s has no choice of digest; remove \"digest\"", profile->id);
    node_choice(digest_node, digests, &digest, reader->problems);
    line->login.digest = (enum login_digest)digest;
    node_boolean(node_find(entry, "hang_up"), &line->login.hangs_up, reader->problems);
    reading_start(&reading, profile->power->operation, 0);
    line->login.probe = reading.request.frame;
}
