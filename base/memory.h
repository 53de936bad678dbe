/* Allocation that never returns NULL. Every input has a size limit, so running out of memory means
 * that the machine is in trouble: the program logs it and aborts. Release with free(). */
#pragma once

#include <stddef.h>

#include "base/array.h"

/* `count` zeroed elements. */
__attribute__((returns_nonnull)) void *memory_allocate(size_t count, size_t size);

/* Added elements are not zeroed. */
__attribute__((returns_nonnull)) void *memory_resize(void *memory, size_t count, size_t size);

/* Passes on what a library allocated, unless it failed to. */
__attribute__((returns_nonnull)) void *memory_require(void *memory);

/* A copy of `text`, or NULL for NULL. */
char *memory_copy_text(const char *text);
