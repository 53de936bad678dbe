/* Wire formats: how a frame becomes bytes and back. They know framing, not meaning. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bytes.h"
#include "base/pool.h"
#include "codecs/reply_form.h"

/* Enough for the longest value. A format whose frames can hold more drops the rest. */
#define FRAME_DATA_MAX 64

/* For buffers, and for working out how long a reply takes to arrive. */
#define FRAME_SIZE_MAX 264
#define FRAME_SIZE_USUAL 52

/* In a frame that carries no address, or no code. */
#define FRAME_NO_ADDRESS 0xFFFFU
#define FRAME_NO_CODE 0xFFFFFFFFU

struct login_method;

enum frame_type {
    FRAME_READ,
    FRAME_WRITE,
    FRAME_REQUEST, /* parsed from a format in which only the code tells a read from a write */
    FRAME_REPORT,  /* a code and data; some formats acknowledge a write this way too */
    FRAME_ACKNOWLEDGEMENT,
    FRAME_REFUSAL,
    FRAME_GREETING, /* a step of a login */
    FRAME_NOTICE,   /* a report that is marked as unasked, and so answers no request */
    FRAME_WAIT,     /* the answer comes later */
};

/* What a frame carries after its code. */
struct data {
    uint8_t bytes[FRAME_DATA_MAX];
    size_t length;
    uint16_t maximum; /* the highest code that the display says it takes, or 0 */
};

bool data_equal(const struct data *first, const struct data *second);

/* Adds zeros where it is shorter than `length`. */
void data_lengthen(struct data *data, size_t length);

struct frame {
    enum frame_type type;
    unsigned address;
    uint32_t code; /* as the format's parse_code gives it */
    struct data data;
    bool is_text;     /* the report is plain text, in a format whose data is otherwise hex */
    bool is_fallback; /* spelt the second way, where a manual gives two */
    bool is_for_now;  /* a refusal of the text format says that the request may work later */
    bool is_bare;     /* nothing marks it as a report, so it may be any line of text */
    struct reply_form reply_form; /* where the format needs one for this code */
};

/* Whether it travels towards a display, as an adapter's echo did. */
bool frame_is_request(const struct frame *frame);

enum frame_status {
    FRAME_COMPLETE,
    FRAME_INCOMPLETE, /* right so far */
    FRAME_INVALID,    /* no frame starts here */
    FRAME_DAMAGED,    /* a whole frame's worth with a right header, but a wrong check or end */
    FRAME_FILLER,     /* `length` bytes that say nothing, such as a prompt or an empty line */
    FRAME_FOREIGN,    /* `length` bytes that are no frame, and inside which none starts */
};

/* How a reply relates to a request. */
enum verdict {
    VERDICT_UNRELATED, /* an echo, a neighbour's, a late one, or an acknowledgement of a read */
    VERDICT_ANSWERED,  /* the read's report or the write's acknowledgement */
    VERDICT_REFUSED,
    VERDICT_NOT_NOW, /* a refusal which says that the same request may work later */
};

enum side {
    SIDE_CONTROLLER, /* hears replies, and its adapter's echo */
    SIDE_DISPLAY,    /* hears requests */
};

/* For the formats in which the bytes alone do not say what a frame is. */
struct parse_context {
    enum side side;
    const struct frame *request;    /* the controller's last one, or NULL */
    struct reply_forms reply_forms; /* a display's own */
    bool is_echo_over;              /* the request's echo has come, or this line gives none */
    bool is_final;                  /* no more bytes are coming */
};

/* How displays tell of a change without being asked. */
enum notices {
    NOTICES_NONE,
    NOTICES_UNMARKED, /* with an ordinary report */
    NOTICES_MARKED,   /* with a FRAME_NOTICE */
    NOTICES_VAGUE,    /* with a FRAME_NOTICE that has no code, and only says that status is stale */
};

/* The bus in a video cable that a format travels on. */
enum video_bus {
    BUS_NONE, /* it needs a serial or network port */
    BUS_CEC,
    BUS_DDC,
};

/* What may help a request that was refused or not answered. */
enum retry {
    RETRY_NONE,
    RETRY_RESPELT, /* send it again with `is_fallback` set */
    RETRY_AT_ONCE, /* it may have woken a dozing display, which listens only briefly */
};

/* What a format makes of a code in a profile. */
enum code_status {
    CODE_INVALID,
    CODE_VALID,
    CODE_NEEDS_REPLY_FORM, /* valid, provided that the profile describes the reply to it */
};

struct wire_format;

/* What a format does. Callers use the wire_ functions of the same names, which are described
 * below. Only build, parse and judge are required. */
struct wire_methods {
    enum code_status (*parse_code)(const struct wire_format *self, const char *text,
                                   uint32_t *code);
    size_t (*build)(const struct wire_format *self, const struct frame *frame,
                    uint8_t output[FRAME_SIZE_MAX]);
    enum frame_status (*parse)(const struct wire_format *self, struct bytes input,
                               struct parse_context context, struct frame *frame, size_t *length);
    enum verdict (*judge)(const struct wire_format *self, const struct frame *request,
                          const struct frame *reply);
    enum retry (*advise_retry)(const struct wire_format *self, const struct frame *request,
                               const struct frame *refusal);
    const char *(*explain_refusal)(const struct wire_format *self, const struct frame *reply);
    const char *(*explain_obstacle)(const struct wire_format *self, const struct frame *frame);
};

/* Each profile owns an instance, copied from one of the constants at the end of this file. So
 * compare two formats with wire_equal, and never by their addresses. */
