/* Makes feature drafts from rows: usually one each. Parts are split, soundings are grouped. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "cell/value.h"
#include "writer/fields.h"
#include "writer/positions.h"
#include "writer/spelling.h"

/* The most that keep a node's record within the 99,999 bytes that an ISO 8211 leader can state. */
enum { MAX_NEW_SOUNDINGS = 8000 };

/* In units of the sounding factor: a difference below this comes from a number's binary form. */
static const double DEPTH_NOISE = 1e-4;

static const char *const PRIMITIVE_NAMES[] = {"features without geometry", "points", "lines",
                                              "areas"};

/* A row of a class layer, as far as it has been read. */
typedef struct reading {
    const ienc_source_row *row;
    const ienc_class_def *class_def; /* or NULL */
    uint16_t class_code;
    ienc_identity identity;
    bool inherited;
    uint32_t label;
    uint32_t draft; /* the last draft made from it, or IENC_NONE */
} reading;

static uint8_t primitive_of(ienc_path_kind kind)
{
    return kind == IENC_PATH_POINT  ? IENC_PRIMITIVE_POINT
           : kind == IENC_PATH_LINE ? IENC_PRIMITIVE_LINE
                                    : IENC_PRIMITIVE_AREA;
}

static ienc_status check_class(ienc_job *job, const reading *r, uint8_t primitive)
{
    const char *profile = ienc_profile_name(job->profile);
    if (r->class_def == NULL)
        return ienc_job_warn_once(job, r->row, "profile %s does not allow class %u", profile,
                                  r->class_code);
    if (r->class_def->inherited)
        return ienc_job_warn_once(job, r->row, "profile %s does not allow class %s", profile,
                                  r->class_def->acronym);
    if ((r->class_def->primitives & IENC_PRIMITIVE_BIT(primitive)) == 0)
        return ienc_job_warn_once(job, r->row, "profile %s does not allow %s of class %s", profile,
                                  PRIMITIVE_NAMES[primitive != IENC_PRIMITIVE_NONE ? primitive : 0],
                                  r->class_def->acronym);
    return IENC_OK;
}

static void note_draft(ienc_job *job, reading *r, uint32_t draft)
{
    if (r->draft == IENC_NONE)
        job->draft_of[r->row - job->source->rows.items] = draft;
    r->draft = draft;
}

/* Starts a draft with the job's attributes. Only the first draft of a row gets the relations. */
static ienc_status add_draft(ienc_job *job, reading *r, uint8_t primitive)
{
    IENC_TRY(check_class(job, r, primitive));
    ienc_feature_draft draft = {.row = r->row,
                                .given = r->identity,
                                .is_extra = r->draft != IENC_NONE,
                                .label = r->label,
                                .first_path = (uint32_t)job->paths.count};
    const bool skin =
        primitive == IENC_PRIMITIVE_AREA && r->class_def != NULL && r->class_def->skin;
    const size_t relation_count = draft.is_extra ? 0 : job->relations.count;
    draft.record = (ienc_feature){
        .class_code = r->class_code,
        .version = 1,
        .primitive = primitive,
        .group = skin ? IENC_GROUP_SKIN : IENC_GROUP_OTHER,
        .instruction = IENC_INSERT,
        .attribute_count = (uint32_t)job->attributes.count,
        .attributes = ienc_job_keep_attributes(job, job->attributes.items, job->attributes.count),
        .relation_count = (uint32_t)relation_count,
        .relations = ienc_arena_copy(&job->cell->arena, job->relations.items,
                                     relation_count * sizeof(ienc_relation)),
    };
    if (draft.record.attributes == NULL || draft.record.relations == NULL ||
        !ienc_array_push(&job->drafts, draft))
        return ienc_out_of_memory(job->error);
    note_draft(job, r, (uint32_t)job->drafts.count - 1);
    return IENC_OK;
}

