/* ienc catalogue: what a profile says of its classes and attributes. */
#include <stdio.h>
#include <string.h>

#include "cpl_conv.h"

#include "cli/command.h"
#include "profile/choice.h"
#include "profile/gdal_tables.h"
#include "profile/numbers.h"

/* By their letters; the loader lets no others through. */
static const char *const kinds[] = {
    [IENC_KIND_GEO] = "geo",
    [IENC_KIND_META] = "meta",
    [IENC_KIND_COLLECTION] = "collection",
    [IENC_KIND_CARTOGRAPHIC] = "cartographic",
};
static const char *const types[] = {
    [IENC_TYPE_ENUMERATION] = "enumeration",
    [IENC_TYPE_LIST] = "list",
    [IENC_TYPE_FLOAT] = "float",
    [IENC_TYPE_INTEGER] = "integer",
    [IENC_TYPE_CODED_TEXT] = "coded text",
    [IENC_TYPE_FREE_TEXT] = "free text",
};
static const char *const usages[] = {
    [IENC_MANDATORY] = "mandatory",
    [IENC_CONDITIONAL] = "conditional",
    [IENC_OPTIONAL] = "optional",
};

static void print_names(const char *national, const char *english)
{
    fputs(national, stdout);
    if (strcmp(national, english) != 0)
        printf(" | %s", english);
}

static void print_attribute_names(const ienc_attribute_def *def)
{
    print_names(ienc_attribute_def_name(def, IENC_LANGUAGE_NATIONAL),
                ienc_attribute_def_name(def, IENC_LANGUAGE_ENGLISH));
}

static void print_class_heading(const ienc_class_def *def)
{
    printf("class      %-6s  %5u  ", def->acronym, def->code);
    print_names(ienc_class_def_name(def, IENC_LANGUAGE_NATIONAL),
                ienc_class_def_name(def, IENC_LANGUAGE_ENGLISH));
    putchar('\n');
}

static void print_attribute_heading(const ienc_attribute_def *def)
{
    printf("attribute  %-6s  %5u  ", def->acronym, def->code);
    print_attribute_names(def);
    putchar('\n');
}

static void print_origin(bool inherited)
{
    puts(inherited ? "; inherited, not part of this standard" : "");
}

static void print_class(const ienc_profile *profile, const ienc_class_def *def)
{
    static const char *const primitives[] = {"no geometry", "point", "line", "area"};
    print_class_heading(def);
    printf("  %s", kinds[def->kind]);
    const char *separator = "; ";
    for (unsigned bit = 0; bit < IENC_COUNT(primitives); bit++)
        if ((def->primitives >> bit & 1U) != 0) {
            printf("%s%s", separator, primitives[bit]);
            separator = ", ";
        }
    fputs(def->skin ? "; areas are in group 1" : "", stdout);
    print_origin(def->inherited);

    for (size_t i = 0; i < def->binding_count; i++) {
        const ienc_binding *binding = &ienc_class_def_bindings(def)[i];
        const ienc_attribute_def *attribute = ienc_profile_attribute(profile, binding->attribute);
        printf("  %-6s  %-11s  ", attribute->acronym, usages[binding->usage]);
        print_attribute_names(attribute);
        if (*ienc_binding_values(def, binding) != '\0')
            printf("  [%s]", ienc_binding_values(def, binding));
        putchar('\n');
    }
}

static void print_users(const ienc_profile *profile, const ienc_attribute_def *def)
{
    enum { PER_LINE = 12 };
    size_t count = 0, printed = 0;
    const ienc_class_def *classes = ienc_profile_classes(profile, &count);
    for (size_t i = 0; i < count; i++) {
        if ((classes[i].inherited && !def->inherited) ||
            ienc_class_def_binding(&classes[i], def->code) == NULL)
            continue;
        if (printed % PER_LINE == 0)
            fputs(printed == 0 ? "  classes:" : "\n          ", stdout);
        printf(" %s", classes[i].acronym);
        printed++;
    }
    if (printed != 0)
        putchar('\n');
}

static void print_attribute(const ienc_profile *profile, const ienc_attribute_def *def)
{
    print_attribute_heading(def);
    printf("  %s%s%s", types[def->type], def->national ? "; national" : "",
           def->spatial ? "; of nodes and edges" : "");
    print_origin(def->inherited);
    for (size_t i = 0; i < def->value_count; i++) {
        const ienc_value_def *value = &ienc_attribute_def_values(def)[i];
        printf("  %4d  ", value->value);
        print_names(ienc_value_def_name(def, value, IENC_LANGUAGE_NATIONAL),
                    ienc_value_def_name(def, value, IENC_LANGUAGE_ENGLISH));
        putchar('\n');
    }
    print_users(profile, def);
}

