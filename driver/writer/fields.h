/* Reading a row's fields: its class, identity, attributes and relations. */
#ifndef IENC_WRITER_FIELDS_H
#define IENC_WRITER_FIELDS_H

#include "writer/job.h"

CPL_C_START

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
 * levels to hold them. An `inherited` row may keep a value that is not of its type. */
ienc_status ienc_job_read_attributes(ienc_job *job, const ienc_source_row *row, bool inherited);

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
