/* The features of a cell as checks look them up: by class, by place, by identifier, by the nodes
 * and edges that they use, and as GEOS geometries. Geometries and search trees are built when first
 * asked for, and belong to the spatial index.
 *
 * Features are known by their index in the cell. Coordinates are the cell's own integers, so that
 * predicates are exact. Class codes are the profile's own, whichever number the file uses. */
#ifndef IENC_VALIDATE_SPATIAL_INDEX_H
#define IENC_VALIDATE_SPATIAL_INDEX_H

#include "cell/box.h"
#include "validate/run.h"

CPL_C_START

typedef struct ienc_indexes {
    const uint32_t *items;
    size_t count;
} ienc_indexes;

typedef IENC_ARRAY(uint32_t) ienc_index_array;

/* Sorts the items from `first` on. */
void ienc_index_array_sort(ienc_index_array *array, size_t first);

/* NULL if memory is short, which like any later failure is noted in the run. */
ienc_spatial_index *ienc_spatial_index_new(ienc_run *run);
void ienc_spatial_index_free(ienc_spatial_index *spatial);

/* NULL for a class that the profile does not know. */
const ienc_class_def *ienc_spatial_index_class(const ienc_spatial_index *spatial, uint32_t feature);

/* These lists ascend. */
ienc_indexes ienc_spatial_index_of_class(const ienc_spatial_index *spatial, uint16_t class_code);
ienc_indexes ienc_spatial_index_users(const ienc_spatial_index *spatial,
                                      uint32_t vector); /* once for each use */
ienc_indexes ienc_spatial_index_referrers(const ienc_spatial_index *spatial,
                                          uint32_t feature); /* by any FFPT */

/* The first feature with this identifier, or IENC_NONE. */
uint32_t ienc_spatial_index_find(const ienc_spatial_index *spatial, ienc_lnam lnam);

/* Empty for a feature without geometry. It costs no GEOS geometry. */
ienc_box ienc_spatial_index_box(const ienc_spatial_index *spatial, uint32_t feature);

/* Appends, in ascending order, the features of a class whose boxes meet `box`. */
void ienc_spatial_index_query(ienc_spatial_index *spatial, uint16_t class_code, ienc_box box,
                              ienc_index_array *hits);

/* Always valid: an area that crosses itself is repaired. NULL if the feature has no geometry, or
 * a dangling pointer or an open ring. Soundings are a multipoint without Z. */
const GEOSGeometry *ienc_spatial_index_geometry(ienc_spatial_index *spatial, uint32_t feature);
const GEOSPreparedGeometry *ienc_spatial_index_prepared(ienc_spatial_index *spatial,
                                                        uint32_t feature);

/* Whether the geometry is there and needed no repair. */
bool ienc_spatial_index_is_sound(ienc_spatial_index *spatial, uint32_t feature);

/* New geometries, which the caller destroys; NULL if there are too few points. A polygon's points
 * are its closed outer ring. */
GEOSGeometry *ienc_geos_make_polygon(const ienc_run *run, const ienc_point *points, size_t count);
GEOSGeometry *ienc_spatial_index_make_edge(ienc_spatial_index *spatial, const ienc_vector *edge);
GEOSGeometry *ienc_geos_make_box(const ienc_run *run, ienc_box box);

typedef IENC_ARRAY(GEOSGeometry *) ienc_geometries;

/* Hands `geometry` over to `parts`, unless it is NULL. False if it is, or if memory is short. */
bool ienc_geos_add_part(ienc_run *run, ienc_geometries *parts, GEOSGeometry *geometry);

/* The union of `parts`, as a collection of a GEOS type. Destroys them, and frees the array. */
GEOSGeometry *ienc_geos_unite(const ienc_run *run, int type, ienc_geometries *parts);

/* A point on the geometry, at which to place a finding. False if it is NULL or empty. */
bool ienc_geos_point_on(const ienc_run *run, const GEOSGeometry *geometry, ienc_point *point);

/* Whether the feature is an M_COVR area with CATCOV 1, and whether it is an area of group 1. */
bool ienc_spatial_index_is_coverage(const ienc_spatial_index *spatial, uint32_t feature);
bool ienc_spatial_index_is_skin(const ienc_spatial_index *spatial, uint32_t feature);

/* Metres on the ground between two points that are near each other. */
double ienc_spatial_index_metres(const ienc_spatial_index *spatial, ienc_point a, ienc_point b);

CPL_C_END

#endif
