#include "style/qgis.h"

#include <string.h>

#include "cell/geometry_type.h"
#include "profile/names.h"

enum { NAME, GEOMETRY, ORDER, SHOWN, TITLE };
const char *const ienc_qgis_title_columns[] = {
    "name", "?geometry", "?order", "?shown", IENC_TRANSLATED("title"), NULL};

ienc_status ienc_qgis_sheet_open(ienc_qgis_sheet *styles, const ienc_profile *profile,
                                 ienc_language language, ienc_error *error)
{
    *styles =
        (ienc_qgis_sheet){.language = language, .locale = ienc_profile_locale(profile, language)};
    IENC_TRY(ienc_sheet_open(&styles->sheet, profile, error));
    IENC_TRY(ienc_sheet_tables(&styles->sheet, "labels", ienc_qgis_label_columns, &styles->labels,
                               error));
    return ienc_sheet_tables(&styles->sheet, "titles", ienc_qgis_title_columns, &styles->titles,
                             error);
}

const ienc_table_row *ienc_qgis_find_row(const ienc_style_tables *tables, const char *name,
                                         const ienc_table **table)
{
    for (*table = tables->items; *table != tables->items + tables->count; ++*table)
        for (size_t i = 0; i < (*table)->row_count; i++)
            if (strcmp((*table)->rows[i].cells[NAME], name) == 0)
                return &(*table)->rows[i];
    return NULL;
}

const char *ienc_qgis_translate(const ienc_qgis_sheet *styles, const char *const *cells)
{
    return *cells[styles->locale] != '\0' ? cells[styles->locale] : cells[0];
}

const char *ienc_qgis_title(const ienc_qgis_sheet *styles, const char *name)
{
    const ienc_table *table = NULL;
    const ienc_table_row *row = ienc_qgis_find_row(&styles->titles, name, &table);
    return row != NULL ? ienc_qgis_translate(styles, &row->cells[TITLE]) : name;
}

ienc_qgis_group ienc_qgis_group_of(const ienc_qgis_layer *layer)
{
    const ienc_style_tables *titles = &layer->styles->titles;
    ienc_qgis_group group = {"", true};
    int nearest = -1;
    for (const ienc_table *table = titles->items; table != titles->items + titles->count; table++) {
        for (size_t i = 0; i < table->row_count; i++) {
            const char **cells = table->rows[i].cells;
            const int start = ienc_style_rank(cells[GEOMETRY], cells[ORDER]);
            if (start > nearest && start <= layer->portrayal.rank) {
                nearest = start;
                group.title = ienc_qgis_translate(layer->styles, &cells[TITLE]);
                group.shown = strcmp(cells[SHOWN], "no") != 0;
            }
        }
    }
    return group;
}

uint16_t ienc_qgis_class_of(OGRLayerH source)
{
    const int field = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(source), "OBJL");
    if (field < 0)
        return 0;
    OGR_L_ResetReading(source);
    OGRFeatureH feature = OGR_L_GetNextFeature(source);
    const int code = feature != NULL ? OGR_F_GetFieldAsInteger(feature, field) : 0;
    OGR_F_Destroy(feature);
    OGR_L_ResetReading(source);
    return code > 0 && code <= UINT16_MAX ? (uint16_t)code : 0;
}

ienc_status ienc_qgis_layer_init(ienc_qgis_layer *layer, ienc_qgis_sheet *styles, OGRLayerH source,
                                 uint16_t class_code, ienc_error *error)
{
    const char *name = OGR_L_GetName(source);
    const ienc_name acronym = ienc_name_of_class(styles->sheet.profile, class_code);
    *layer = (ienc_qgis_layer){
        .styles = styles,
        .definition = OGR_L_GetLayerDefn(source),
        .class_name =
            class_code != 0 ? ienc_arena_string(&styles->sheet.arena, acronym.text) : name,
        .primitive = ienc_primitive_of_type(OGR_L_GetGeomType(source)),
    };
    if (layer->class_name == NULL)
        return ienc_out_of_memory(error);
    const ienc_class_def *class_def = ienc_profile_class(styles->sheet.profile, class_code);
    layer->title = class_def != NULL ? ienc_class_def_name(class_def, styles->language)
                                     : ienc_qgis_title(styles, name);
    return ienc_sheet_portray(&styles->sheet, layer->class_name, layer->primitive, IENC_STYLE_FULL,
                              &layer->portrayal, error);
}
