/* What the engine's files share. Nothing outside this folder includes it. */
#pragma once

#include "gateway/engine/display.h"

/* How long a port may be down before its displays are offline. */
#define PORT_GRACE (3 * SECOND)

/* The pause after each request to a display that is starting up or settling. */
#define GENTLE_PAUSE 500

/* How often a write is sent, and how many reads in a row may go unanswered on a sound link. */
#define TRIES 3

/* A command that passed its checks and waits in a display's queue. */
struct job {
    struct job *next;
    struct change change;
    char *transaction;
    int64_t since;    /* when it was queued; or later, for a staggered power-on and what follows */
    unsigned misses;  /* its requests that went unanswered */
    bool is_internal; /* the gateway's own, with nobody to tell the result */
    bool is_sent;     /* part of the write that is on the wire, so it cannot be replaced */
    bool has_woken;   /* a power-on whose boot time has begun */

    uint64_t broadcast;   /* unless 0, it goes out in one frame with all jobs of this number */
    bool is_broadcast;    /* that frame is out, and reads decide the result */
    int64_t verify_until; /* until when they may still show the old value */
};

struct setting_state {
    struct value value;
    bool is_determined;
    bool is_asked;
    bool has_complained; /* the log has said why it is unknown */
};

struct operation_state {
    int64_t due;
    int64_t read_at;
    uint8_t misses;   /* unanswered reads in a row */
    uint8_t failures; /* useless polls in a row; each doubles the interval */
    bool is_urgent;
    bool was_tried;
    bool is_fallback; /* use the wire format's second spelling */
    bool has_respelt; /* the other spelling was just refused */
};

enum stage {
    STAGE_NONE,
    STAGE_CHECKING, /* reading the setting on which the write depends */
    STAGE_FETCHING, /* reading the frame that the write shares */
    STAGE_WRITING,
};

/* The write that is being prepared or sent. */
struct delivery {
    enum stage stage;
    const struct operation *operation;
    struct writing writing;
    size_t step;
    struct value clock; /* the time that a sync button is writing */
};

/* The last request that went unanswered. */
struct missed {
    int64_t at;
    bool was_for_power;

    /* Of the last one that was not about power. */
    size_t operation; /* its index */
    uint32_t code;
    int64_t code_safe_at;
};

struct display {
    struct line *line;
    const struct display_config *config;
    const struct profile *profile;
    const struct setting *input;  /* or NULL */
    const struct setting *signal; /* or NULL */
    const struct display_listener *listener;
    void *context;
    uint64_t turn; /* the number of its last transaction */

    struct setting_state *settings;
    struct operation_state *operations;
    struct reading reading; /* in progress if it has an operation */

    enum availability availability;
    int64_t answered_at;
    unsigned silence;       /* unanswered requests in a row */
    unsigned power_misses;  /* those of them that were about power */
    unsigned doubt;         /* replies that may still come; until 0, only power is read */
    unsigned owed_reports;  /* of power, for reads that timed out */
    unsigned stale_reports; /* those of them that would come ahead of another late reply */
    unsigned lossiness;     /* rises when a reply is lost, and falls with each that is not */
    struct missed missed;

    struct job *jobs;
    size_t job_count;
    struct delivery delivery;

    int64_t boot_until;
    int64_t booted_at; /* when it said that it is on, since boot_until was set; or NEVER */
    int64_t quiet_until;
    int64_t next_wake;
    int64_t power_settles;
    int64_t input_settles;

    int64_t next_clock_check;
    int64_t clock_synced_at;
    long clock_offset; /* from UTC, when it was synced */
    bool has_clock_failed;
};

enum purpose {
    PURPOSE_POLL,
    PURPOSE_PREPARE, /* a read that a write needs first */
    PURPOSE_VERIFY,  /* the read after a broadcast */
    PURPOSE_WRITE,
    PURPOSE_BROADCAST,
};

/* Earlier goes first. */
enum rank {
    RANK_CONTINUING, /* the rest of a write that has begun */
    RANK_COMMAND,
    RANK_URGENT, /* a read-back, a read that was asked for, or a command to a silent display */
    RANK_POLL,
};

/* A display's bid for the line. */
struct wish {
    struct display *display;
    enum purpose purpose;
    const struct operation *operation; /* to read */
    enum rank rank;
    int64_t due;
};

/* The best of the wishes so far. */
struct choice {
    int64_t now;
    bool is_fair;     /* ignore ranks, and serve what has waited longest */
    struct wish best; /* has no display while nothing is due */
    int64_t next;     /* the earliest time at which something else falls due */
    bool is_pressed;  /* something that ranks above polling is due */
};

struct transaction {
    struct display *display; /* NULL while the line is free */
    enum purpose purpose;
    struct request request;
    int64_t started;
    int64_t deadline;
};

struct line {
    struct line_config config;
    enum line_mode mode;
    const struct line_io *driver;
    void *context;
    struct display **displays;
    size_t display_count;

