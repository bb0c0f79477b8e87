#include "profile/gdal_tables.h"

#include "base/file.h"
#include "cell/cell.h"

/* GDAL reads these tables a line at a time, and takes a backslash as the escape. */
static void put_name(ienc_buffer *out, const char *name)
{
    ienc_buffer_byte(out, '"');
    for (const char *at = name; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\')
            ienc_buffer_byte(out, '\\');
        ienc_buffer_byte(out, *at == '\n' ? ' ' : (uint8_t)*at);
    }
    ienc_buffer_byte(out, '"');
}

static void put_class(ienc_buffer *out, const ienc_profile *profile, uint16_t code)
{
    static const char *const primitives[] = {[IENC_PRIMITIVE_POINT] = "Point;",
                                             [IENC_PRIMITIVE_LINE] = "Line;",
                                             [IENC_PRIMITIVE_AREA] = "Area;"};
    const ienc_class_def *def = ienc_profile_class(profile, code);
    if (def == NULL)
        return;
    ienc_buffer_printf(out, "%u,", code);
    put_name(out, ienc_class_def_name(def, IENC_LANGUAGE_ENGLISH));
    ienc_buffer_printf(out, ",%s,", def->acronym);
    for (size_t i = 0; i < def->binding_count; i++)
        ienc_buffer_printf(
            out, "%s;",
            ienc_profile_attribute(profile, ienc_class_def_bindings(def)[i].attribute)->acronym);
    ienc_buffer_printf(out, ",,,%c,", def->kind == IENC_KIND_COLLECTION ? 'C' : (char)def->kind);
    for (unsigned primitive = IENC_PRIMITIVE_POINT; primitive <= IENC_PRIMITIVE_AREA; primitive++)
        if ((def->primitives & IENC_PRIMITIVE_BIT(primitive)) != 0)
            ienc_buffer_puts(out, primitives[primitive]);
    ienc_buffer_byte(out, '\n');
}

static void put_attribute(ienc_buffer *out, const ienc_profile *profile, uint16_t code)
{
    const ienc_attribute_def *def = ienc_profile_attribute(profile, code);
    if (def == NULL)
        return;
    const char *use = def->spatial ? "S" : "F";
    ienc_buffer_printf(out, "%u,", code);
    put_name(out, ienc_attribute_def_name(def, IENC_LANGUAGE_ENGLISH));
    ienc_buffer_printf(out, ",%s,%c,%s\n", def->acronym, (char)def->type,
                       def->national ? "N" : use);
}

static void put_values(ienc_buffer *out, const ienc_profile *profile, uint16_t code)
{
    const ienc_attribute_def *def = ienc_profile_attribute(profile, code);
    for (size_t i = 0; def != NULL && i < def->value_count; i++) {
        ienc_buffer_printf(out, "%u,%d,", code, ienc_attribute_def_values(def)[i].value);
        put_name(out, ienc_value_def_name(def, &ienc_attribute_def_values(def)[i],
                                          IENC_LANGUAGE_ENGLISH));
        ienc_buffer_byte(out, '\n');
    }
}

/* GDAL compares the header rows letter by letter. */
static const struct gdal_table {
    const char *file_name, *header;
    void (*put)(ienc_buffer *out, const ienc_profile *profile, uint16_t code);
} gdal_tables[] = {
    {"s57objectclasses.csv",
     "\"Code\",\"ObjectClass\",\"Acronym\",\"Attribute_A\",\"Attribute_B\",\"Attribute_C\","
     "\"Class\",\"Primitives\"\n",
     put_class},
    {"s57attributes.csv", "\"Code\",\"Attribute\",\"Acronym\",\"Attributetype\",\"Class\"\n",
     put_attribute},
    {"s57expectedinput.csv", "\"Code\",\"ID\",\"Meaning\"\n", put_values},
};

static ienc_status write_table(const struct gdal_table *table, const ienc_profile *profile,
                               const char *folder, ienc_error *error)
{
    ienc_buffer content = {0}, path = {0};
    ienc_buffer_printf(&path, "%s/%s", folder, table->file_name);
    ienc_buffer_puts(&content, table->header);
    /* By code and not by definition, so that a definition's other codes get rows too. */
    for (uint32_t code = 1; code <= UINT16_MAX; code++)
        table->put(&content, profile, (uint16_t)code);

    const char *target = ienc_buffer_text(&path);
    const ienc_status status = content.failed || path.failed
                                   ? ienc_out_of_memory(error)
                                   : ienc_file_write(target, ienc_buffer_bytes(&content), error);
    ienc_buffer_free(&content);
    ienc_buffer_free(&path);
    return status;
}

ienc_status ienc_profile_write_gdal_tables(const ienc_profile *profile, const char *folder,
                                           ienc_error *error)
{
    IENC_TRY(ienc_folder_make(folder, error));
    for (size_t i = 0; i < IENC_COUNT(gdal_tables); i++)
        IENC_TRY(write_table(&gdal_tables[i], profile, folder, error));
    return IENC_OK;
}
