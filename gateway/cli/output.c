#include "gateway/cli/output.h"

#include <stdlib.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/exposed_settings.h"

void output_add_state(struct table *table, const char *state, const char *unit)
{
    char text[STATE_SIZE + NAME_SIZE];

    if (!state) {
        table_add(table, TABLE_FAINT, VALUE_UNKNOWN);
        return;
    }
    text_format(text, sizeof text, "%s%s%s", state, unit ? " " : "", unit ? unit : "");
    table_add(table, TABLE_PLAIN, text);
}

void output_json(cJSON *tree)
{
    char *text = json_finish(tree);

    puts(text);
    free(text);
}

void output_indented_json(cJSON *tree)
{
    char *text = memory_require(cJSON_Print(tree));

    puts(text);
    free(text);
    cJSON_Delete(tree);
}
