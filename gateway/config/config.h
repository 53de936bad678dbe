/* The configuration, checked and with every default filled in. It owns all that it points to,
 * the profiles too, and does not change once loaded. Durations are in milliseconds. */
#pragma once

#include <sys/socket.h>

#include "base/bytes.h"
#include "base/log.h"
#include "base/pool.h"
#include "codecs/catalog.h"
#include "codecs/exposed_settings.h"
#include "codecs/login.h"
#include "gateway/config/building_systems.h"
#include "gateway/config/transport.h"

#define CONFIG_DEFAULT_PATH "/etc/display2mqtt/config.yaml"
#define CONFIG_DISPLAYS_FOLDER "displays.d" /* beside the main file */
#define CONFIG_DEFAULT_PROFILE_DIR "/etc/display2mqtt/profiles"

/* The longest id, base topic, prefix, host name or device path, with its NUL. */
#define ID_SIZE 65
#define BASE_TOPIC_SIZE 201
#define LOCATION_SIZE 256

/* The longest name, area, user name or client id, with its NUL. */
#define TITLE_SIZE 256

/* How many labels a display may have, and the longest name of one, with its NUL. */
#define LABELS_MAX 32
#define LABEL_NAME_SIZE 64

/* The newest value of the `format` key that this version reads. */
#define CONFIG_FORMAT 1

/* Texts after the base topic may be NULL. */
struct broker_config {
    bool is_given;   /* the file says something about the broker */
    const char *url; /* always with a port number */
    const char *client_id;
    const char *base_topic;
    const char *username;
    const char *password; /* from `password` or `password_file` */
    const char *ca_file;
    const char *cert_file;
    const char *key_file;
    unsigned max_publish_rate; /* messages a second, or 0 for no limit */

    /* The login of the web page and the subcommands, where it is not the gateway's. */
    const char *operator_username;
    const char *operator_password;
};

struct port_config {
    char name[LOCATION_SIZE + 16]; /* for people: the path as given, or SCHEME://HOST:PORT */
    const struct transport *transport;
    char location[LOCATION_SIZE]; /* the path as given, or the host without brackets */
    unsigned tcp_port;
    unsigned baud;
    struct framing framing;
};

struct login_config {
    const struct login_method *method;  /* NULL on a line without a login */
    char username[LOGIN_PASSWORD_SIZE]; /* empty if none is given */
    char password[LOGIN_PASSWORD_SIZE]; /* empty if none is given */
    enum login_digest digest;
    bool leaves_prompts;        /* a prompt counts as a demand for a password, and gets no answer */
    bool hangs_up;              /* close the connection between rounds of requests */
    unsigned greeting_patience; /* milliseconds; 0 for the usual time */
    struct frame probe;         /* a harmless read, which shows whether the login was accepted */
    bool probe_expects_number;
};

/* A port, and what the displays behind it have in common. */
struct line_config {
    struct port_config port;
    const struct wire_format *wire;
    struct login_config login;
};

struct wake_config {
    bool is_enabled;
    uint8_t mac[6];
    struct sockaddr_storage address;
};

struct poll_config {
    int64_t status;
    int64_t sensors;
    int64_t settings;
};

#define MINUTES_PER_DAY 1440
#define DAYS_PER_WEEK 7

/* In minutes from the midnight before its start, so it may end in the next day. */
struct span {
    int start;
    int end;
};

struct day_config {
    const struct span *spans;
    size_t span_count;
};

/* In days since 1970. Both days are part of it. One that comes every year has its days in
 * ANY_YEAR, and passes New Year if `last` is before `first`. */
#define ANY_YEAR 2000 /* it has 29 February */
struct date_range {
    int first;
    int last;
    bool is_yearly;
};

struct hours_config {
    const char *name;
    struct day_config week[DAYS_PER_WEEK]; /* from Monday */
    const struct date_range *closed;
    size_t closed_count;
};

struct kept_value {
    const struct setting *setting;
    struct value value;
    const char *group; /* the id of the group that it comes from, or NULL */
};

/* In milliwatts. */
struct watts_config {
    int64_t on;
    int64_t standby;
};

struct label_config {
    const char *name;
    const char *text; /* never empty */
};

struct display_config {
    const char *id;
    const char *file; /* the main file, or one in displays.d */
    const char *name; /* the id, unless given */
    const char *area; /* or NULL */
    struct label_config *labels;
    size_t label_count;
    struct exposed_settings exposed;
    const struct catalog *catalog; /* to look up the model that the display reports */
    size_t line;                   /* its index in the configuration's lines */
    unsigned address;
    unsigned modbus_unit; /* or 0 */
    int64_t timeout;      /* on a serial port, the time on the wire is added */
    int64_t gap;
    struct poll_config poll;
    struct wake_config wake;
    bool allows_raw;
    bool sync_clock;
    bool trust_clock; /* the top level's */

