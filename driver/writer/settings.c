#include "writer/settings.h"

#include <string.h>

#include "cpl_string.h"

#include "cell/codec.h"
#include "cell/value.h"
#include "writer/spelling.h"

static const char SYNONYM_PREFIX[] = "S57_";
static const char DIGITS[] = "0123456789";
static const char COUNTED[] = "Ignored: records are counted";

enum { MAX_SNAP = 1000, EDITION_LENGTH = 4 };

const ienc_creation_option ienc_creation_options[] = {
    {"PROFILE", "string", false, "Standard to follow: ru, cn, ienc, s57, or one in PROFILE_DIR"},
    {"PROFILE_DIR", "string", false, "Folder of tables that add to or override the profiles"},
    {"SNAP", "float", false,
     "Metres within which a vertex joins a neighbour; 0.05, or 0 if the source has a DSID layer"},
    {"TRANSLITERATE", "boolean", false, "Fill a missing OBJNAM from a Russian NOBJNM; default NO"},
    {"CHECK_GEOMETRY", "boolean", false,
     "Refuse invalid polygons and lines of no length, or with NO only warn; default YES"},
    {"ROUNDING", "string", false,
     "Of depths: SHOAL, which never makes one deeper, or NEAREST; default SHOAL"},
    {"DSNM", "string", false, "Data set name; by default the name of the file"},
    {"EXPP", "int", true, "Exchange purpose; only 1, a base cell"},
    {"INTU", "int", true, "Intended usage; for a new cell, the third character of its name"},
    {"EDTN", "string", true, "Edition number"},
    {"UPDN", "string", true, "Number of the last update that the cell includes"},
    {"UADT", "string", true, "Update application date, CCYYMMDD"},
    {"ISDT", "string", true, "Issue date, CCYYMMDD; for a new cell, today"},
    {"STED", "string", true, "Edition of the standard, such as 03.1"},
    {"PRSP", "int", false, "Product specification"},
    {"PSDN", "string", false, "Product specification description"},
    {"PRED", "string", false, "Edition of the product specification"},
    {"PROF", "int", false, "Application profile"},
    {"AGEN", "int", true, "Producing agency"},
    {"COMT", "string", true, "Comment of the DSID field"},
    {"AALL", "int", true, "Lexical level of attributes, 0 or 1"},
    {"NALL", "int", true, "Lexical level of national attributes, 0 to 2"},
    {"HDAT", "int", true, "Horizontal datum, to which positions are transformed"},
    {"CT", "string", false, "Your own operation from the source's CRS to HDAT, as ogr2ogr -ct"},
    {"EPOCH", "string", false, "Year or date of positions in WGS 84 or an ITRF, such as 2027.0"},
    {"BALLPARK", "boolean", false, "Allow a ballpark change of datum, with a warning; default YES"},
    {"VDAT", "int", true, "Vertical datum"},
    {"SDAT", "int", true, "Sounding datum"},
    {"CSCL", "int", true, "Compilation scale, 1:CSCL"},
    {"DUNI", "int", false, "Unit of depths"},
    {"HUNI", "int", false, "Unit of heights"},
    {"PUNI", "int", false, "Unit of positional accuracy"},
    {"COMF", "int", true, "Coordinate units in a degree"},
    {"SOMF", "int", true, "Sounding units in a unit of depth"},
    {"DSPM_COMT", "string", false, "Comment of the DSPM field"},
    {"NOMR", "int", true, COUNTED},
    {"NOGR", "int", true, COUNTED},
    {"NOLR", "int", true, COUNTED},
    {"NOIN", "int", true, COUNTED},
    {"NOCN", "int", true, COUNTED},
    {"NOED", "int", true, COUNTED},
    {NULL, NULL, false, NULL},
};

ienc_status ienc_header_parse(ienc_header *header, const ienc_header_item *item, const char *text,
                              ienc_error *error)
{
    if (item->maximum == 0) {
        const int level = ienc_text_level(text);
        if (level != IENC_LEVEL_ASCII && level != IENC_LEVEL_LATIN1)
            return ienc_fail(error, IENC_INVALID,
                             "%s is \"%s\", but the header holds only Latin text; give another "
                             "with the creation option %s",
                             item->key, text, item->key);
        ienc_header_set_text(header, item, text);
        return IENC_OK;
    }
    int64_t number;
    if (!ienc_parse_whole(text, &number) || number < 0 || number > item->maximum)
        return ienc_fail(error, IENC_INVALID, "%s is \"%s\", expected a whole number from 0 to %u",
                         item->key, text, item->maximum);
    ienc_header_set_number(header, item, (uint32_t)number);
    return IENC_OK;
}

static bool is_number(const char *text)
{
    return *text != '\0' && strspn(text, DIGITS) == strlen(text);
}

static bool is_edition(const char *text)
{
    return strlen(text) <= EDITION_LENGTH && strspn(text, "0123456789.") == strlen(text);
}

static bool is_positive(const char *text)
{
    return is_number(text) && text[strspn(text, "0")] != '\0';
}

static bool is_one(const char *text)
{
    return strcmp(text, "1") == 0;
}

