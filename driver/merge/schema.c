#include "merge/schema.h"

#include <string.h>

#include "cpl_string.h"

#include "base/limits.h"
#include "cell/geometry_type.h"
#include "layout/style_table.h"
#include "merge/domains.h"
#include "merge/layer_order.h"
#include "profile/names.h"

/* A cell adds _i and a suffix to a name only where two would clash, so one class or attribute may
 * have different names in different cells. All of them have one key. */
typedef struct merged_name {
    ienc_name_parts shown;
    char suffix; /* used only if the name needs one */
    ienc_name key;
} merged_name;

typedef struct merged_field {
    merged_name name;
    OGRFieldDefnH definition;
} merged_field;

typedef struct merged_layer {
    merged_name name;
    OGRwkbGeometryType type;
    const char *title; /* or NULL */
    int rank;
    int position;             /* in the dataset */
    ienc_text_set field_keys; /* in the order of `fields` */
    IENC_ARRAY(merged_field) fields;
    ienc_layer_sources sources;
} merged_layer;

struct ienc_schema {
    const char *acronym;
    ienc_text_set layer_keys; /* in the order of `layers` */
    IENC_ARRAY(merged_layer) layers;
    IENC_ARRAY(merged_layer *) sorted;
    ienc_domains domains;
    GDALDatasetH dataset;
};

ienc_schema *ienc_schema_new(const char *acronym)
{
    ienc_schema *schema = calloc(1, sizeof *schema);
    if (schema != NULL)
        schema->acronym = acronym;
    return schema;
}

void ienc_schema_free(ienc_schema *schema)
{
    if (schema == NULL)
        return;
    ienc_array_for (merged_layer, layer, &schema->layers) {
        ienc_array_for (merged_field, field, &layer->fields)
            OGR_Fld_Destroy(field->definition);
        ienc_text_set_free(&layer->field_keys);
        ienc_array_free(&layer->fields);
        ienc_array_free(&layer->sources);
    }
    if (schema->dataset != NULL)
        GDALClose(schema->dataset);
    ienc_text_set_free(&schema->layer_keys);
    ienc_array_free(&schema->layers);
    ienc_array_free(&schema->sorted);
    ienc_domains_free(&schema->domains);
    free(schema);
}

/* A type that holds the values of both. */
static OGRFieldType wider_field_type(OGRFieldType a, OGRFieldType b)
{
    if (a == b)
        return a;
    return (a == OFTInteger && b == OFTReal) || (a == OFTReal && b == OFTInteger) ? OFTReal
                                                                                  : OFTString;
}

static OGRwkbGeometryType wider_geometry_type(OGRwkbGeometryType a, OGRwkbGeometryType b)
{
    if (a == b)
        return a;
    const OGRwkbGeometryType single = MIN(wkbFlatten(a), wkbFlatten(b));
    const OGRwkbGeometryType multiple = MAX(wkbFlatten(a), wkbFlatten(b));
    if (single == wkbUnknown || (single != multiple && OGR_GT_GetCollection(single) != multiple))
        return wkbUnknown;
    return OGR_GT_SetModifier(multiple, OGR_GT_HasZ(a) || OGR_GT_HasZ(b), FALSE);
}

static merged_name name_of(ienc_name_parts parts, char suffix)
{
    merged_name name = {.shown = parts, .suffix = suffix};
    CPLsnprintf(name.key.text, sizeof name.key.text, "%s %c", parts.stem.text, suffix);
    return name;
}

static merged_name name_of_field(OGRFieldDefnH field)
{
    const ienc_name_parts parts = ienc_name_parse_field(OGR_Fld_GetNameRef(field));
    return name_of(parts, parts.suffix);
}

static merged_name name_of_layer(const ienc_schema *schema, OGRLayerH layer)
{
    if (schema->acronym != NULL)
        return name_of(ienc_name_parse_layer(schema->acronym), 0);
    return name_of(ienc_name_parse_layer(OGR_L_GetName(layer)),
                   ienc_name_suffix_of(ienc_primitive_of_type(OGR_L_GetGeomType(layer))));
}

