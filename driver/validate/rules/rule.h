/* A rule as it is parsed: which features it is for, and trees of conditions. */
#ifndef IENC_VALIDATE_RULES_RULE_H
#define IENC_VALIDATE_RULES_RULE_H

#include "validate/rules/rules.h"

/* A text in each ienc_locale. "%" stands for its object, and "{lie|lies}" is a verb's infinitive
 * and its third person. The Russian and Chinese texts are model-labelled. */
typedef const char *const ienc_phrase[IENC_LOCALE_COUNT];

/* A word of a list of features, kept for messages. */
typedef struct ienc_selector_word {
    const char *acronym;
    const char *const *phrase; /* in place of an acronym */
    uint8_t primitives;
} ienc_selector_word;

enum { IENC_ANY_PRIMITIVE = 0xF, IENC_MAX_SELECTOR_WORDS = 64 };

/* A list of features: "LNDARE:A DEPARE:LA". Primitives are sets of IENC_PRIMITIVE_BIT. */
typedef struct ienc_selector {
    uint8_t *primitives; /* for each of ienc_profile_classes(), then for unknown classes */
    uint8_t same_class;  /* the primitives that are taken of the checked feature's class */
    bool own;            /* takes the checked feature itself */
    const ienc_selector_word *words;
    size_t word_count;
} ienc_selector;

typedef enum ienc_operand_kind {
    IENC_OPERAND_LITERAL,
    IENC_OPERAND_ATTRIBUTE,
    IENC_OPERAND_HEADER,
    IENC_OPERAND_DEPTH,
    IENC_OPERAND_MEASURE,
} ienc_operand_kind;

typedef struct ienc_operand {
    ienc_operand_kind kind;
    const char *name; /* or a literal's text */
    bool own;         /* is read from the checked feature, not from the one in brackets */
    bool on_edge;     /* is read from a node or an edge */
    bool is_number;
    bool is_list;
    double number;
    uint16_t codes[2]; /* of an attribute, and of its namesake in the other letter case */
    const ienc_header_item *header_item;
    const struct ienc_measure *measure;
    const struct ienc_operand *arguments;
} ienc_operand;

/* A member of a set of values: "3", "5..9", "?" or "-". */
typedef struct ienc_choice {
    enum { IENC_CHOICE_RANGE, IENC_CHOICE_UNKNOWN, IENC_CHOICE_ABSENT } kind;
    double low, high;
    const char *text;
} ienc_choice;

typedef enum ienc_condition_kind {
    IENC_CONDITION_ALL,
    IENC_CONDITION_ANY,
    IENC_CONDITION_NOT,
    IENC_CONDITION_PRESENT,   /* has A,B */
    IENC_CONDITION_VALUED,    /* A,B */
    IENC_CONDITION_MANDATORY, /* has mandatory but A,B */
    IENC_CONDITION_AMONG,     /* A = 1,2 */
    IENC_CONDITION_ONLY,      /* A only 1,2 */
    IENC_CONDITION_COMPARE,   /* A < B */
    IENC_CONDITION_FORMAT,    /* A,B is date */
    IENC_CONDITION_LIKE,      /* A,B like own */
    IENC_CONDITION_PROPERTY,  /* class-known */
    IENC_CONDITION_RELATION,  /* within [LNDARE where ...] */
} ienc_condition_kind;

typedef struct ienc_condition {
    ienc_condition_kind kind;
    struct ienc_condition *first; /* of its parts; a relation's is the condition after "where" */
    struct ienc_condition *next;  /* part of the same condition */
    const ienc_operand *operands;
    size_t operand_count;
    bool every; /* it is about all attributes but the operands */
    const ienc_choice *choices;
    size_t choice_count;
    const struct ienc_rule_comparison *comparison;
    const struct ienc_rule_format *format;
    const struct ienc_property *property;
    const struct ienc_rule_link *relation;
    ienc_selector others;
    uint32_t needed; /* how many others */
} ienc_condition;

/* What a rule judges at a time. */
typedef enum ienc_rule_unit {
    IENC_UNIT_FEATURE,
    IENC_UNIT_EDGE,
    IENC_UNIT_SOUNDING,
    IENC_UNIT_ITEM,
    IENC_UNIT_CELL,
} ienc_rule_unit;

typedef struct ienc_rule {
    const char *check;
    ienc_rule_unit unit;
    ienc_selector features;
    ienc_condition *filter; /* after "where" in the features; or NULL */
    ienc_condition *when;   /* or NULL */
    ienc_condition *require;
} ienc_rule;

/* Checks that are not made of some cells. */
typedef struct ienc_exemption {
    const char *numbers; /* with spaces between */
    ienc_condition *when;
} ienc_exemption;

/* Whether the check is one of `numbers`, in which "47" stands for 47a and 47b too. */
bool ienc_numbers_cover(const char *numbers, const char *check);

#endif
