#include "codecs/login.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/text.h"

#define RANDOM_DIGITS (LOGIN_RANDOM_SIZE - 1)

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

enum greeting login_read_greeting(const struct frame *frame, char random[LOGIN_RANDOM_SIZE])
{
    char line[FRAME_DATA_MAX + 1] = {0};

    memcpy(line, frame->data.bytes, frame->data.length);

    const char *text = text_trim(line);

    for (size_t i = GREETING_OPEN; frame->type == FRAME_GREETING && i < ARRAY_LENGTH(greetings);
         i++) {
        const size_t length = strlen(greetings[i].text);

        if (strncasecmp(text, greetings[i].text, length) == 0 &&
            strlen(text) == length + greetings[i].digits) {
            text_copy(random, LOGIN_RANDOM_SIZE, text + length);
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

void login_make_random(char random[LOGIN_RANDOM_SIZE])
{
    uint8_t bytes[RANDOM_DIGITS / 2];

    if (RAND_bytes(bytes, sizeof bytes) != 1)
        abort();
    random[0] = '\0';
    append_hex(random, LOGIN_RANDOM_SIZE, bytes, sizeof bytes);
}

struct frame login_make_greeting(enum greeting greeting, char random[LOGIN_RANDOM_SIZE])
{
    struct frame frame = {.type = FRAME_GREETING, .code = FRAME_NO_CODE};
    char *text = (char *)frame.data.bytes;

    if (greetings[greeting].digits > 0)
        login_make_random(random);
    random[greetings[greeting].digits] = '\0';
    text_format(text, sizeof frame.data.bytes, "%s%s", greetings[greeting].text, random);
    frame.data.length = strlen(text);
    return frame;
}

static void append_digest(const EVP_MD *method, const char *salt, const char *password,
                          char proof[LOGIN_PROOF_SIZE])
{
    char text[LOGIN_RANDOM_SIZE + LOGIN_PASSWORD_SIZE];
    uint8_t digest[EVP_MAX_MD_SIZE];
    unsigned length = 0;

    text_format(text, sizeof text, "%s%s", salt, password);
    if (EVP_Digest(text, strlen(text), digest, &length, method, NULL))
        append_hex(proof, LOGIN_PROOF_SIZE, digest, length);
    else
        proof[0] = '\0';
}

void login_prove_md5(const char *random, const char *password, char proof[LOGIN_PROOF_SIZE])
{
    proof[0] = '\0';
    append_digest(EVP_md5(), random, password, proof);
}

void login_prove_sha256(const char *random, const char *own_random, const char *password,
                        char proof[LOGIN_PROOF_SIZE])
{
    char salt[LOGIN_RANDOM_SIZE] = "";

    for (size_t i = 0; random[i] && own_random[i]; i++) {
        const unsigned first = (unsigned)OPENSSL_hexchar2int((unsigned char)random[i]);
        const unsigned second = (unsigned)OPENSSL_hexchar2int((unsigned char)own_random[i]);

        text_append(salt, sizeof salt, "%x", (first ^ second) & 0xF);
    }
    text_copy(proof, LOGIN_PROOF_SIZE, own_random);
    append_digest(EVP_sha256(), salt, password, proof);
}