/* Adds _i or the suffix to `name`, as needed to make it differ from `other`. */
static void distinguish(merged_name *name, const merged_name *other)
{
    const char *stem = name->shown.stem.text;
    if (strcmp(stem, other->shown.stem.text) != 0)
        name->shown.is_marked |=
            EQUAL(stem, other->shown.stem.text) && ienc_ascii_is_lower(stem[0]);
    else if (name->suffix != other->suffix)
        name->shown.suffix = name->suffix;
}

static ienc_name spell(const merged_name *name)
{
    return ienc_name_build(name->shown.stem.text, name->shown.is_marked, name->shown.suffix);
}

OGRLayerH ienc_schema_layer_in(const ienc_schema *schema, GDALDatasetH cell, int index)
{
    if (schema->acronym == NULL)
        return GDALDatasetGetLayer(cell, index);
    return index == 0 ? GDALDatasetGetLayerByName(cell, schema->acronym) : NULL;
}

static void widen_field(OGRFieldDefnH merged, OGRFieldDefnH field)
{
    OGR_Fld_SetType(merged, wider_field_type(OGR_Fld_GetType(merged), OGR_Fld_GetType(field)));
    if (strcmp(OGR_Fld_GetDomainName(merged), OGR_Fld_GetDomainName(field)) != 0)
        OGR_Fld_SetDomainName(merged, "");
}

static bool add_field(merged_layer *layer, OGRFieldDefnH field)
{
    const merged_name name = name_of_field(field);
    if (!ienc_array_reserve(&layer->fields, layer->fields.count + 1))
        return false;
    bool is_new = false;
    const uint32_t number = ienc_text_set_add(&layer->field_keys, name.key.text, &is_new);
    if (number == IENC_NONE)
        return false;
    if (!is_new) {
        widen_field(layer->fields.items[number].definition, field);
        return true;
    }
    OGRFieldDefnH copy = OGR_Fld_Create("", OGR_Fld_GetType(field));
    OGR_Fld_SetAlternativeName(copy, OGR_Fld_GetAlternativeNameRef(field));
    OGR_Fld_SetDomainName(copy, OGR_Fld_GetDomainName(field));
    layer->fields.items[layer->fields.count++] = (merged_field){name, copy};
    /* Whether a field is marked depends on the merged layer, not on the cell's. */
    layer->fields.items[number].name.shown.is_marked = false;
    return true;
}

/* NULL if memory is short. */
static merged_layer *add_layer(ienc_schema *schema, OGRLayerH source)
{
    const OGRwkbGeometryType type = OGR_L_GetGeomType(source);
    const merged_name name = name_of_layer(schema, source);
    if (!ienc_array_reserve(&schema->layers, schema->layers.count + 1))
        return NULL;
    bool is_new = false;
    const uint32_t number = ienc_text_set_add(&schema->layer_keys, name.key.text, &is_new);
    if (number == IENC_NONE)
        return NULL;
    if (is_new)
        schema->layers.items[schema->layers.count++] = (merged_layer){.name = name, .type = type};
    merged_layer *layer = &schema->layers.items[number];
    layer->name.shown.is_marked |= name.shown.is_marked;
    layer->name.shown.suffix = MAX(layer->name.shown.suffix, name.shown.suffix);
    layer->type = wider_geometry_type(layer->type, type);
    const char *title = GDALGetMetadataItem(source, IENC_LAYER_TITLE, NULL);
    if (layer->title == NULL && title != NULL &&
        (layer->title = ienc_arena_string(&schema->layer_keys.arena, title)) == NULL)
        return NULL;
    return layer;
}

static bool add_fields(ienc_schema *schema, merged_layer *layer, GDALDatasetH cell,
                       OGRFeatureDefnH definition)
{
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
        const char *name = OGR_Fld_GetDomainName(field);
        OGRFieldDomainH domain = name[0] != '\0' ? GDALDatasetGetFieldDomain(cell, name) : NULL;
        if (!add_field(layer, field) ||
            (domain != NULL && !ienc_domains_add(&schema->domains, domain)))
            return false;
    }
    return true;
}

