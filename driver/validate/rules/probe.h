/* Helpers for the predicates of geometry.c: GEOS tests of a target and another feature, and
 * searches for a position that decides a predicate. */
#ifndef IENC_VALIDATE_RULES_PROBE_H
#define IENC_VALIDATE_RULES_PROBE_H

#include "validate/rules/judge.h"

enum { IENC_POINTS, IENC_LINES, IENC_AREAS }; /* dimensions */

typedef struct ienc_position {
    double x, y;
} ienc_position;

/* A target and another feature. */
typedef struct ienc_pair {
    ienc_judge *judge;
    GEOSContextHandle_t geos;
    ienc_target target;
    uint32_t other;
    const GEOSGeometry *mine, *theirs;
    int my_dimension, their_dimension;
} ienc_pair;

typedef char ienc_prepared_predicate(GEOSContextHandle_t, const GEOSPreparedGeometry *,
                                     const GEOSGeometry *);

/* A search through a geometry for a position of some kind. */
typedef struct ienc_search {
    const ienc_pair *both;
    int dimension; /* of the parts to try */
    bool (*wanted)(const struct ienc_search *, ienc_position);
    ienc_indexes others;
} ienc_search;

ienc_truth ienc_truth_from_geos(char result);

/* The box in which to look for the features that a target meets; empty if it has no geometry. */
ienc_box ienc_target_reach(const ienc_judge *judge, ienc_target target);

/* False if either has no geometry. */
bool ienc_pair_up(ienc_pair *both, ienc_judge *judge, ienc_target target, uint32_t other);

/* Asks about the prepared geometry of a feature. */
ienc_truth ienc_ask(ienc_judge *judge, uint32_t feature, ienc_prepared_predicate *predicate,
                    const GEOSGeometry *geometry);

/* Asks about the square that the tolerance makes of a position. */
bool ienc_ask_around(ienc_judge *judge, uint32_t feature, ienc_prepared_predicate *predicate,
                     ienc_position at);

/* Tests an area that is shrunk by the tolerance. This saves an overlay, which walks all of both
 * geometries. The result is undecided unless the feature is by far the larger. */
ienc_truth ienc_ask_about_core(ienc_judge *judge, uint32_t feature,
                               ienc_prepared_predicate *predicate, const GEOSGeometry *area);

/* Whether all edges of the target are the other feature's too. */
bool ienc_pair_shares_all_edges(const ienc_pair *both);

ienc_position ienc_geos_vertex(GEOSContextHandle_t geos, const GEOSCoordSequence *points,
                               unsigned index);

/* Of a point or a line. */
unsigned ienc_geos_vertices(GEOSContextHandle_t geos, const GEOSGeometry *geometry,
                            const GEOSCoordSequence **points);

/* Tries each point, the middle of each segment of a line, and a point inside each area. What is
 * found on the judge's own target becomes the place of its finding. */
bool ienc_search_in(const ienc_search *search, const GEOSGeometry *geometry);

/* Searches the result of an overlay, and frees it. */
ienc_truth ienc_search_in_result(const ienc_search *search, GEOSGeometry *result);

#endif
