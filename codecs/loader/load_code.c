/* Loads one code, for an operation or for a setting that has its own. */
#include "codecs/loader/loader.h"

bool load_code(struct loader *loader, const struct node *key, const char *text, uint32_t *code)
{
    const struct wire_format *wire = loader->profile->wire;
    const enum code_status status = wire_parse_code(wire, text, code);

    if (status == CODE_INVALID)
        problems_add(loader->problems, key->place, "\"%s\" must be %s, not \"%.20s\"", key->key,
                     wire->code_form ? wire->code_form : "a hex pair such as 4D", text);
    else if (status == CODE_NEEDS_REPLY_FORM && !*profile_reply_form(loader->profile, *code).start)
        problems_add(loader->problems, key->place,
                     "the reply to %s is not known; describe it under \"replies\"", text);
    else
        return true;
    return false;
}
