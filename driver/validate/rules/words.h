/* The vocabulary of the rule language. Each look-up gives NULL for another word. */
#ifndef IENC_VALIDATE_RULES_WORDS_H
#define IENC_VALIDATE_RULES_WORDS_H

#include "validate/rules/probe.h"

/* Between two known values. */
typedef struct ienc_rule_comparison {
    const char *word;
    ienc_truth (*decide)(ienc_value left, ienc_value right);
    bool negated; /* it gives the opposite of `decide` */
    ienc_phrase sign;
} ienc_rule_comparison;

/* An attribute of a feature, with what the profile says of it. */
typedef struct ienc_rule_format_case {
    const char *value;
    const ienc_attribute_def *attribute; /* NULL if unknown */
    const ienc_class_def *class_def;     /* likewise */
} ienc_rule_format_case;

typedef struct ienc_rule_format {
    const char *word;
    bool (*accepts)(const ienc_rule_format_case *given);
    bool of_code; /* else it is asked only of known attributes that have a value */
    ienc_phrase phrase;
} ienc_rule_format;

typedef struct ienc_property {
    const char *word;
    bool (*holds)(const ienc_feature *feature, const ienc_class_def *class_def);
    bool of_primitive; /* a message names the feature's */
    ienc_phrase phrase;
} ienc_property;

enum { IENC_MAX_ARGUMENTS = 4 };

typedef struct ienc_measure {
    const char *word;
    size_t argument_count;
    /* NAN if there is no such number. */
    double (*compute)(ienc_judge *judge, ienc_target target, const ienc_value *arguments);
    ienc_phrase phrase;
} ienc_measure;

/* A relation: how a target and other features are linked, or lie to each other. */
typedef struct ienc_rule_link {
    const char *word;
    /* Pushes the relation's candidates on the judge's `others`. False if they are unknown. */
    bool (*gather)(ienc_judge *judge, ienc_target target, const ienc_condition *condition);
    /* Whether one of them is; NULL if all are. */
    ienc_truth (*test)(const ienc_pair *both);
    /* Whether those that pass the test together cover the target; NULL if one is enough. */
    ienc_truth (*jointly)(ienc_judge *judge, ienc_target target, ienc_indexes others);
    ienc_phrase phrase;
    bool by_edges;       /* of shared records: edges, not nodes */
    int outward, inward; /* of pointers between features: the RIND in each direction */
} ienc_rule_link;

const ienc_rule_comparison *ienc_rule_comparison_find(const char *word);
const ienc_rule_format *ienc_rule_format_find(const char *word);
const ienc_property *ienc_property_find(const char *word);
const ienc_measure *ienc_measure_find(const char *word);
const ienc_rule_link *ienc_rule_link_find(const char *word);

/* The row of a table whose rows start with their word. */
const void *ienc_word_find(const void *rows, size_t count, size_t row_size, const char *word);

#define IENC_WORD_FIND(table, word) ienc_word_find(table, IENC_COUNT(table), sizeof *(table), word)

/* The length in seconds of "00.5+(01.5)"; NAN if it is no signal sequence. */
double ienc_signal_sequence_length(const char *text);

#endif
