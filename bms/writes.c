#include "bms/writes.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "base/instant.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

/* Commands to one display or group that wait for results. */
#define WAITING_MAX 32

/* Longer than any display takes to boot. */
#define RESULT_WAIT (5 * MINUTE)

/* A value that no display took may be repeated after this time. */
#define RETRY_PAUSE (5 * SECOND)

struct last_write {
    SLIST_ENTRY(last_write) link;
    char setting[NAME_SIZE];
    struct value value;
    const struct command *command; /* that carries it, until that has ended */
    bool is_taken;                 /* by at least one display */
    int64_t retry_at;
};

struct target {
    char id[ID_SIZE]; /* first, so that an id can stand for its target in a search */
    SLIST_HEAD(, last_write) last_writes;
    size_t waiting;
    const struct command *newest; /* until it has ended */
    char outcome[32];
};

struct command {
    struct writes *writes;
    struct target *target;
    char outcome[32];
};

struct writes {
    uv_loop_t *loop;
    writes_listener *listener;
    void *context;
    void *targets; /* a search tree */
};

struct writes *writes_new(uv_loop_t *loop, writes_listener *listener, void *context)
{
    struct writes *writes = memory_allocate(1, sizeof *writes);

    *writes = (struct writes){.loop = loop, .listener = listener, .context = context};
    return writes;
}

static void free_target(void *memory)
{
    struct target *target = memory;

    while (!SLIST_EMPTY(&target->last_writes)) {
        struct last_write *last = SLIST_FIRST(&target->last_writes);

        SLIST_REMOVE_HEAD(&target->last_writes, link);
        free(last);
    }
    free(target);
}

void writes_free(struct writes *writes)
{
    tdestroy(writes->targets, free_target);
    free(writes);
}

static int compare_ids(const void *first, const void *second)
{
    return strcmp(first, second);
}

static struct target *find_target(const struct writes *writes, const char *id)
{
    struct target **found = tfind(id, &writes->targets, compare_ids);

    return found ? *found : NULL;
}

static struct target *require_target(struct writes *writes, const char *id)
{
    struct target *target = find_target(writes, id);

    if (!target) {
        target = memory_allocate(1, sizeof *target);
        text_copy(target->id, sizeof target->id, id);
        memory_require(tsearch(target, &writes->targets, compare_ids));
    }
    return target;
}

static struct last_write *find_last(const struct target *target, const char *setting)
{
    struct last_write *last;

    SLIST_FOREACH(last, &target->last_writes, link)
    {
        if (text_equal(last->setting, setting))
            return last;
    }
    return NULL;
}

/* Each press of a button or a key is meant. */
static bool is_repeat(const struct target *target, const struct write *item, int64_t now)
{
    const struct last_write *last = find_last(target, item->setting->name);

    return setting_has_state(item->setting) && last && value_is(&last->value, item->value.text) &&
           now < last->retry_at;
}

static void remember(const struct command *command, const struct write *item)
{
    struct last_write *last = find_last(command->target, item->setting->name);

    if (!last) {
        last = memory_allocate(1, sizeof *last);
        text_copy(last->setting, sizeof last->setting, item->setting->name);
        SLIST_INSERT_HEAD(&command->target->last_writes, last, link);
    }
    last->value = item->value;
    last->command = command;
    last->is_taken = false;
    last->retry_at = NEVER;
}

bool writes_is_error(const char *outcome)
{
    return !text_equal(outcome, "ok") && !text_equal(outcome, "superseded");
}

static void on_result(void *context, const struct client_result *result)
{
    struct command *command = context;
    struct last_write *last = find_last(command->target, result->setting);

    if (last && last->command == command && !writes_is_error(result->outcome))
        last->is_taken = true;
    if (!writes_is_error(command->outcome) && !text_equal(result->outcome, "ok"))
        text_copy(command->outcome, sizeof command->outcome, result->outcome);
    if (command->writes->listener)
        command->writes->listener(command->writes->context, command->target->id, result);
}

static void on_ended(void *context, const char *failure)
{
    struct command *command = context;
    struct target *target = command->target;
    struct last_write *last;

    if (failure)
        on_result(command, &(struct client_result){.display = target->id,
                                                   .outcome = WRITES_NO_RESULT,
                                                   .message = failure});
    SLIST_FOREACH(last, &target->last_writes, link)
    {
        if (last->command != command)
            continue;
        last->command = NULL;
        if (!last->is_taken)
            last->retry_at = (int64_t)uv_now(command->writes->loop) + RETRY_PAUSE;
    }
    if (target->newest == command) {
        target->newest = NULL;
        text_copy(target->outcome, sizeof target->outcome, command->outcome);
    }
    target->waiting--;
    free(command);
}

static struct expectation expect_results(const struct site_device *device, struct command *command,
                                         int64_t now)
{
    const size_t count = device->group ? device->group->member_count : 1;
    const int64_t stagger = device->group ? device->group->power_on_stagger : 0;

    return (struct expectation){
        .display_count = count,
        .deadline = now + RESULT_WAIT + (int64_t)count * stagger,
        .result = on_result,
        .ended = on_ended,
        .context = command,
    };
}

enum writes_verdict writes_send(struct writes *writes, const struct site *site,
                                const struct site_device *device, const struct write *items,
                                size_t count)
{
    struct target *target = require_target(writes, device->id);
    const int64_t now = (int64_t)uv_now(writes->loop);
    size_t news = 0;

    if (!site->is_current)
        return WRITES_UNREACHABLE;
    for (size_t i = 0; i < count; i++)
        news += !is_repeat(target, &items[i], now);
    if (news == 0)
        return WRITES_ACCEPTED;
    if (target->waiting >= WAITING_MAX)
        return WRITES_BUSY;

    struct command *command = memory_allocate(1, sizeof *command);
    const struct expectation expectation = expect_results(device, command, now);
    cJSON *object = cJSON_CreateObject();
    struct error error;

    *command = (struct command){.writes = writes, .target = target, .outcome = "ok"};
    for (size_t i = 0; i < count; i++) {
        if (is_repeat(target, &items[i], now))
            continue;
        json_add_text(object, items[i].setting->name, items[i].value.text);
        remember(command, &items[i]);
    }
    target->waiting++;
    target->newest = command;
    if (!mirror_send(site->mirror, device->id, object, &expectation, &error))
        on_ended(command, error.text);
    return WRITES_ACCEPTED;
}

const char *writes_last_outcome(const struct writes *writes, const char *id)
{
    const struct target *target = find_target(writes, id);

    if (target && target->newest)
        return WRITES_PENDING;
    return target && *target->outcome ? target->outcome : NULL;
}
