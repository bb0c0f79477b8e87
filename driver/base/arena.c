#include "base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/pages.h"
#include "base/platform.h"

/* Blocks double up to a size that malloc recycles instead of mapping afresh. */
enum { SMALLEST_BLOCK = 1 << 10, LARGEST_BLOCK = 1 << 16 };

struct ienc_arena_block {
    struct ienc_arena_block *next;
    size_t pages_size; /* 0 unless it is of huge pages */
    uint64_t memory[];
};

/* Keeps the block, of which `taken` bytes are in use. */
static void add_block(ienc_arena *arena, struct ienc_arena_block *block, size_t capacity,
                      size_t taken)
{
    block->next = arena->blocks;
    arena->blocks = block;
    arena->size += capacity;
    if (capacity - taken > arena->left) {
        arena->next = (char *)block->memory + taken;
        arena->left = capacity - taken;
    }
}

void *ienc_arena_grow(ienc_arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    size = (size + IENC_ARENA_ALIGNMENT - 1) & ~(size_t)(IENC_ARENA_ALIGNMENT - 1);
    const size_t usual = arena->size < SMALLEST_BLOCK  ? SMALLEST_BLOCK
                         : arena->size > LARGEST_BLOCK ? LARGEST_BLOCK
                                                       : arena->size;
    const size_t capacity = size > usual / 4 ? size : usual;

    struct ienc_arena_block *block = malloc(sizeof *block + capacity);
    if (block == NULL)
        return NULL;
    block->pages_size = 0;
    ienc_pages_prefault(block->memory, capacity);
    add_block(arena, block, capacity, size);
    return block->memory;
}

void ienc_arena_expect(ienc_arena *arena, size_t size)
{
    struct ienc_arena_block *block = ienc_pages_take(size, &size);
    if (block == NULL)
        return;
    block->pages_size = size;
    add_block(arena, block, size - sizeof *block, 0);
}

void ienc_arena_borrow(ienc_arena *arena, ienc_arena *lender)
{
    *arena = (ienc_arena){.next = lender->next, .left = lender->left};
    lender->left = 0;
}

void *ienc_arena_zeroed(ienc_arena *arena, size_t count, size_t item_size)
{
    void *memory = count > SIZE_MAX / item_size ? NULL : ienc_arena_alloc(arena, count * item_size);
    return memory == NULL ? NULL : memset(memory, 0, count * item_size);
}

char *ienc_arena_text(ienc_arena *arena, const char *text, size_t length)
{
    char *copy = ienc_arena_alloc(arena, length + 1);
    if (copy == NULL)
        return NULL;
    if (length > 0)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *ienc_arena_string(ienc_arena *arena, const char *text)
{
    return ienc_arena_text(arena, text, strlen(text));
}

char *ienc_arena_join(ienc_arena *arena, const char *first, const char *second, const char *third)
{
    const size_t lengths[] = {strlen(first), strlen(second), strlen(third)};
    char *text = ienc_arena_alloc(arena, lengths[0] + lengths[1] + lengths[2] + 1);
    if (text == NULL)
        return NULL;
    memcpy(text, first, lengths[0]);
    memcpy(text + lengths[0], second, lengths[1]);
    memcpy(text + lengths[0] + lengths[1], third, lengths[2] + 1);
    return text;
}

char *ienc_arena_printf(ienc_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = ienc_platform_format(NULL, 0, format, arguments);
    va_end(arguments);

    char *text = length < 0 ? NULL : ienc_arena_alloc(arena, (size_t)length + 1);
    if (text == NULL)
        return NULL;
    va_start(arguments, format);
    ienc_platform_format(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void ienc_arena_adopt(ienc_arena *arena, ienc_arena *other)
{
    struct ienc_arena_block **end = &other->blocks;
    while (*end != NULL)
        end = &(*end)->next;
    *end = arena->blocks;
    arena->blocks = other->blocks;
    arena->size += other->size;
    *other = (ienc_arena){0};
}

void ienc_arena_free(ienc_arena *arena)
{
    while (arena->blocks != NULL) {
        struct ienc_arena_block *block = arena->blocks;
        arena->blocks = block->next;
        if (block->pages_size > 0)
            ienc_pages_give_back(block, block->pages_size);
        else
            free(block);
    }
    *arena = (ienc_arena){0};
}
