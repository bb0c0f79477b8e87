#include "style/source.h"

#include "cell/geometry_type.h"

/* Other values of INTU mark overlays, and PRSP 200 a bathymetric cell. */
enum { LAST_USAGE = 9, PRODUCT_BATHYMETRIC = 200 };

static const char *text_of(OGRFeatureH row, const char *name)
{
    const int field = OGR_F_GetFieldIndex(row, name);
    return field >= 0 ? OGR_F_GetFieldAsString(row, field) : "";
}

static uint32_t number_of(OGRFeatureH row, const char *name)
{
    const int field = OGR_F_GetFieldIndex(row, name);
    return field >= 0 ? (uint32_t)MAX(OGR_F_GetFieldAsInteger(row, field), 0) : 0;
}

static ienc_status add_profile(ienc_style_source *source, const char *name, ienc_error *error)
{
    ienc_array_for (ienc_qgis_sheet *, known, &source->sheets)
        if (EQUAL(ienc_profile_name((*known)->sheet.profile), name))
            return IENC_OK;
    ienc_qgis_sheet *styles = ienc_arena_new(&source->arena, ienc_qgis_sheet, 1);
    if (styles == NULL || !ienc_array_reserve(&source->sheets, source->sheets.count + 1))
        return ienc_out_of_memory(error);
    const ienc_profile *profile = NULL;
    IENC_TRY(ienc_profile_open(name, source->profile_dir, &profile, error));
    source->sheets.items[source->sheets.count++] = styles;
    return ienc_qgis_sheet_open(styles, profile, source->language, error);
}

static ienc_status add_cell(ienc_style_source *source, OGRFeatureH row, ienc_error *error)
{
    const uint32_t usage = number_of(row, "DSID_INTU");
    const bool is_overlay =
        usage > LAST_USAGE || number_of(row, "DSID_PRSP") == PRODUCT_BATHYMETRIC;
    const ienc_style_cell cell = {ienc_arena_string(&source->arena, text_of(row, IENC_CELL_FIELD)),
                                  is_overlay ? 0 : usage, number_of(row, "DSPM_CSCL")};
    if (cell.name == NULL || !ienc_array_push(&source->cells, cell))
        return ienc_out_of_memory(error);
    const char *profile = text_of(row, "PROFILE");
    return *profile != '\0' ? add_profile(source, profile, error) : IENC_OK;
}

ienc_status ienc_style_source_open(ienc_style_source *source, ienc_error *error)
{
    OGRLayerH header = GDALDatasetGetLayerByName(source->dataset, IENC_HEADER_LAYER);
    ienc_status status = IENC_OK;
    if (header != NULL)
        OGR_L_ResetReading(header);
    for (OGRFeatureH row;
         header != NULL && status == IENC_OK && (row = OGR_L_GetNextFeature(header)) != NULL;) {
        status = add_cell(source, row, error);
        OGR_F_Destroy(row);
    }
    IENC_TRY(status);
    return source->sheets.count == 0 ? add_profile(source, source->profile, error) : IENC_OK;
}

void ienc_style_source_close(ienc_style_source *source)
{
    ienc_array_for (ienc_qgis_sheet *, styles, &source->sheets) {
        ienc_qgis_sheet_close(*styles);
        ienc_profile_close((*styles)->sheet.profile);
    }
    ienc_array_free(&source->sheets);
    ienc_array_free(&source->cells);
    ienc_arena_free(&source->arena);
}

static ienc_qgis_sheet *sheet_for(const ienc_style_source *source, uint16_t class_code)
{
    ienc_array_for (ienc_qgis_sheet *, styles, &source->sheets)
        if (ienc_profile_class((*styles)->sheet.profile, class_code) != NULL)
            return *styles;
    return source->sheets.items[0];
}

