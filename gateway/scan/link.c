#include "gateway/scan/link.h"

struct dialogue *scan_link_use(struct scan_link *link, const struct wire_format *wire)
{
    if (link->dialogue && (link->options.wire != wire || dialogue_failure(link->dialogue)))
        scan_link_close(link);
    if (!link->dialogue && !link->has_failed) {
        link->options.wire = wire;
        link->dialogue = dialogue_open(&link->options, &link->failure);
        link->has_failed = !link->dialogue;
    }
    return link->dialogue;
}

void scan_link_close(struct scan_link *link)
{
    if (!link->dialogue)
        return;

    const struct dialogue_tally tally = dialogue_tally(link->dialogue);

    link->tally.noise += tally.noise;
    link->tally.echoes += tally.echoes;
    link->tally.stray_replies += tally.stray_replies;
    link->has_failed = dialogue_failure(link->dialogue) != NULL;
    if (link->has_failed)
        error_set(&link->failure, "%s", dialogue_failure(link->dialogue));
    dialogue_close(link->dialogue);
    link->dialogue = NULL;
}
