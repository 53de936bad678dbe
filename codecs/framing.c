#include "codecs/framing.h"

void framing_load(const struct node *map, struct framing *framing, struct problems *problems)
{
    static const char *const parities[] = {
        [PARITY_NONE] = "none", [PARITY_ODD] = "odd", [PARITY_EVEN] = "even", NULL};
    size_t parity;
    int64_t stop_bits;

    if (node_choice(node_find(map, "parity"), parities, &parity, problems))
        framing->parity = (enum parity)parity;
    if (node_integer(node_find(map, "stop_bits"), 1, 2, &stop_bits, problems))
        framing->has_two_stop_bits = stop_bits == 2;
}

const char *framing_name(struct framing framing)
{
    static const char *const names[][2] = {[PARITY_NONE] = {"8N1", "8N2"},
                                           [PARITY_ODD] = {"8O1", "8O2"},
                                           [PARITY_EVEN] = {"8E1", "8E2"}};

    return names[framing.parity][framing.has_two_stop_bits];
}
