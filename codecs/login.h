/* PJLink's login, for both sides. The device greets each connection:
 *
 *     PJLINK 0             no password
 *     PJLINK 1 RANDOM      put the MD5 proof before the first request, or ask "PJLINK 2" and get
 *     PJLINK 2 RANDOM      put the SHA-256 proof before the first request
 *     PJLINK ERRA          the proof was wrong
 */
#pragma once

#include "codecs/wire.h"

#define LOGIN_PASSWORD_SIZE 65
#define LOGIN_RANDOM_SIZE 33
#define LOGIN_PROOF_SIZE 97

enum greeting {
    GREETING_NONE, /* any other frame */
    GREETING_OPEN,
    GREETING_MD5,
    GREETING_ASK_SHA256,
    GREETING_SHA256,
    GREETING_WRONG,
};

/* Copies the greeting's random digits, if it has any. */
enum greeting login_read_greeting(const struct frame *frame, char random[LOGIN_RANDOM_SIZE]);

/* `random` gets fresh digits where the greeting carries some. */
struct frame login_make_greeting(enum greeting greeting, char random[LOGIN_RANDOM_SIZE]);

void login_make_random(char random[LOGIN_RANDOM_SIZE]);

/* The text that goes before the first request. It is empty if OpenSSL withholds the digest. */
void login_prove_md5(const char *random, const char *password, char proof[LOGIN_PROOF_SIZE]);
void login_prove_sha256(const char *random, const char *own_random, const char *password,
                        char proof[LOGIN_PROOF_SIZE]);
