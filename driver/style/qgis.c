#include "style/qgis.h"

#include <string.h>

#include "profile/class_lists.h"

enum { NAME, GEOMETRY, ORDER, SHOWN, TITLE };
const char *const ienc_qgis_title_columns[] = {
    "name", "?geometry", "?order", "?shown", IENC_TRANSLATED("title"), NULL};

ienc_status ienc_qgis_sheet_open(ienc_qgis_sheet *styles, const ienc_profile *profile,
                                 ienc_language language, ienc_error *error)
{
    *styles = (ienc_qgis_sheet){.language = ienc_profile_language(profile, language),
                                .locale = ienc_profile_locale(profile, language)};
    IENC_TRY(ienc_sheet_open(&styles->sheet, profile, error));
    IENC_TRY(ienc_sheet_tables(&styles->sheet, "labels", ienc_qgis_label_columns, &styles->labels,
                               error));
    IENC_TRY(ienc_class_list_read(profile, "@possible_structures", &styles->structures, error));
    return ienc_sheet_tables(&styles->sheet, "titles", ienc_qgis_title_columns, &styles->titles,
                             error);
}

void ienc_qgis_sheet_close(ienc_qgis_sheet *styles)
{
    ienc_sheet_close(&styles->sheet);
    ienc_map_free(&styles->structures);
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