static bool is_8_bit_level(const char *text)
{
    return strcmp(text, "0") == 0 || is_one(text);
}

static bool is_level(const char *text)
{
    return is_8_bit_level(text) || strcmp(text, "2") == 0;
}

static ienc_status check_header_option(const ienc_header_item *item, const char *value,
                                       ienc_error *error)
{
    static const struct {
        const char *key;
        bool (*accepts)(const char *);
        const char *expected;
    } rules[] = {
        {"EXPP", is_one, "1; `ienc diff` makes update files"},
        {"EDTN", is_positive, "a whole number from 1"},
        {"UPDN", is_number, "a whole number"},
        {"UADT", ienc_value_is_date, "a date as CCYYMMDD"},
        {"ISDT", ienc_value_is_date, "a date as CCYYMMDD"},
        {"STED", is_edition, "an edition such as 03.1"},
        {"AALL", is_8_bit_level, "0 or 1"},
        {"NALL", is_level, "0, 1 or 2"},
        {"CSCL", is_positive, "a whole number from 1"},
        {"COMF", is_positive, "a whole number from 1"},
        {"SOMF", is_positive, "a whole number from 1"},
    };
    for (size_t i = 0; i < IENC_COUNT(rules); i++)
        if (strcmp(item->key, rules[i].key) == 0 && !rules[i].accepts(value))
            return ienc_fail(error, IENC_INVALID, "%s is \"%s\", expected %s", item->key, value,
                             rules[i].expected);
    ienc_header trial = ienc_header_blank();
    return ienc_header_parse(&trial, item, value, error);
}

static ienc_status parse_flag(const char *name, const char *value, bool *flag, ienc_error *error)
{
    static const char *const words[] = {"NO", "YES", "FALSE", "TRUE", "OFF", "ON", "0", "1", NULL};
    const int found = CSLFindString((CSLConstList)words, value);
    *flag = found % 2 == 1;
    return found >= 0
               ? IENC_OK
               : ienc_fail(error, IENC_INVALID, "%s is \"%s\", expected YES or NO", name, value);
}

static ienc_status parse_option(const char *name, const char *value, ienc_settings *settings,
                                ienc_error *error)
{
    const ienc_header_item *item = ienc_header_find(name);
    if (item != NULL) {
        settings->header[item - ienc_header_items] = value;
        return check_header_option(item, value, error);
    }
    if (EQUAL(name, "CT"))
        return ienc_transform_set_operation(&settings->transform, value, error);
    if (EQUAL(name, "EPOCH"))
        return ienc_transform_set_epoch(&settings->transform, value, error);
    if (EQUAL(name, "BALLPARK")) {
        bool is_allowed;
        IENC_TRY(parse_flag(name, value, &is_allowed, error));
        settings->transform.refuses_ballpark = !is_allowed;
        return IENC_OK;
    }
    if (EQUAL(name, "TRANSLITERATE"))
        return parse_flag(name, value, &settings->transliterate, error);
    if (EQUAL(name, "CHECK_GEOMETRY"))
        return parse_flag(name, value, &settings->check_geometry, error);
    if (EQUAL(name, "ROUNDING")) {
        settings->rounds_to_nearest = EQUAL(value, "NEAREST");
        return settings->rounds_to_nearest || EQUAL(value, "SHOAL")
                   ? IENC_OK
                   : ienc_fail(error, IENC_INVALID, "%s is \"%s\", expected SHOAL or NEAREST", name,
                               value);
    }
    if (EQUAL(name, "PROFILE"))
        settings->profile = value;
    else if (EQUAL(name, "PROFILE_DIR"))
        settings->profile_dir = value;
    else if (!ienc_value_real(value, &settings->snap) || settings->snap < 0 ||
             settings->snap > MAX_SNAP)
        return ienc_fail(error, IENC_INVALID, "%s is \"%s\", expected metres from 0 to %d", name,
                         value, MAX_SNAP);
    return IENC_OK;
}

ienc_status ienc_settings_parse(CSLConstList options, ienc_arena *arena, ienc_settings *settings,
                                ienc_error *error)
{
    *settings = (ienc_settings){.snap = -1, .check_geometry = true};
    for (const ienc_creation_option *known = ienc_creation_options; known->name != NULL; known++) {
        char synonym[sizeof SYNONYM_PREFIX + sizeof "EDTN"];
        CPLsnprintf(synonym, sizeof synonym, "%s%s", SYNONYM_PREFIX, known->name);
        const char *value = CSLFetchNameValue(options, known->name);
        if (value == NULL && known->has_synonym)
            value = CSLFetchNameValue(options, synonym);
        if (value == NULL)
            continue;
        if ((value = ienc_arena_string(arena, value)) == NULL)
            return ienc_out_of_memory(error);
        if (parse_option(known->name, value, settings, error) != IENC_OK)
            return ienc_error_locate(error, "creation option");
    }
    return IENC_OK;
}

const char *ienc_settings_header(const ienc_settings *settings, const char *key)
{
    return settings->header[ienc_header_find(key) - ienc_header_items];
}
