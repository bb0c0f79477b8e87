/* The fields of a layer as its QGIS form shows them, with the virtual fields that the form adds. */
#ifndef IENC_STYLE_FORM_H
#define IENC_STYLE_FORM_H

#include "style/qgis.h"

CPL_C_START

/* Where a field is in the form, first to last. */
typedef enum ienc_form_section {
    IENC_FORM_MANDATORY,
    IENC_FORM_LIGHTS,
    IENC_FORM_OPTIONAL,
    IENC_FORM_FILES,
    IENC_FORM_RECORD,
    IENC_FORM_SECTION_COUNT,
} ienc_form_section;

typedef enum ienc_form_widget {
    IENC_WIDGET_DEFAULT,
    IENC_WIDGET_CHOICE, /* one of the attribute's values */
    IENC_WIDGET_LIST,   /* several of them */
    IENC_WIDGET_LINK,
    IENC_WIDGET_PICTURE,
} ienc_form_widget;

typedef struct ienc_form_field {
    const char *name, *alias;
    const char *label;      /* in the form, if that differs from the alias; else NULL */
    const char *expression; /* of a virtual field; else NULL */
    const ienc_attribute_def *attribute;
    const char *allowed; /* the values that the class allows: "1,2,5", or "" for all */
    ienc_form_section section;
    ienc_form_widget widget;
    bool is_derived; /* from other fields, so it cannot be edited */
} ienc_form_field;

typedef struct ienc_form {
    IENC_ARRAY(ienc_form_field) fields;
    const char *title; /* an expression that names a feature */
    ienc_arena arena;
} ienc_form;

/* Free the form even if this fails. */
ienc_status ienc_form_make(ienc_form *form, const ienc_qgis_layer *layer, ienc_error *error);
void ienc_form_free(ienc_form *form);

CPL_C_END

#endif
