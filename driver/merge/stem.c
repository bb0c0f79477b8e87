#include "merge/stem.h"

#include <string.h>

#include "cpl_string.h"

static const char inland_mark[] = "_i";

static bool cut_end(char *text, const char *end)
{
    const size_t length = strlen(text), end_length = strlen(end);
    if (end_length == 0 || length <= end_length || strcmp(text + length - end_length, end) != 0)
        return false;
    text[length - end_length] = '\0';
    return true;
}

static bool is_lower_case(const char *acronym)
{
    return acronym[0] >= 'a' && acronym[0] <= 'z';
}

static ienc_stem split(const char *name, const char *suffix)
{
    ienc_stem stem = {.suffix = suffix};
    CPLStrlcpy(stem.acronym, name, sizeof stem.acronym);
    stem.shows_suffix = cut_end(stem.acronym, suffix);
    stem.is_marked = is_lower_case(stem.acronym) && cut_end(stem.acronym, inland_mark);
    return stem;
}

static void set_key(ienc_stem *stem)
{
    CPLStrlcpy(stem->key, stem->acronym, sizeof stem->key);
    CPLStrlcat(stem->key, " ", sizeof stem->key);
    CPLStrlcat(stem->key, stem->suffix, sizeof stem->key);
}

ienc_stem ienc_stem_of_field(const char *name)
{
    ienc_stem stem = split(name, "_T");
    if (!stem.shows_suffix)
        stem.suffix = "";
    set_key(&stem);
    return stem;
}

static const char *suffix_of(OGRwkbGeometryType type)
{
    switch (wkbFlatten(type)) {
    case wkbPoint:
    case wkbMultiPoint:
        return "_P";
    case wkbLineString:
    case wkbMultiLineString:
        return "_L";
    case wkbPolygon:
    case wkbMultiPolygon:
        return "_A";
    default:
        return "";
    }
}

ienc_stem ienc_stem_of_layer(const char *name, OGRwkbGeometryType type)
{
    ienc_stem stem = split(name, suffix_of(type));
    set_key(&stem);
    return stem;
}

void ienc_stem_distinguish(ienc_stem *stem, const ienc_stem *other)
{
    if (strcmp(stem->acronym, other->acronym) == 0)
        stem->shows_suffix |= strcmp(stem->suffix, other->suffix) != 0;
    else if (EQUAL(stem->acronym, other->acronym))
        stem->is_marked |= is_lower_case(stem->acronym);
}

void ienc_stem_name(const ienc_stem *stem, char name[IENC_STEM_NAME_SIZE])
{
    CPLsnprintf(name, IENC_STEM_NAME_SIZE, "%s%s%s", stem->acronym,
                stem->is_marked ? inland_mark : "", stem->shows_suffix ? stem->suffix : "");
}
