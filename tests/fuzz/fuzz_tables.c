/* A user's profile. The input holds its tables in the order below, with form feeds between. */
#include <stdlib.h>
#include <string.h>

#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "profile/cell_names.h"
#include "profile/datum.h"
#include "profile/detect.h"

#define FOLDER "/vsimem/fuzz"

static const char *const file_names[] = {"classes.tsv",   "attributes.tsv", "values.tsv",
                                         "bindings.tsv",  "datums.tsv",     "naming.tsv",
                                         "detection.tsv", "settings.tsv"};

static void put_tables(ienc_bytes rest)
{
    static const char no_parent[] = "key\tvalue\nparent\t\n";
    ienc_error error;
    VSIMkdirRecursive(FOLDER "/user", 0755);
    ienc_file_write(FOLDER "/user/settings.tsv",
                    (ienc_bytes){(const uint8_t *)no_parent, strlen(no_parent)}, &error);
    for (size_t i = 0; i < IENC_COUNT(file_names) && rest.size != 0; i++) {
        const uint8_t *end = memchr(rest.data, '\f', rest.size);
        const ienc_bytes table = {rest.data, end != NULL ? (size_t)(end - rest.data) : rest.size};
        const size_t used = table.size + (end != NULL);
        ienc_file_write(CPLSPrintf(FOLDER "/user/%s", file_names[i]), table, &error);
        rest = (ienc_bytes){rest.data + used, rest.size - used};
    }
}

/* A profile that opens keeps the promises of profile.h. */
static void check_profile(const ienc_profile *profile)
{
    size_t count = 0;
    const ienc_class_def *classes = ienc_profile_classes(profile, &count);
    for (const ienc_class_def *def = classes; def != classes + count; def++) {
        if (ienc_profile_class(profile, def->code) != def ||
            ienc_profile_find_class(profile, def->acronym) != def)
            abort();
        for (size_t i = 0; i < def->binding_count; i++)
            if (ienc_profile_attribute(profile, ienc_class_def_bindings(def)[i].attribute) == NULL)
                abort();
    }
    const ienc_attribute_def *attributes = ienc_profile_attributes(profile, &count);
    for (const ienc_attribute_def *def = attributes; def != attributes + count; def++)
        for (size_t i = 0; i < def->value_count; i++)
            if (ienc_attribute_def_value(def, ienc_attribute_def_values(def)[i].value) !=
                &ienc_attribute_def_values(def)[i])
                abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ienc_header header = {.name = "8R6A0127.000",
                                .standard_edition = "03.1",
                                .comment = "CGCS2000",
                                .parameters_comment = ""};
    const ienc_profile *profile = NULL;
    ienc_error error;
    put_tables((ienc_bytes){data, size});
    ienc_profile_claims(&header, FOLDER);
    if (ienc_profile_open("user", FOLDER, &profile, &error) == IENC_OK) {
        check_profile(profile);
        ienc_profile_epsg(profile, &header);
        ienc_profile_check_name(profile, header.name, &error);
        ienc_profile_close(profile);
    }
    VSIRmdirRecursive(FOLDER);
    return 0;
}
