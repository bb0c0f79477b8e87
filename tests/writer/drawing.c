#include "drawing.h"

#include <stdio.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

static char **split(const char *text)
{
    return CSLTokenizeString2(text != NULL ? text : "", "|", 0);
}

OGRFeatureH drawn_feature(const drawn *feature)
{
    char **fields = split(feature->fields);
    OGRFeatureDefnH definition = OGR_FD_Create(feature->layer);
    for (int i = 0; i < CSLCount(fields); i++) {
        *strchr(fields[i], '=') = '\0';
        OGRFieldDefnH field = OGR_Fld_Create(fields[i], OFTString);
        OGR_FD_AddFieldDefn(definition, field);
        OGR_Fld_Destroy(field);
    }
    OGRFeatureH result = OGR_F_Create(definition);
    for (int i = 0; i < CSLCount(fields); i++)
        OGR_F_SetFieldString(result, i, fields[i] + strlen(fields[i]) + 1);
    CSLDestroy(fields);

    char *wkt = (char *)feature->wkt;
    OGRGeometryH geometry = NULL;
    REQUIRE(wkt == NULL || OGR_G_CreateFromWkt(&wkt, NULL, &geometry) == OGRERR_NONE);
    OGR_F_SetGeometryDirectly(result, geometry);
    return result;
}

ienc_status drawing_add(ienc_writer *writer, const drawn *features, ienc_error *error)
{
    for (; features->layer != NULL; features++) {
        ienc_source_layer *layer;
        IENC_TRY(ienc_writer_add_layer(writer, features->layer, NULL, &layer, error));
        OGRFeatureH feature = drawn_feature(features);
        const ienc_status status = ienc_writer_add(writer, layer, feature, error);
        OGR_F_Destroy(feature);
        IENC_TRY(status);
    }
    return IENC_OK;
}

ienc_status drawing_build(const char *options, const drawn *features, ienc_cell **cell,
                          ienc_error *error)
{
    char **creation = split(options);
    ienc_writer *writer;
    *cell = NULL;
    ienc_status status = ienc_writer_new(
        &(ienc_writer_options){.path = DRAWING_PATH, .creation = creation}, &writer, error);
    CSLDestroy(creation);
    if (status == IENC_OK)
        status = drawing_add(writer, features, error);
    if (status == IENC_OK)
        status = ienc_writer_finish(writer, cell, error);
    ienc_writer_free(writer);
    return status;
}

ienc_cell *drawing_cell(const char *options, const drawn *features)
{
    ienc_error error;
    ienc_cell *cell;
    REQUIRE_OK(drawing_build(options, features, &cell, &error));
    return cell;
}

const char *drawing_refusal(const char *options, const drawn *features)
{
    static ienc_error error;
    ienc_cell *cell;
    const ienc_status status = drawing_build(options, features, &cell, &error);
    ienc_cell_free(cell);
    return status == IENC_INVALID ? error.message : "";
}

const char *drawing_values(const ienc_attribute *attributes, size_t count)
{
    static char text[IENC_MESSAGE_SIZE];
    *text = '\0';
    for (size_t i = 0; i < count; i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%u=%s", i > 0 ? "|" : "",
                 attributes[i].code, attributes[i].value);
    return text;
}
