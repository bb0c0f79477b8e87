#include "profile/draft.h"

#include <string.h>

#include "cpl_string.h"

#include "cell/cell.h"
#include "profile/names.h"
#include "profile/numbers.h"

#define ACRONYM_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_$"

/* classes.tsv and attributes.tsv start alike. */
enum { CODE, ACRONYM, OTHER_CODES, NAME, NAME_EN, OWN_COLUMNS };
enum { CLASS_KIND = OWN_COLUMNS, CLASS_PRIMITIVES, CLASS_GROUP };
enum { ATTRIBUTE_TYPE = OWN_COLUMNS, ATTRIBUTE_USE };
enum { VALUE_ATTRIBUTE, VALUE_NUMBER, VALUE_NAME, VALUE_NAME_EN };
enum { BINDING_CLASS, BINDING_ATTRIBUTE, BINDING_USAGE, BINDING_VALUES };

enum { UNBOUND = '-' };

/* A row that is being applied. */
typedef struct draft_row {
    ienc_profile_draft *draft;
    bool standalone;
    ienc_arena *arena;
    const ienc_table *table;
    const ienc_table_row *row;
    const char *const *columns;
    const char **cells;
    ienc_error *error;
} draft_row;

#define fail_row(at, ...)                                                                          \
    (ienc_table_fail((at)->table, (at)->row, (at)->error, __VA_ARGS__), IENC_MALFORMED)

static uint64_t acronym_key(const char *acronym)
{
    uint64_t key = 0;
    const size_t length = strlen(acronym);
    if (length <= IENC_ACRONYM_MAX)
        memcpy(&key, acronym, length);
    return key;
}

ienc_profile_draft_entry *ienc_profile_draft_find(const ienc_profile_draft_list *list,
                                                  const char *acronym)
{
    const uint32_t position = ienc_map_get(&list->by_acronym, acronym_key(acronym));
    return position == IENC_NONE ? NULL : &list->entries.items[position];
}

/* Reads a cell that holds one of `letters`. An empty one leaves `*letter`, which must be set. */
static ienc_status read_letter(const draft_row *at, int column, const char *name,
                               const char *letters, int *letter)
{
    const char *cell = at->cells[column];
    if (cell[0] == '\0' && *letter != 0)
        return IENC_OK;
    *letter = (unsigned char)ienc_ascii_upper(cell[0]);
    if (*letter == 0 || *letter == ' ' || cell[1] != '\0' || strchr(letters, *letter) == NULL)
        return fail_row(at, "%s is \"%s\"; expected one of %s", name, cell, letters);
    return IENC_OK;
}

static void take_names(const char *national, const char *english, ienc_names names)
{
    if (*national != '\0')
        names[IENC_LANGUAGE_NATIONAL] = national;
    if (*english != '\0')
        names[IENC_LANGUAGE_ENGLISH] = english;
}

static ienc_status take_code(const draft_row *at, ienc_profile_draft_list *list, uint32_t code,
                             uint32_t position)
{
    uint32_t *owner = ienc_map_at(&list->by_code, code);
    if (owner == NULL)
        return ienc_out_of_memory(at->error);
    if (*owner == position)
        return IENC_OK;
    if (*owner != IENC_NONE)
        return fail_row(at, "code %u is already that of %s", code,
                        list->entries.items[*owner].acronym);
    *owner = position;
    const ienc_profile_draft_code pair = {(uint16_t)code, position};
    return ienc_array_push(&list->codes, pair) ? IENC_OK : ienc_out_of_memory(at->error);
}

static ienc_status take_other_codes(const draft_row *at, ienc_profile_draft_list *list,
                                    uint32_t position)
{
    const char *codes = at->cells[OTHER_CODES];
    if (!ienc_numbers_valid(codes, UINT16_MAX) || ienc_numbers_contain(codes, 0))
        return fail_row(at, "other_codes is \"%s\"; expected codes with commas between", codes);
    for (ienc_range range; ienc_numbers_next(&codes, &range);)
        for (uint32_t code = range.first; code <= range.last; code++)
            IENC_TRY(take_code(at, list, code, position));
    return IENC_OK;
}

