/* A login at two prompts, which have no line end. Sharp's displays ask even if no name is set:
 *
 *     Login:       answer with the user name and CR
 *     Password:    answer with the password and CR
 *     OK           or "Login incorrect"
 *
 * Its televisions say nothing in place of OK, and may not ask at all. So the controller takes a
 * silence for a yes, and the probe that follows shows whether that was right.
 */
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "codecs/login.h"

#define FIRST_PROMPT_MS 1500
#define VERDICT_MS 500

/* Clients count on getting each prompt by itself. */
#define THINKING_MS 50

enum phase {
    AWAITING_NAME, /* the controller awaits the prompt for it */
    AWAITING_PASSWORD,
    AWAITING_VERDICT,
    ACCEPTED,
    REJECTED,
};

struct state {
    enum phase phase;
    struct login_line line;
    bool was_asked;
    bool asks_late; /* so an earlier connection showed */
    bool is_name_right;
};

/* The controller's side. */

static enum login_step start(struct login_session *session)
{
    struct state *self = session->state;

    *self = (struct state){.phase = AWAITING_NAME, .asks_late = self->asks_late};
    session->patience = self->asks_late ? 0 : FIRST_PROMPT_MS;
    return LOGIN_CONTINUE;
}

static bool has_said(const struct state *self, const char *words)
{
    return self->line.length >= strlen(words) &&
           strcasecmp(self->line.text + self->line.length - strlen(words), words) == 0;
}

static void answer(struct login_session *session, const char *text, enum phase next)
{
    struct state *self = session->state;

    login_send_text(session, text ? text : "");
    login_send_text(session, "\r");
    *self = (struct state){.phase = next, .was_asked = true, .asks_late = self->asks_late};
}

static enum login_step take(struct login_session *session, uint8_t byte)
{
    struct state *self = session->state;
    const char *line = login_line_add(&self->line, byte);

    if (session->leaves_prompts && (has_said(self, "Login:") || has_said(self, "Password:")))
        return LOGIN_NEEDS_PASSWORD;
    if (self->phase == AWAITING_NAME && has_said(self, "Login:")) {
        answer(session, session->username, AWAITING_PASSWORD);
    } else if (self->phase <= AWAITING_PASSWORD && has_said(self, "Password:")) {
        answer(session, session->password, AWAITING_VERDICT);
        session->patience = VERDICT_MS;
    } else if (!self->was_asked && has_said(self, "Login:")) {
        self->asks_late = true;
        return LOGIN_RECONNECT;
    } else if (has_said(self, "Login:") || has_said(self, "Login incorrect") ||
               has_said(self, "Password mismatch")) {
        return session->password ? LOGIN_REJECTED : LOGIN_NEEDS_PASSWORD;
    } else if (self->phase == AWAITING_VERDICT && line && strcasecmp(line, "OK") == 0) {
        self->phase = ACCEPTED;
        return LOGIN_READY;
    }
    return LOGIN_CONTINUE;
}

static enum login_step take_silence(struct login_session *session)
{
    struct state *self = session->state;

    if (self->phase != AWAITING_NAME && self->phase != AWAITING_VERDICT)
        return LOGIN_CONTINUE;
    self->phase = ACCEPTED;
    return LOGIN_READY;
}

/* The display's side. */

static void greet(struct login_session *session)
{
    *(struct state *)session->state = (struct state){.phase = AWAITING_NAME};
    login_send_text(session, "Login:");
}

/* A simulated display without a name or a password takes any. */
static bool is_right(const char *given, const char *wanted)
{
    return !wanted || text_equal(given, wanted);
}

static bool admit(struct login_session *session, uint8_t byte)
{
    struct state *self = session->state;

    if (self->phase >= ACCEPTED)
        return self->phase == ACCEPTED;

    const char *line = login_line_add(&self->line, byte);

    if (byte != '\r')
        return false;
    session->patience = THINKING_MS;
    if (self->phase == AWAITING_NAME) {
        self->is_name_right = is_right(line ? line : "", session->username);
        self->phase = AWAITING_PASSWORD;
        login_send_text(session, "\r\nPassword:");
    } else if (!self->is_name_right || !is_right(line ? line : "", session->password)) {
        self->phase = REJECTED;
        login_send_text(session, "\r\nLogin incorrect\r\n");
    } else {
        self->phase = ACCEPTED;
        login_send_text(session, session->login == &login_prompts ? "\r\nOK\r\n" : "");
    }
    return false;
}

const struct login_method login_prompts = {
    .name = "prompts",
    .state_size = sizeof(struct state),
    .has_username = true,
    .sends_password = true,
    .start = start,
    .take = take,
    .take_silence = take_silence,
    .greet = greet,
    .admit = admit,
};

/* The same for the controller. The simulator leaves out the OK. */
const struct login_method login_quiet_prompts = {
    .name = "quiet-prompts",
    .state_size = sizeof(struct state),
    .has_username = true,
    .sends_password = true,
    .start = start,
    .take = take,
    .take_silence = take_silence,
    .greet = greet,
    .admit = admit,
};
