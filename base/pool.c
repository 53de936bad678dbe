#include "base/pool.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/memory.h"

/* Small allocations share a block, except where a sanitizer is to see each one's end. */
#ifdef SANITIZED
#define BLOCK_SIZE 1
#else
#define BLOCK_SIZE 1024
#endif

struct pool_block {
    struct pool_block *older;
    size_t size;
    size_t used;
    alignas(max_align_t) unsigned char content[];
};

static struct pool_block *add_block(struct pool *pool, size_t size)
{
    size_t total;

    if (__builtin_add_overflow(size, sizeof(struct pool_block), &total))
        return memory_require(NULL);

    struct pool_block *block = memory_allocate(1, total);

    block->older = pool->newest;
    block->size = size;
    pool->newest = block;
    return block;
}

void *pool_allocate(struct pool *pool, size_t count, size_t size)
{
    struct pool_block *block = pool->newest;
    size_t start = block ? roundup(block->used, alignof(max_align_t)) : 0;
    size_t total;

    if (__builtin_mul_overflow(count, size, &total))
        return memory_require(NULL);
    if (!block || start >= block->size || total > block->size - start) {
        block = add_block(pool, MAX(total, BLOCK_SIZE));
        start = 0;
    }
    block->used = start + MAX(total, 1);
    return block->content + start;
}

char *pool_copy_text(struct pool *pool, const char *text)
{
    if (!text)
        return NULL;

    size_t size = strlen(text) + 1;

    return memcpy(pool_allocate(pool, size, 1), text, size);
}

void pool_clear(struct pool *pool)
{
    while (pool->newest) {
        struct pool_block *block = pool->newest;

        pool->newest = block->older;
        free(block);
    }
}
