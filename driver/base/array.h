/* Growable arrays of any type. A zeroed array is empty. */
#ifndef IENC_BASE_ARRAY_H
#define IENC_BASE_ARRAY_H

#include <stdlib.h>

#include "base/error.h"

CPL_C_START

#define IENC_ARRAY(type)                                                                           \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Reallocates the items whose pointer is at `items`. Call it through ienc_array_reserve(). */
bool ienc_array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

/* Makes room for `needed` items in all. False, with the array unchanged, if memory is short. */
#define ienc_array_reserve(array, needed)                                                          \
    ((size_t)(needed) <= (array)->capacity ||                                                      \
     ienc_array_grow(&(array)->items, &(array)->capacity, (needed), sizeof *(array)->items))

/* Appends one item. False if memory is short. */
#define ienc_array_push(array, ...)                                                                \
    (ienc_array_reserve((array), (array)->count + 1) &&                                            \
     ((array)->items[(array)->count] = (__VA_ARGS__), (array)->count++, true))

#define ienc_array_free(array)                                                                     \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* Loops with `item` pointing at each item in turn. The array must not grow meanwhile. */
#define ienc_array_for(type, item, array)                                                          \
    for (type *item = (array)->items; item != NULL && item != (array)->items + (array)->count;     \
         item++)

CPL_C_END

#endif
