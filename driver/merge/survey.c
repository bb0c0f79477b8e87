#include "merge/survey.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "transform/projector.h"

enum { EPSG_WGS84 = 4326 };

OGRSpatialReferenceH ienc_dataset_crs(GDALDatasetH dataset)
{
    OGRSpatialReferenceH crs = NULL;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset) && crs == NULL; i++)
        crs = OGR_L_GetSpatialRef(GDALDatasetGetLayer(dataset, i));
    return crs;
}

static void widen(OGREnvelope *extent, bool *is_set, OGREnvelope part)
{
    if (*is_set)
        part = (OGREnvelope){.MinX = MIN(extent->MinX, part.MinX),
                             .MaxX = MAX(extent->MaxX, part.MaxX),
                             .MinY = MIN(extent->MinY, part.MinY),
                             .MaxY = MAX(extent->MaxY, part.MaxY)};
    *extent = part;
    *is_set = true;
}

bool ienc_dataset_extent(GDALDatasetH dataset, OGREnvelope *extent)
{
    bool is_set = false;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, i);
        OGREnvelope part;
        if (OGR_L_GetGeomType(layer) != wkbNone &&
            OGR_L_GetExtent(layer, &part, TRUE) == OGRERR_NONE)
            widen(extent, &is_set, part);
    }
    return is_set;
}

static ienc_status add_crs(ienc_survey *survey, OGRSpatialReferenceH crs, ienc_error *error)
{
    survey->has_cell_without_crs |= crs == NULL;
    if (crs == NULL || (survey->crs != NULL && OSRIsSame(survey->crs, crs)))
        return IENC_OK;
    if (survey->crs == NULL) {
        survey->crs = OSRClone(crs);
        return IENC_OK;
    }
    OSRRelease(survey->crs);
    survey->has_many_crss = true;
    return ienc_crs_from_epsg(EPSG_WGS84, &survey->crs, error);
}

ienc_status ienc_survey_add(ienc_survey *survey, GDALDatasetH cell, uint32_t number,
                            ienc_error *error)
{
    if (survey->schema == NULL && (survey->schema = ienc_schema_new(NULL)) == NULL)
        return ienc_out_of_memory(error);
    IENC_TRY(ienc_schema_add(survey->schema, cell, number, survey->profile_folder, error));
    IENC_TRY(add_crs(survey, ienc_dataset_crs(cell), error));

    const char *profile = GDALGetMetadataItem(cell, "PROFILE", NULL);
    if (profile != NULL && ienc_text_set_add(&survey->profiles, profile, NULL) == IENC_NONE)
        return ienc_out_of_memory(error);
    OGREnvelope extent;
    if (ienc_dataset_extent(cell, &extent))
        widen(&survey->extent, &survey->has_extent, extent);
    survey->cell_count++;
    return IENC_OK;
}

void ienc_survey_free(ienc_survey *survey)
{
    ienc_schema_free(survey->schema);
    if (survey->crs != NULL)
        OSRRelease(survey->crs);
    ienc_text_set_free(&survey->profiles);
}

/* `taken` holds all stems, and `uses` how often each was asked for. NULL if memory is short. */
static const char *free_name(ienc_text_set *taken, uint32_t *uses, const char *stem,
                             ienc_arena *arena)
{
    uint32_t *count = &uses[ienc_text_set_find(taken, stem)];
    if (++*count == 1)
        return stem;
    for (;; ++*count) {
        const char *name = ienc_arena_printf(arena, "%s_%u", stem, *count);
        bool is_free = false;
        if (name == NULL || ienc_text_set_add(taken, name, &is_free) == IENC_NONE)
            return NULL;
        if (is_free)
            return name;
    }
}

static bool name_cells(const ienc_file_paths *cells, ienc_text_set *taken, ienc_arena *arena,
                       const char **names)
{
    uint32_t *uses = ienc_arena_new(arena, uint32_t, cells->count);
    for (size_t i = 0; i < cells->count; i++) {
        names[i] = ienc_arena_string(arena, CPLGetBasename(cells->items[i]));
        if (uses == NULL || names[i] == NULL ||
            ienc_text_set_add(taken, names[i], NULL) == IENC_NONE)
            return false;
    }
    for (size_t i = 0; i < cells->count; i++) {
        const char *stem = names[i];
        names[i] = free_name(taken, uses, stem, arena);
        if (names[i] == NULL)
            return false;
        if (names[i] != stem)
            ienc_warn(NULL, "%s: another cell is named %s, so this one goes by %s", cells->items[i],
                      stem, names[i]);
    }
    return true;
}

ienc_status ienc_name_cells(const ienc_file_paths *cells, ienc_arena *arena, const char ***names,
                            ienc_error *error)
{
    ienc_text_set taken = {.any_case = true};
    *names = ienc_arena_new(arena, const char *, cells->count);
    const bool named = *names != NULL && name_cells(cells, &taken, arena, *names);
    ienc_text_set_free(&taken);
    return named ? IENC_OK : ienc_out_of_memory(error);
}

void ienc_warn_of_stray_updates(const ienc_inventory *inventory)
{
    for (size_t i = 0; i < inventory->stray_updates.count; i++)
        ienc_warn(NULL,
                  "%s: not applied: its base cell is neither beside it nor in its "
                  "CELL/EDITION/UPDATE tree",
                  inventory->stray_updates.items[i]);
}
