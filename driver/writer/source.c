#include "writer/source.h"

#include <float.h>
#include <string.h>

#include "cpl_string.h"

#include "base/limits.h"
#include "base/utf8.h"
#include "cell/geometry_type.h"
#include "cell/value.h"
#include "profile/names.h"
#include "writer/spelling.h"

/* How the names of SQLite's and SpatiaLite's own tables start. A database that is asked for all
 * its tables, to show DSID, shows these too. */
static const char *const SYSTEM_TABLES[] = {"data_licenses",
                                            "ElementaryGeometries",
                                            "geom_cols_",
                                            "geometry_columns",
                                            "idx_",
                                            "KNN",
                                            "spatial_ref_sys",
                                            "SpatialIndex",
                                            "spatialite_",
                                            "sql_statements_",
                                            "sqlite_",
                                            "vector_layers",
                                            "views_",
                                            "virts_"};

static ienc_source_role role_of(const char *name)
{
    static const struct {
        const char *name;
        ienc_source_role role;
    } roles[] = {
        {IENC_HEADER_LAYER, IENC_SOURCE_HEADER},   {IENC_EDGE_LAYER, IENC_SOURCE_EDGES},
        {IENC_STYLE_LAYER, IENC_SOURCE_IGNORED},   {"IsolatedNode", IENC_SOURCE_PRIMITIVES},
        {"ConnectedNode", IENC_SOURCE_PRIMITIVES}, {"Edge", IENC_SOURCE_PRIMITIVES},
        {"Face", IENC_SOURCE_PRIMITIVES},
    };
    for (size_t i = 0; i < IENC_COUNT(roles); i++)
        if (EQUAL(name, roles[i].name))
            return roles[i].role;
    for (size_t i = 0; i < IENC_COUNT(SYSTEM_TABLES); i++)
        if (STARTS_WITH(name, SYSTEM_TABLES[i]))
            return IENC_SOURCE_IGNORED;
    return IENC_SOURCE_CLASS;
}

/* Like GDAL's other drivers, takes x as longitude or easting whatever the CRS's own axis order. */
static bool find_crs(ienc_writer_source *source, OGRSpatialReferenceH given, uint32_t *index)
{
    *index = IENC_NONE;
    const char *name = OSRGetName(given);
    if (name == NULL || STARTS_WITH_CI(name, "Undefined ")) /* in a GeoPackage, this means no CRS */
        return true;
    OGRSpatialReferenceH crs = OSRClone(given);
    OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    for (*index = 0; *index < source->crs.count; ++*index)
        if (OSRIsSame(crs, source->crs.items[*index]))
            break;
    if (*index == source->crs.count && ienc_array_push(&source->crs, crs))
        return true;
    OSRRelease(crs);
    return *index < source->crs.count;
}

/* Comparing two CRSs is slow, and the object is nearly always the same as last time. */
static bool note_crs(ienc_writer_source *source, OGRSpatialReferenceH crs, uint32_t *index)
{
    if (crs != NULL && crs != source->last_crs) {
        if (!find_crs(source, crs, index))
            return false;
        OSRReference(crs);
        if (source->last_crs != NULL)
            OSRRelease(source->last_crs);
        source->last_crs = crs;
        source->last_crs_index = *index;
    }
    *index = crs != NULL ? source->last_crs_index : IENC_NONE;
    return true;
}

ienc_status ienc_source_add_layer(ienc_writer_source *source, const char *name,
                                  OGRSpatialReferenceH crs, ienc_source_layer **layer,
                                  ienc_error *error)
{
    ienc_source_layer *fresh = ienc_arena_new(&source->arena, ienc_source_layer, 1);
    if (fresh == NULL || (fresh->name = ienc_arena_string(&source->arena, name)) == NULL ||
        !note_crs(source, crs, &fresh->crs) || !ienc_array_push(&source->layers, fresh))
        return ienc_out_of_memory(error);
    fresh->role = role_of(name);
    fresh->index = (uint32_t)source->layers.count - 1;
    *layer = fresh;
    return IENC_OK;
}

static bool copy_definition(ienc_writer_source *source, ienc_source_layer *layer,
                            OGRFeatureH feature)
{
    if (layer->row_count == 0)
        layer->primitive = ienc_primitive_of_type(OGR_FD_GetGeomType(OGR_F_GetDefnRef(feature)));
    for (int i = (int)layer->fields.count; i < OGR_F_GetFieldCount(feature); i++) {
        const char *name = OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, i));
        size_t length = strlen(name);
        name = ienc_utf8_trim(name, &length);
        name = ienc_arena_text(&source->arena, name, length);
        if (name == NULL || !ienc_array_push(&layer->is_filled, false) ||
            !ienc_array_push(&layer->fields, name))
            return false;
    }
    return true;
}

