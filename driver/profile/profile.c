#include "profile/profile.h"

#include <stdlib.h>
#include <string.h>

#include "cpl_string.h"

#include "profile/load.h"
#include "profile/source.h"

ienc_status ienc_profile_open(const char *name, const char *folder, const ienc_profile **profile,
                              ienc_error *error)
{
    if (folder != NULL && *folder != '\0')
        return ienc_profile_load(name, folder, profile, error);
    for (const ienc_profile *const *builtin = ienc_builtin_profiles; *builtin != NULL; builtin++)
        if (EQUAL(ienc_profile_name(*builtin), name)) {
            *profile = *builtin;
            return IENC_OK;
        }
    return ienc_profile_load(name, NULL, profile, error);
}

void ienc_profile_close(const ienc_profile *profile)
{
    if (profile != NULL && profile->arena != NULL)
        ienc_profile_unload(profile);
}

const char *ienc_profile_name(const ienc_profile *profile)
{
    return profile->lineage[0];
}

/* The position plus 1 of the next definition with `key`, from `*slot` on; 0 if there is none. */
static size_t next_match(const ienc_index *index, uint16_t key, size_t *slot)
{
    for (;;) {
        const ienc_index_slot found = index->slots[*slot];
        *slot = ienc_index_step(index, *slot);
        if (found.number == 0 || found.key == key)
            return found.number;
    }
}

static size_t find_code(const ienc_index *index, uint16_t code)
{
    size_t slot = ienc_index_start(index, code);
    return next_match(index, code, &slot);
}

const ienc_class_def *ienc_profile_class(const ienc_profile *profile, uint16_t code)
{
    const size_t number = find_code(&profile->class_codes, code);
    return number != 0 ? &profile->classes[number - 1] : NULL;
}

const ienc_attribute_def *ienc_profile_attribute(const ienc_profile *profile, uint16_t code)
{
    const size_t number = find_code(&profile->attribute_codes, code);
    return number != 0 ? &profile->attributes[number - 1] : NULL;
}

const ienc_class_def *ienc_profile_find_class(const ienc_profile *profile, const char *acronym)
{
    const ienc_index *index = &profile->class_acronyms;
    const uint16_t key = ienc_index_acronym_key(acronym);
    size_t slot = ienc_index_start(index, key);
    for (size_t number; (number = next_match(index, key, &slot)) != 0;)
        if (strcmp(profile->classes[number - 1].acronym, acronym) == 0)
            return &profile->classes[number - 1];
    return NULL;
}

const ienc_attribute_def *ienc_profile_find_attribute(const ienc_profile *profile,
                                                      const char *acronym)
{
    const ienc_index *index = &profile->attribute_acronyms;
    const uint16_t key = ienc_index_acronym_key(acronym);
    size_t slot = ienc_index_start(index, key);
    for (size_t number; (number = next_match(index, key, &slot)) != 0;)
        if (strcmp(profile->attributes[number - 1].acronym, acronym) == 0)
            return &profile->attributes[number - 1];
    return NULL;
}

const ienc_class_def *ienc_profile_classes(const ienc_profile *profile, size_t *count)
{
    *count = profile->class_count;
    return profile->classes;
}

const ienc_attribute_def *ienc_profile_attributes(const ienc_profile *profile, size_t *count)
{
    *count = profile->attribute_count;
    return profile->attributes;
}

static int compare_value(const void *key, const void *def)
{
    const int32_t wanted = *(const int32_t *)key, found = ((const ienc_value_def *)def)->value;
    return (wanted > found) - (wanted < found);
}

const ienc_value_def *ienc_attribute_def_value(const ienc_attribute_def *attribute, int32_t value)
{
    if (attribute->value_count == 0)
        return NULL;
    return bsearch(&value, ienc_attribute_def_values(attribute), attribute->value_count,
                   sizeof(ienc_value_def), compare_value);
}

const ienc_binding *ienc_class_def_binding(const ienc_class_def *class_def, uint16_t attribute)
{
    for (size_t i = 0; i < class_def->binding_count; i++)
        if (ienc_class_def_bindings(class_def)[i].attribute == attribute)
            return &ienc_class_def_bindings(class_def)[i];
    return NULL;
}

const char *ienc_profile_setting(const ienc_profile *profile, const char *key)
{
    for (size_t i = 0; i < profile->settings.count; i++) {
        const char *const *cells = profile->settings.items[i];
        if (EQUAL(cells[IENC_SETTING_KEY], key))
            return *cells[IENC_SETTING_VALUE] != '\0' ? cells[IENC_SETTING_VALUE] : NULL;
    }
    return NULL;
}

ienc_status ienc_profile_tables(const ienc_profile *profile, const char *file_name,
                                const char *const *columns, ienc_arena *arena, ienc_table **tables,
                                size_t *table_count, ienc_error *error)
{
    const char *const folders[] = {profile->folder, NULL};
    size_t generations = 0;
    while (profile->lineage[generations] != NULL)
        generations++;
    *table_count = 0;
    if ((*tables = ienc_arena_new(arena, ienc_table, generations * IENC_COUNT(folders))) == NULL)
        return ienc_out_of_memory(error);

    for (size_t i = 0; i < generations; i++)
        for (size_t place = profile->folder != NULL ? 0 : 1; place < IENC_COUNT(folders); place++) {
            const ienc_profile_source source = {folders[place], profile->lineage[i]};
            ienc_table *table = &(*tables)[*table_count];
            IENC_TRY(ienc_profile_source_table(source, file_name, columns, arena, table, error));
            *table_count += table->path != NULL;
        }
    return IENC_OK;
}

const char *ienc_locale_name(ienc_locale locale)
{
    static const char *const names[IENC_LOCALE_COUNT] = {"en", "ru", "zh"};
    return names[locale];
}

static const char *const language_words[] = {"NATIONAL", "EN", "RU", "ZH"};

bool ienc_language_parse(const char *word, ienc_language *language)
{
    for (size_t i = 0; i < IENC_COUNT(language_words); i++)
        if (EQUAL(word, language_words[i])) {
            *language = (ienc_language)i;
            return true;
        }
    return false;
}

const char *ienc_language_word(ienc_language language)
{
    return language_words[language];
}

ienc_language ienc_profile_language(const ienc_profile *profile, ienc_language asked)
{
    const bool is_own =
        asked > IENC_LANGUAGE_ENGLISH &&
        ienc_profile_locale(profile, asked) == ienc_profile_locale(profile, IENC_LANGUAGE_NATIONAL);
    return is_own ? IENC_LANGUAGE_NATIONAL : asked;
}

ienc_locale ienc_profile_locale(const ienc_profile *profile, ienc_language language)
{
    const char *name = language == IENC_LANGUAGE_NATIONAL
                           ? ienc_profile_setting(profile, "language")
                           : language_words[language];
    for (ienc_locale locale = 0; name != NULL && locale < IENC_LOCALE_COUNT; locale++)
        if (EQUAL(name, ienc_locale_name(locale)))
            return locale;
    return IENC_LOCALE_ENGLISH;
}
