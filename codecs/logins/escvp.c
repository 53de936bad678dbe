/* Epson's ESC/VP.net. The controller speaks first, and the projector answers in the same form:
 *
 *     "ESC/VP.net" | 10 | 03 | 00 00 | status | number of headers | headers of 18 bytes
 *
 * The one header here is 01 01 and the password, in the clear and filled with zeros.
 */
#include <string.h>

#include "codecs/login.h"

#define START "ESC/VP.net\x10\x03\0\0"

enum {
    NAME_LENGTH = 10,
    STATUS_AT = 14,
    COUNT_AT = 15,
    START_SIZE = 16,
    PASSWORD_SIZE = 16,
    HEADER_SIZE = 2 + PASSWORD_SIZE,
};

enum status {
    STATUS_NONE = 0x00,
    STATUS_OK = 0x20,
    STATUS_BAD_REQUEST = 0x40,
    STATUS_NEEDS_PASSWORD = 0x41,
    STATUS_WRONG_PASSWORD = 0x43,
};

/* Both sides read one message. Of its headers, they keep the first. */
struct state {
    uint8_t held[START_SIZE + HEADER_SIZE];
    size_t length;
    bool is_over;
    bool is_accepted;
};

static bool is_foreign(const struct state *self)
{
    return memcmp(self->held, START, self->length < NAME_LENGTH ? self->length : NAME_LENGTH) != 0;
}

/* Returns whether the message is whole. */
static bool hold(struct state *self, uint8_t byte)
{
    if (self->length < sizeof self->held)
        self->held[self->length] = byte;
    self->length++;
    return self->length == START_SIZE + (size_t)self->held[COUNT_AT] * HEADER_SIZE;
}

static void make_header(const char *password, uint8_t header[HEADER_SIZE])
{
    memset(header, 0, HEADER_SIZE);
    header[0] = header[1] = 0x01;
    memcpy(header + 2, password, strnlen(password, PASSWORD_SIZE));
}

static void send_message(struct login_session *session, enum status status, const char *password)
{
    uint8_t message[START_SIZE + HEADER_SIZE] = START;

    message[STATUS_AT] = (uint8_t)status;
    message[COUNT_AT] = password != NULL;
    if (password)
        make_header(password, message + START_SIZE);
    login_send(session, (struct bytes){message, password ? sizeof message : START_SIZE});
}

/* The controller's side. */

static enum login_step start(struct login_session *session)
{
    *(struct state *)session->state = (struct state){0};
    if (session->password && strlen(session->password) > PASSWORD_SIZE) {
        session->complaint = "takes a password of at most 16 bytes; correct it";
        return LOGIN_IMPOSSIBLE;
    }
    send_message(session, STATUS_NONE, session->password);
    return LOGIN_CONTINUE;
}

/* Any other status may pass, as while another controller is connected. The login then times out. */
static enum login_step take(struct login_session *session, uint8_t byte)
{
    struct state *self = session->state;

    if (self->is_over || !hold(self, byte))
        return LOGIN_CONTINUE;
    self->is_over = true;
    if (is_foreign(self))
        return LOGIN_CONTINUE;
    switch (self->held[STATUS_AT]) {
    case STATUS_OK:
        return LOGIN_READY;
    case STATUS_NEEDS_PASSWORD:
    case STATUS_WRONG_PASSWORD:
        return session->password ? LOGIN_REJECTED : LOGIN_NEEDS_PASSWORD;
    default:
        return LOGIN_CONTINUE;
    }
}

/* The display's side. */

static void greet(struct login_session *session)
{
    *(struct state *)session->state = (struct state){0};
}

static enum status judge(const struct state *self, const char *password)
{
    uint8_t header[HEADER_SIZE];

    if (is_foreign(self))
        return STATUS_BAD_REQUEST;
    if (!password)
        return STATUS_OK;
    if (self->held[COUNT_AT] == 0)
        return STATUS_NEEDS_PASSWORD;
    make_header(password, header);
    return memcmp(header, self->held + START_SIZE, HEADER_SIZE) == 0 ? STATUS_OK
                                                                     : STATUS_WRONG_PASSWORD;
}

static bool admit(struct login_session *session, uint8_t byte)
{
    struct state *self = session->state;

    if (self->is_over || !(hold(self, byte) || is_foreign(self)))
        return self->is_accepted;

    const enum status status = judge(self, session->password);

    self->is_over = true;
    self->is_accepted = status == STATUS_OK;
    send_message(session, status, NULL);
    return false;
}

const struct login_method login_escvp = {
    .name = "escvp",
    .state_size = sizeof(struct state),
    .sends_password = true,
    .start = start,
    .take = take,
    .greet = greet,
    .admit = admit,
};
