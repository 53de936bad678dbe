/* What the files of this folder share while they turn a YAML tree into a configuration. A function
 * that meets a mistake adds a problem and carries on, so that one run finds them all. */
#pragma once

#include "base/document.h"
#include "gateway/config/config.h"

#define MILLISECONDS_PER_SECOND INT64_C(1000)
#define MILLISECONDS_PER_MINUTE (60 * MILLISECONDS_PER_SECOND)
#define MILLISECONDS_PER_HOUR (60 * MILLISECONDS_PER_MINUTE)

struct reader {
    struct config *config;
    const struct catalog *catalog;
    struct problems *problems;
    struct poll_config poll; /* for displays without their own */
};

/* config.c: everything but `profile_dir`. The result borrows `catalog`, and has none of its own.
 * NULL if any problem was added. */
struct config *config_read(const char *name, const struct node *root, const struct catalog *catalog,
                           struct problems *problems);

/* One section each, in the file of the same name. `section` may be NULL. */
void broker_read(struct reader *reader, const struct node *section);
void displays_read(struct reader *reader, const struct node *section);
void groups_read(struct reader *reader, const struct node *section);
void hours_read(struct reader *reader, const struct node *section);
void hours_and_keep_read(struct reader *reader, const struct node *displays,
                         const struct node *groups);
void settings_read(struct reader *reader, const struct node *entry, struct display_config *display);
void inputs_read(struct reader *reader, const struct node *section,
                 struct exposed_settings *exposed);
void labels_read(struct reader *reader, const struct node *section, struct display_config *display);
void login_read(struct reader *reader, const struct node *entry, const struct profile *profile,
                struct line_config *line);
void watts_read(struct reader *reader, const struct node *section, struct display_config *display);
void wake_read(struct reader *reader, const struct node *section, struct wake_config *wake);

/* building_systems.c: after the displays and the groups. */
void building_systems_read(struct reader *reader, const struct node *root);

/* settings.c: takes away the gateway's own settings that need a key which the display lacks. */
void settings_withdraw_unused(struct display_config *display);

/* group_settings.c: the last step, which needs a configuration without a mistake. */
void groups_expose_settings(struct config *config);

/* reader.c: values that several sections have. These take a NULL node too, and leave their output
 * alone unless they have something right to put there. The configuration owns the texts. */

/* The entry `key`, or NULL after a problem that shows `example`. */
const struct node *reader_require(struct reader *reader, const struct node *map, const char *key,
                                  const char *example);

/* The key of a display's or a group's entry. It is returned even if it is wrong. */
const char *reader_id(struct reader *reader, const struct node *entry);

/* One printable line of fewer than `size` bytes. "" counts as not given. Never quoted in a
 * message. */
bool reader_line(struct reader *reader, const struct node *node, size_t size, const char **text);

/* The first levels of a topic. */
void reader_topic(struct reader *reader, const struct node *node, const char **topic);

void reader_interval(struct reader *reader, const struct node *node, int64_t *interval);
void reader_poll(struct reader *reader, const struct node *section, struct poll_config *poll);

/* A list's items, or a single value as a list of one. Returns how many. */
size_t reader_items(struct reader *reader, const struct node *node, const struct node **items);

/* How many entries the `displays` or `groups` section has. */
size_t reader_count_ids(struct reader *reader, const struct node *section);

/* password.c */

struct password {
    const struct node *node; /* the key that gives it; NULL if none does */
    char *text;              /* as typed, or the whole file; NULL without one and after a problem */
    bool is_from_file;
};

struct password password_read(struct reader *reader, const struct node *section);

/* YAML reads a password such as #abc, &abc or null as nothing at all. */
void password_report_lost(const struct node *section, struct problems *problems);