    struct parser parser;
    int64_t received_at;
    bool has_peeked;
    struct transaction transaction;
    int64_t free_at;
    int64_t pressed_since;  /* NEVER unless polling has been kept waiting since then */
    unsigned pressed_turns; /* since polling last had a turn */
    int64_t next_probe;
    uint64_t broadcasts;

    bool was_ever_open;
    int64_t closed_at;
    int64_t silent_since; /* NEVER unless the last request went unanswered */
    int64_t next_reopen;
    int64_t reopen_delay;
    struct line_health health;
};

/* line.c */
void line_join(struct line *line, struct display *display);
void line_leave(struct line *line, const struct display *display);

/* choice.c */
void choice_offer(struct choice *choice, struct wish wish);
struct choice choice_make(struct line *line, int64_t now);

/* display.c */
void display_store(struct display *display, const struct setting *setting,
                   const struct value *value, int64_t now);
void display_report(struct display *display, const struct result *result);
int64_t display_tick(struct display *display, int64_t now);

/* exchange.c: one transaction from the display's side */
bool exchange_begin(const struct wish *wish, struct request *request);
void exchange_answered(const struct transaction *transaction, const struct frame *reply,
                       int64_t now);
void exchange_refused(const struct transaction *transaction, const struct frame *reply,
                      int64_t now);
void exchange_missed(const struct transaction *transaction, int64_t now);

/* presence.c: whether the display answers, and whether its answers can be trusted */
void presence_answered(struct display *display, int64_t now);
void presence_missed(struct display *display, const struct request *request, bool is_for_power,
                     int64_t now);
void presence_ended_other(struct display *display);
void presence_missed_report(struct display *display);
void presence_confirm(struct display *display);
bool presence_is_known_dead(const struct display *display, int64_t now);
unsigned presence_patience(const struct display *display);
int64_t presence_safe_time(const struct display *display, const struct operation *operation,
                           int64_t now);
int64_t presence_tick(struct display *display, int64_t now);

/* polling.c */
void polling_start(struct display *display, int64_t now);
void polling_restart(struct display *display, int64_t now);
void polling_reconfigure(struct display *display, int64_t now);
void polling_hasten(struct display *display, const struct operation *operation, int64_t now);
void polling_follow_change(struct display *display, const struct setting *setting, int64_t now);
void polling_follow_press(struct display *display, const struct setting *button, int64_t now);
void polling_offer(struct display *display, struct choice *choice);
void polling_read(struct display *display, const struct operation *operation,
                  const struct data *data, int64_t now);
void polling_refused(struct display *display, const struct operation *operation, int64_t now);
void polling_missed(struct display *display, const struct operation *operation, int64_t now);

/* power.c: switching on and off, and the time that power and input take to settle */
bool job_is_power(const struct job *job, const char *value);
int64_t power_boot_window(const struct display *display);
bool power_is_on(const struct display *display);
bool power_is_booting(const struct display *display, int64_t now);
void power_answered(struct display *display, int64_t now);
bool power_is_awaited(const struct display *display, int64_t now);
int64_t power_settle_time(const struct display *display, const struct setting *setting);
void power_acknowledged(struct display *display, const struct change *change, int64_t now);
void power_end_settling(struct display *display, const struct setting *setting);
bool power_is_settling(struct display *display, const struct operation *operation,
                       const struct data *data, int64_t now);
int64_t power_tick(struct display *display, int64_t now);

/* queue.c */
bool queue_check(struct display *display, const struct command *command, struct job *job);
void queue_add(struct display *display, const struct job *draft, const char *transaction,
               int64_t now);
struct job *queue_find(const struct display *display, const struct setting *setting);
void queue_finish(struct display *display, struct job *job, enum outcome outcome,
                  const char *message);
void queue_cancel(struct display *display, struct job *job, enum outcome outcome,
                  const char *reason);
void queue_restrict(struct display *display, const struct exposed_settings *exposed);
void queue_replace(struct display *display, struct job *older);
void queue_give_up(struct display *display, struct job *job);
void queue_give_up_waiting(struct display *display);
int64_t queue_tick(struct display *display, int64_t now);

/* delivery.c */
void delivery_offer(struct display *display, struct choice *choice);
struct change delivery_change(const struct display *display, const struct job *job);
bool delivery_begin(struct display *display);
void delivery_abandon(struct display *display);
void delivery_prepared(struct display *display, const struct data *data);
void delivery_acknowledged(struct display *display, int64_t now);
void delivery_refused(struct display *display, const char *reason, int64_t now);
void delivery_missed(struct display *display, int64_t now);

/* broadcast.c */
bool broadcast_frame(const struct display *display, const struct job *job, struct request *request);
bool broadcast_offer(struct wish wish, struct choice *choice);
struct request broadcast_begin(struct display *display, int64_t now);
void broadcast_call_off(const struct line *line, uint64_t broadcast);
void broadcast_missed(struct display *display);
void broadcast_verify(struct display *display, const struct operation *operation,
                      const struct data *data, int64_t now);

/* clock_sync.c */
int64_t clock_sync_tick(struct display *display, int64_t now);
void clock_sync_finished(struct display *display, enum outcome outcome, const char *message);
