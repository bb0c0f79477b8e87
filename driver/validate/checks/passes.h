/* The checks that are written in C, a function for each file. Each reports what it finds as
 * faults (validate/checks/fault.h). */
#ifndef IENC_VALIDATE_CHECKS_PASSES_H
#define IENC_VALIDATE_CHECKS_PASSES_H

#include "base/hash.h"
#include "chart/chain.h"
#include "exchange/listing.h"
#include "validate/checks/fault.h"
#include "validate/spatial_index.h"

CPL_C_START

/* The place in a cell's name of the character for its navigational purpose. */
enum { IENC_USAGE_LETTER = 2 };

/* One file as it was issued, a base cell or an update. */
typedef struct ienc_issued_file {
    const char *name; /* without its folder */
    ienc_bytes bytes;
    ienc_decode_report text;
    const ienc_header *header;
    int number; /* its extension */
    bool is_update;
} ienc_issued_file;

/* Of a file's bytes. The run's cell is the file's own, or NULL if it cannot be decoded. */
void ienc_check_fields(ienc_run *run, const ienc_issued_file *file);
void ienc_check_header(ienc_run *run, const ienc_issued_file *file);
void ienc_check_catalogue_fields(ienc_run *run, ienc_bytes catalogue);

/* Of a file whose records are the run's cell. */
void ienc_check_records(ienc_run *run, const ienc_issued_file *file);
void ienc_check_text(ienc_run *run, const ienc_issued_file *file);

/* The checks of a chain of updates. Set `run` and `held`, and zero the rest. */
typedef struct ienc_update_check {
    ienc_run *run;
    int held;         /* the number of the last update that the base cell holds */
    ienc_map touched; /* records that the update has changed so far */
    ienc_box limits;  /* of the cell's coverage before it */
    ienc_subject subject;
    bool explained; /* a fault has been found for which the update may be refused */
} ienc_update_check;

/* Of an update that is about to be applied to the run's cell. */
void ienc_check_update_records(ienc_update_check *pass, const ienc_cell *update);

/* Of each update once it is judged. The run's cell is NULL if the update comes alone. */
void ienc_check_update_verdict(ienc_update_check *pass, const ienc_chain_step *step);

/* Of the files that the run's cell, which is at `path`, refers to. */
void ienc_check_external_files(ienc_run *run, const char *path, ienc_listing *listing);

/* Of the exchange set of a catalogue file, apart from what is in its cells. */
void ienc_check_set(ienc_run *run, const char *catalogue, const ienc_chart_options *options);

/* Of the cell as it stands after its updates; only these have a spatial index. */
void ienc_check_pointers(ienc_run *run);
void ienc_check_vectors(ienc_run *run);
void ienc_check_overlaps(ienc_run *run);
void ienc_check_chains(ienc_run *run);
void ienc_check_rings(ienc_run *run);
void ienc_check_relations(ienc_run *run);
void ienc_check_duplicates(ienc_run *run);
void ienc_check_coverage(ienc_run *run);
void ienc_check_skin(ienc_run *run);

/* What several passes share. */

/* Reports as `fault` of the file each kind of fault that reading it forgave. */
void ienc_report_repairs(ienc_run *run, ienc_fault fault, const ienc_repairs *repairs);

/* The index that `key` had before, or IENC_NONE, in which case it now has `index`. */
static inline uint32_t ienc_run_first_seen(ienc_run *run, ienc_map *map, uint64_t key,
                                           uint32_t index)
{
    uint32_t *place = ienc_map_at(map, key);
    if (!ienc_run_allocated(run, place != NULL))
        return IENC_NONE;
    const uint32_t earlier = *place;
    if (earlier == IENC_NONE)
        *place = index;
    return earlier;
}

static inline const char *ienc_run_vector_name(ienc_run *run, const ienc_vector *vector)
{
    return ienc_run_record_name(run, vector->kind, vector->id);
}

static inline const char *ienc_run_target_name(ienc_run *run, const ienc_pointer *pointer)
{
    return ienc_run_record_name(run, pointer->kind, pointer->id);
}

/* The nodes at which a feature enters and leaves an edge. */
typedef struct ienc_edge_link {
    const ienc_vector *from, *to;
} ienc_edge_link;

/* False if the pointer leads to no edge, or to one that lacks a node. */
bool ienc_edge_link_of(const ienc_cell *cell, const ienc_pointer *pointer, ienc_edge_link *link);

/* The first pointer, counted from 1, whose edge does not start where the one before it ends, or
 * that leaves a ring open; 0 if there is none. */
uint32_t ienc_chain_break(const ienc_cell *cell, const ienc_feature *feature);

/* Whether an area is on average narrower than the grid of coordinates, as rounding makes them. */
bool ienc_geos_is_sliver(const ienc_run *run, const GEOSGeometry *area);

CPL_C_END

#endif
