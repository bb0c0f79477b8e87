/* Layers by name, and the views that GDAL's own names for classes stand for. */
#include "cpl_string.h"

#include "layout/names.h"
#include "layout/schema.h"

static int in_file_order(const void *a, const void *b)
{
    const ienc_row *first = a, *second = b;
    if (first->feature != second->feature)
        return first->feature < second->feature ? -1 : 1;
    return (first->fid > second->fid) - (first->fid < second->fid);
}

static ienc_status fill_view(ienc_layout *layout, ienc_layer *view, ienc_error *error)
{
    ienc_array_for (ienc_layer *, each, &layout->layers) {
        const ienc_layer *layer = *each;
        if (layer->kind != IENC_LAYER_CLASS || layer->class_code != view->class_code)
            continue;
        /* As in GDAL's driver, a feature of one part is never wrapped in a collection. */
        const bool simple = !OGR_GT_IsSubClassOf(layer->geometry_type, wkbGeometryCollection);
        view->geometry_type = view->rows.count == 0 && simple ? layer->geometry_type : wkbUnknown;
        ienc_array_for (const ienc_row, row, &layer->rows)
            if (!ienc_arena_push(&layout->arena, &view->rows, *row))
                return ienc_out_of_memory(error);
    }
    qsort(view->rows.items, view->rows.count, sizeof(ienc_row), in_file_order);
    if (!ienc_name_layer(layout, view, 0))
        return ienc_out_of_memory(error);
    return ienc_schema_build(layout, view, error);
}

static ienc_status view_of(ienc_layout *layout, const ienc_layer *member, const ienc_layer **found,
                           ienc_error *error)
{
    ienc_array_for (ienc_layer *, view, &layout->class_views)
        if ((*view)->class_def == member->class_def) {
            *found = *view;
            return IENC_OK;
        }

    ienc_layer *view = ienc_arena_new(&layout->arena, ienc_layer, 1);
    if (view == NULL || !ienc_array_push(&layout->class_views, view))
        return ienc_out_of_memory(error);
    *view = (ienc_layer){.class_code = member->class_code,
                         .class_def = member->class_def,
                         .primitive = IENC_PRIMITIVE_ANY};
    if (fill_view(layout, view, error) != IENC_OK) {
        view->class_def = NULL; /* so that it is freed with the layout, and never found */
        return error->status;
    }
    *found = view;
    return IENC_OK;
}

static bool matches(const char *a, const char *b, bool exactly)
{
    return exactly ? strcmp(a, b) == 0 : EQUAL(a, b);
}

ienc_status ienc_layout_find(ienc_layout *layout, const char *name, const ienc_layer **found,
                             ienc_error *error)
{
    *found = NULL;
    for (int exactly = 1; exactly >= 0; exactly--) {
        ienc_array_for (ienc_layer *, layer, &layout->layers)
            if (matches((*layer)->name, name, exactly)) {
                *found = *layer;
                return IENC_OK;
            }
        ienc_array_for (ienc_layer *, layer, &layout->layers)
            if ((*layer)->class_def != NULL && matches((*layer)->class_def->acronym, name, exactly))
                return view_of(layout, *layer, found, error);
    }
    return IENC_OK;
}
