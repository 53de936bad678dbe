/* The login of Sony's ADCP. The projector speaks first, and every line ends with CR LF:
 *
 *     NOKEY        no password
 *     RANDOM       answer with the SHA-256 of this text and the password, in hex
 *     OK           that was right
 *     err_auth     that was wrong
 */
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/login.h"

#define RANDOM_BYTES 4
#define PROOF_SIZE (2 * EVP_MAX_MD_SIZE + 1)

struct state {
    enum {
        AWAITING_GREETING,
        AWAITING_PROOF, /* or, for the controller, the verdict on it */
        ACCEPTED,
        REJECTED,
    } phase;
    struct login_line line;
    char proof[PROOF_SIZE];
};

static void format_hex(char *buffer, size_t size, struct bytes bytes)
{
    *buffer = '\0';
    for (size_t i = 0; i < bytes.length; i++)
        text_append(buffer, size, "%02x", bytes.data[i]);
}

static void prove(const char *random, const char *password, char proof[PROOF_SIZE])
{
    char text[LOGIN_LINE_SIZE + LOGIN_PASSWORD_SIZE];
    uint8_t digest[EVP_MAX_MD_SIZE];
    unsigned length = 0;

    text_format(text, sizeof text, "%s%s", random, password);
    if (!EVP_Digest(text, strlen(text), digest, &length, EVP_sha256(), NULL))
        length = 0;
    format_hex(proof, PROOF_SIZE, (struct bytes){digest, length});
}

static void send_line(struct login_session *session, const char *line)
{
    login_send_text(session, line);
    login_send_text(session, "\r\n");
}

/* The controller's side. */

static enum login_step start(struct login_session *session)
{
    *(struct state *)session->state = (struct state){.phase = AWAITING_GREETING};
    return LOGIN_CONTINUE;
}

/* Some other service's banner must not be taken for a challenge. */
static bool is_random(const char *line)
{
    return strlen(line) >= RANDOM_BYTES && !line[strspn(line, "0123456789abcdefghijklmnopqrstuvwxyz"
                                                              "ABCDEFGHIJKLMNOPQRSTUVWXYZ")];
}

static enum login_step take(struct login_session *session, uint8_t byte)
{
    struct state *self = session->state;
    const char *line = login_line_add(&self->line, byte);

    if (!line)
        return LOGIN_CONTINUE;
    if (strcasecmp(line, "err_auth") == 0)
        return session->password ? LOGIN_REJECTED : LOGIN_NEEDS_PASSWORD;
    if (self->phase != ACCEPTED &&
        strcasecmp(line, self->phase == AWAITING_GREETING ? "NOKEY" : "OK") == 0) {
        self->phase = ACCEPTED;
        return LOGIN_READY;
    }
    if (self->phase != AWAITING_GREETING || !is_random(line))
        return LOGIN_CONTINUE;
    if (!session->password)
        return LOGIN_NEEDS_PASSWORD;
    prove(line, session->password, self->proof);
    send_line(session, self->proof);
    self->phase = AWAITING_PROOF;
    return LOGIN_CONTINUE;
}

/* The display's side. */

static void greet(struct login_session *session)
{
    struct state *self = session->state;
    uint8_t bytes[RANDOM_BYTES];
    char random[2 * RANDOM_BYTES + 1];

    *self = (struct state){.phase = session->password ? AWAITING_PROOF : ACCEPTED};
    if (RAND_bytes(bytes, sizeof bytes) != 1)
        abort();
    format_hex(random, sizeof random, (struct bytes){bytes, sizeof bytes});
    if (session->password)
        prove(random, session->password, self->proof);
    send_line(session, session->password ? random : "NOKEY");
}

/* After a wrong proof the connection stays open, and is of no use. */
static bool admit(struct login_session *session, uint8_t byte)
{
    struct state *self = session->state;
    const char *line = self->phase == AWAITING_PROOF ? login_line_add(&self->line, byte) : NULL;

    if (!line)
        return self->phase == ACCEPTED;
    self->phase = text_equal(line, self->proof) ? ACCEPTED : REJECTED;
    send_line(session, self->phase == ACCEPTED ? "OK" : "err_auth");
    return false;
}

const struct login_method login_adcp = {
    .name = "adcp",
    .state_size = sizeof(struct state),
    .start = start,
    .take = take,
    .greet = greet,
    .admit = admit,
};
