/* Wire formats: how a frame becomes bytes and back. They know framing, not meaning. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bytes.h"
#include "codecs/reply_form.h"

/* Enough for the longest value. A format whose frames can hold more drops the rest. */
#define FRAME_DATA_MAX 64

/* For buffers, and for working out how long a reply takes to arrive. */
#define FRAME_SIZE_MAX 264
#define FRAME_SIZE_USUAL 52

/* In a frame that carries no address, or no code. */
#define FRAME_NO_ADDRESS 0xFFFFU
#define FRAME_NO_CODE 0xFFFFFFFFU

enum frame_type {
    FRAME_READ,
    FRAME_WRITE,
    FRAME_REQUEST, /* parsed from a format in which only the code tells a read from a write */
    FRAME_REPORT,  /* a code and data; some formats acknowledge a write this way too */
    FRAME_ACKNOWLEDGEMENT,
    FRAME_REFUSAL,
    FRAME_GREETING, /* a step of a login */
    FRAME_NOTICE,   /* a report that is marked as unasked, and so answers no request */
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
    struct reply_form reply_form; /* where the format needs one for this code */
};

/* Whether it travels towards a display, as an adapter's echo did. */
bool frame_is_request(const struct frame *frame);

enum frame_status {
    FRAME_COMPLETE,
    FRAME_INCOMPLETE, /* right so far */
    FRAME_INVALID,    /* no frame starts here */
    FRAME_DAMAGED,    /* a whole frame's worth with a right header, but a wrong check or end */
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
};

/* How displays tell of a change without being asked. */
enum notices {
    NOTICES_NONE,
    NOTICES_UNMARKED, /* with an ordinary report */
    NOTICES_MARKED,   /* with a FRAME_NOTICE */
};

/* What may help a request that was refused or not answered. */
enum retry {
    RETRY_NONE,
    RETRY_RESPELT, /* send it again with `is_fallback` set */
    RETRY_AT_ONCE, /* it may have woken a dozing display, which listens only briefly: leave no gap
                    */
};

struct wire_format {
    const char *name;
    const struct wire_format *base;          /* whose frames it adds to, or NULL */
    const struct wire_format *examples_wire; /* in which examples are written, if not in this */
    unsigned lowest_address;
    unsigned highest_address;   /* 0 in a format without addresses, whose frames all have 0 */
    unsigned broadcast_address; /* every display obeys it and none answers; or FRAME_NO_ADDRESS */
    unsigned alone_address; /* reaches a display of any address that is alone on its line; or 0 */
    bool has_checksum;
    size_t data_max;        /* at most FRAME_DATA_MAX */
    bool has_exact_reports; /* a report of another length answers another request */
    bool has_older_frame;   /* `is_fallback` builds a read in it, for scan to recognise */
    bool has_login;         /* each connection starts as login.h says, so it needs TCP */
    enum notices notices;

    /* Reads a code as a profile spells it, which `code_form` describes: "three letters". Both are
     * NULL where a code is one hex pair. */
    bool (*parse_code)(const char *text, uint32_t *code);
    const char *code_form;

    /* Whether a profile must describe the reply to this code. May be NULL. */
    bool (*needs_reply_form)(uint32_t code);

    /* Any type of frame. Returns the length, or 0 if the format cannot carry it. */
    size_t (*build)(const struct frame *frame, uint8_t output[FRAME_SIZE_MAX]);

    /* Any type of frame that starts at the first byte. Sets `length` for a complete one.
     * FRAME_SIZE_MAX bytes are never incomplete. */
    enum frame_status (*parse)(struct bytes input, struct parse_context context,
                               struct frame *frame, size_t *length);

    /* Judges by address, type and code. `request` is a FRAME_READ or a FRAME_WRITE. */
    enum verdict (*judge)(const struct frame *request, const struct frame *reply);

    /* The frame with which a display accepts a write, or refuses a request. */
    struct frame (*acknowledge)(const struct frame *request);
    struct frame (*refuse)(const struct frame *request);

    /* The same for "not now", where that is not what `refuse` says. May be NULL. */
    struct frame (*put_off)(const struct frame *request);

    /* The same for a request that only woke a dozing display. It then listens for a moment, so the
     * next frame follows this one, or a time-out, without a gap. May be NULL. */
    struct frame (*miss)(const struct frame *request);

    /* Whether a refused request is worth sending again with `is_fallback`. May be NULL. */
    bool (*has_fallback)(const struct frame *request);

    /* The display's reason in a few words, such as "the value is too high". Both the function
     * and its result may be NULL. */
    const char *(*explain_refusal)(const struct frame *reply);

    /* Advice, if the frame shows that the display cannot be used as it is set up. Both the
     * function and its result may be NULL. */
    const char *(*explain_obstacle)(const struct frame *frame);

    struct wire_storage *storage; /* NULL in a constant, which needs no references */
};

/* Whatever may outlive the profile, as a line does in a reload, holds a reference to the format. */
const struct wire_format *wire_retain(const struct wire_format *wire);
void wire_release(const struct wire_format *wire);

/* Exchanges the reference in `held` for one to `wire`. */
void wire_replace(const struct wire_format **held, const struct wire_format *wire);

size_t wire_build(const struct wire_format *wire, const struct frame *frame,
                  uint8_t output[FRAME_SIZE_MAX]);
enum retry wire_advise_retry(const struct wire_format *wire, const struct frame *request,
                             const struct frame *refusal);
const char *wire_explain_refusal(const struct wire_format *wire, const struct frame *reply);

bool wire_has_addresses(const struct wire_format *wire);

/* Whether a frame that answers no request tells of a change. */
bool wire_is_notice(const struct wire_format *wire, const struct frame *frame);

/* For parse_code: exactly `count` letters or digits, at most four, as capitals with the last in
 * the lowest byte. */
bool wire_code_from_letters(const char *text, size_t count, uint32_t *code);

/* The same for hex digits, with or without "0x". */
bool wire_code_from_hex(const char *text, uint32_t maximum, uint32_t *code);

/* The two kinds of checksum: all bytes XORed, and the low byte of their sum. */
uint8_t wire_xor(const uint8_t *bytes, size_t length);
uint8_t wire_sum(const uint8_t *bytes, size_t length);

/* For `acknowledge`, where a display accepts a write by reporting what was written. */
struct frame wire_report_write(const struct frame *request);

/* An acknowledgement or a refusal that names no code, and carries one byte of status. */
struct frame wire_status_frame(unsigned address, uint8_t status, bool is_accepted);

/* Every format; ends with NULL. */
extern const struct wire_format *const wire_formats[];

extern const struct wire_format wire_a6;
extern const struct wire_format wire_benq;
extern const struct wire_format wire_mdc;
extern const struct wire_format wire_lg;
extern const struct wire_format wire_nec;
extern const struct wire_format wire_nex;
extern const struct wire_format wire_pjlink;
extern const struct wire_format wire_sicp;
extern const struct wire_format wire_sicp_no_group;
extern const struct wire_format wire_viewsonic;
extern const struct wire_format wire_sony_ip;
extern const struct wire_format wire_sony_serial;
