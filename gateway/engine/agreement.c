#include "gateway/engine/agreement.h"

/* How many reads may be spent on getting enough that agree. */
#define REPORTS_MAX 12

enum agreement_verdict agreement_add(struct agreement *agreement, const struct operation *operation,
                                     const struct data *data, bool is_line_shared,
                                     uint64_t competing_replies)
{
    bool is_ambiguous = report_suits_another_read(operation, data);
    bool is_contested = is_ambiguous && is_line_shared;
    bool agrees = agreement->reports++ > 0 && data_equal(data, &agreement->data) &&
                  !(is_contested && competing_replies != agreement->competing_replies);
    unsigned needed = 1;

    if (operation->is_shared && (is_ambiguous || !operation->profile->wire->has_checksum))
        needed = is_contested ? 3 : 2;
    agreement->agreeing = agrees ? agreement->agreeing + 1 : 1;
    agreement->data = *data;
    agreement->competing_replies = competing_replies;
    if (agreement->agreeing >= needed)
        return AGREEMENT_REACHED;
    if (agreement->reports >= REPORTS_MAX)
        return AGREEMENT_FAILED;
    return is_contested ? AGREEMENT_CONTESTED : AGREEMENT_OPEN;
}
