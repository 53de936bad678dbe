/* What is fetched before a write gets written back, so a damaged report, or one about another slot,
 * would spoil the display's settings. This says when enough reports in a row rule that out. */
#pragma once

#include "codecs/request.h"

/* Start with it zeroed. Only this module changes it. */
struct agreement {
    struct data data; /* the last report */
    unsigned reports;
    unsigned agreeing;          /* reports in a row that gave `data` */
    uint64_t competing_replies; /* on the line, at the last report */
};

enum agreement_verdict {
    AGREEMENT_REACHED,
    AGREEMENT_OPEN,      /* read again */
    AGREEMENT_CONTESTED, /* read again after a pause, in which another controller may be heard */
    AGREEMENT_FAILED,
};

/* `is_line_shared` while another controller counts as being on the line. `competing_replies` is
 * connection_count_competing_replies. */
enum agreement_verdict agreement_add(struct agreement *agreement, const struct operation *operation,
                                     const struct data *data, bool is_line_shared,
                                     uint64_t competing_replies);