    /* Its own, or else its groups'. */
    const struct hours_config *hours; /* or NULL */
    const char *hours_group;          /* the id of the group that they come from, or NULL */
    const struct kept_value *keep;    /* without power, and in the order to write them */
    size_t keep_count;
    bool keeps_power;

    const struct watts_config *watts; /* or NULL */

    /* With `power_off`, the button that is pressed in place of writing OFF; else NULL. */
    const struct setting *off_button;
    bool rests_when_off; /* `poll_when_off: false` */
};

struct group_config {
    const char *id;
    const char *name; /* the id, unless given */
    const char *area; /* or NULL */
    size_t *members;  /* indexes in the configuration's displays; at least one */
    size_t member_count;
    unsigned modbus_unit; /* or 0 */
    bool broadcast;
    int64_t power_on_stagger;

    /* What the group offers, in terms of its first member's profile. A setting is offered if every
     * member has it with the same kind, except for resets. An input is offered if every member has
     * it, and goes by its original label. The group is read-only if every member is. */
    struct exposed_settings exposed;
};

struct config {
    const char *path;
    struct broker_config broker;
    struct sparkplug_config sparkplug;
    struct modbus_config modbus;
    const char *discovery_prefix;  /* NULL with `homeassistant.enabled: false` */
    const char *configuration_url; /* the web page's address, or NULL */
    int64_t telemetry_interval;
    enum log_level log_level;
    bool trust_clock;
    const char *profile_dir;
    struct catalog *catalog;

    /* In the file's order. There may be none. */
    struct line_config *lines;
    size_t line_count;
    struct display_config *displays;
    size_t display_count;
    struct group_config *groups;
    size_t group_count;
    struct hours_config *hours;
    size_t hours_count;

    /* For cut_off.h. Like a display's `file`, they are set only by config_load and its draft. */
    const char *const *files_without_displays; /* that lack the key; the list ends with NULL */
    bool is_main_file_empty;

    struct problems warnings; /* what is accepted, but is probably not what was meant */
    struct pool pool;         /* holds the texts, the displays and the groups */
};

/* The keys of a display's entry. The list ends with NULL. */
extern const char *const config_display_keys[];

/* These return NULL if they added any problem. `name` stands for the file in messages, and
 * relative paths in the file start from its folder. config_parse does not read displays.d. */
struct config *config_load(const char *path, struct problems *problems);
struct config *config_parse(const char *name, struct bytes content, struct problems *problems);

/* Changes to check before they are written. Each member may be NULL. */
struct config_draft {
    const char *main_text;    /* in place of the main file's content */
    const char *display_path; /* a file in displays.d, which is not read */
    const char *display_text; /* in place of that file's content */
};

struct config *config_load_draft(const char *path, const struct config_draft *draft,
                                 struct problems *problems);

/* One display named on the command line, as typed. All but the port and the model may be NULL. */
struct direct_options {
    const char *port;
    const char *model;
    const char *address;
    const char *baud;
    const char *timeout;
    const char *login;
    const char *username;
    const char *password_file;
    const char *profile_dir;
};

/* A configuration of that one display, whose id is "display". */
struct config *config_for_one_display(const struct direct_options *options, struct error *error);

void config_free(struct config *config);

/* Whether it has hours or keeps anything. */
bool display_config_is_automatic(const struct display_config *display);

/* NULL unless the setting is among its `keep`. */
const struct kept_value *display_config_find_kept(const struct display_config *display,
                                                  const struct setting *setting);

/* "mon", "07:30-22:00", and "2026-12-25" or "2026-12-31..2027-01-02". */
extern const char *const hours_day_names[DAYS_PER_WEEK];
struct value hours_show_span(const struct span *span);
struct value hours_show_dates(const struct date_range *range);

/* A device path, a socket such as HDMI-A-1, tcp://HOST[:PORT] or rfc2217://HOST:PORT. Leaves `baud`
 * 0, and `tcp_port` 0 if none is given. */
bool port_config_parse(const char *text, struct port_config *port, struct error *error);

/* Chooses the transport on which the profile is reached there, or says why there is none. */
bool port_config_suit(struct port_config *port, const struct profile *profile, struct error *error);

/* Whether the port is on a host whose TCP port number is still to be chosen. */
bool port_config_lacks_number(const struct port_config *port);

/* Whether the rate is ours to set, which over plain TCP it is not. */
bool port_config_has_baud(const struct port_config *port);

/* Whether it is the display's own network port, as opposed to a serial line or a serial server. */
bool port_config_is_makers_own(const struct port_config *port, const struct profile *profile);

/* Whether `baud` may have this value. */
bool port_config_is_standard_baud(int64_t baud);

/* Holds a base topic from the option `name` to the rules for `base_topic`. */
bool config_check_base_topic(const char *name, const char *topic, struct error *error);

/* Whether a reload can keep the session with the broker, or a line's open port. */
bool broker_config_equal(const struct broker_config *first, const struct broker_config *second);
bool line_config_equal(const struct line_config *first, const struct line_config *second);