/* Soundings that differ only in position and depth share a record. */
static ienc_status find_sounding_draft(ienc_job *job, reading *r)
{
    const uint64_t facts[] = {r->identity.id, r->identity.lnam, r->class_code, r->label,
                              job->relations.count};
    job->text.size = 0;
    ienc_buffer_append(&job->text, facts, sizeof facts);
    ienc_array_for (const ienc_relation, relation, &job->relations)
        ienc_buffer_append(&job->text, &relation->lnam, sizeof relation->lnam);
    ienc_attributes_key(&job->text, job->attributes.items, job->attributes.count);
    IENC_TRY(ienc_buffer_check(&job->text, job->error));
    uint32_t *index = ienc_text_set_at(&job->sounding_index, ienc_buffer_bytes(&job->text));
    if (index == NULL)
        return ienc_out_of_memory(job->error);

    if (*index == IENC_NONE ||
        (!r->inherited && job->drafts.items[*index].soundings.count == MAX_NEW_SOUNDINGS)) {
        const bool continues = *index != IENC_NONE;
        IENC_TRY(add_draft(job, r, IENC_PRIMITIVE_POINT));
        job->drafts.items[r->draft].is_extra |= continues;
        *index = r->draft;
    }
    note_draft(job, r, *index);
    return IENC_OK;
}

static ienc_status read_depth(ienc_job *job, const reading *r, const ienc_source_part *part,
                              int32_t *units)
{
    const char *text = ienc_job_special(job, r->row, IENC_SPECIAL_DEPTH);
    double depth = part->z != NULL ? *part->z : 0;
    if (text != NULL && !ienc_value_real(text, &depth))
        return ienc_job_fail(job, r->row, "field DEPTH is \"%s\", expected a number", text);
    const uint32_t factor = job->cell->header.sounding_factor;
    const double exact = depth * factor, noise = MAX(DEPTH_NOISE, fabs(exact) * FLT_EPSILON);
    if (!(fabs(exact) <= INT32_MAX))
        return ienc_job_fail(job, r->row, "depth %g is out of range", depth);
    const double z = part->z != NULL ? *part->z : NAN;
    if (text == NULL && z == 0 && !r->inherited)
        ienc_job_warn(job, r->row,
                      "it has no DEPTH, and its Z is 0, which QGIS gives a new point by default; "
                      "it is written as a depth of 0");
    if (z != 0 && fabs(z * factor - exact) > noise)
        ienc_job_warn(job, r->row, "its Z is %g and its DEPTH is %g; DEPTH is written", z, depth);

    const bool is_exact = fabs(exact - round(exact)) <= noise,
               to_nearest = job->settings->rounds_to_nearest;
    *units = (int32_t)(is_exact || to_nearest ? round(exact + copysign(is_exact ? 0 : noise, exact))
                                              : floor(exact));
    return is_exact ? IENC_OK
                    : ienc_job_warn_once(job, r->row, "depths are rounded to %s 1/%u (SOMF)",
                                         to_nearest ? "the nearest" : "the shoal side, in steps of",
                                         factor);
}

static ienc_status add_sounding(ienc_job *job, reading *r, const ienc_source_part *part)
{
    ienc_path path;
    int32_t depth;
    IENC_TRY(ienc_job_read_path(job, r->row, part, &path));
    IENC_TRY(read_depth(job, r, part, &depth));
    IENC_TRY(find_sounding_draft(job, r));
    ienc_feature_draft *draft = &job->drafts.items[r->draft];
    return ienc_array_push(&draft->soundings, path.points[0]) &&
                   ienc_array_push(&draft->depths, depth)
               ? IENC_OK
               : ienc_out_of_memory(job->error);
}

/* The standard gives a feature one point, one unbroken line or one outer ring, so each part becomes
 * a feature. A feature that came from a cell may keep several parts, as it had there. */
static ienc_status find_draft(ienc_job *job, reading *r, const ienc_path *path)
{
    const ienc_feature_draft *draft = r->draft != IENC_NONE ? &job->drafts.items[r->draft] : NULL;
    const uint8_t primitive = primitive_of(path->kind);
    if (draft == NULL || draft->path_count == 0 || draft->record.primitive != primitive)
        return add_draft(job, r, primitive);
    const ienc_path *last = &job->paths.items[job->paths.count - 1];
    if (path->kind == IENC_PATH_HOLE ||
        (path->kind == IENC_PATH_LINE &&
         ienc_point_equal(last->points[last->count - 1], path->points[0])))
        return IENC_OK;
    if (!r->inherited)
        return add_draft(job, r, primitive);
    return ienc_job_warn_once(
        job, r->row,
        "a feature from a cell keeps its several parts, though the standard allows it one");
}

