#include "chart/soundness.h"

#include "base/limits.h"

/* The groups of records, in the order in which a file has them. */
enum { ISOLATED, CONNECTED, EDGES, FEATURES, COLLECTIONS, GROUP_COUNT };

static bool is_collection(const ienc_profile *profile, const ienc_feature *feature)
{
    const ienc_class_def *def = ienc_profile_class(profile, feature->class_code);
    return def != NULL && def->kind == IENC_KIND_COLLECTION;
}

static void count_records(const ienc_cell *cell, const ienc_profile *profile,
                          uint64_t counts[GROUP_COUNT])
{
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        counts[vector->kind == IENC_RECORD_ISOLATED_NODE    ? ISOLATED
               : vector->kind == IENC_RECORD_CONNECTED_NODE ? CONNECTED
                                                            : EDGES]++;
    ienc_array_for (const ienc_feature, feature, &cell->features)
        counts[is_collection(profile, feature) ? COLLECTIONS : FEATURES]++;
}

static ienc_status find_unused_vector(const ienc_cell *cell, bool *found, ienc_error *error)
{
    bool *used = calloc(cell->vectors.count + 1, sizeof *used);
    if (used == NULL)
        return ienc_out_of_memory(error);
    ienc_array_for (const ienc_feature, feature, &cell->features)
        for (size_t i = 0; i < feature->pointer_count; i++)
            if (feature->pointers[i].target != IENC_NONE)
                used[feature->pointers[i].target] = true;
    for (size_t i = 0; i < cell->vectors.count; i++)
        *found |= !used[i] && cell->vectors.items[i].kind != IENC_RECORD_CONNECTED_NODE;
    free(used);
    return IENC_OK;
}

/* A truncated file has complete groups, then part of one, then nothing. */
static bool is_cut_short(const uint64_t found[GROUP_COUNT], const uint64_t stated[GROUP_COUNT])
{
    bool cut = false;
    for (int group = 0; group < GROUP_COUNT; group++) {
        if (found[group] > (cut ? 0 : stated[group]))
            return false;
        cut |= found[group] < stated[group];
    }
    return cut;
}

ienc_status ienc_check_whole(const ienc_cell *cell, const ienc_profile *profile,
                             bool *short_of_features, ienc_error *error)
{
    const ienc_header *h = &cell->header;
    const uint64_t stated[GROUP_COUNT] = {
        h->isolated_node_count, h->connected_node_count, (uint64_t)h->edge_count + h->face_count,
        (uint64_t)h->meta_count + h->cartographic_count + h->geo_count, h->collection_count};
    const bool update = ienc_header_is_update(h);
    *short_of_features = false;
    if (!update && !h->has_parameters)
        return ienc_fail(error, IENC_MALFORMED, "%s",
                         cell->vectors.count + cell->features.count == 0
                             ? "truncated: the file ends before its DSPM record"
                             : "the DSPM record, which gives the datum and the scale, is missing");

    uint64_t found[GROUP_COUNT] = {0}, stated_total = 0;
    for (int group = 0; group < GROUP_COUNT; group++)
        stated_total += stated[group];
    const size_t total = cell->vectors.count + cell->features.count;
    if (total + cell->unread_records >= stated_total)
        return IENC_OK;

    count_records(cell, profile, found);
    bool certain = is_cut_short(found, stated) && (update || stated[COLLECTIONS] > 0);
    certain |= !update && cell->features.count == 0 && stated[FEATURES] > 0;
    const bool has_all_vectors = memcmp(found, stated, FEATURES * sizeof *found) == 0;
    if (!certain && !has_all_vectors)
        return IENC_OK;
    /* If the collections come last and are complete, the file is not truncated. */
    const bool ends_whole = stated[COLLECTIONS] > 0 && found[COLLECTIONS] == stated[COLLECTIONS] &&
                            is_collection(profile, &cell->features.items[cell->features.count - 1]);
    if (!certain && !ends_whole)
        IENC_TRY(find_unused_vector(cell, &certain, error));
    certain |= update;
    *short_of_features = !certain;
    if (certain)
        return ienc_fail(error, IENC_MALFORMED,
                         "truncated: the file ends after %zu of the %llu records that DSSI states",
                         total, (unsigned long long)stated_total);
    return IENC_OK;
}

ienc_status ienc_check_geometry(const ienc_cell *cell, ienc_error *error)
{
    if (cell->header.coordinate_factor == 0)
        return ienc_fail(error, IENC_MALFORMED, "the coordinate factor (COMF) is 0");
    if (cell->header.sounding_factor == 0)
        ienc_array_for (const ienc_vector, vector, &cell->vectors)
            if (vector->depths != NULL)
                return ienc_fail(error, IENC_MALFORMED, "the sounding factor (SOMF) is 0");

    uint64_t total = 0;
    ienc_array_for (const ienc_feature, feature, &cell->features) {
        uint64_t vertices = 0;
        for (size_t i = 0; i < feature->pointer_count; i++)
            if (feature->pointers[i].target != IENC_NONE)
                vertices += cell->vectors.items[feature->pointers[i].target].point_count + 2ULL;
        if (vertices > IENC_MAX_FEATURE_VERTICES)
            return ienc_fail(error, IENC_TOO_LARGE, "feature %u is past the limit of %d vertices",
                             feature->id, IENC_MAX_FEATURE_VERTICES);
        total += vertices;
    }
    if (total > IENC_MAX_VERTICES)
        return ienc_fail(error, IENC_TOO_LARGE, "the features are past the limit of %d vertices",
                         IENC_MAX_VERTICES);
    return IENC_OK;
}

void ienc_warn_of_text(const ienc_chart *chart, const char *path, const ienc_decode_report *report)
{
    const ienc_reporter *reporter = &chart->reporter;
    const bool said = report != &chart->text && strcmp(report->encoding, chart->text.encoding) == 0;
    if (report->encoding[0] != '\0' && chart->encoding == NULL && !said)
        ienc_warn(reporter,
                  "%s: its text is not encoded as S-57 says, and is read as %s "
                  "(ENCODING overrides that)",
                  path, report->encoding);
    if (report->doubtful)
        ienc_warn(reporter,
                  "%s: its national text is read as Latin-1 but looks like another "
                  "script; name the code page with ENCODING",
                  path);
    if (report->damaged_texts > 0)
        ienc_warn(reporter, "%s: %u text values have bytes that are no character of their encoding",
                  path, report->damaged_texts);
    if (report->skipped_field[0] != '\0')
        ienc_warn(reporter, "%s: the field %s, which charts may not have, is left out", path,
                  report->skipped_field);
    ienc_repairs_warn(&report->repairs, path, reporter);
}
