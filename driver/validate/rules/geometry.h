/* Spatial predicates between a target and other features. They ignore slivers and gaps that are
 * narrow enough to come from the rounding of coordinates. */
#ifndef IENC_VALIDATE_RULES_GEOMETRY_H
#define IENC_VALIDATE_RULES_GEOMETRY_H

#include "validate/rules/judge.h"

/* The box in which to look for the features that a target meets; empty if it has no geometry. */
ienc_box ienc_target_reach(const ienc_judge *judge, ienc_target target);

/* Has a point in common with it. */
ienc_truth ienc_target_meets(ienc_judge *judge, ienc_target target, uint32_t other);

/* Meets it, or is a line that starts at it and may run along it without a point in common. */
ienc_truth ienc_target_nears(ienc_judge *judge, ienc_target target, uint32_t other);

/* Shares more than its boundary: some area, a stretch of line, or a point inside an area. */
ienc_truth ienc_target_overlaps(ienc_judge *judge, ienc_target target, uint32_t other);

/* Meets it and does not overlap it. */
ienc_truth ienc_target_touches(ienc_judge *judge, ienc_target target, uint32_t other);

/* Overlaps it, and reaches out of it. */
ienc_truth ienc_target_straddles(ienc_judge *judge, ienc_target target, uint32_t other);

/* Both are lines, and one passes from one side of the other to the other side. */
ienc_truth ienc_target_crosses(ienc_judge *judge, ienc_target target, uint32_t other);

ienc_truth ienc_target_covers(ienc_judge *judge, ienc_target target, uint32_t other);
ienc_truth ienc_target_equals(ienc_judge *judge, ienc_target target, uint32_t other);

/* Whether `others`, each of which the target nears, together leave none of it uncovered. */
ienc_truth ienc_target_covered(ienc_judge *judge, ienc_target target, ienc_indexes others);

#endif