static bool is_reserved(const char *acronym)
{
    static const char *const layout_names[] = {"RCID",  "OBJL",    "LNAM",
                                               "DEPTH", "UNKNOWN", IENC_HEADER_LAYER};
    for (size_t i = 0; i < IENC_COUNT(layout_names); i++)
        if (EQUAL(acronym, layout_names[i]))
            return true;
    return false;
}

static ienc_status take_acronym(const draft_row *at, ienc_profile_draft_list *list,
                                uint32_t position)
{
    ienc_profile_draft_entry *entry = &list->entries.items[position];
    const char *acronym = at->cells[ACRONYM];
    const size_t length = strlen(acronym);
    if (length == 0 && entry->acronym != NULL)
        return IENC_OK;
    if (length == 0 || length > IENC_ACRONYM_MAX || strspn(acronym, ACRONYM_CHARACTERS) != length)
        return fail_row(at, "acronym is \"%s\"; expected 1 to %d Latin letters, digits, _ or $",
                        acronym, IENC_ACRONYM_MAX);
    if (is_reserved(acronym))
        return fail_row(at, "%s is the name of one of the driver's own fields or layers", acronym);
    const ienc_profile_draft_entry *owner = ienc_profile_draft_find(list, acronym);
    if (owner != NULL && owner != entry)
        return fail_row(at, "%s is already the acronym of code %u", acronym, owner->code);

    if ((entry->acronym != NULL &&
         !ienc_map_put(&list->by_acronym, acronym_key(entry->acronym), IENC_NONE)) ||
        !ienc_map_put(&list->by_acronym, acronym_key(acronym), position))
        return ienc_out_of_memory(at->error);
    entry->acronym = acronym;
    return IENC_OK;
}

static bool fills_a_cell(const draft_row *at)
{
    for (int column = ACRONYM; at->columns[column] != NULL; column++)
        if (*at->cells[column] != '\0')
            return true;
    return false;
}

/* Finds or adds the entry that a row of classes.tsv or attributes.tsv is about. A row under one
 * of an entry's other codes makes that code its own. */
static ienc_status take_entry(const draft_row *at, ienc_profile_draft_list *list,
                              ienc_profile_draft_entry **taken)
{
    uint32_t code = 0;
    if (!ienc_numbers_single(at->cells[CODE], UINT16_MAX, &code) || code == 0)
        return fail_row(at, "code is \"%s\"; expected 1 to %d", at->cells[CODE], UINT16_MAX);
    if (!fills_a_cell(at))
        return fail_row(at, "the row gives nothing but a code; are the columns spelt right?");
    uint32_t position = ienc_map_get(&list->by_code, code);
    if (position == IENC_NONE) {
        position = (uint32_t)list->entries.count;
        if (!ienc_array_push(&list->entries, (ienc_profile_draft_entry){0}))
            return ienc_out_of_memory(at->error);
    }

    ienc_profile_draft_entry *entry = *taken = &list->entries.items[position];
    if (entry->origin == at->table->path)
        return fail_row(at, "a second row for code %u", code);
    entry->origin = at->table->path;
    entry->code = (uint16_t)code;
    entry->inherited = false;
    if (at->standalone)
        entry->bindings.count = entry->values.count = 0;
    take_names(at->cells[NAME], at->cells[NAME_EN], entry->names);
    IENC_TRY(take_acronym(at, list, position));
    IENC_TRY(take_code(at, list, code, position));
    return take_other_codes(at, list, position);
}

static ienc_status take_primitives(const draft_row *at, ienc_profile_draft_entry *entry)
{
    static const char letters[] = "NPLA"; /* in the order of IENC_PRIMITIVE_BIT */
    const char *cell = at->cells[CLASS_PRIMITIVES];
    if (*cell != '\0')
        entry->primitives = 0;
    for (const char *next = cell; *next != '\0'; next++) {
        const char *letter = strchr(letters, *next);
        if (letter != NULL) {
            entry->primitives |= (uint8_t)(1U << (letter - letters));
        } else if (*next != ',' && *next != ' ') {
            entry->primitives = 0;
            break;
        }
    }
    if (entry->primitives == 0)
        return fail_row(at, "primitives is \"%s\"; expected some of P,L,A,N", cell);
    return IENC_OK;
}

