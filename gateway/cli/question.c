#include "gateway/cli/question.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "base/text.h"

static char *read_line(const char *question, const char *preset)
{
    char *line = NULL;

    printf("%s%s%s%s: ", question, *preset ? " [" : "", preset, *preset ? "]" : "");
    (void)fflush(stdout);
    if (getline(&line, &(size_t){0}, stdin) < 0) {
        putchar('\n');
        free(line);
        return NULL;
    }
    line[strcspn(line, "\r\n")] = '\0';
    return line;
}

bool question_ask(const char *question, char *answer, size_t size)
{
    char *line = read_line(question, answer);

    if (!line)
        return false;
    if (*text_trim(line))
        text_copy(answer, size, text_trim(line));
    free(line);
    return true;
}

bool question_ask_secret(const char *question, char *answer, size_t size)
{
    struct termios usual;
    const bool is_terminal = tcgetattr(STDIN_FILENO, &usual) == 0;

    if (is_terminal) {
        struct termios quiet = usual;

        quiet.c_lflag = (quiet.c_lflag & ~(tcflag_t)ECHO) | ECHONL;
        tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    }

    char *line = read_line(question, "");

    if (is_terminal)
        tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    if (!line)
        return false;
    text_copy(answer, size, line);
    free(line);
    return true;
}

bool question_confirm(const char *question, bool usual)
{
    char answer[8];

    text_copy(answer, sizeof answer, usual ? "yes" : "no");
    return question_ask(question, answer, sizeof answer) && (*answer == 'y' || *answer == 'Y');
}
