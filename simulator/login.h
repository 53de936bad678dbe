/* The device's side of a login, for the wire formats that have one. No I/O. */
#pragma once

#include "codecs/login.h"

struct login {
    const struct wire_format *wire;
    const char *password; /* or NULL */
    bool knows_sha256;

    /* Of the present connection. */
    enum greeting last_greeting;
    bool is_accepted;
    char random[LOGIN_RANDOM_SIZE];
    char held[LOGIN_PROOF_SIZE];
    size_t held_length;
};

/* Starts a connection, and returns its greeting. */
struct frame login_greet(struct login *login);

/* Consumes `input` until the login is accepted. Returns true where `reply` is to be sent; call it
 * until it returns false. */
bool login_take(struct login *login, struct bytes *input, struct frame *reply);