static ienc_status apply_class(const draft_row *at)
{
    ienc_profile_draft_entry *entry = NULL;
    IENC_TRY(take_entry(at, &at->draft->classes, &entry));
    int kind = entry->kind != 0 ? (int)entry->kind : IENC_KIND_GEO;
    int group = '0' + (entry->skin ? IENC_GROUP_SKIN : IENC_GROUP_OTHER);
    IENC_TRY(read_letter(at, CLASS_KIND, "kind", "G M O $", &kind));
    IENC_TRY(read_letter(at, CLASS_GROUP, "group", "1 2", &group));
    entry->kind = (ienc_class_kind)kind;
    entry->skin = group == '0' + IENC_GROUP_SKIN;
    return take_primitives(at, entry);
}

static ienc_status apply_attribute(const draft_row *at)
{
    ienc_profile_draft_entry *entry = NULL;
    IENC_TRY(take_entry(at, &at->draft->attributes, &entry));
    int type = (int)entry->type, use = entry->spatial ? 'S' : 'F';
    if (entry->national)
        use = 'N';
    IENC_TRY(read_letter(at, ATTRIBUTE_TYPE, "type", "E L F I A S", &type));
    IENC_TRY(read_letter(at, ATTRIBUTE_USE, "use", "F N S", &use));
    entry->type = (ienc_attribute_type)type;
    entry->national = use == 'N';
    entry->spatial = use == 'S';
    return IENC_OK;
}

static ienc_status find_entry(const draft_row *at, const ienc_profile_draft_list *list, int column,
                              ienc_profile_draft_entry **entry)
{
    if ((*entry = ienc_profile_draft_find(list, at->cells[column])) != NULL)
        return IENC_OK;
    return fail_row(at, "no %s has the acronym \"%s\"",
                    list == &at->draft->classes ? "class" : "attribute", at->cells[column]);
}

static ienc_status apply_value(const draft_row *at)
{
    ienc_profile_draft_entry *attribute = NULL;
    uint32_t number = 0;
    IENC_TRY(find_entry(at, &at->draft->attributes, VALUE_ATTRIBUTE, &attribute));
    if (attribute->type != IENC_TYPE_ENUMERATION && attribute->type != IENC_TYPE_LIST)
        return fail_row(at, "%s is of type %c; only E and L have values", attribute->acronym,
                        (char)attribute->type);
    if (!ienc_numbers_single(at->cells[VALUE_NUMBER], INT32_MAX, &number))
        return fail_row(at, "value is \"%s\"; expected a whole number", at->cells[VALUE_NUMBER]);
    if (!ienc_array_reserve(&attribute->values, attribute->values.count + 1))
        return ienc_out_of_memory(at->error);

    ienc_profile_draft_value *end = attribute->values.items + attribute->values.count, *value = end;
    while (value != attribute->values.items && value[-1].value >= (int32_t)number)
        value--;
    if (value == end || value->value != (int32_t)number) {
        memmove(value + 1, value, (size_t)(end - value) * sizeof *value);
        *value = (ienc_profile_draft_value){.value = (int32_t)number};
        attribute->values.count++;
    }
    if (value->origin == at->table->path)
        return fail_row(at, "a second row for value %u of %s", number, attribute->acronym);
    value->origin = at->table->path;
    take_names(at->cells[VALUE_NAME], at->cells[VALUE_NAME_EN], value->names);
    if (value->names[0] == NULL && value->names[1] == NULL)
        return fail_row(at, "value %u of %s has neither name nor name_en", number,
                        attribute->acronym);
    return IENC_OK;
}

static ienc_status take_allowed_values(const draft_row *at, ienc_profile_draft_binding *binding)
{
    const char *cell = at->cells[BINDING_VALUES];
    if (*cell == '\0')
        return IENC_OK;
    if (EQUAL(cell, "all")) {
        binding->allowed_values = "";
        return IENC_OK;
    }
    if (!ienc_numbers_valid(cell, INT32_MAX) || strchr(cell, '-') != NULL)
        return fail_row(at, "values is \"%s\"; expected numbers with commas between, or all", cell);
    char *compact = ienc_arena_string(at->arena, cell);
    if ((binding->allowed_values = compact) == NULL)
        return ienc_out_of_memory(at->error);
    for (; *cell != '\0'; cell++)
        if (*cell != ' ' && (*cell != ',' || cell[1] != '\0'))
            *compact++ = *cell;
    *compact = '\0';
    return IENC_OK;
}

