/* Questions at the terminal. Each returns false when the input has ended. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define QUESTION_ANSWER_SIZE 1024

/* An empty line keeps what `answer` holds, which is shown as the default. */
bool question_ask(const char *question, char *answer, size_t size);

/* The answer is not echoed, and keeps its outer spaces. */
bool question_ask_secret(const char *question, char *answer, size_t size);

/* Whether the answer is yes. `usual` is what an empty line means. */
bool question_confirm(const char *question, bool usual);