static ienc_status add_part(ienc_job *job, reading *r, const ienc_source_part *part)
{
    const bool is_point = part->kind == IENC_PATH_POINT;
    const bool sounds = r->class_code == IENC_CLASS_SOUNDG;
    const bool has_depth = ienc_job_special(job, r->row, IENC_SPECIAL_DEPTH) != NULL;
    if (is_point && (sounds ? has_depth || part->z != NULL : has_depth && r->inherited))
        return add_sounding(job, r, part);
    if (is_point && sounds && !r->inherited)
        return ienc_job_fail(job, r->row, "a sounding needs a depth, in the field DEPTH or in Z");
    if (r->row->has_height)
        IENC_TRY(ienc_job_warn_once(job, r->row, "Z is left out, since only soundings have it"));

    ienc_path path;
    IENC_TRY(ienc_job_read_path(job, r->row, part, &path));
    IENC_TRY(find_draft(job, r, &path));
    path.feature = (uint32_t)(r->row - job->source->rows.items);
    job->drafts.items[r->draft].path_count++;
    return ienc_array_push(&job->paths, path) ? IENC_OK : ienc_out_of_memory(job->error);
}

static ienc_status add_without_geometry(ienc_job *job, reading *r)
{
    const unsigned none = IENC_PRIMITIVE_BIT(IENC_PRIMITIVE_NONE);
    if (r->class_def != NULL && (r->class_def->primitives & none) != 0)
        return add_draft(job, r, IENC_PRIMITIVE_NONE);
    if (r->class_def != NULL && !r->inherited)
        return ienc_job_fail(job, r->row, "no geometry, which class %s needs",
                             r->class_def->acronym);

    int64_t primitive = job->plans[r->row->layer->index].primitive;
    const char *text = ienc_job_special(job, r->row, IENC_SPECIAL_PRIM);
    if (text != NULL && (!ienc_parse_whole(text, &primitive) || primitive < IENC_PRIMITIVE_POINT ||
                         primitive > IENC_PRIMITIVE_AREA))
        primitive = IENC_PRIMITIVE_NONE;
    if (primitive != IENC_PRIMITIVE_NONE && job->options->previous == NULL)
        ienc_job_warn(job, r->row, "no geometry; only its attributes are written");
    return add_draft(job, r, (uint8_t)primitive);
}

/* Adds the row's lines and rings as marks: they mask edges of `owner`, or give edges `label`. */
static ienc_status add_marking(ienc_job *job, const ienc_source_row *row, uint32_t label,
                               ienc_identity owner)
{
    ienc_marking marking = {row, owner, (uint32_t)job->paths.count, 0};
    for (uint32_t i = 0; i < row->part_count; i++) {
        ienc_path path;
        IENC_TRY(ienc_job_read_path(job, row, &row->parts[i], &path));
        path.kind = IENC_PATH_MARK;
        path.feature = (uint32_t)(row - job->source->rows.items);
        path.label = label;
        if (!ienc_array_push(&job->paths, path))
            return ienc_out_of_memory(job->error);
        marking.path_count++;
    }
    return ienc_array_push(&job->markings, marking) ? IENC_OK : ienc_out_of_memory(job->error);
}

static ienc_status read_feature_row(ienc_job *job, const ienc_source_row *row)
{
    reading r = {.row = row, .label = IENC_NONE, .draft = IENC_NONE};
    IENC_TRY(ienc_job_read_class(job, row, &r.class_code));
    IENC_TRY(ienc_job_read_identity(job, row, &r.identity));
    r.class_def = ienc_profile_class(job->profile, r.class_code);
    r.inherited = ienc_job_inherits(job, r.identity);
    IENC_TRY(ienc_job_read_relations(job, row, r.class_def));
    IENC_TRY(ienc_job_read_attributes(job, row, &r.identity));
    if (row->part_count == 0)
        return add_without_geometry(job, &r);

    /* The layers of a cell show the attributes of edges separately, in EDGE_ATTRS. */
    const bool is_point = row->parts->kind == IENC_PATH_POINT;
    if (is_point || !r.inherited)
        IENC_TRY(ienc_job_take_label(job, r.class_def, false, &r.label));
    for (uint32_t i = 0; i < row->part_count; i++)
        IENC_TRY(add_part(job, &r, &row->parts[i]));
    if (is_point || r.label == IENC_NONE)
        return IENC_OK;
    return add_marking(job, row, r.label, r.identity);
}