static void spell_list_field(ienc_buffer *out, OGRFeatureH feature, int field, OGRFieldType type)
{
    const OGRField *raw = OGR_F_GetRawFieldRef(feature, field);
    /* All four kinds of list begin with their count. */
    for (int i = 0; i < raw->IntegerList.nCount; i++) {
        ienc_buffer_puts(out, i > 0 ? "," : "");
        if (type == OFTStringList)
            ienc_buffer_puts(out, raw->StringList.paList[i]);
        else if (type == OFTRealList)
            ienc_spell_number(out, raw->RealList.paList[i], DBL_DIG);
        else
            ienc_buffer_printf(out, "%lld",
                               type == OFTIntegerList ? raw->IntegerList.paList[i]
                                                      : (long long)raw->Integer64List.paList[i]);
    }
}

static void spell_date_field(ienc_buffer *out, const OGRField *raw, OGRFieldType type)
{
    ienc_buffer_printf(out, "%04d%02d%02d", raw->Date.Year, raw->Date.Month, raw->Date.Day);
    if (type == OFTDateTime &&
        (raw->Date.Hour != 0 || raw->Date.Minute != 0 || raw->Date.Second != 0))
        ienc_buffer_printf(out, "T%02d%02d%02d", raw->Date.Hour, raw->Date.Minute,
                           (int)raw->Date.Second);
}

static void spell_field(ienc_buffer *out, OGRFeatureH feature, int field)
{
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(feature, field);
    const OGRFieldType type = OGR_Fld_GetType(definition);
    switch (type) {
    case OFTReal:
        ienc_spell_number(out, OGR_F_GetFieldAsDouble(feature, field),
                          OGR_Fld_GetSubType(definition) == OFSTFloat32 ? FLT_DIG + 1 : DBL_DIG);
        break;
    case OFTIntegerList:
    case OFTInteger64List:
    case OFTRealList:
    case OFTStringList:
        spell_list_field(out, feature, field, type);
        break;
    case OFTDate:
    case OFTDateTime:
        spell_date_field(out, OGR_F_GetRawFieldRef(feature, field), type);
        break;
    default:
        ienc_buffer_puts(out, OGR_F_GetFieldAsString(feature, field));
    }
}

static bool copy_values(ienc_writer_source *source, OGRFeatureH feature, ienc_source_row *row)
{
    source->values.count = 0;
    for (int i = 0, count = OGR_F_GetFieldCount(feature); i < count; i++) {
        if (!OGR_F_IsFieldSetAndNotNull(feature, i))
            continue;
        source->text.size = 0;
        spell_field(&source->text, feature, i);
        const char *text = ienc_arena_string(&source->arena, ienc_buffer_text(&source->text));
        if (source->text.failed || text == NULL ||
            !ienc_array_push(&source->values, (ienc_source_value){text, (uint32_t)i}))
            return false;
    }
    row->value_count = (uint32_t)source->values.count;
    row->values = ienc_arena_copy(&source->arena, source->values.items,
                                  row->value_count * sizeof *row->values);
    return row->values != NULL;
}

static bool copy_part(ienc_writer_source *source, OGRGeometryH geometry, ienc_path_kind kind,
                      ienc_source_row *row)
{
    const size_t count = (size_t)OGR_G_GetPointCount(geometry);
    const bool has_z = OGR_G_Is3D(geometry);
    double *x = ienc_arena_alloc(&source->arena, (has_z ? 3 : 2) * count * sizeof *x);
    if (x == NULL)
        return false;
    double *y = x + count, *z = has_z ? y + count : NULL;
    OGR_G_GetPoints(geometry, x, sizeof *x, y, sizeof *y, z, sizeof *z);
    for (size_t i = 0; has_z && i < count; i++)
        row->has_height |= z[i] != 0;
    const ienc_source_part part = {x, y, kind == IENC_PATH_POINT ? z : NULL, (uint32_t)count, kind};
    return ienc_array_push(&source->parts, part);
}

/* `kind` is what a line string is to be. GDAL bounds the nesting of the geometries it reads. */
static bool copy_parts(ienc_writer_source *source, OGRGeometryH geometry, ienc_path_kind kind,
                       ienc_source_row *row)
{
    if (OGR_G_IsEmpty(geometry))
        return true;
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint || type == wkbLineString)
        return copy_part(source, geometry, type == wkbPoint ? IENC_PATH_POINT : kind, row);

    const size_t first = source->parts.count;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        if (type == wkbPolygon || type == wkbTriangle)
            kind = source->parts.count == first ? IENC_PATH_SHELL : IENC_PATH_HOLE;
        if (!copy_parts(source, OGR_G_GetGeometryRef(geometry, i), kind, row))
            return false;
    }
    return true;
}

