/* PJLink's login. The device greets each connection:
 *
 *     PJLINK 0             no password
 *     PJLINK 1 RANDOM      put the MD5 proof before the first request, or ask "PJLINK 2" and get
 *     PJLINK 2 RANDOM      put the SHA-256 proof before the first request
 *     PJLINK ERRA          the proof was wrong
 */
#include "codecs/logins/pjlink.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/login.h"
#include "codecs/parser.h"

#define RANDOM_DIGITS 32
#define RANDOM_SIZE (RANDOM_DIGITS + 1)

/* For the answer to "PJLINK 2". The standard allows a device 2 s. */
#define CHALLENGE_MS 2500

enum greeting {
    GREETING_NONE, /* any other frame */
    GREETING_OPEN,
    GREETING_MD5,
    GREETING_ASK_SHA256,
    GREETING_SHA256,
    GREETING_WRONG,
};

struct controller {
    enum {
        AWAITING_GREETING,
        AWAITING_CHALLENGE,
        SENDING_REQUESTS
    } phase;
    struct parser parser;
    char proof[PJLINK_PROOF_SIZE]; /* until it has been sent */
    enum login_digest learnt;      /* what earlier connections showed the device to need */
};

struct device {
    enum greeting last_greeting;
    bool is_accepted;
    char random[RANDOM_SIZE];
    uint8_t held[PJLINK_PROOF_SIZE];
    size_t held_length;
};

union state {
    struct controller controller;
    struct device device;
};

static const struct {
    const char *text;
    size_t digits;
} greetings[] = {
    [GREETING_NONE] = {.text = ""},
    [GREETING_OPEN] = {.text = "0"},
    [GREETING_MD5] = {.text = "1 ", .digits = 8},
    [GREETING_ASK_SHA256] = {.text = "2"},
    [GREETING_SHA256] = {.text = "2 ", .digits = RANDOM_DIGITS},
    [GREETING_WRONG] = {.text = "ERRA"},
};

/* Copies the greeting's random digits, if it has any. */
static enum greeting read_greeting(const struct frame *frame, char random[RANDOM_SIZE])
{
    char line[FRAME_DATA_MAX + 1] = {0};

    memcpy(line, frame->data.bytes, frame->data.length);

    const char *text = text_trim(line);

    for (size_t i = GREETING_OPEN; frame->type == FRAME_GREETING && i < ARRAY_LENGTH(greetings);
         i++) {
        const size_t length = strlen(greetings[i].text);

        if (strncasecmp(text, greetings[i].text, length) == 0 &&
            strlen(text) == length + greetings[i].digits) {
            text_copy(random, RANDOM_SIZE, text + length);
            return (enum greeting)i;
        }
    }
    return GREETING_NONE;
}

static void append_hex(char *buffer, size_t size, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        text_append(buffer, size, "%02x", bytes[i]);
}

static void make_random(char random[RANDOM_SIZE])
{
    uint8_t bytes[RANDOM_DIGITS / 2];

    if (RAND_bytes(bytes, sizeof bytes) != 1)
        abort();
    random[0] = '\0';
    append_hex(random, RANDOM_SIZE, bytes, sizeof bytes);
}

static void append_digest(const EVP_MD *method, const char *salt, const char *password,
                          char proof[PJLINK_PROOF_SIZE])
{
    char text[RANDOM_SIZE + LOGIN_PASSWORD_SIZE];
    uint8_t digest[EVP_MAX_MD_SIZE];
    unsigned length = 0;

    text_format(text, sizeof text, "%s%s", salt, password);
    if (EVP_Digest(text, strlen(text), digest, &length, method, NULL))
        append_hex(proof, PJLINK_PROOF_SIZE, digest, length);
    else
        proof[0] = '\0';
}

void pjlink_prove_md5(const char *random, const char *password, char proof[PJLINK_PROOF_SIZE])
{
    proof[0] = '\0';
    append_digest(EVP_md5(), random, password, proof);
}

void pjlink_prove_sha256(const char *random, const char *own_random, const char *password,
                         char proof[PJLINK_PROOF_SIZE])
{
    char salt[RANDOM_SIZE] = "";

    for (size_t i = 0; random[i] && own_random[i]; i++) {
        const unsigned first = (unsigned)OPENSSL_hexchar2int((unsigned char)random[i]);
        const unsigned second = (unsigned)OPENSSL_hexchar2int((unsigned char)own_random[i]);

        text_append(salt, sizeof salt, "%x", (first ^ second) & 0xF);
    }
    text_copy(proof, PJLINK_PROOF_SIZE, own_random);
    append_digest(EVP_sha256(), salt, password, proof);
}

static void send_greeting(struct login_session *session, enum greeting greeting, const char *random)
{
    login_send_text(session, "PJLINK ");
    login_send_text(session, greetings[greeting].text);
    login_send_text(session, random);
    login_send_text(session, "\r");
}

/* The controller's side. */

static enum login_step start(struct login_session *session)
{
    struct controller *self = session->state;

    *self = (struct controller){.parser = {.wire = session->wire}, .learnt = self->learnt};
    return LOGIN_CONTINUE;
}

static enum login_step take_greeting(struct login_session *session, enum greeting greeting,
                                     const char *random)
{
    struct controller *self = session->state;

    if (greeting != GREETING_OPEN && greeting != GREETING_MD5)
        return LOGIN_CONTINUE;
    if (greeting == GREETING_MD5) {
        if (!session->password)
            return LOGIN_NEEDS_PASSWORD;
        if (session->digest != LOGIN_DIGEST_MD5 && self->learnt != LOGIN_DIGEST_MD5) {
            self->phase = AWAITING_CHALLENGE;
            send_greeting(session, GREETING_ASK_SHA256, "");
            session->patience = CHALLENGE_MS;
            return LOGIN_CONTINUE;
        }
        pjlink_prove_md5(random, session->password, self->proof);
    }
    self->phase = SENDING_REQUESTS;
    return LOGIN_READY;
}

