/* Decides the conditions of rules for the features of one cell. */
#ifndef IENC_VALIDATE_RULES_JUDGE_H
#define IENC_VALIDATE_RULES_JUDGE_H

#include "base/buffer.h"
#include "cell/shape.h"
#include "validate/rules/rule.h"
#include "validate/spatial_index.h"

/* A comparison with a missing value, or a relation of a broken geometry, is undecided, and so
 * breaks no rule: other checks report the cause. The order makes "and" a minimum. */
typedef enum ienc_truth { IENC_NO, IENC_UNDECIDED, IENC_YES } ienc_truth;

static inline ienc_truth ienc_truth_of(bool holds)
{
    return holds ? IENC_YES : IENC_NO;
}

/* A feature or a part of one. What does not apply is IENC_NONE: for the cell, everything. */
typedef struct ienc_target {
    uint32_t feature;
    uint32_t vector;   /* one of its edges or nodes */
    uint32_t sounding; /* a point of that node */
    uint32_t item;     /* a position in its lists */
} ienc_target;

static inline ienc_target ienc_target_whole(uint32_t feature)
{
    return (ienc_target){feature, IENC_NONE, IENC_NONE, IENC_NONE};
}

typedef struct ienc_value {
    const char *text; /* NULL if it is absent or computed; "" if it is unknown */
    bool is_number;
    double number;
} ienc_value;

static inline bool ienc_value_is_known(ienc_value value)
{
    return value.is_number || (value.text != NULL && *value.text != '\0');
}

/* What separates the items of a list. The slash separates bed layers in NATSUR and NATQUA. */
#define IENC_LIST_SEPARATORS ",/"

typedef struct ienc_judged_feature {
    const ienc_attribute *attributes; /* under the profile's own codes */
    uint32_t class_slot;              /* in a selector's `primitives` */
} ienc_judged_feature;

typedef struct ienc_judge {
    ienc_run *run;
    ienc_judged_feature *features;
    ienc_index_array class_slots; /* of the known classes that occur */
    uint32_t unknown_slot;        /* of all classes that the profile does not know */

    ienc_target own;        /* what the rule is judging */
    GEOSGeometry *own_part; /* its geometry, once built, if it is an edge or a sounding */
    bool has_place;         /* a relation has found where on it the fault is */
    ienc_point place;

    ienc_index_array others; /* a stack of the candidates of the relations being decided */
    ienc_map answers;        /* of searches through the whole cell, by the values asked for */
    ienc_shape shape;
} ienc_judge;

static inline const ienc_feature *ienc_judge_feature(const ienc_judge *judge, uint32_t feature)
{
    return &judge->run->cell->features.items[feature];
}

ienc_truth ienc_judge_decide(ienc_judge *judge, const ienc_condition *condition,
                             ienc_target target);

/* Decides a relation. If it holds, `witness` (or NULL) gets a feature with which it does. */
ienc_truth ienc_judge_relate(ienc_judge *judge, const ienc_condition *relation, ienc_target target,
                             uint32_t *witness);

bool ienc_judge_selects(const ienc_judge *judge, const ienc_selector *selector, uint32_t feature);

ienc_value ienc_judge_value(ienc_judge *judge, const ienc_operand *operand, ienc_target target);

/* The next attribute from `*position` on that fails a condition of the kind FORMAT, or that is
 * missing for one of the kind MANDATORY, with a NULL value. False if there is no more. */
bool ienc_judge_next_fault(ienc_judge *judge, const ienc_condition *condition, uint32_t feature,
                           size_t *position, ienc_attribute *fault);

/* Appends why the judge's own target breaks the rule, in the run's language. */
void ienc_judge_explain(ienc_judge *judge, const ienc_rule *rule, ienc_buffer *message);

size_t ienc_list_count(const char *list);

#endif