static bool copy_geometry(ienc_writer_source *source, OGRGeometryH geometry, ienc_source_row *row)
{
    if (row->crs == IENC_NONE && !note_crs(source, OGR_G_GetSpatialReference(geometry), &row->crs))
        return false;
    OGRGeometryH linear = NULL;
    if (OGR_G_HasCurveGeometry(geometry, false) &&
        (geometry = linear = OGR_G_GetLinearGeometry(geometry, 0, NULL)) == NULL)
        return false;
    source->parts.count = 0;
    const bool copied = copy_parts(source, geometry, IENC_PATH_LINE, row);
    OGR_G_DestroyGeometry(linear);

    row->part_count = (uint32_t)source->parts.count;
    row->parts =
        ienc_arena_copy(&source->arena, source->parts.items, row->part_count * sizeof *row->parts);
    return copied && row->parts != NULL;
}

ienc_status ienc_source_add_row(ienc_writer_source *source, ienc_source_layer *layer,
                                OGRFeatureH feature, ienc_error *error)
{
    if (source->rows.count == IENC_MAX_RECORDS)
        return ienc_fail(error, IENC_TOO_LARGE, "layer %s: past the limit of %d features in all",
                         layer->name, IENC_MAX_RECORDS);
    ienc_source_row row = {.layer = layer, .number = layer->row_count + 1, .crs = layer->crs};
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!copy_definition(source, layer, feature) || !copy_values(source, feature, &row) ||
        (geometry != NULL && !copy_geometry(source, geometry, &row)) ||
        !ienc_array_push(&source->rows, row))
        return ienc_out_of_memory(error);
    for (uint32_t i = 0; i < row.value_count; i++)
        layer->is_filled.items[row.values[i].field] = true;
    layer->row_count++;
    return IENC_OK;
}

void ienc_source_free(ienc_writer_source *source)
{
    for (size_t i = 0; i < source->layers.count; i++) {
        ienc_array_free(&source->layers.items[i]->fields);
        ienc_array_free(&source->layers.items[i]->is_filled);
    }
    for (size_t i = 0; i < source->crs.count; i++)
        OSRRelease(source->crs.items[i]);
    if (source->last_crs != NULL)
        OSRRelease(source->last_crs);
    ienc_array_free(&source->layers);
    ienc_array_free(&source->rows);
    ienc_array_free(&source->crs);
    ienc_array_free(&source->values);
    ienc_array_free(&source->parts);
    ienc_buffer_free(&source->text);
    ienc_arena_free(&source->arena);
    *source = (ienc_writer_source){0};
}

uint32_t ienc_source_field(const ienc_source_layer *layer, const char *name)
{
    for (uint32_t i = 0; i < layer->fields.count; i++)
        if (EQUAL(layer->fields.items[i], name))
            return i;
    return IENC_NONE;
}

const char *ienc_source_text(const ienc_source_row *row, uint32_t field)
{
    for (uint32_t i = 0; field != IENC_NONE && i < row->value_count; i++)
        if (row->values[i].field == field)
            return ienc_value_is_unknown(row->values[i].text) ? NULL : row->values[i].text;
    return NULL;
}

static const char *text_named(const ienc_source_row *row, const char *name)
{
    return ienc_source_text(row, ienc_source_field(row->layer, name));
}

ienc_row_name ienc_source_row_name(const ienc_source_row *row)
{
    const char *lnam = text_named(row, "LNAM"), *name = text_named(row, "OBJNAM");
    name = name != NULL ? name : text_named(row, "NOBJNM");
    char place[IENC_ROW_NAME_SIZE / 4] = "";
    if (row->part_count > 0)
        CPLsnprintf(place, sizeof place, " at %.10g %.10g", row->parts->x[0], row->parts->y[0]);

    ienc_row_name result;
    CPLsnprintf(result.text, sizeof result.text, "layer %.80s, feature %u%s%.16s%s%.120s%s%s",
                row->layer->name, row->number, lnam != NULL ? " LNAM " : "",
                lnam != NULL ? lnam : "", name != NULL ? " \"" : "", name != NULL ? name : "",
                name != NULL ? "\"" : "", place);
    ienc_utf8_repair(result.text);
    return result;
}
