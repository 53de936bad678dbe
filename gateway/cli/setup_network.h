/* setup's "Find displays on my network". Each function returns false when the input has ended or
 * the person says no. */
#pragma once

#include "gateway/cli/question.h"

#define SETUP_NETWORK_CHOICE "Find displays on my network"

/* Proposes this machine's own range, and asks until the answer is one that may be scanned. */
bool setup_network_ask_range(char range[QUESTION_ANSWER_SIZE]);

/* Says what the scan of that range will do, and waits for a yes. */
bool setup_network_confirm(const char *range);
