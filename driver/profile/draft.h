/* The catalogue of a profile while its tables are read, the furthest parent's first. */
#ifndef IENC_PROFILE_DRAFT_H
#define IENC_PROFILE_DRAFT_H

#include "base/array.h"
#include "base/map.h"
#include "profile/definition.h"
#include "profile/source.h"

/* Indexed by ienc_language. */
typedef const char *ienc_names[2];

/* In each of these, `origin` is the path of the table that last had a row for it. */
typedef struct ienc_profile_draft_value {
    int32_t value;
    ienc_names names;
    const char *origin;
} ienc_profile_draft_value;

typedef struct ienc_profile_draft_binding {
    uint32_t attribute; /* a position, since a later table may change the code */
    ienc_binding_usage usage;
    const char *allowed_values;
    const char *origin;
} ienc_profile_draft_binding;

/* A class or an attribute. A name that no table has given is NULL. */
typedef struct ienc_profile_draft_entry {
    uint16_t code;
    bool inherited;
    const char *acronym;
    ienc_names names;
    const char *origin;

    ienc_class_kind kind;
    uint8_t primitives;
    bool skin;
    IENC_ARRAY(ienc_profile_draft_binding) bindings;

    ienc_attribute_type type;
    bool national, spatial;
    IENC_ARRAY(ienc_profile_draft_value) values; /* ascending */
} ienc_profile_draft_entry;

typedef struct ienc_profile_draft_code {
    uint16_t code;
    uint32_t position;
} ienc_profile_draft_code;

typedef struct ienc_profile_draft_list {
    IENC_ARRAY(ienc_profile_draft_entry) entries;
    IENC_ARRAY(ienc_profile_draft_code)
    codes; /* each entry's own, and the others that it is read from */
    ienc_map by_code, by_acronym;
} ienc_profile_draft_list;

/* A zeroed draft is empty. Its texts belong to the arena that the tables were parsed into. */
typedef struct ienc_profile_draft {
    ienc_profile_draft_list classes, attributes;
} ienc_profile_draft;

/* Applies the classes, attributes, values and bindings of `source`. Those of a `standalone` source
 * are a whole standard: the rest counts as inherited, and what it lists starts afresh. */
ienc_status ienc_profile_draft_read(ienc_profile_draft *draft, ienc_profile_source source,
                                    bool standalone, ienc_arena *arena, ienc_error *error);

/* NULL if no entry has that acronym. */
ienc_profile_draft_entry *ienc_profile_draft_find(const ienc_profile_draft_list *list,
                                                  const char *acronym);

/* Fills in the definitions and indexes of `profile`, in its arena. */
ienc_status ienc_profile_draft_publish(const ienc_profile_draft *draft, ienc_profile *profile,
                                       ienc_error *error);

void ienc_profile_draft_free(ienc_profile_draft *draft);

#endif
