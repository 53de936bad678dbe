/* Reading and writing JSON, on top of cJSON. */
#pragma once

#include <cJSON.h>
#include <time.h>

#include "base/bytes.h"
#include "base/error.h"

/* Parses with the checks that cJSON leaves out: UTF-8, no NUL, whole escapes and nothing after the
 * end. A NUL must follow the bytes. The caller deletes the tree. */
cJSON *json_parse(struct bytes text, struct error *error);

/* A member of the object that was parsed from `text`, as JSON for the caller to free. A whole
 * number keeps all its digits, which cJSON would round to those of a double. */
char *json_print_member(const char *text, const cJSON *object, const cJSON *member);

/* Deletes the tree, and returns its text for the caller to free. */
char *json_finish(cJSON *tree);

/* The string under exactly this key; NULL if there is none, or no object. */
const char *json_text(const cJSON *object, const char *key);

/* Adds null for NULL. */
void json_add_text(cJSON *object, const char *key, const char *text);

/* As UTC with milliseconds; null for a zeroed time. */
void json_add_time(cJSON *object, const char *key, const struct timespec *time);
