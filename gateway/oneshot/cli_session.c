#include "gateway/oneshot/cli_session.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/advice.h"
#include "base/instant.h"
#include "base/memory.h"
#include "gateway/config/broker_options.h"
#include "gateway/oneshot/blocking_loop.h"

#define BROKER_PATIENCE (20 * SECOND)
#define UNEXPLAINED_WAIT (3 * SECOND)

/* A gateway that was started a moment ago announces its displays before it says "online". */
#define START_PATIENCE (3 * SECOND)

struct cli_session {
    const struct broker_config *broker;
    cli_session_receiver *receiver;
    void *context;

    struct blocking_loop blocking_loop;
    struct client *client;
    struct journal *journal;
    struct mirror *mirror;
    size_t awaited; /* 1 while connecting or fetching */
    bool has_connected;
    bool has_explained_wait;
    bool has_failed;
    struct error failure;
};

static bool is_gateway_online(const struct cli_session *cli_session)
{
    return mirror_status(cli_session->mirror)->is_online;
}

static void fail(struct cli_session *cli_session, const char *reason)
{
    cli_session->has_failed = true;
    error_set(&cli_session->failure, "%s", reason);
}

static void on_fetched(void *context)
{
    ((struct cli_session *)context)->awaited = 0;
}

static void on_status_changed(void *context, const struct mirror_status *status)
{
    struct cli_session *cli_session = context;

    if (!status->is_connected) {
        fail(cli_session, status->failure.text);
    } else if (!cli_session->has_connected) {
        cli_session->has_connected = true;
        cli_session->awaited = 0;
    }
}

static void on_received(void *context, const struct topic_parts *topic,
                        const struct mqtt_message *message)
{
    struct cli_session *cli_session = context;

    if (strcmp(topic->id, TOPIC_BRIDGE) == 0 && strcmp(topic->leaf, TOPIC_AVAILABILITY) == 0) {
        if (!is_gateway_online(cli_session) && !message->is_retained)
            fail(cli_session, "the gateway went offline");
    } else if (cli_session->receiver) {
        cli_session->receiver(cli_session->context, topic, message);
    }
}

struct progress {
    const struct cli_session *cli_session;
    const size_t *pending;
    size_t before;
};

static bool has_moved_or_failed(const void *context)
{
    const struct progress *progress = context;

    return *progress->pending != progress->before || progress->cli_session->has_failed;
}

static bool wait_for_progress(struct cli_session *cli_session, const size_t *pending,
                              int64_t patience)
{
    const struct progress progress = {
        .cli_session = cli_session, .pending = pending, .before = *pending};

    return blocking_loop_wait(&cli_session->blocking_loop, has_moved_or_failed, &progress,
                              patience);
}

/* A broker drops a forbidden message without a word, and a display can take a minute to start. */
static void explain_wait_once(struct cli_session *cli_session)
{
    if (is_gateway_online(cli_session) && !cli_session->has_explained_wait && isatty(STDERR_FILENO))
        log_info("Still waiting: the display may be starting, or the broker's access list may "
                 "keep this login from sending commands.");
    cli_session->has_explained_wait = is_gateway_online(cli_session);
}

bool cli_session_wait(struct cli_session *cli_session, const size_t *pending, int64_t patience,
                      struct error *error)
{
    while (*pending && !cli_session->has_failed) {
        if (wait_for_progress(cli_session, pending, UNEXPLAINED_WAIT))
            continue;
        explain_wait_once(cli_session);
        if (!wait_for_progress(cli_session, pending, later(patience - UNEXPLAINED_WAIT, 0)))
            return error_set(error,
                             "no answer came through %s; see the gateway's log, and check that "
                             "this login may use the topics under %s",
                             cli_session->broker->url, cli_session->broker->base_topic);
    }
    return !*pending || error_set(error, "%s", cli_session->failure.text);
}

bool cli_session_fetch(struct cli_session *cli_session, const char *id, const char *setting,
                       const char *leaf, struct error *error)
{
    cli_session->awaited = 1;
    mirror_fetch(cli_session->mirror, id, setting, leaf);
    return cli_session_wait(cli_session, &cli_session->awaited, BROKER_PATIENCE, error);
}

static bool is_online_or_failed(const void *context)
{
    const struct cli_session *cli_session = context;

    return is_gateway_online(cli_session) || cli_session->has_failed;
}

static bool find_gateway(struct cli_session *cli_session, struct error *error)
{
    if (!cli_session_wait(cli_session, &cli_session->awaited, BROKER_PATIENCE, error) ||
        !cli_session_fetch(cli_session, TOPIC_BRIDGE, NULL, TOPIC_AVAILABILITY, error))
        return false;
    cli_session_subscribe(cli_session, TOPIC_BRIDGE, NULL, TOPIC_AVAILABILITY);
    blocking_loop_wait(&cli_session->blocking_loop, is_online_or_failed, cli_session,
                       START_PATIENCE);
    return is_gateway_online(cli_session) ||
           error_set(error, "no gateway is online under %s on %s; %s",
                     cli_session->broker->base_topic, cli_session->broker->url,
                     advice_choose("start it with \"systemctl start display2mqtt\", or reach a "
                                   "display directly with --port and --model",
                                   "see its log"));
}

struct cli_session *cli_session_open(const struct broker_config *broker,
                                     cli_session_receiver *receiver, void *context,
                                     struct error *error)
{
    static const struct mirror_listener listener = {
        .status_changed = on_status_changed,
        .received = on_received,
        .fetched = on_fetched,
    };
    struct cli_session *cli_session = memory_allocate(1, sizeof *cli_session);
    struct mqtt_options options = broker_operator_options(broker);

    *cli_session = (struct cli_session){
        .broker = broker, .receiver = receiver, .context = context, .awaited = 1};

    if (!blocking_loop_open(&cli_session->blocking_loop, error)) {
        free(cli_session);
        return NULL;
    }
    options.is_once = true;
    cli_session->client = client_open(&cli_session->blocking_loop.loop, &options, "display2mqtt");
    cli_session->journal = journal_new(NULL, NULL);
    cli_session->mirror =
        mirror_open(cli_session->client, &(struct mirror_options){.base_topic = broker->base_topic,
                                                                  .journal = cli_session->journal,
                                                                  .listener = &listener,
                                                                  .context = cli_session});
    if (find_gateway(cli_session, error))
        return cli_session;
    cli_session_close(cli_session);
    return NULL;
}

void cli_session_close(struct cli_session *cli_session)
{
    mirror_close(cli_session->mirror);
    client_close(cli_session->client);
    journal_free(cli_session->journal);
    blocking_loop_close(&cli_session->blocking_loop);
    free(cli_session);
}

struct mirror *cli_session_mirror(const struct cli_session *cli_session)
{
    return cli_session->mirror;
}

void cli_session_subscribe(struct cli_session *cli_session, const char *id, const char *setting,
                           const char *leaf)
{
    mirror_subscribe(cli_session->mirror, id, setting, leaf);
}

void cli_session_publish(struct cli_session *cli_session, const char *id, const char *setting,
                         const char *leaf, const char *payload)
{
    struct error error;

    if (!mirror_publish(cli_session->mirror, id, setting, leaf, payload, &error) &&
        !cli_session->has_failed)
        fail(cli_session, error.text);
}