static ienc_status add_source(ienc_schema *schema, ienc_layer_order *order,
                              ienc_layer_source source, ienc_error *error)
{
    OGRLayerH own = ienc_schema_layer_in(schema, order->cell, source.layer);
    source.feature_count = OGR_L_GetFeatureCount(own, TRUE);
    source.has_extent = OGR_L_GetGeomType(own) != wkbNone &&
                        OGR_L_GetExtent(own, &source.extent, TRUE) == OGRERR_NONE;
    merged_layer *layer = add_layer(schema, own);
    if (layer == NULL || !add_fields(schema, layer, order->cell, OGR_L_GetLayerDefn(own)) ||
        !ienc_array_push(&layer->sources, source))
        return ienc_out_of_memory(error);
    if (schema->layers.count > IENC_MAX_LAYERS || layer->fields.count > IENC_MAX_LAYER_FIELDS)
        return ienc_fail(error, IENC_TOO_LARGE,
                         "%s: together, the cells have more than %d layers, or a layer with more "
                         "than %d fields",
                         GDALGetDescription(order->cell), IENC_MAX_LAYERS, IENC_MAX_LAYER_FIELDS);
    return layer->sources.count == 1 ? ienc_layer_order_rank(order, own, &layer->rank, error)
                                     : IENC_OK;
}

ienc_status ienc_schema_add(ienc_schema *schema, GDALDatasetH cell, uint32_t number,
                            const char *profile_folder, ienc_error *error)
{
    ienc_layer_order order = {.cell = cell, .profile_folder = profile_folder};
    ienc_status status = IENC_OK;
    for (int i = 0; status == IENC_OK && ienc_schema_layer_in(schema, cell, i) != NULL; i++)
        status = add_source(schema, &order, (ienc_layer_source){.cell = number, .layer = i}, error);
    ienc_layer_order_free(&order);
    return status;
}

static int compare_layers(const void *first, const void *second)
{
    const merged_layer *a = *(merged_layer *const *)first, *b = *(merged_layer *const *)second;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank)
                              : strcmp(a->name.key.text, b->name.key.text);
}

/* A GeoPackage refuses two columns with one alias. */
static void make_alias_unique(const merged_layer *layer, merged_field *field)
{
    const char *alias = OGR_Fld_GetAlternativeNameRef(field->definition);
    for (const merged_field *other = layer->fields.items; other != field; other++)
        if (alias[0] != '\0' &&
            strcmp(alias, OGR_Fld_GetAlternativeNameRef(other->definition)) == 0) {
            OGR_Fld_SetAlternativeName(
                field->definition,
                CPLSPrintf("%s (%s)", alias, OGR_Fld_GetNameRef(field->definition)));
            return;
        }
}

static bool create_fields(merged_layer *layer, GDALDatasetH dataset, OGRLayerH target)
{
    bool created = ienc_layer_create_field(target, IENC_CELL_FIELD, OFTString, OFSTNone);
    ienc_array_for (merged_field, field, &layer->fields) {
        ienc_array_for (const merged_field, other, &layer->fields)
            distinguish(&field->name, &other->name);
        OGR_Fld_SetName(field->definition, spell(&field->name).text);
        make_alias_unique(layer, field);
        if (GDALDatasetGetFieldDomain(dataset, OGR_Fld_GetDomainName(field->definition)) == NULL)
            OGR_Fld_SetDomainName(field->definition, "");
        created = created && OGR_L_CreateField(target, field->definition, FALSE) == OGRERR_NONE;
    }
    return created;
}

static bool create_layer(ienc_schema *schema, merged_layer *layer, OGRSpatialReferenceH crs)
{
    ienc_array_for (const merged_layer, other, &schema->layers)
        distinguish(&layer->name, &other->name);
    layer->position = GDALDatasetGetLayerCount(schema->dataset);
    OGRLayerH target =
        GDALDatasetCreateLayer(schema->dataset, spell(&layer->name).text,
                               layer->type != wkbNone ? crs : NULL, layer->type, NULL);
    if (target != NULL && layer->title != NULL)
        GDALSetMetadataItem(target, IENC_LAYER_TITLE, layer->title, NULL);
    return target != NULL && create_fields(layer, schema->dataset, target);
}

