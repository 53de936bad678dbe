/* `password` and `password_file`, which the broker's login and a display's have alike. No message
 * quotes either, since a slip can put the password in place of the file's name. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/encoding.h"
#include "base/file.h"
#include "gateway/config/path.h"
#include "gateway/config/reader.h"

#define PASSWORD_FILE_MAX ((size_t)4 * 1024 * 1024)
#define SECRET_MARK "!secret"

static char *read_file(struct reader *reader, const struct node *node)
{
    struct error error;
    const char *typed;
    size_t length;

    if (!reader_line(reader, node, PATH_MAX, &typed))
        return NULL;

    char *path = path_beside(node->place.file, typed);
    char *content = file_read(path, PASSWORD_FILE_MAX, &length, &error);
    char *text = content ? encoding_to_utf8(path, (struct bytes){(const uint8_t *)content, length},
                                            reader->problems)
                         : NULL;
    char *kept = pool_copy_text(&reader->config->pool, text);

    if (!content)
        problems_add(reader->problems, node->place, "\"%s\": %s", node->key, error.text);
    free(text);
    free(content);
    free(path);
    return kept;
}

struct password password_read(struct reader *reader, const struct node *section)
{
    const struct node *typed = node_find(section, "password");
    const struct node *file = node_find(section, "password_file");
    struct password password = {.node = file ? file : typed, .is_from_file = file != NULL};
    const char *trimmed;

    if (typed && file)
        problems_add(reader->problems, file->place,
                     "\"password\" and \"password_file\" are both given; remove one");
    else if (file)
        password.text = read_file(reader, file);
    else if (typed && node_text(typed, &trimmed, reader->problems))
        password.text = pool_copy_text(&reader->config->pool, typed->exact_text);
    if (typed && strncmp(typed->text, SECRET_MARK, strlen(SECRET_MARK)) == 0)
        problems_add(&reader->config->warnings, typed->place,
                     "\"password\" starts with !secret, which is not looked up but sent as the "
                     "password; to keep it in another file, use \"password_file\"");
    return password;
}

void password_report_lost(const struct node *section, struct problems *problems)
{
    for (size_t i = 0; section && section->type == NODE_MAP && i < section->count; i++) {
        const struct node *entry = &section->children[i];

        if (entry->type == NODE_EMPTY && strcasecmp(entry->key, "password") == 0)
            problems_add(problems, entry->place,
                         "\"password\" has no value; put the password in single quotes, or remove "
                         "the key");
    }
}
