/* Logins: what a controller and a display say to each other on a new connection, before requests
 * may pass. Each login is one file in logins/, with both sides. It has no I/O and no clock. Its
 * caller feeds it bytes, sends what it puts in `output`, and acts on the step that it returns. */
#pragma once

#include "base/document.h"
#include "codecs/wire.h"

#define LOGIN_PASSWORD_SIZE 65

#define LOGIN_LINE_SIZE 160

/* Enough for a request with a proof before it. */
#define LOGIN_OUTPUT_SIZE (FRAME_SIZE_MAX + 128)

enum login_digest {
    LOGIN_DIGEST_ANY,
    LOGIN_DIGEST_MD5,
    LOGIN_DIGEST_SHA256,
};

enum login_step {
    LOGIN_CONTINUE,
    LOGIN_READY,     /* requests may be sent; the first reply shows that the login worked */
    LOGIN_RECONNECT, /* start again on a new connection, to try another way */
    LOGIN_NEEDS_PASSWORD,
    LOGIN_REJECTED,   /* the password is wrong, and the last request was not carried out */
    LOGIN_IMPOSSIBLE, /* for the reason in `complaint` */
};

struct login_session {
    /* The caller fills in these, and they must outlast the session. */
    const struct login_method *login;
    const struct wire_format *wire;
    const char *username; /* or NULL */
    const char *password; /* or NULL */
    enum login_digest digest;
    bool leaves_prompts; /* not even an empty line is tried, which a display may count as a guess */
    bool rejects_in_reply; /* a simulated display's: a wrong password gets a command's refusal */

    /* The login's own. It starts zeroed and lasts across connections, until a login is refused. */
    void *state;

    /* The login sets these. */
    uint8_t output[LOGIN_OUTPUT_SIZE];
    size_t output_length;

    /* Milliseconds, or 0 for the usual. A controller waits this long for the display's next words,
     * and a simulated display before it says `output`. */
    unsigned patience;
    const char *complaint; /* follows the port's name, as in "does not offer SHA-256; ..." */
};

struct login_method {
    const char *name; /* as the key `login` takes it */
    size_t state_size;
    bool has_username;      /* the key `username` applies */
    bool has_digest_choice; /* the key `digest` applies */
    bool sends_password;    /* in the clear, so a message must not quote what the display echoes */

    /* A connection has opened. A login in which the controller speaks first does so here. */
    enum login_step (*start)(struct login_session *session);

    /* Gets every byte from the display, also after LOGIN_READY, so that it can return
     * LOGIN_REJECTED at any time. Nothing that came up to LOGIN_READY goes any further. */
    enum login_step (*take)(struct login_session *session, uint8_t byte);

    /* Puts a request in `output`, with whatever must go around it. NULL sends it as it is. */
    void (*wrap)(struct login_session *session, struct bytes request);

    /* The display fell silent or hung up before the first reply. May be NULL, which is the same as
     * returning LOGIN_CONTINUE: the attempt has failed, with no verdict on the password. */
    enum login_step (*interrupt)(struct login_session *session);

    /* For a login in which a silence, but not a close, may mean LOGIN_READY. May be NULL. */
    enum login_step (*take_silence)(struct login_session *session);

    /* The display's side, for the simulator. `greet` starts a connection. `admit` gets every byte
     * from the controller, and returns whether it belongs to a request. */
    void (*greet)(struct login_session *session);
    bool (*admit)(struct login_session *session, uint8_t byte);
};

/* These two make and free the state. Both do nothing for a session whose `login` is NULL. */
void login_begin(struct login_session *session);
void login_end(struct login_session *session);

/* Empties `output`, and returns what it held. The bytes last until the next call into the login. */
struct bytes login_take_output(struct login_session *session);

/* For logins: these add to `output`. */
void login_send(struct login_session *session, struct bytes bytes);
void login_send_text(struct login_session *session, const char *text);

/* For logins: the line that is coming in, or the end of one that is too long. Start it zeroed. */
struct login_line {
    char text[LOGIN_LINE_SIZE];
    size_t length;
};

/* Returns the line once CR or LF has ended it, unless it is empty. It lasts until the next call. */
const char *login_line_add(struct login_line *line, uint8_t byte);

/* Reads the key `login` of a profile or a display, where "none" gives NULL. Follows the conventions
 * of the node_ checks in document.h. */
bool login_load(const struct node *node, const struct login_method **login,
                struct problems *problems);

extern const struct login_method login_adcp;
extern const struct login_method login_escvp;
extern const struct login_method login_pjlink;
extern const struct login_method login_prompts;
extern const struct login_method login_quiet_prompts;
