#include "codecs/loader/sources.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "codecs/loader/embedded.h"

#define FORMAT_VERSION 1
#define DIRECTORY_FILES_MAX 256
#define ANCESTRY_MAX 8

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return text_hash(hash, (struct bytes){(const uint8_t *)text, strlen(text) + 1});
}

/* The document limits the depth of its tree. */
static uint64_t hash_node(uint64_t hash, const struct node *node) /* NOLINT(misc-no-recursion) */
{
    hash = hash_text(hash_text(hash, node->key ? node->key : ""), node->text);
    for (size_t i = 0; i < node->count; i++)
        hash = hash_node(hash, &node->children[i]);
    return hash_text(hash, "}");
}

static bool take_id(const char *text, size_t length, char id[NAME_SIZE])
{
    if (length == 0 || length >= NAME_SIZE)
        return false;
    for (size_t i = 0; i < length; i++) {
        if (!isalnum((unsigned char)text[i]) && text[i] != '-' && text[i] != '_')
            return false;
        id[i] = (char)tolower((unsigned char)text[i]);
    }
    id[length] = '\0';
    return true;
}

static bool take_id_from_path(const char *path, char id[NAME_SIZE])
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');

    return take_id(name, dot ? (size_t)(dot - name) : strlen(name), id);
}

/* A newer format may have keys that this one lacks, so its version is the only thing to report. */
static bool check_format(const struct node *root, struct problems *problems)
{
    const struct node *node = node_find(root, "format");
    int64_t version = FORMAT_VERSION;

    if (node && !node_integer(node, 1, INT32_MAX, &version, problems))
        return false;
    if (node && version > FORMAT_VERSION)
        problems_add(problems, node->place,
                     "this profile has format %s, and this version reads only format %d; upgrade "
                     "display2mqtt",
                     node->text, FORMAT_VERSION);
    return version <= FORMAT_VERSION;
}

/* `known_problems` is their count before the document was parsed, which may have found some. */
static void read_heading(struct source *source, size_t known_problems, struct problems *problems)
{
    static const char *const keys[] = {
        "format",
        "id",
        "name",
        "manufacturer",
        "models",
        "wire",
        "text",
        "login",
        "baud",
        "parity",
        "stop_bits",
        "tcp_port",
        "boot_time",
        "address",
        "other_addresses",
        "input_list",
        "timeout",
        "gap",
        "defaults",
        "commands",
        "address_command",
        "probes",
        "extends",
        "variant_of",
        "abstract",
        "remove",
        "change",
        "replies",
        "identifies_in_standby",
        NULL,
    };
    const struct node *root = document_root(source->document);

    source->fingerprint = hash_node(TEXT_HASH_START, root);
    if (root->type != NODE_MAP)
        problems_add(problems, root->place,
                     "a profile must be \"key: value\" entries, starting with one such as "
                     "\"extends: ID\" or \"manufacturer: NAME\"");
    source->is_broken = root->type != NODE_MAP || !check_format(root, problems);
    if (source->is_broken)
        return;
    node_check_keys(root, keys, problems);
    node_boolean(node_find(root, "abstract"), &source->is_abstract, problems);
    source->has_problems = problems->count > known_problems;
}

static void add(struct sources *sources, const struct source *source)
{
    sources->each = memory_resize(sources->each, sources->count + 1, sizeof *source);
    sources->each[sources->count++] = *source;
}

void sources_add_built_in(struct sources *sources)
{
    for (const struct embedded_file *file = embedded_profiles; file->name; file++) {
        struct source source = {.embedded = file};

        take_id_from_path(file->name, source.id);
        add(sources, &source);
    }
}

static struct source *find(const struct sources *sources, const char *id, bool is_built_in)
{
    for (size_t i = 0; i < sources->count; i++) {
        struct source *source = &sources->each[i];

        if (is_built_in == !source->file && strcasecmp(source->id, id) == 0)
            return source;
    }
    return NULL;
}

bool sources_is_replaced(const struct sources *sources, const struct source *source)
{
    return !source->file && find(sources, source->id, false);
}

