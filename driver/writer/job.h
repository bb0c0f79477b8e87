/* One run of the writer: what its stages share, and the stages in the order that they run. */
#ifndef IENC_WRITER_JOB_H
#define IENC_WRITER_JOB_H

#include "base/text_set.h"
#include "topology/validity.h"
#include "writer/settings.h"
#include "writer/source.h"
#include "writer/transliterate.h"

CPL_C_START

/* The fields that are not attributes, but mean something to the writer. */
typedef enum ienc_special_field {
    IENC_SPECIAL_RCID,
    IENC_SPECIAL_OBJL,
    IENC_SPECIAL_LNAM,
    IENC_SPECIAL_LNAM_REFS,
    IENC_SPECIAL_FFPT_RIND,
    IENC_SPECIAL_FFPT_COMT,
    IENC_SPECIAL_UNKNOWN,
    IENC_SPECIAL_DEPTH,
    IENC_SPECIAL_MASK,
    IENC_SPECIAL_OF_RCID,
    IENC_SPECIAL_OF_LNAM,
    IENC_SPECIAL_CELL,
    IENC_SPECIAL_PRIM,
    IENC_SPECIAL_AGEN,
    IENC_SPECIAL_FIDN,
    IENC_SPECIAL_FIDS,
    IENC_SPECIAL_COUNT,
} ienc_special_field;

/* How the fields of one layer are read. */
typedef struct ienc_plan {
    uint32_t special[IENC_SPECIAL_COUNT]; /* a field's index, or IENC_NONE */
    uint16_t *attributes;                 /* each field's attribute, or 0 */
    uint32_t planned_class;               /* for which `attributes` is filled in, or IENC_NONE */
    uint16_t named_class;                 /* that the layer's name gives, or 0 */
    uint8_t primitive;                    /* of a feature that has no geometry */
    bool stock;                           /* the layer is in the layout of GDAL's S57 driver */
} ienc_plan;

/* The RCID and LNAM that a row gives. */
typedef struct ienc_identity {
    uint32_t id; /* RCID, or 0 */
    bool has_lnam;
    ienc_lnam lnam;
} ienc_identity;

static inline ienc_lnam ienc_lnam_of(uint32_t agency, uint32_t number, uint32_t subdivision)
{
    return (ienc_lnam)(uint16_t)agency << 48 | (ienc_lnam)number << 16 | (uint16_t)subdivision;
}

typedef struct ienc_attribute_set {
    ienc_attribute *items;
    uint32_t count;
} ienc_attribute_set;

/* A feature record that is being built. */
typedef struct ienc_feature_draft {
    ienc_feature record;
    const ienc_source_row *row; /* the first row that it is made from */
    ienc_identity given;
    bool is_extra;  /* it is the second or a later part of a split row */
    uint32_t copy;  /* how many drafts with the same RCID rank before it */
    uint32_t label; /* of its nodes, or IENC_NONE */
    uint32_t first_path, path_count;
    IENC_ARRAY(ienc_point) soundings;
    IENC_ARRAY(int32_t) depths;
} ienc_feature_draft;

/* A row that became marks: `path_count` paths from `first_path`. */
typedef struct ienc_marking {
    const ienc_source_row *row;
    ienc_identity owner;
    uint32_t first_path, path_count;
} ienc_marking;

typedef struct ienc_job {
    const ienc_writer_options *options;
    const ienc_settings *settings;
    const ienc_writer_source *source;
    ienc_error *error;
    ienc_arena arena; /* for what the cell does not keep */

    ienc_cell *cell;
    const ienc_profile *profile;
    bool from_cell; /* the source has a DSID layer, or there is a previous cell */
    ienc_alphabet alphabet;
    struct ienc_job_crs *crs; /* one for each of the source's, then one for rows that have none */
    struct ienc_projector *projector; /* NULL if no position is transformed */

    ienc_plan *plans;   /* one a layer */
    uint32_t *draft_of; /* for each row, its first draft or IENC_NONE */
    IENC_ARRAY(ienc_feature_draft) drafts;
    IENC_ARRAY(ienc_marking) markings;
    ienc_geometry_paths paths;
    IENC_ARRAY(ienc_attribute_set) labels; /* the different sets of spatial attributes */

    ienc_text_set label_index, sounding_index, warned;
    ienc_map previous_lnams; /* the features of the previous cell, once they are needed */
    ienc_polygon_checker checker;

    /* Reused from row to row. */
    IENC_ARRAY(ienc_attribute) attributes;
    IENC_ARRAY(ienc_attribute) spatial;
    IENC_ARRAY(ienc_relation) relations;
    ienc_buffer text;
} ienc_job;

/* header.c: chooses the profile, and fills in the cell's header. */
ienc_status ienc_job_make_header(ienc_job *job);

/* positions.c: prepares to transform each CRS of the source to the cell's datum. */
ienc_status ienc_job_make_transformations(ienc_job *job);
void ienc_job_free_transformations(ienc_job *job);

/* drafts.c: reads every row, into drafts and markings with their paths. */
ienc_status ienc_job_make_drafts(ienc_job *job);

/* identities.c: gives each draft its RCID and LNAM, each path its owner; resolves relations. */
ienc_status ienc_job_make_identities(ienc_job *job);

/* settle.c: checks and snaps the paths, and orients the rings. */
ienc_status ienc_job_settle_paths(ienc_job *job);

/* records.c: builds the graph, and puts its records and the drafts into the cell. */
ienc_status ienc_job_make_records(ienc_job *job);

/* job.c: frees all but the cell and the profile. */
void ienc_job_free(ienc_job *job);

/* Fills `previous_lnams`, unless that has been done. False if memory is short. */
bool ienc_job_index_previous(ienc_job *job);

/* Fails with IENC_INVALID and a message that starts with the row's name. */
#define ienc_job_fail(job, row, ...)                                                               \
    (ienc_error_set((job)->error, IENC_INVALID, __VA_ARGS__),                                      \
     ienc_error_locate((job)->error, "%s", ienc_source_row_name(row).text), IENC_INVALID)

/* Warns, naming the file and the row (or NULL). */
void ienc_job_warn(const ienc_job *job, const ienc_source_row *row, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(3, 4);

/* Warns, naming the file and the row's layer, unless the same was said of that layer before. */
ienc_status ienc_job_warn_once(ienc_job *job, const ienc_source_row *row, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(3, 4);

/* The text of one of the row's special fields, or NULL. */
static inline const char *ienc_job_special(const ienc_job *job, const ienc_source_row *row,
                                           ienc_special_field field)
{
    return ienc_source_text(row, job->plans[row->layer->index].special[field]);
}

/* Whether a feature was read from a cell. If so, it may keep its producer's faults. */
static inline bool ienc_job_inherits(const ienc_job *job, ienc_identity identity)
{
    return job->from_cell && identity.id != 0 && identity.has_lnam;
}

CPL_C_END

#endif
