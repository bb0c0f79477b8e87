/* The features of a cell as those of a merged layer; see merge/schema.h. */
#include <stdlib.h>
#include <string.h>

#include "cpl_string.h"

#include "merge/schema.h"

/* UNKNOWN lists fields by name, so it follows a field that the merged layer names otherwise. */
static bool rename_unknowns(ienc_layer_link *link, OGRFeatureH feature, OGRFeatureH merged)
{
    char **names = CSLTokenizeString2(OGR_F_GetFieldAsString(feature, link->unknown_field), ",", 0);
    link->scratch.size = 0;
    for (size_t i = 0; names != NULL && names[i] != NULL; i++) {
        const int field = OGR_F_GetFieldIndex(feature, names[i]);
        ienc_buffer_puts(&link->scratch, i > 0 ? "," : "");
        ienc_buffer_puts(&link->scratch, field < 0 ? names[i]
                                                   : OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(
                                                         merged, link->fields[field])));
    }
    CSLDestroy(names);
    OGR_F_SetFieldString(merged, link->fields[link->unknown_field],
                         ienc_buffer_text(&link->scratch));
    return !link->scratch.failed;
}

static OGRGeometryH fit_geometry(OGRGeometryH geometry, OGRFeatureDefnH definition)
{
    OGRGeomFieldDefnH field = OGR_FD_GetGeomFieldDefn(definition, 0);
    const OGRwkbGeometryType type = wkbFlatten(OGR_GFld_GetType(field));
    if (type == wkbMultiPoint)
        geometry = OGR_G_ForceToMultiPoint(geometry);
    else if (type == wkbMultiLineString)
        geometry = OGR_G_ForceToMultiLineString(geometry);
    else if (type == wkbMultiPolygon)
        geometry = OGR_G_ForceToMultiPolygon(geometry);
    OGR_G_AssignSpatialReference(geometry, OGR_GFld_GetSpatialRef(field));
    return geometry;
}

OGRFeatureH ienc_layer_link_translate(ienc_layer_link *link, OGRFeatureH feature,
                                      const char *cell_name)
{
    OGRFeatureH merged = OGR_F_Create(link->definition);
    if (merged == NULL)
        return NULL;
    OGRGeometryH geometry = OGR_F_StealGeometry(feature);
    const bool copied = OGR_F_SetFromWithMap(merged, feature, TRUE, link->fields) == OGRERR_NONE;
    OGR_F_SetFieldString(merged, 0, cell_name);
    if (geometry != NULL)
        OGR_F_SetGeometryDirectly(merged, fit_geometry(geometry, link->definition));
    if (copied &&
        (link->unknown_field < 0 || !OGR_F_IsFieldSetAndNotNull(feature, link->unknown_field) ||
         rename_unknowns(link, feature, merged)))
        return merged;
    OGR_F_Destroy(merged);
    return NULL;
}

void ienc_layer_link_free(ienc_layer_link *link)
{
    free(link->fields);
    ienc_buffer_free(&link->scratch);
    *link = (ienc_layer_link){0};
}
