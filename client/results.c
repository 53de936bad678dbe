#include "client/results.h"

#include <inttypes.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "mqtt/topics/topics.h"

struct sent_command {
    LIST_ENTRY(sent_command) link;
    struct expectation expectation;
    char transaction[32];
    size_t setting_count;
    size_t missing; /* results that have not come */
    void *heard;    /* a search tree with "DISPLAY/SETTING" for each result that has */
};

void results_expect(struct results *results, cJSON *command, const struct expectation *expectation)
{
    struct sent_command *sent = memory_allocate(1, sizeof *sent);

    sent->expectation = *expectation;
    sent->setting_count = (size_t)cJSON_GetArraySize(command);
    sent->missing = sent->setting_count * expectation->display_count;
    text_format(sent->transaction, sizeof sent->transaction, "display2mqtt-%08" PRIx32 "%08" PRIx32,
                arc4random(), arc4random());
    json_add_text(command, KEY_TRANSACTION, sent->transaction);
    LIST_INSERT_HEAD(&results->waiting, sent, link);
}

static void end(struct sent_command *sent, const char *failure)
{
    LIST_REMOVE(sent, link);
    sent->expectation.ended(sent->expectation.context, failure);
    tdestroy(sent->heard, free);
    free(sent);
}

static struct sent_command *find(const struct results *results, const char *transaction)
{
    struct sent_command *sent;

    LIST_FOREACH(sent, &results->waiting, link) {
        if (text_equal(sent->transaction, transaction))
            return sent;
    }
    return NULL;
}

static int compare_texts(const void *first, const void *second)
{
    return strcmp(first, second);
}

/* Returns false if this result was heard before. */
static bool mark_as_heard(struct sent_command *sent, const struct client_result *result)
{
    char key[TOPIC_SIZE];

    text_format(key, sizeof key, "%s/%s", result->display, result->setting ? result->setting : "");
    if (tfind(key, &sent->heard, compare_texts))
        return false;
    memory_require(tsearch(memory_require(strdup(key)), &sent->heard, compare_texts));
    return true;
}

void results_take(struct results *results, const char *display, struct bytes payload)
{
    if (LIST_EMPTY(&results->waiting))
        return;

    struct error error;
    cJSON *object = json_parse(payload, &error);
    struct sent_command *sent = find(results, json_text(object, KEY_TRANSACTION));
    const char *error_name = json_text(object, "error");
    const struct client_result result = {
        .display = display,
        .setting = json_text(object, "setting"),
        .value = json_text(object, "value"),
        .outcome = error_name ? error_name : json_text(object, "status"),
        .message = json_text(object, "message"),
        .reply = json_text(object, "reply"),
        .is_assumed = cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(object, "assumed")),
    };

    if (sent && result.outcome && mark_as_heard(sent, &result)) {
        /* A rejection of the whole command is the display's only result. */
        const size_t answered = result.setting ? 1 : sent->setting_count;

        sent->missing -= answered < sent->missing ? answered : sent->missing;
        sent->expectation.result(sent->expectation.context, &result);
        if (!sent->missing)
            end(sent, NULL);
    }
    cJSON_Delete(object);
}

static void end_those_due(struct results *results, int64_t now, const char *failure)
{
    struct sent_command *next;

    for (struct sent_command *sent = LIST_FIRST(&results->waiting); sent; sent = next) {
        next = LIST_NEXT(sent, link);
        if (sent->expectation.deadline <= now)
            end(sent, failure);
    }
}

void results_expire(struct results *results, int64_t now)
{
    end_those_due(results, now, "no result came from the gateway");
}

void results_abandon(struct results *results, const char *reason)
{
    end_those_due(results, NEVER, reason);
}