static bool load_id(const struct sources *sources, struct source *source)
{
    const struct node *root = document_root(source->document);
    const struct node *node = node_find(root, "id");
    const struct place place = (node ? node : root)->place;

    if (node ? !take_id(node->text, strlen(node->text), source->id)
             : !take_id_from_path(source->file, source->id)) {
        problems_add(sources->problems, place,
                     "the profile needs an \"id\" of up to %d letters, digits, \"-\" and \"_\"",
                     NAME_SIZE - 1);
        return false;
    }

    const struct source *other = find(sources, source->id, false);

    if (other)
        problems_add(sources->problems, place,
                     "the id \"%s\" is taken by %s; change it, or remove one of the files",
                     source->id, other->file);
    return !other;
}

static void add_document(struct sources *sources, size_t known_problems, struct document *document)
{
    if (!document)
        return;

    struct source source = {.document = document, .file = document_root(document)->place.file};

    read_heading(&source, known_problems, sources->problems);
    if (load_id(sources, &source))
        add(sources, &source);
    else
        document_free(document);
}

void sources_add_text(struct sources *sources, const char *name, struct bytes content)
{
    const size_t known_problems = sources->problems->count;

    add_document(sources, known_problems, document_parse(name, content, sources->problems));
}

/* Hidden files are an editor's locks, or what a Mac leaves on a USB stick. */
static int is_profile_file(const struct dirent *entry)
{
    const char *extension = strrchr(entry->d_name, '.');

    return entry->d_name[0] != '.' && extension &&
           (strcasecmp(extension, ".yaml") == 0 || strcasecmp(extension, ".yml") == 0);
}

void sources_add_directory(struct sources *sources, const char *directory)
{
    const struct place place = {.file = directory};
    struct dirent **entries = NULL;
    const int count = scandir(directory, &entries, is_profile_file, versionsort);

    if (count < 0 && errno != ENOENT)
        problems_add(sources->problems, place,
                     "cannot list the profiles: %s; \"profile_dir\" must be a readable folder",
                     strerror(errno));
    if (count > DIRECTORY_FILES_MAX)
        problems_add(sources->problems, place, "has %d profiles; the limit is %d", count,
                     DIRECTORY_FILES_MAX);
    for (int i = 0; i < count; i++) {
        const size_t known_problems = sources->problems->count;
        const bool has_slash = directory[strlen(directory) - 1] == '/';
        char path[PATH_MAX + NAME_MAX + 2];

        text_format(path, sizeof path, "%s%s%s", directory, has_slash ? "" : "/",
                    entries[i]->d_name);
        if (count <= DIRECTORY_FILES_MAX)
            add_document(sources, known_problems, document_load(path, sources->problems));
        free(entries[i]);
    }
    free((void *)entries);
}

/* Reading a few lines of each built-in profile brings the text of all into memory, which is more
 * than ten displays need. The pages are constant, so the kernel reads them in again when asked. */
static void release_built_in_text(void)
{
    const uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    struct bytes first = embedded_vocabulary.content;
    uintptr_t end = 0;

    for (const struct embedded_file *file = embedded_profiles; file->name; file++) {
        const uintptr_t start = (uintptr_t)file->content.data;

        if (start < (uintptr_t)first.data)
            first = file->content;
        end = MAX(end, start + file->content.length);
    }

    const uint8_t *start = first.data + (page - (uintptr_t)first.data % page) % page;

    (void)madvise((void *)start, (end - (uintptr_t)start) / page * page, MADV_DONTNEED);
}

void sources_clear(struct sources *sources)
{
    for (size_t i = 0; i < sources->count; i++) {
        if (sources->each[i].document)
            document_free(sources->each[i].document);
    }
    free(sources->each);
    release_built_in_text();
    *sources = (struct sources){0};
}

