/* Spatial predicates between a target and other features. They ignore slivers and gaps that are
 * narrow enough to come from the rounding of coordinates. */
#ifndef IENC_VALIDATE_RULES_GEOMETRY_H
#define IENC_VALIDATE_RULES_GEOMETRY_H

#include "validate/rules/probe.h"

/* Has a point in common with it. */
ienc_truth ienc_pair_meets(const ienc_pair *both);

/* Meets it, or is a line that starts at it and may run along it without a point in common. */
ienc_truth ienc_pair_nears(const ienc_pair *both);

/* Shares more than its boundary: some area, a stretch of line, or a point inside an area. */
ienc_truth ienc_pair_overlaps(const ienc_pair *both);

/* Meets it and does not overlap it. */
ienc_truth ienc_pair_touches(const ienc_pair *both);

/* Overlaps it, and reaches out of it. */
ienc_truth ienc_pair_straddles(const ienc_pair *both);

/* Both are lines, and one passes from one side of the other to the other side. */
ienc_truth ienc_pair_crosses(const ienc_pair *both);

ienc_truth ienc_pair_covers(const ienc_pair *both);
ienc_truth ienc_pair_equals(const ienc_pair *both);

/* Whether `others`, each of which the target nears, together leave none of it uncovered. */
ienc_truth ienc_target_covered(ienc_judge *judge, ienc_target target, ienc_indexes others);

#endif
