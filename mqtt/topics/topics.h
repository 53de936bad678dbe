/* The names of the gateway's topics. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The configuration's limits keep every topic shorter than this. */
#define TOPIC_SIZE 512

/* The id under which the gateway speaks of itself. */
#define TOPIC_BRIDGE "bridge"

#define TOPIC_AVAILABILITY "availability"
#define TOPIC_EVENT "event"
#define TOPIC_GET "get"
#define TOPIC_HEALTH "health"
#define TOPIC_INFO "info"
#define TOPIC_META "meta"
#define TOPIC_RESULT "result"
#define TOPIC_SET "set"
#define TOPIC_STATE "state"
#define TOPIC_TELEMETRY "telemetry"
#define TOPIC_TRACE "trace"

#define PAYLOAD_ONLINE "online"
#define PAYLOAD_OFFLINE "offline"

/* The keys of a JSON command that are not settings. The results repeat the first one's value. The
 * second says where a backup came from, and the gateway ignores it. */
#define KEY_TRANSACTION "transaction"
#define KEY_BACKUP "_backup"

struct topic {
    char text[TOPIC_SIZE];
};

/* <base>/<id>/<leaf>, or <base>/<id>/<setting>/<leaf> unless `setting` is NULL. */
struct topic topic_make(const char *base, const char *id, const char *setting, const char *leaf);

/* Whether a subscription to `filter` gets the topic. Of the wildcards, it knows only "+". */
bool topic_matches(const char *filter, const char *topic);

/* A topic taken apart. The texts point into the struct itself, so do not copy it. */
struct topic_parts {
    const char *id;
    const char *setting; /* or NULL */
    const char *leaf;
    struct topic storage;
};

/* False unless `topic` has one of the two forms that topic_make gives. */
bool topic_split(const char *base, const char *topic, struct topic_parts *parts);
