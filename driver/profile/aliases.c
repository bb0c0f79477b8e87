#include "profile/aliases.h"

#include "base/utf8.h"
#include "profile/numbers.h"

static const char *const SEPARATORS[] = {",", ";", "，", "；", "、"};

/* How well a text fits a name. A better fit wins over any number of worse ones. */
typedef enum fit { NO_FIT, FITS_WITHOUT_NOTE, FITS } fit;

/* The length of a name without its note in brackets: "can" for "can (cylindrical)". */
static size_t length_without_note(const char *name)
{
    const char *wide = strstr(name, "（");
    return MIN(strcspn(name, "("), wide != NULL ? (size_t)(wide - name) : SIZE_MAX);
}

static fit fit_of(const char *national, const char *english, const char *text, size_t length)
{
    const char *const names[] = {national, english};
    /* The Chinese standard lists 红, and people write 红色, "red colour". */
    const size_t suffix = strlen("色");
    const size_t stem =
        length > suffix && STARTS_WITH(text + length - suffix, "色") ? length - suffix : length;
    fit best = NO_FIT;
    for (size_t i = 0; i < IENC_COUNT(names); i++)
        if (ienc_utf8_same_words(names[i], strlen(names[i]), text, length))
            best = FITS;
        else if (ienc_utf8_same_words(names[i], length_without_note(names[i]), text, length) ||
                 ienc_utf8_same_words(names[i], length_without_note(names[i]), text, stem))
            best = MAX(best, FITS_WITHOUT_NOTE);
    return best;
}

/* The candidates with the highest score so far. */
typedef struct choice {
    int score, count;
    int32_t code;
    ienc_buffer names;
} choice;

/* Whether the candidate is among the best. */
static bool consider(choice *best, int score, int32_t code)
{
    if (score > best->score)
        *best = (choice){score, .code = code,
                         .names = {best->names.data, 0, best->names.capacity, best->names.failed}};
    if (score == best->score && best->count++ > 0)
        ienc_buffer_puts(&best->names, "; ");
    return score == best->score;
}

ienc_status ienc_alias_find_attribute(const ienc_profile *profile, const ienc_class_def *class_def,
                                      const char *name, uint16_t *code, ienc_error *error)
{
    size_t count;
    choice best = {0};
    for (const ienc_attribute_def *def = ienc_profile_attributes(profile, &count); count-- > 0;
         def++) {
        const fit found =
            fit_of(ienc_attribute_def_name(def, IENC_LANGUAGE_NATIONAL),
                   ienc_attribute_def_name(def, IENC_LANGUAGE_ENGLISH), name, strlen(name));
        const bool is_bound =
            class_def != NULL && ienc_class_def_binding(class_def, def->code) != NULL;
        if (found != NO_FIT &&
            consider(&best, 8 * is_bound + 2 * (int)found + !def->inherited, def->code))
            ienc_buffer_puts(&best.names, def->acronym);
    }
    *code = (uint16_t)best.code;
    const ienc_status status =
        best.count <= 1
            ? IENC_OK
            : ienc_fail(error, IENC_INVALID, "field %s may be any of %s; rename it to one of them",
                        name, ienc_buffer_text(&best.names));
    ienc_buffer_free(&best.names);
    return status;
}

static bool is_allowed(const ienc_attribute_def *attribute, const ienc_class_def *class_def,
                       int32_t value)
{
    const ienc_binding *binding =
        class_def != NULL ? ienc_class_def_binding(class_def, attribute->code) : NULL;
    const char *values = binding != NULL ? ienc_binding_values(class_def, binding) : "";
    return values[0] == '\0' || ienc_numbers_contain(values, (uint32_t)value);
}

/* With a NULL `text`, every value that the class allows is a candidate. */
static void choose_value(choice *best, const ienc_attribute_def *attribute,
                         const ienc_class_def *class_def, const char *text, size_t length)
{
    for (uint32_t i = 0; i < attribute->value_count; i++) {
        const ienc_value_def *def = &ienc_attribute_def_values(attribute)[i];
        const char *name = ienc_value_def_name(attribute, def, IENC_LANGUAGE_NATIONAL);
        const fit found =
            text == NULL ? FITS
                         : fit_of(name, ienc_value_def_name(attribute, def, IENC_LANGUAGE_ENGLISH),
                                  text, length);
        if (found != NO_FIT &&
            consider(best, 2 * (int)found + is_allowed(attribute, class_def, def->value),
                     def->value))
            ienc_buffer_printf(&best->names, "%d %s", def->value, name);
    }
}

/* The length of the separator at `text`, or 0. */
static size_t separator_at(const char *text)
{
    for (size_t i = 0; i < IENC_COUNT(SEPARATORS); i++)
        if (STARTS_WITH(text, SEPARATORS[i]))
            return strlen(SEPARATORS[i]);
    return 0;
}

/* Appends the code of the first item, and steps past it. A name may have commas in it, so the
 * longest run of words that is a name wins. */
static ienc_status spell_first(const ienc_attribute_def *attribute, const ienc_class_def *class_def,
                               const char **text, ienc_buffer *codes, ienc_error *error)
{
    const char *start = *text;
    choice best = {0};
    size_t length = 0;
    for (size_t end = strlen(start); end > 0 && best.count == 0; end--)
        if (start[end] == '\0' || separator_at(start + end) > 0)
            choose_value(&best, attribute, class_def, start, length = end);
    *text = start + length + separator_at(start + length);

    const size_t spaces = strspn(start, " "), digits = strspn(start + spaces, "0123456789");
    ienc_status status = IENC_OK;
    if (best.count == 1) {
        ienc_buffer_printf(codes, "%d", best.code);
    } else if (digits > 0 && spaces + digits + strspn(start + spaces + digits, " ") == length) {
        ienc_buffer_append(codes, start + spaces, digits);
    } else {
        const char *fault = best.count > 1 ? "names several values" : "is no value's name or code";
        if (best.count == 0)
            choose_value(&best, attribute, class_def, NULL, 0);
        status = ienc_fail(error, IENC_INVALID, "\"%.*s\" %s; give one of: %s",
                           (int)(length - MIN(spaces, length)), start + spaces, fault,
                           ienc_buffer_text(&best.names));
    }
    ienc_buffer_free(&best.names);
    return status;
}

ienc_status ienc_alias_spell_values(const ienc_attribute_def *attribute,
                                    const ienc_class_def *class_def, const char *text,
                                    ienc_buffer *codes, ienc_error *error)
{
    IENC_TRY(spell_first(attribute, class_def, &text, codes, error));
    while (text[strspn(text, " ")] != '\0') {
        if (attribute->type != IENC_TYPE_LIST)
            return ienc_fail(error, IENC_INVALID, "it has several values, and %s holds only one",
                             attribute->acronym);
        ienc_buffer_byte(codes, ',');
        IENC_TRY(spell_first(attribute, class_def, &text, codes, error));
    }
    return ienc_buffer_check(codes, error);
}
