#include "simulator/login.h"

#include <string.h>

#include "base/text.h"

static struct frame make_greeting(struct login *login, enum greeting greeting)
{
    login->last_greeting = greeting;
    login->held_length = 0;
    return login_make_greeting(greeting, login->random);
}

struct frame login_greet(struct login *login)
{
    login->is_accepted = !login->password;
    return make_greeting(login, login->password ? GREETING_MD5 : GREETING_OPEN);
}

/* Whether enough bytes have come to judge the login. `is_right` says if they match so far. */
static bool has_proof(const struct login *login, bool *is_right)
{
    char proof[LOGIN_PROOF_SIZE];
    char own_random[LOGIN_RANDOM_SIZE] = {0};

    memcpy(own_random, login->held, sizeof own_random - 1);
    if (login->last_greeting == GREETING_SHA256 && login->held_length >= sizeof own_random)
        login_prove_sha256(login->random, own_random, login->password, proof);
    else if (login->last_greeting == GREETING_MD5)
        login_prove_md5(login->random, login->password, proof);
    else
        return false;
    *is_right = memcmp(proof, login->held, login->held_length) == 0;
    return login->held_length >= strlen(proof);
}

static bool asks_for_sha256(const struct login *login)
{
    const struct bytes held = {(const uint8_t *)login->held, login->held_length};
    char random[LOGIN_RANDOM_SIZE];
    struct frame frame;
    size_t length;

    return login->knows_sha256 &&
           wire_parse(login->wire, held, (struct parse_context){.side = SIDE_DISPLAY}, &frame,
                      &length) == FRAME_COMPLETE &&
           login_read_greeting(&frame, random) == GREETING_ASK_SHA256;
}

bool login_take(struct login *login, struct bytes *input, struct frame *reply)
{
    while (!login->is_accepted && input->length > 0) {
        const char byte = (char)*input->data++;
        bool is_right = false;

        input->length--;
        if (login->last_greeting == GREETING_WRONG)
            continue;
        login->held[login->held_length++] = byte;
        if (byte != '\r' && login->held_length < sizeof login->held && !has_proof(login, &is_right))
            continue;
        login->is_accepted = is_right;
        if (!is_right) {
            *reply =
                make_greeting(login, asks_for_sha256(login) ? GREETING_SHA256 : GREETING_WRONG);
            return true;
        }
    }
    return false;
}