struct wire_format {
    const char *name;
    const struct wire_methods *methods;
    const void *parameters; /* for the methods alone; or NULL */

    /* Tells apart formats of one name whose framing a profile describes; otherwise NULL. */
    const char *variant;

    const struct wire_format *base;          /* the format whose frames this one adds to, or NULL */
    const struct wire_format *examples_wire; /* the format of its profiles' examples, if another */
    const char *code_form; /* for messages, such as "three letters"; NULL for one hex pair */

    unsigned lowest_address;
    unsigned highest_address;   /* 0 in a format without addresses, whose frames all have 0 */
    unsigned broadcast_address; /* every display obeys it and none answers; or FRAME_NO_ADDRESS */
    unsigned alone_address; /* reaches a display of any address that is alone on its line; or 0 */

    size_t data_max; /* at most FRAME_DATA_MAX */
    bool has_checksum;
    bool is_text;              /* a profile describes its lines, and values have any length */
    bool has_nameless_reports; /* the report of power does not say what it is about */
    bool says_wait;            /* a FRAME_WAIT may come before an answer */
    bool has_exact_reports;    /* a report of another length answers another request */
    const struct login_method *login; /* how a connection to the maker's TCP port starts; or NULL */
    bool needs_login;                 /* on every port, so it works only over the network */
    enum notices notices;
    unsigned busy_time; /* in ms: for how long a display that is on may say "not now"; or 0 */
    enum video_bus bus;
    bool needs_read_back; /* an acknowledgement says only that the write was heard */
    bool wears_memory;    /* the display stores each write, so needless ones are left out */

    struct wire_storage *storage; /* NULL in a constant */
};

/* A copy of `constant` with one reference. Its maker may change it before anyone else sees it. */
struct wire_format *wire_new(const struct wire_format *constant);

/* Memory that lasts as long as the instance, for its `parameters` and `variant`. */
struct pool *wire_pool(struct wire_format *wire);

/* Whatever may outlive the profile, as a line does in a reload, holds a reference to the format.
 * Both do nothing for NULL or a constant. Only one thread may use an instance. */
const struct wire_format *wire_retain(const struct wire_format *wire);
void wire_release(const struct wire_format *wire);

/* Exchanges the reference in `held` for one to `wire`. */
void wire_replace(const struct wire_format **held, const struct wire_format *wire);

/* Whether both frame their bytes alike, so that their displays can share a line. NULL equals only
 * NULL. */
bool wire_equal(const struct wire_format *first, const struct wire_format *second);

/* Reads a code as a profile spells it. */
enum code_status wire_parse_code(const struct wire_format *wire, const char *text, uint32_t *code);

/* Builds a frame of any type. Returns its length, or 0 if the format cannot carry it. */
size_t wire_build(const struct wire_format *wire, const struct frame *frame,
                  uint8_t output[FRAME_SIZE_MAX]);

/* Parses a frame of any type that starts at the first byte, and sets `length` if it is complete.
 * An input of FRAME_SIZE_MAX bytes is never incomplete. */
enum frame_status wire_parse(const struct wire_format *wire, struct bytes input,
                             struct parse_context context, struct frame *frame, size_t *length);

/* Judges a reply by its address, type and code. `request` is a FRAME_READ or a FRAME_WRITE. */
enum verdict wire_judge(const struct wire_format *wire, const struct frame *request,
                        const struct frame *reply);

/* `refusal` is NULL if the request got no answer. */
enum retry wire_advise_retry(const struct wire_format *wire, const struct frame *request,
                             const struct frame *refusal);

/* The display's reason as a constant text, such as "the value is too high"; or NULL. */
const char *wire_explain_refusal(const struct wire_format *wire, const struct frame *reply);

/* Advice as a constant text, if the frame shows that the display cannot be used as it is set up;
 * or NULL. */
const char *wire_explain_obstacle(const struct wire_format *wire, const struct frame *frame);

bool wire_has_addresses(const struct wire_format *wire);

/* Whether a frame that answers no request tells of a change. */
bool wire_is_notice(const struct wire_format *wire, const struct frame *frame);

/* For parse_code: exactly `count` letters or digits, at most four, as capitals with the last in
 * the lowest byte. */
bool wire_code_from_letters(const char *text, size_t count, uint32_t *code);

/* For parse_code: hex digits, with or without "0x". */
bool wire_code_from_hex(const char *text, uint32_t maximum, uint32_t *code);

/* The two kinds of checksum: all bytes XORed, and the low byte of their sum. */
uint8_t wire_xor(const uint8_t *bytes, size_t length);
uint8_t wire_sum(const uint8_t *bytes, size_t length);

/* An acknowledgement or a refusal that names no code, and carries one byte of status. */
struct frame wire_status_frame(unsigned address, uint8_t status, bool is_accepted);

/* The constant of every format; ends with NULL. */
extern const struct wire_format *const wire_formats[];

extern const struct wire_format wire_a6;
extern const struct wire_format wire_benq;
extern const struct wire_format wire_cec;
extern const struct wire_format wire_ddc;
extern const struct wire_format wire_mdc;
extern const struct wire_format wire_lg;
extern const struct wire_format wire_nec;
extern const struct wire_format wire_nex;
extern const struct wire_format wire_pjlink;
extern const struct wire_format wire_sicp;
extern const struct wire_format wire_sicp_no_group;
extern const struct wire_format wire_text;
extern const struct wire_format wire_viewsonic;
extern const struct wire_format wire_sony_ip;
extern const struct wire_format wire_sony_serial;