ienc_status ienc_style_source_layer(const ienc_style_source *source, OGRLayerH features,
                                    uint16_t class_code, ienc_qgis_layer *layer, ienc_error *error)
{
    ienc_qgis_sheet *styles = sheet_for(source, class_code);
    const char *name = OGR_L_GetName(features);
    const ienc_name acronym = ienc_name_of_class(styles->sheet.profile, class_code);
    *layer = (ienc_qgis_layer){
        .source = source,
        .styles = styles,
        .features = features,
        .definition = OGR_L_GetLayerDefn(features),
        .class_def = ienc_profile_class(styles->sheet.profile, class_code),
        .class_name =
            class_code != 0 ? ienc_arena_string(&styles->sheet.arena, acronym.text) : name,
        .primitive = ienc_primitive_of_type(OGR_L_GetGeomType(features)),
    };
    if (layer->class_name == NULL)
        return ienc_out_of_memory(error);
    layer->title = layer->class_def != NULL
                       ? ienc_class_def_name(layer->class_def, styles->language)
                       : ienc_qgis_title(styles, name);
    return ienc_sheet_portray(&styles->sheet, layer->class_name, layer->primitive, IENC_STYLE_FULL,
                              &layer->portrayal, error);
}

bool ienc_style_layer_is_of(OGRLayerH features, const char *classes)
{
    const ienc_name stem = ienc_name_parse_layer(OGR_L_GetName(features)).stem;
    for (size_t length; (length = ienc_ascii_word(&classes, " ")) > 0; classes += length)
        if (length == strlen(stem.text) && EQUALN(classes, stem.text, length))
            return true;
    return false;
}

typedef struct candidate {
    OGRFeatureH feature;
    OGREnvelope box;
} candidate;

typedef IENC_ARRAY(candidate) candidates;

static bool mark_touching(OGRGeometryH target, const candidates *all, ienc_text_set *found)
{
    OGREnvelope box;
    OGR_G_GetEnvelope(target, &box);
    OGRPreparedGeometryH prepared = NULL;
    bool enough = true;
    ienc_array_for (const candidate, at, all) {
        if (at->box.MinX > box.MaxX || at->box.MaxX < box.MinX || at->box.MinY > box.MaxY ||
            at->box.MaxY < box.MinY)
            continue;
        prepared = prepared != NULL ? prepared : OGRCreatePreparedGeometry(target);
        if (prepared != NULL &&
            OGRPreparedGeometryIntersects(prepared, OGR_F_GetGeometryRef(at->feature)))
            enough &= ienc_text_set_add(found, text_of(at->feature, "LNAM"), NULL) != IENC_NONE;
    }
    OGRDestroyPreparedGeometry(prepared);
    return enough;
}

static bool read_candidates(OGRLayerH features, candidates *all)
{
    bool enough = true;
    OGR_L_ResetReading(features);
    for (candidate next; enough && (next.feature = OGR_L_GetNextFeature(features)) != NULL;) {
        OGRGeometryH geometry = OGR_F_GetGeometryRef(next.feature);
        if (geometry != NULL) {
            OGR_G_GetEnvelope(geometry, &next.box);
            enough = ienc_array_push(all, next);
        }
        if (geometry == NULL || !enough)
            OGR_F_Destroy(next.feature);
    }
    return enough;
}

bool ienc_style_source_find_over(const ienc_style_source *source, OGRLayerH features,
                                 const char *classes, ienc_text_set *found)
{
    candidates all = {0};
    bool enough = read_candidates(features, &all);
    /* An invalid polygon that GEOS refuses only costs a label its priority. */
    CPLPushErrorHandler(CPLQuietErrorHandler);
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
        OGRLayerH targets = GDALDatasetGetLayer(source->dataset, i);
        if (!ienc_style_layer_is_of(targets, classes))
            continue;
        OGR_L_ResetReading(targets);
        for (OGRFeatureH target; (target = OGR_L_GetNextFeature(targets)) != NULL;) {
            if (OGR_F_GetGeometryRef(target) != NULL)
                enough &= mark_touching(OGR_F_GetGeometryRef(target), &all, found);
            OGR_F_Destroy(target);
        }
    }
    CPLPopErrorHandler();
    ienc_array_for (candidate, at, &all)
        OGR_F_Destroy(at->feature);
    ienc_array_free(&all);
    return enough;
}