static ienc_status read_edge_row(ienc_job *job, const ienc_source_row *row)
{
    uint16_t no_class;
    ienc_identity owner;
    uint32_t label;
    IENC_TRY(ienc_job_read_class(job, row, &no_class));
    IENC_TRY(ienc_job_read_identity(job, row, &owner));
    IENC_TRY(ienc_job_read_attributes(job, row, NULL));
    IENC_TRY(ienc_job_take_label(job, NULL, true, &label));
    if (label != IENC_NONE)
        IENC_TRY(add_marking(job, row, label, owner));

    const char *text = ienc_job_special(job, row, IENC_SPECIAL_MASK);
    int64_t mask = IENC_NULL;
    if (text != NULL && (!ienc_parse_whole(text, &mask) ||
                         (mask != IENC_MASKED && mask != IENC_SHOWN && mask != IENC_NULL)))
        return ienc_job_fail(job, row, "field MASK is \"%s\", expected 1 (masked) or 2 (shown)",
                             text);
    return mask == IENC_MASKED ? add_marking(job, row, IENC_NONE, owner) : IENC_OK;
}

static ienc_status read_row(ienc_job *job, const ienc_source_row *row)
{
    switch (row->layer->role) {
    case IENC_SOURCE_CLASS:
        return read_feature_row(job, row);
    case IENC_SOURCE_EDGES:
        return read_edge_row(job, row);
    case IENC_SOURCE_PRIMITIVES:
        return ienc_job_warn_once(job, row,
                                  "left out, since nodes and edges are built from the features");
    default:
        return IENC_OK;
    }
}

static ienc_status check_one_cell(ienc_job *job)
{
    const char *first = NULL;
    ienc_array_for (const ienc_source_row, row, &job->source->rows) {
        const char *name = ienc_job_special(job, row, IENC_SPECIAL_CELL);
        if (first != NULL && name != NULL && strcmp(name, first) != 0)
            return ienc_job_fail(job, row,
                                 "the source is merged from several cells, %s and %s; write each "
                                 "from a source of its own",
                                 first, name);
        first = first != NULL ? first : name;
    }
    return IENC_OK;
}

static int compare_keys(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* Rows are read in the order of the cell that they came from, whatever the order of the layers;
 * then come new ones, and last EDGE_ATTRS. */
static ienc_status order_rows(ienc_job *job, uint64_t *keys)
{
    const size_t count = job->source->rows.count;
    for (uint32_t i = 0; i < count; i++) {
        const ienc_source_row *row = &job->source->rows.items[i];
        ienc_identity identity = {.id = UINT32_MAX};
        if (row->layer->role == IENC_SOURCE_CLASS)
            IENC_TRY(ienc_job_read_identity(job, row, &identity));
        keys[i] = ienc_pair_key(identity.id != 0 ? identity.id : UINT32_MAX - 1, i);
        job->draft_of[i] = IENC_NONE;
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    return IENC_OK;
}

ienc_status ienc_job_make_drafts(ienc_job *job)
{
    const size_t count = job->source->rows.count;
    uint64_t *keys = ienc_arena_new(&job->arena, uint64_t, count);
    job->draft_of = ienc_arena_new(&job->arena, uint32_t, count);
    if (keys == NULL || job->draft_of == NULL)
        return ienc_out_of_memory(job->error);
    if (job->settings->transliterate)
        IENC_TRY(ienc_alphabet_load(job->profile, &job->arena, &job->alphabet, job->error));
    IENC_TRY(ienc_job_make_plans(job));
    IENC_TRY(check_one_cell(job));
    IENC_TRY(order_rows(job, keys));
    for (size_t i = 0; i < count; i++)
        IENC_TRY(read_row(job, &job->source->rows.items[(uint32_t)keys[i]]));
    return IENC_OK;
}
