/* Closes the small gaps that drawing by hand and reprojection leave between neighbours. */
#ifndef IENC_TOPOLOGY_SNAP_H
#define IENC_TOPOLOGY_SNAP_H

#include "topology/path.h"

CPL_C_START

/* First moves each vertex onto the nearest vertex of another feature within `metres`; fixed paths
 * and earlier ones stay, and points give way to lines. Then bends each segment through the vertices
 * of other lines and rings that are that close to it, or as close as rounding to whole units can
 * leave a vertex that lay on it. A fixed path is never bent.
 *
 * `factor` is the units in a degree. Lists of points that grow go into `arena`. */
ienc_status ienc_geometry_paths_snap(ienc_geometry_paths *paths, double metres, uint32_t factor,
                                     ienc_arena *arena, ienc_error *error);

CPL_C_END

#endif
