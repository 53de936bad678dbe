/* Any bytes as a configuration file. It shares one catalog of the built-in profiles between runs,
 * and leaves out inputs that name a file to read. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "gateway/config/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static bool names_a_file(const struct node *mqtt)
{
    for (size_t i = 0; mqtt && mqtt->type == NODE_MAP && i < mqtt->count; i++) {
        if (strcasestr(mqtt->children[i].key, "_file"))
            return true;
    }
    return false;
}

static void check_id(const char *id)
{
    require(*id && strlen(id) < ID_SIZE && !strpbrk(id, "/+# "));
}

/* Each offered name must lead back to its own input. */
static void check_inputs(const struct exposed_settings *exposed)
{
    const struct setting *input = profile_find_setting(exposed->profile, "input");
    struct value value;
    struct error error;

    for (size_t i = 0; input && i < input->label_count; i++) {
        const char *name = exposed_label(exposed, input, i);

        require(!name || (exposed_parse(exposed, input, name, &value, &error) &&
                          value_is(&value, input->labels[i])));
    }
}

static void check_config(const struct config *config)
{
    require(!strpbrk(config->broker.base_topic, "+#") && !strchr(config->broker.url, '@'));
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];

        check_id(display->id);
        check_inputs(&display->exposed);
        require(display->line < config->line_count);
        require(wire_equal(config->lines[display->line].wire, display->exposed.profile->wire));
        require(display->address >= display->exposed.profile->wire->lowest_address &&
                display->address <= display->exposed.profile->wire->highest_address);
        require(display->timeout > 0 && display->poll.status > 0);
    }
    for (size_t i = 0; i < config->group_count; i++) {
        const struct group_config *group = &config->groups[i];

        check_id(group->id);
        check_inputs(&group->exposed);
        for (size_t j = 0; j < group->member_count; j++)
            require(group->members[j] < config->display_count);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct catalog *catalog;
    struct problems problems = {0};

    if (!catalog) {
        log_set_level(LOG_LEVEL_ERROR);
        catalog = catalog_load(NULL, &problems);
    }

    struct document *document = document_parse("fuzz", (struct bytes){data, size}, &problems);

    require(document || problems.count > 0);
    if (document && !names_a_file(node_find(document_root(document), "mqtt"))) {
        struct config *config = config_read("fuzz", document_root(document), catalog, &problems);

        /* The configuration must not point into the tree. */
        document_free(document);
        document = NULL;
        require(config || problems.count > 0);
        if (config)
            check_config(config);
        config_free(config);
    }
    for (size_t i = 0; i < problems.kept; i++) {
        const char *message = problems.messages[i];

        require(text_is_utf8((struct bytes){(const uint8_t *)message, strlen(message)}));
    }
    document_free(document);
    problems_clear(&problems);
    return 0;
}