static bool open_source(struct source *source, struct problems *problems)
{
    const size_t known_problems = problems->count;

    if (!source->document && !source->is_broken) {
        source->document =
            document_parse(source->embedded->name, source->embedded->content, problems);
        source->is_broken = !source->document;
        if (source->document)
            read_heading(source, known_problems, problems);
    }
    return !source->is_broken;
}

static struct source *find_parent(const struct sources *sources, const struct source *child,
                                  const struct node *extends)
{
    struct nearest nearest = {0};

    if (!node_text(extends, &nearest.word, sources->problems))
        return NULL;

    struct source *built_in = find(sources, nearest.word, true);
    struct source *own = find(sources, nearest.word, false);

    if (built_in || own)
        return own && !(own == child && built_in) ? own : built_in;
    for (size_t i = 0; i < sources->count; i++)
        nearest_consider(&nearest, sources->each[i].id);

    struct error error;

    error_set(&error, "there is no profile \"%.64s\" to extend%s", nearest.word,
              nearest_hint(&nearest));
    if (!nearest.best)
        advice_append_listing(&error, NULL);
    problems_add(sources->problems, extends->place, "%s", error.text);
    return NULL;
}

static bool can_extend(struct source *const *ancestry, size_t count, const struct source *parent,
                       struct place place, struct problems *problems)
{
    char loop[(ANCESTRY_MAX + 1) * (NAME_SIZE + 4)] = "";

    for (size_t i = 0; i < count; i++) {
        if (*loop || ancestry[i] == parent)
            text_append(loop, sizeof loop, "%s -> ", ancestry[i]->id);
    }
    if (*loop)
        problems_add(problems, place, "\"extends\" makes a loop: %s%s; remove one of these steps",
                     loop, parent->id);
    else if (count == ANCESTRY_MAX)
        problems_add(problems, place, "\"extends\" can go at most %d profiles deep", ANCESTRY_MAX);
    return !*loop && count < ANCESTRY_MAX;
}

/* The source first, then each that it extends. Returns their number, or 0 after a problem. */
static size_t trace_ancestry(struct sources *sources, struct source *source,
                             struct source *ancestry[ANCESTRY_MAX])
{
    for (size_t count = 0; open_source(source, sources->problems);) {
        const struct node *extends = node_find(document_root(source->document), "extends");

        ancestry[count++] = source;
        if (!extends)
            return count;
        source = find_parent(sources, source, extends);
        if (!source || !can_extend(ancestry, count, source, extends->place, sources->problems))
            return 0;
    }
    return 0;
}

/* A wire format's usual replies are in the built-in profile WIRE-replies, if it has any. */
static const struct node *find_usual_replies(struct sources *sources, const struct draft *draft)
{
    const struct node *wire = node_find(&draft->root, "wire");
    char id[NAME_SIZE];

    text_format(id, sizeof id, "%s-replies", wire ? wire->text : "");

    struct source *source = find(sources, id, true);

    if (!source || !open_source(source, sources->problems))
        return NULL;
    return node_find(document_root(source->document), "replies");
}

bool sources_draft(struct sources *sources, struct source *source, struct draft *draft,
                   uint64_t *fingerprint)
{
    struct source *ancestry[ANCESTRY_MAX];
    const size_t count = trace_ancestry(sources, source, ancestry);

    *fingerprint = TEXT_HASH_START;
    draft->has_built_in_id = find(sources, source->id, true) != NULL;
    for (size_t i = count; i-- > 0;) {
        const struct source *layer = ancestry[i];
        const bool is_same_family = i + 1 < count && text_equal(ancestry[i + 1]->id, layer->id);
        const struct bytes hash = {(const uint8_t *)&layer->fingerprint, sizeof layer->fingerprint};

        draft_add_layer(draft, document_root(layer->document), is_same_family, sources->problems);
        draft->extends_built_in |= !draft->has_built_in_id && !layer->file;
        draft->is_incomplete = draft->is_incomplete || layer->has_problems;
        *fingerprint = text_hash(*fingerprint, hash);
    }
    draft->usual_replies = find_usual_replies(sources, draft);
    return count > 0 && !source->is_abstract;
}
