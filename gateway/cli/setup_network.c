#include "gateway/cli/setup_network.h"

#include <stdio.h>

#include "base/ip_range.h"
#include "base/log.h"
#include "base/text.h"

bool setup_network_ask_range(char range[QUESTION_ANSWER_SIZE])
{
    struct ip_range own = {0};
    struct ip_range parsed;
    struct error error;
    const char *question = ip_range_propose(&own)
                               ? "The range of addresses to search"
                               : "The range of addresses to search, such as 192.168.1.0/24";

    for (;;) {
        text_copy(range, QUESTION_ANSWER_SIZE, own.name);
        if (!question_ask(question, range, QUESTION_ANSWER_SIZE))
            return false;
        if (ip_range_parse(range, &parsed, &error))
            return true;
        log_error("%s", error.text);
    }
}

bool setup_network_confirm(const char *range)
{
    struct ip_range parsed;
    struct error error;

    if (!ip_range_parse(range, &parsed, &error)) {
        log_error("%s", error.text);
        return false;
    }
    printf("This tries the displays' TCP ports on the %zu addresses of %s.\n"
           "It only reads, and sends no password.\n",
           ip_range_count(&parsed), parsed.name);
    return question_confirm("Search now?", false);
}