static GDALDatasetH new_memory_dataset(void)
{
    /* GDAL 3.11 gave the layers of the driver Memory to MEM. */
    GDALDriverH driver = GDALGetDriverByName("MEM");
    if (driver == NULL || GDALGetMetadataItem(driver, GDAL_DCAP_VECTOR, NULL) == NULL)
        driver = GDALGetDriverByName("Memory");
    return driver != NULL ? GDALCreate(driver, "", 0, 0, 0, GDT_Unknown, NULL) : NULL;
}

ienc_status ienc_schema_finish(ienc_schema *schema, OGRSpatialReferenceH crs, ienc_error *error)
{
    schema->dataset = new_memory_dataset();
    if (schema->dataset == NULL)
        return ienc_fail(error, IENC_UNSUPPORTED, "merging cells needs GDAL's driver Memory");
    IENC_TRY(ienc_domains_create(&schema->domains, schema->dataset, error));

    ienc_array_for (merged_layer, layer, &schema->layers)
        if (!ienc_array_push(&schema->sorted, layer))
            return ienc_out_of_memory(error);
    if (schema->sorted.count > 0)
        qsort(schema->sorted.items, schema->sorted.count, sizeof(merged_layer *), compare_layers);
    for (size_t i = 0; i < schema->sorted.count; i++)
        if (!create_layer(schema, schema->sorted.items[i], crs))
            return ienc_out_of_memory(error);
    return IENC_OK;
}

GDALDatasetH ienc_schema_dataset(const ienc_schema *schema)
{
    return schema->dataset;
}

ienc_layer_sources ienc_schema_sources(const ienc_schema *schema, int layer)
{
    return schema->sorted.items[layer]->sources;
}

const char *ienc_schema_acronym(const ienc_schema *schema, int layer)
{
    return schema->sorted.items[layer]->name.shown.stem.text;
}

/* False if a field is not in the merged layer, or does not fit it. */
static bool link_fields(const merged_layer *layer, OGRFeatureDefnH source, ienc_layer_link *link)
{
    for (int i = 0; i < OGR_FD_GetFieldCount(source); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(source, i);
        const merged_name name = name_of_field(field);
        const uint32_t number = ienc_text_set_find(&layer->field_keys, name.key.text);
        if (number == IENC_NONE)
            return false;
        const merged_field *merged = &layer->fields.items[number];
        const OGRFieldType type = OGR_Fld_GetType(merged->definition);
        if (wider_field_type(type, OGR_Fld_GetType(field)) != type)
            return false;
        link->fields[i] = 1 + (int)number; /* CELL comes first */
        if (merged->name.shown.is_marked != name.shown.is_marked)
            link->unknown_field = OGR_FD_GetFieldIndex(source, "UNKNOWN");
    }
    return true;
}

ienc_status ienc_schema_link(const ienc_schema *schema, OGRLayerH source, ienc_layer_link *link,
                             ienc_error *error)
{
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
    free(link->fields);
    link->fields = calloc((size_t)OGR_FD_GetFieldCount(definition) + 1, sizeof *link->fields);
    if (link->fields == NULL)
        return ienc_out_of_memory(error);
    link->unknown_field = -1;

    const OGRwkbGeometryType type = OGR_L_GetGeomType(source);
    const merged_name name = name_of_layer(schema, source);
    const uint32_t number = ienc_text_set_find(&schema->layer_keys, name.key.text);
    const merged_layer *layer = number != IENC_NONE ? &schema->layers.items[number] : NULL;
    if (layer == NULL || wider_geometry_type(layer->type, type) != layer->type ||
        !link_fields(layer, definition, link))
        return ienc_fail(error, IENC_IO, "the layer %s has changed since the cell was first read",
                         OGR_L_GetName(source));
    link->layer = layer->position;
    link->definition = OGR_L_GetLayerDefn(GDALDatasetGetLayer(schema->dataset, layer->position));
    return IENC_OK;
}
