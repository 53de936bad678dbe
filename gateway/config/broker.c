/* The `mqtt` section. No message quotes a value from it, since a slip can put the password in any
 * of them. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "gateway/config/path.h"
#include "gateway/config/reader.h"
#include "mqtt/url/url.h"

#define DEFAULT_URL "mqtt://localhost:1883"
#define DEFAULT_BASE_TOPIC "display2mqtt"

#define PUBLISH_RATE_MIN 5
#define PUBLISH_RATE_MAX 100000
#define PASSWORD_MAX ((size_t)16 * 1024)
#define TLS_FILE_MAX ((size_t)4 * 1024 * 1024)

/* Leaves the URL NULL if it is wrong. */
static void read_url(struct reader *reader, const struct node *node)
{
    const char *text = DEFAULT_URL;
    struct mqtt_url url;
    char normalised[sizeof url.name + sizeof url.path];
    struct error error;

    reader_line(reader, node, sizeof url.path, &text);
    if (!mqtt_url_parse(text, &url, &error)) {
        problems_add(reader->problems, node->place, "\"url\": %s", error.text);
        return;
    }
    text_format(normalised, sizeof normalised, "%s%s", url.name, url.path);
    reader->config->broker.url = pool_copy_text(&reader->config->pool, normalised);
}

static void read_client_id(struct reader *reader, const struct node *node)
{
    struct broker_config *broker = &reader->config->broker;
    char derived[sizeof DEFAULT_BASE_TOPIC + BASE_TOPIC_SIZE] = DEFAULT_BASE_TOPIC;

    if (reader_line(reader, node, TITLE_SIZE, &broker->client_id))
        return;
    if (strcmp(broker->base_topic, DEFAULT_BASE_TOPIC) != 0)
        text_append(derived, sizeof derived, "-%s", broker->base_topic);
    broker->client_id = pool_copy_text(&reader->config->pool, derived);
}

/* NULL if it is empty or wrong. */
static const char *take_password(struct reader *reader, struct password password)
{
    char *rest = password.text;

    if (!password.text)
        return NULL;
    if (password.is_from_file)
        strsep(&rest, "\n");
    if (password.is_from_file && (!*password.text || (rest && *text_trim(rest))))
        problems_add(reader->problems, password.node->place,
                     "\"%s\" must name a file of one line, which is the password",
                     password.node->key);
    else if (strlen(password.text) > PASSWORD_MAX)
        problems_add(reader->problems, password.node->place,
                     "the password is too long; the limit is %zu bytes", PASSWORD_MAX);
    else if (*password.text)
        return password.text;
    return NULL;
}

static void read_login(struct reader *reader, const struct node *section, const char **username,
                       const char **secret)
{
    const struct node *name = node_find(section, "username");
    const struct password password = password_read(reader, section);

    reader_line(reader, name, TITLE_SIZE, username);
    *secret = take_password(reader, password);
    if (name && !password.node)
        password_report_lost(section, reader->problems);
    if (password.node && *secret && (!name || !*name->text))
        problems_add(reader->problems, password.node->place,
                     "MQTT sends a password only with a user name; add \"username\"");
}

static void read_operator(struct reader *reader, const struct node *section)
{
    static const char *const keys[] = {"username", "password", "password_file", NULL};
    struct broker_config *broker = &reader->config->broker;

    if (!section)
        return;
    if (section->type == NODE_MAP) {
        node_check_keys(section, keys, reader->problems);
        read_login(reader, section, &broker->operator_username, &broker->operator_password);
    }
    if (!broker->operator_username)
        problems_add(reader->problems, section->place,
                     "\"operator\" needs a \"username\" below it, with its password");
}

static void read_tls_file(struct reader *reader, const struct node *node, const char **path)
{
    const char *text = reader->config->broker.url;
    struct mqtt_url url;
    struct error error;
    const char *typed;
    size_t length;

    if (!reader_line(reader, node, PATH_MAX, &typed))
        return;

    /* Reading it now shows a wrong path or permission before the first connection does. */
    char *full_path = path_beside(reader->config->path, typed);
    char *content = file_read(full_path, TLS_FILE_MAX, &length, &error);

    if (!content)
        problems_add(reader->problems, node->place, "\"%s\": %s", node->key, error.text);
    *path = pool_copy_text(&reader->config->pool, full_path);
    free(content);
    free(full_path);
    if (text && mqtt_url_parse(text, &url, &error) && !url.is_tls)
        problems_add(
            reader->problems, node->place,
            "\"%s\" needs TLS, and the URL has none; start \"url\" with mqtts:// or wss://",
            node->key);
}

static void read_tls(struct reader *reader, const struct node *section)
{
    struct broker_config *broker = &reader->config->broker;
    const struct node *cert = node_find(section, "cert_file");
    const struct node *key = node_find(section, "key_file");

    read_tls_file(reader, node_find(section, "ca_file"), &broker->ca_file);
    read_tls_file(reader, cert, &broker->cert_file);
    read_tls_file(reader, key, &broker->key_file);
    if (broker->cert_file && !broker->key_file)
        problems_add(reader->problems, cert->place,
                     "\"cert_file\" needs \"key_file\"; add it, even if one file holds both");
    if (broker->key_file && !broker->cert_file)
        problems_add(reader->problems, key->place,
                     "\"key_file\" needs \"cert_file\"; add it, even if one file holds both");
}

static void read_rate(struct reader *reader, const struct node *node)
{
    int64_t rate = 0;

    if (node && !text_parse_integer(node->text, PUBLISH_RATE_MIN, PUBLISH_RATE_MAX, &rate))
        problems_add(
            reader->problems, node->place,
            "\"max_publish_rate\" takes a whole number of messages a second, from %d to %d",
            PUBLISH_RATE_MIN, PUBLISH_RATE_MAX);
    reader->config->broker.max_publish_rate = (unsigned)rate;
}

void broker_read(struct reader *reader, const struct node *section)
{
    static const char *const keys[] = {
        "url",     "base_topic", "username", "password", "password_file",    "client_id",
        "ca_file", "cert_file",  "key_file", "operator", "max_publish_rate", NULL};
    struct broker_config *broker = &reader->config->broker;

    node_check_keys(section, keys, reader->problems);
    broker->is_given = section != NULL;
    read_url(reader, node_find(section, "url"));
    broker->base_topic = DEFAULT_BASE_TOPIC;
    reader_topic(reader, node_find(section, "base_topic"), &broker->base_topic);
    read_client_id(reader, node_find(section, "client_id"));
    read_operator(reader, node_find(section, "operator"));
    read_login(reader, section, &broker->username, &broker->password);
    read_tls(reader, section);
    read_rate(reader, node_find(section, "max_publish_rate"));
}

bool broker_config_equal(const struct broker_config *first, const struct broker_config *second)
{
    return text_equal(first->url, second->url) && text_equal(first->client_id, second->client_id) &&
           text_equal(first->base_topic, second->base_topic) &&
           text_equal(first->username, second->username) &&
           text_equal(first->password, second->password) &&
           text_equal(first->ca_file, second->ca_file) &&
           text_equal(first->cert_file, second->cert_file) &&
           text_equal(first->key_file, second->key_file) &&
           first->max_publish_rate == second->max_publish_rate;
}