static enum login_step take_challenge(struct login_session *session, const char *random)
{
    struct controller *self = session->state;
    char own_random[RANDOM_SIZE];

    make_random(own_random);
    pjlink_prove_sha256(random, own_random, session->password, self->proof);
    self->learnt = LOGIN_DIGEST_SHA256;
    self->phase = SENDING_REQUESTS;
    return LOGIN_READY;
}

/* An older device answers "PJLINK 2" with an error, an echo, a close or silence. One that has
 * offered SHA-256 before is asked once more, before MD5 is used. */
static enum login_step fall_back_to_md5(struct login_session *session)
{
    struct controller *self = session->state;

    if (session->digest == LOGIN_DIGEST_SHA256) {
        session->complaint = "does not offer SHA-256; set \"digest\" to md5, or remove it";
        return LOGIN_IMPOSSIBLE;
    }
    self->learnt = self->learnt == LOGIN_DIGEST_SHA256 ? LOGIN_DIGEST_ANY : LOGIN_DIGEST_MD5;
    return LOGIN_RECONNECT;
}

static enum login_step take(struct login_session *session, uint8_t byte)
{
    struct controller *self = session->state;
    struct bytes input = {&byte, 1};
    struct parsed_frame parsed;
    enum login_step step = LOGIN_CONTINUE;

    while (step == LOGIN_CONTINUE && parser_next(&self->parser, &input, &parsed)) {
        char random[RANDOM_SIZE] = "";
        const enum greeting greeting = read_greeting(&parsed.frame, random);

        if (self->phase == AWAITING_GREETING)
            step = take_greeting(session, greeting, random);
        else if (self->phase == AWAITING_CHALLENGE && greeting == GREETING_SHA256)
            step = take_challenge(session, random);
        else if (self->phase == AWAITING_CHALLENGE)
            step = fall_back_to_md5(session);
        else if (greeting == GREETING_WRONG)
            step = LOGIN_REJECTED;
    }
    return step;
}

static void wrap(struct login_session *session, struct bytes request)
{
    struct controller *self = session->state;

    login_send_text(session, self->proof);
    login_send(session, request);
    self->proof[0] = '\0';
}

static enum login_step interrupt(struct login_session *session)
{
    const struct controller *self = session->state;

    return self->phase == AWAITING_CHALLENGE ? fall_back_to_md5(session) : LOGIN_CONTINUE;
}

/* The display's side. */

static void greet_with(struct login_session *session, enum greeting greeting)
{
    struct device *self = session->state;

    *self = (struct device){.last_greeting = greeting, .is_accepted = greeting == GREETING_OPEN};
    make_random(self->random);
    self->random[greetings[greeting].digits] = '\0';
    if (greeting == GREETING_WRONG && session->rejects_in_reply)
        login_send_text(session, "%1POWR=ERRA\r");
    else
        send_greeting(session, greeting, self->random);
}

static void greet(struct login_session *session)
{
    greet_with(session, session->password ? GREETING_MD5 : GREETING_OPEN);
}

/* Whether enough bytes have come to judge the login. `is_right` says if they match so far. */
static bool has_proof(const struct login_session *session, bool *is_right)
{
    const struct device *self = session->state;
    char proof[PJLINK_PROOF_SIZE];
    char own_random[RANDOM_SIZE] = {0};

    memcpy(own_random, self->held, sizeof own_random - 1);
    if (self->last_greeting == GREETING_SHA256 && self->held_length >= sizeof own_random)
        pjlink_prove_sha256(self->random, own_random, session->password, proof);
    else if (self->last_greeting == GREETING_MD5)
        pjlink_prove_md5(self->random, session->password, proof);
    else
        return false;
    *is_right = memcmp(proof, self->held, self->held_length) == 0;
    return self->held_length >= strlen(proof);
}

static bool is_asked_for_sha256(const struct login_session *session)
{
    const struct device *self = session->state;
    struct parser parser = {.wire = session->wire, .side = SIDE_DISPLAY};
    struct parsed_frame parsed;
    char random[RANDOM_SIZE];

    return parser_take_message(&parser, (struct bytes){self->held, self->held_length}, &parsed) &&
           read_greeting(&parsed.frame, random) == GREETING_ASK_SHA256;
}

static bool admit(struct login_session *session, uint8_t byte)
{
    struct device *self = session->state;
    bool is_right = false;

    if (self->is_accepted || self->last_greeting == GREETING_WRONG)
        return self->is_accepted;
    self->held[self->held_length++] = byte;
    if (byte != '\r' && self->held_length < sizeof self->held && !has_proof(session, &is_right))
        return false;
    if (is_right)
        self->is_accepted = true;
    else if (session->digest != LOGIN_DIGEST_MD5 && is_asked_for_sha256(session))
        greet_with(session, GREETING_SHA256);
    else
        greet_with(session, GREETING_WRONG);
    return false;
}

const struct login_method login_pjlink = {
    .name = "pjlink",
    .state_size = sizeof(union state),
    .has_digest_choice = true,
    .start = start,
    .take = take,
    .wrap = wrap,
    .interrupt = interrupt,
    .greet = greet,
    .admit = admit,
};
