/* Memory that is handed out in small pieces and freed all at once. A zeroed arena is empty. */
#ifndef IENC_BASE_ARENA_H
#define IENC_BASE_ARENA_H

#include <string.h>

#include "base/error.h"

CPL_C_START

enum { IENC_ARENA_ALIGNMENT = 8 };

typedef struct ienc_arena {
    struct ienc_arena_block *blocks;
    char *next;  /* the unused part of the newest block */
    size_t left; /* a multiple of the alignment */
    size_t size; /* of all blocks together */
} ienc_arena;

/* Starts a new block with `size` bytes taken from it. Call it through ienc_arena_alloc(). */
void *ienc_arena_grow(ienc_arena *arena, size_t size);

/* Returns `size` uninitialised bytes (which may be 0), or NULL if memory is short. */
static inline void *ienc_arena_alloc(ienc_arena *arena, size_t size)
{
    if (size >= arena->left)
        return ienc_arena_grow(arena, size);
    size = (size + IENC_ARENA_ALIGNMENT - 1) & ~(size_t)(IENC_ARENA_ALIGNMENT - 1);
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

static inline void *ienc_arena_copy(ienc_arena *arena, const void *source, size_t size)
{
    void *memory = ienc_arena_alloc(arena, size);
    return memory == NULL || size == 0 ? memory : memcpy(memory, source, size);
}

/* Each of these returns NULL if memory is short. */
void *ienc_arena_zeroed(ienc_arena *arena, size_t count, size_t item_size);
char *ienc_arena_text(ienc_arena *arena, const char *text, size_t length); /* adds a NUL */
char *ienc_arena_string(ienc_arena *arena, const char *text);
char *ienc_arena_join(ienc_arena *arena, const char *first, const char *second, const char *third);
char *ienc_arena_printf(ienc_arena *arena, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

#define ienc_arena_new(arena, type, count)                                                         \
    ((type *)ienc_arena_zeroed((arena), (count), sizeof(type)))

/* Says that about `size` more bytes will be taken. If they are many, they get huge pages. */
void ienc_arena_expect(ienc_arena *arena, size_t size);

/* Starts a new arena with the room that `lender`, which must outlive it, has left. */
void ienc_arena_borrow(ienc_arena *arena, ienc_arena *lender);

/* A growable array whose items lie in an arena. Growing does not free the old items, so reserve the
 * size if it is known. A zeroed array is empty, and ienc_array_for() loops over one. */
#define IENC_ARENA_ARRAY(type)                                                                     \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, room;                                                                        \
    }

/* Moves the items whose pointer is at `items`. Call it through ienc_arena_reserve(). */
static inline bool ienc_arena_move(ienc_arena *arena, void *items, size_t count, size_t *room,
                                   size_t needed, size_t item_size)
{
    const size_t wanted = MAX(needed, 2 * *room);
    void *larger =
        wanted > SIZE_MAX / item_size ? NULL : ienc_arena_alloc(arena, wanted * item_size);
    if (larger == NULL)
        return false;
    const void *old;
    memcpy(&old, items, sizeof old);
    if (count > 0)
        memcpy(larger, old, count * item_size);
    memcpy(items, &larger, sizeof larger);
    *room = wanted;
    return true;
}

/* Makes room for `needed` items in all. False, with the array unchanged, if memory is short. */
#define ienc_arena_reserve(arena, array, needed)                                                   \
    ((size_t)(needed) <= (array)->room ||                                                          \
     ienc_arena_move((arena), &(array)->items, (array)->count, &(array)->room, (needed),           \
                     sizeof *(array)->items))

/* Appends one item. False if memory is short. */
#define ienc_arena_push(arena, array, ...)                                                         \
    (ienc_arena_reserve((arena), (array), (array)->count + 1) &&                                   \
     ((array)->items[(array)->count] = (__VA_ARGS__), (array)->count++, true))

/* Makes `arena` the owner of all that `other` holds, and leaves `other` empty. */
void ienc_arena_adopt(ienc_arena *arena, ienc_arena *other);

void ienc_arena_free(ienc_arena *arena);

CPL_C_END

#endif
