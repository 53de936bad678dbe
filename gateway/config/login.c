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
    else if (strpbrk(text, login->method->sends_password ? "\r\n" : "\n") ||
             !text_copy(login->password, sizeof login->password, text))
        problems_add(reader->problems, password.node->place,
                     "the password must be one line of at most %d bytes", LOGIN_PASSWORD_SIZE - 1);
}

static void read_username(struct reader *reader, const struct node *node,
                          const struct profile *profile, struct login_config *login)
{
    const char *text;

    if (node && !login->method->has_username)
        problems_add(reader->problems, node->place,
                     "the login of %s has no user name; remove \"username\"", profile->id);
    else if (reader_line(reader, node, sizeof login->username, &text))
        text_copy(login->username, sizeof login->username, text);
}

/* A serial server passes on the serial line, where nobody asks for a login. */
static const struct login_method *choose_method(struct reader *reader, const struct node *node,
                                                const struct profile *profile,
                                                const struct port_config *port)
{
    const struct wire_format *wire = profile->wire;
    const struct login_method *method =
        wire->needs_login || port_config_is_makers_own(port, profile) ? wire->login : NULL;

    if (node && !wire->is_text)
        problems_add(reader->problems, node->place, "%s has no choice of login; remove \"login\"",
                     profile->id);
    else if (node && login_load(node, &method, reader->problems) && method &&
             port->transport->location_kind != LOCATION_HOST)
        problems_add(reader->problems, node->place,
                     "a login is only for the network; remove \"login\", or give a tcp:// port");
    return method;
}

static void refuse_keys(struct reader *reader, const struct node *entry,
                        const struct profile *profile)
{
    static const char *const keys[] = {"username", "password", "password_file",
                                       "digest",   "hang_up",  NULL};

    for (const char *const *key = keys; *key; key++) {
        const struct node *node = node_find(entry, *key);

        if (node && profile->wire->login)
            problems_add(reader->problems, node->place,
                         "%s has a login only on its own TCP port; remove \"%s\", or add "
                         "\"login: %s\" if this port leads there",
                         profile->id, *key, profile->wire->login->name);
        else if (node)
            problems_add(reader->problems, node->place, "%s has no login; remove \"%s\"",
                         profile->id, *key);
    }
}

void login_read(struct reader *reader, const struct node *entry, const struct profile *profile,
                struct line_config *line)
{
    static const char *const digests[] = {"auto", "md5", "sha256", NULL};
    const struct node *digest_node = node_find(entry, "digest");
    size_t digest = LOGIN_DIGEST_ANY;
    struct reading reading;

    line->login.method = choose_method(reader, node_find(entry, "login"), profile, &line->port);
    if (!line->login.method) {
        refuse_keys(reader, entry, profile);
        return;
    }
    if (profile->wire->needs_login && line->port.transport->location_kind != LOCATION_HOST)
        problems_add(reader->problems, entry->place,
                     "%s works only over the network; give its port as tcp://HOST", profile->id);
    read_username(reader, node_find(entry, "username"), profile, &line->login);
    read_password(reader, entry, &line->login);
    if (digest_node && !line->login.method->has_digest_choice)
        problems_add(reader->problems, digest_node->place,
                     "the login of %s has no choice of digest; remove \"digest\"", profile->id);
    node_choice(digest_node, digests, &digest, reader->problems);
    line->login.digest = (enum login_digest)digest;
    node_boolean(node_find(entry, "hang_up"), &line->login.hangs_up, reader->problems);
    reading_start(&reading, profile->power->operation, profile->address);
    line->login.probe = reading.request.frame;
    line->login.probe_expects_number = request_expects_number(&reading.request);
}
