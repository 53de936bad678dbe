#include "codecs/login.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void login_begin(struct login_session *session)
{
    if (session->login)
        session->state = memory_allocate(1, session->login->state_size);
}

void login_end(struct login_session *session)
{
    free(session->state);
    session->state = NULL;
}

struct bytes login_take_output(struct login_session *session)
{
    const struct bytes output = {session->output, session->output_length};

    session->output_length = 0;
    return output;
}

void login_send(struct login_session *session, struct bytes bytes)
{
    assert(bytes.length <= sizeof session->output - session->output_length);
    memcpy(session->output + session->output_length, bytes.data, bytes.length);
    session->output_length += bytes.length;
}

void login_send_text(struct login_session *session, const char *text)
{
    login_send(session, (struct bytes){(const uint8_t *)text, strlen(text)});
}