static ienc_status apply_binding(const draft_row *at)
{
    ienc_profile_draft_entry *class_entry = NULL, *attribute = NULL;
    IENC_TRY(find_entry(at, &at->draft->classes, BINDING_CLASS, &class_entry));
    IENC_TRY(find_entry(at, &at->draft->attributes, BINDING_ATTRIBUTE, &attribute));
    const uint32_t position = (uint32_t)(attribute - at->draft->attributes.entries.items);
    if (!ienc_array_reserve(&class_entry->bindings, class_entry->bindings.count + 1))
        return ienc_out_of_memory(at->error);

    ienc_profile_draft_binding *binding = class_entry->bindings.items;
    const ienc_profile_draft_binding *end = binding + class_entry->bindings.count;
    while (binding != end && binding->attribute != position)
        binding++;
    if (binding == end) {
        *binding = (ienc_profile_draft_binding){position, IENC_OPTIONAL, "", NULL};
        class_entry->bindings.count++;
    }
    if (binding->origin == at->table->path)
        return fail_row(at, "a second row for %s of %s", attribute->acronym, class_entry->acronym);
    binding->origin = at->table->path;

    int usage = (int)binding->usage;
    IENC_TRY(read_letter(at, BINDING_USAGE, "usage", "M C O -", &usage));
    if (usage == UNBOUND) {
        end = class_entry->bindings.items + --class_entry->bindings.count;
        memmove(binding, binding + 1, (size_t)(end - binding) * sizeof *binding);
        return IENC_OK;
    }
    binding->usage = (ienc_binding_usage)usage;
    return take_allowed_values(at, binding);
}

static const struct {
    const char *file_name;
    const char *columns[9];
    ienc_status (*apply)(const draft_row *at);
} catalogue_tables[] = {
    {"classes.tsv",
     {"code", "?acronym", "?other_codes", "?name", "?name_en", "?kind", "?primitives", "?group"},
     apply_class},
    {"attributes.tsv",
     {"code", "?acronym", "?other_codes", "?name", "?name_en", "?type", "?use"},
     apply_attribute},
    {"values.tsv", {"attribute", "value", "?name", "?name_en"}, apply_value},
    {"bindings.tsv", {"class", "attribute", "?usage", "?values"}, apply_binding},
};

static void mark_inherited(ienc_profile_draft_list *list)
{
    ienc_array_for (ienc_profile_draft_entry, entry, &list->entries)
        entry->inherited = true;
}

ienc_status ienc_profile_draft_read(ienc_profile_draft *draft, ienc_profile_source source,
                                    bool standalone, ienc_arena *arena, ienc_error *error)
{
    if (standalone) {
        mark_inherited(&draft->classes);
        mark_inherited(&draft->attributes);
    }
    for (size_t i = 0; i < IENC_COUNT(catalogue_tables); i++) {
        const char *const *columns = catalogue_tables[i].columns;
        ienc_table table;
        IENC_TRY(ienc_profile_source_table(source, catalogue_tables[i].file_name, columns, arena,
                                           &table, error));
        for (size_t number = 0; number < table.row_count; number++) {
            const ienc_table_row *row = &table.rows[number];
            const draft_row at = {draft, standalone, arena,      &table,
                                  row,   columns,    row->cells, error};
            IENC_TRY(catalogue_tables[i].apply(&at));
        }
    }
    return IENC_OK;
}

static void free_list(ienc_profile_draft_list *list)
{
    ienc_array_for (ienc_profile_draft_entry, entry, &list->entries) {
        ienc_array_free(&entry->bindings);
        ienc_array_free(&entry->values);
    }
    ienc_array_free(&list->entries);
    ienc_array_free(&list->codes);
    ienc_map_free(&list->by_code);
    ienc_map_free(&list->by_acronym);
}

void ienc_profile_draft_free(ienc_profile_draft *draft)
{
    free_list(&draft->classes);
    free_list(&draft->attributes);
}
