/* Simple features in a cell's integer coordinates: what the topology is built from. */
#ifndef IENC_TOPOLOGY_PATH_H
#define IENC_TOPOLOGY_PATH_H

#include "cell/cell.h"

CPL_C_START

typedef enum ienc_path_kind {
    IENC_PATH_POINT,
    IENC_PATH_LINE,
    IENC_PATH_SHELL, /* the outer ring of a polygon */
    IENC_PATH_HOLE,  /* of the last shell before it */
    IENC_PATH_MARK,  /* no feature: says something of the lines and rings that it runs along */
} ienc_path_kind;

/* No two points in a row are equal, and a ring's last point is its first. */
typedef struct ienc_path {
    ienc_point *points;
    uint32_t count;
    ienc_path_kind kind;
    uint32_t feature; /* the paths of one feature follow each other, and do not snap together */
    uint32_t owner;   /* a mask applies to the paths of its owner; with IENC_NONE, to all rings */
    uint32_t label;   /* that a mark gives to edges; IENC_NONE makes it a mask */
    bool fixed;       /* snapping leaves it as it is */
    bool snapped;     /* snapping has changed it */
} ienc_path;

typedef IENC_ARRAY(ienc_path) ienc_geometry_paths;

static inline bool ienc_path_is_ring(const ienc_path *path)
{
    return path->kind == IENC_PATH_SHELL || path->kind == IENC_PATH_HOLE;
}

/* A key for an ienc_map, of an ordered pair of indexes. */
static inline uint64_t ienc_pair_key(uint32_t first, uint32_t second)
{
    return (uint64_t)first << 32 | second;
}

/* Drops each point that repeats the one before it. */
void ienc_path_drop_repeats(ienc_path *path);

/* Turns a shell clockwise and a hole anticlockwise (S-57 part 3, clause 4.7.3.2). */
void ienc_path_orient(ienc_path *ring);

CPL_C_END

#endif