static void print_standard(const ienc_profile *profile)
{
    size_t count = 0;
    const char *title = ienc_profile_setting(profile, "title");
    printf("%s: %s\n", ienc_profile_name(profile), title != NULL ? title : "");
    const ienc_class_def *classes = ienc_profile_classes(profile, &count);
    for (const ienc_class_def *def = classes; def != classes + count; def++)
        if (!def->inherited)
            print_class_heading(def);
    const ienc_attribute_def *attributes = ienc_profile_attributes(profile, &count);
    for (const ienc_attribute_def *def = attributes; def != attributes + count; def++)
        if (!def->inherited)
            print_attribute_heading(def);
}

/* Prints what has this code, or this acronym in any letter case. False if nothing does. */
static bool print_matches(const ienc_profile *profile, const char *wanted)
{
    uint32_t code = 0;
    size_t count = 0, found = 0;
    if (!ienc_numbers_single(wanted, UINT16_MAX, &code))
        code = 0;

    const ienc_class_def *classes = ienc_profile_classes(profile, &count);
    for (const ienc_class_def *def = classes; def != classes + count; def++)
        if (EQUAL(def->acronym, wanted) || def == ienc_profile_class(profile, (uint16_t)code)) {
            fputs(found++ != 0 ? "\n" : "", stdout);
            print_class(profile, def);
        }
    const ienc_attribute_def *attributes = ienc_profile_attributes(profile, &count);
    for (const ienc_attribute_def *def = attributes; def != attributes + count; def++)
        if (EQUAL(def->acronym, wanted) || def == ienc_profile_attribute(profile, (uint16_t)code)) {
            fputs(found++ != 0 ? "\n" : "", stdout);
            print_attribute(profile, def);
        }
    return found != 0;
}

static ienc_status answer(const ienc_profile *profile, const char *wanted, const char *csv_folder,
                          ienc_error *error)
{
    if (csv_folder != NULL)
        return ienc_profile_write_gdal_tables(profile, csv_folder, error);
    if (wanted == NULL)
        print_standard(profile);
    else if (!print_matches(profile, wanted))
        return ienc_fail(error, IENC_INVALID,
                         "the %s profile has no class or attribute \"%s\"; `ienc catalogue %s` "
                         "lists them",
                         ienc_profile_name(profile), wanted, ienc_profile_name(profile));
    return IENC_OK;
}

static int run(const ienc_arguments *arguments)
{
    const char *wanted = arguments->operands.count > 1 ? arguments->operands.items[1] : NULL;
    const char *csv_folder = ienc_arguments_get(arguments, "gdal-csv");
    const char *folder = ienc_chosen_profile_folder(ienc_arguments_get(arguments, "profile-dir"));
    if (csv_folder != NULL && wanted != NULL)
        return ienc_command_misused(arguments->command, "--gdal-csv takes no acronym");
    if (csv_folder != NULL && *csv_folder == '\0')
        return ienc_command_misused(arguments->command, "--gdal-csv needs a folder");

    const ienc_profile *profile = NULL;
    ienc_error error;
    ienc_status status = ienc_profile_open(arguments->operands.items[0], folder, &profile, &error);
    if (status == IENC_INVALID)
        return ienc_command_misused(arguments->command, "%s", error.message);
    if (status == IENC_OK)
        status = answer(profile, wanted, csv_folder, &error);
    ienc_profile_close(profile);
    return status == IENC_OK ? IENC_EXIT_OK : ienc_command_failed(&error);
}

static const ienc_flag flags[] = {
    {"gdal-csv", 0, "DIR", "write the profile as tables for the S57_CSV setting of GDAL's driver"},
    {"profile-dir", 0, "DIR", "a folder of tables that add to the profiles"},
    {0},
};

const ienc_command ienc_catalogue_command = {
    .name = "catalogue",
    .synopsis = "PROFILE [ACRONYM] [--gdal-csv DIR]",
    .summary = "list a profile's classes and attributes, or look one up by acronym or code",
    .flags = flags,
    .least_operands = 1,
    .most_operands = 2,
    .run = run,
};
