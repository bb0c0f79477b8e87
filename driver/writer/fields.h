/* Reading a row's fields: its class, identity, attributes and relations. */
#ifndef IENC_WRITER_FIELDS_H
#define IENC_WRITER_FIELDS_H

#include "writer/job.h"

CPL_C_START

#define IENC_ENCODING_ADVICE                                                                       \
    "save the source as UTF-8 or, for a Shapefile, name its encoding with ogr2ogr -oo "            \
    "ENCODING=..."

/* plan.c: finds the special fields of every layer. */
ienc_status ienc_job_make_plans(ienc_job *job);

/* plan.c: gives the row's class, 0 in EDGE_ATTRS, and plans its layer's attributes for it. */
ienc_status ienc_job_read_class(ienc_job *job, const ienc_source_row *row, uint16_t *class_code);

/* references.c: reads RCID and LNAM or, in EDGE_ATTRS, OF_RCID and OF_LNAM. */
ienc_status ienc_job_read_identity(ienc_job *job, const ienc_source_row *row,
                                   ienc_identity *identity);

/* references.c: fills the job's `relations`. */
ienc_status ienc_job_read_relations(ienc_job *job, const ienc_source_row *row,
                                    const ienc_class_def *class_def);

/* attributes.c: fills the job's `attributes`, in order of code, and raises the header's lexical
 * levels to hold them. `identity` is the row's, or NULL for one of EDGE_ATTRS. */
ienc_status ienc_job_read_attributes(ienc_job *job, const ienc_source_row *row,
                                     const ienc_identity *identity);

/* One field of one row, on its way to being an attribute. */
typedef struct ienc_row_value {
    const ienc_source_row *row;
    const char *field;
    const ienc_attribute_def *definition; /* or NULL */
    ienc_attribute attribute;
} ienc_row_value;

/* values.c: respells a value that has a definition. In an `inherited` row, only what a user has
 * typed is translated or refused; `original` is its feature in the previous cell, or NULL. */
ienc_status ienc_job_spell_value(ienc_job *job, ienc_row_value *value, bool inherited,
                                 const ienc_feature *original);

/* values.c: points `*value` at a copy of the job's text, if they differ. */
ienc_status ienc_job_take_text(ienc_job *job, const char **value);

/* attributes.c: moves from the job's `attributes` into a label, or IENC_NONE, those that belong to
 * nodes and edges: the spatial ones that the class (or NULL) does not bind, or else `all`. */
ienc_status ienc_job_take_label(ienc_job *job, const ienc_class_def *class_def, bool all,
                                uint32_t *label);

/* attributes.c: appends bytes that are the same for the same attributes. */
void ienc_attributes_key(ienc_buffer *key, const ienc_attribute *attributes, size_t count);

/* attributes.c: a copy, texts too, in the cell's arena. NULL if memory is short. */
ienc_attribute *ienc_job_keep_attributes(ienc_job *job, const ienc_attribute *attributes,
                                         size_t count);

CPL_C_END

#endif
