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

const char *login_line_add(struct login_line *line, uint8_t byte)
{
    if (byte == '\r' || byte == '\n') {
        const bool is_empty = line->length == 0;

        line->length = 0;
        return is_empty ? NULL : line->text;
    }
    if (line->length == sizeof line->text - 1)
        memmove(line->text, line->text + 1, --line->length);
    if (byte != 0) {
        line->text[line->length++] = (char)byte;
        line->text[line->length] = '\0';
    }
    return NULL;
}

/* PJLink's login is not among these, since it is part of its wire format. */
bool login_load(const struct node *node, const struct login_method **login,
                struct problems *problems)
{
    static const struct login_method *const logins[] = {NULL, &login_adcp, &login_escvp,
                                                        &login_prompts, &login_quiet_prompts};
    const char *names[ARRAY_LENGTH(logins) + 1] = {"none"};
    size_t index;

    for (size_t i = 1; i < ARRAY_LENGTH(logins); i++)
        names[i] = logins[i]->name;
    if (!node_choice(node, names, &index, problems))
        return false;
    *login = logins[index];
    return true;
}
