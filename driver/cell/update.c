#include "cell/update.h"

#include <string.h>

#include "base/limits.h"
#include "cell/index.h"

/* The instruction of a record that waits to be dropped; decoding never gives it. */
enum { DROPPED = 0xFE };

/* A record as it was. Rows are never changed in place, so the struct alone restores it. */
typedef struct undo {
    uint8_t kind;
    uint32_t id;
    uint32_t place; /* IENC_NONE if it did not exist */
    union {
        ienc_vector vector;
        ienc_feature feature;
    } record;
} undo;

typedef struct updater {
    ienc_cell *cell;
    ienc_repairs *repairs;
    IENC_ARRAY(undo) log;
    uint8_t kind; /* of the record that is being changed */
    uint32_t id;
} updater;

static void forgive(const updater *u, const char *what)
{
    ienc_repairs_add(u->repairs, what, "%s %u", ienc_record_kind_name(u->kind), u->id);
}

/* Rows of any type, so that one function splices them all. */
typedef struct rows {
    const void *items;
    uint32_t count;
} rows;

/* Gives in `*result` a new array: `old` with `given` spliced in as `splice` says. Rows with no
 * control field replace all. */
static ienc_status splice_rows(updater *u, const char *what, size_t size, rows old, rows given,
                               ienc_splice splice, void *result, uint32_t *result_count,
                               ienc_error *error)
{
    uint32_t first = 0, removed = given.count > 0 ? old.count : 0, added = given.count;
    if (splice.instruction > IENC_MODIFY)
        return ienc_fail(error, IENC_MALFORMED, "the instruction for its %s is unknown", what);
    if (splice.instruction != 0) {
        first = splice.index - 1U;
        removed = splice.instruction == IENC_INSERT ? 0 : splice.count;
        added = splice.instruction == IENC_DELETE ? 0 : splice.count;
        if (splice.instruction == IENC_DELETE && splice.index > 0 && first + removed > old.count) {
            forgive(u, "the update deletes coordinates, pointers or relations that the record "
                       "lacks; only those that it has are deleted");
            first = MIN(first, old.count);
            removed = old.count - first;
        }
        if (splice.index == 0 || first + removed > old.count)
            return ienc_fail(error, IENC_MALFORMED, "the update changes %u %s from number %u of %u",
                             splice.count, what, splice.index, old.count);
        if (added > given.count)
            return ienc_fail(error, IENC_MALFORMED, "the update announces %u %s and has %u", added,
                             what, given.count);
        if (added > 0 && added < given.count)
            forgive(u, "the update has more rows than it announces; the others are ignored");
    }
    if (removed == 0 && added == 0)
        return IENC_OK;

    const size_t after = old.count - first - removed;
    char *items = ienc_arena_alloc(&u->cell->arena, (first + added + after) * size);
    if (items == NULL)
        return ienc_out_of_memory(error);
    if (first > 0)
        memcpy(items, old.items, first * size);
    if (added > 0)
        memcpy(items + first * size, given.items, added * size);
    if (after > 0)
        memcpy(items + (first + added) * size, (const char *)old.items + (first + removed) * size,
               after * size);
    memcpy(result, &items, sizeof items);
    *result_count = (uint32_t)(first + added + after);
    return IENC_OK;
}

#define SPLICE(what, record, change, items, count, splice)                                         \
    splice_rows(u, what, sizeof *(record)->items, (rows){(record)->items, (record)->count},        \
                (rows){(change)->items, (change)->count}, (change)->splice, &(record)->items,      \
                &(record)->count, error)

/* Sets or deletes one attribute in an array that has room for one more. */
static void change_attribute(ienc_attribute *attributes, uint32_t *count, ienc_attribute change)
{
    bool pending = strcmp(change.value, IENC_DELETED_VALUE) != 0;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < *count; i++) {
        if (attributes[i].code != change.code) {
            attributes[kept++] = attributes[i];
        } else if (pending) {
            attributes[kept++] = change;
            pending = false;
        }
    }
    if (pending)
        attributes[kept++] = change;
    *count = kept;
}

static ienc_status change_attributes(updater *u, ienc_attribute **attributes, uint32_t *count,
                                     const ienc_attribute *changes, uint32_t change_count,
                                     ienc_error *error)
{
    if (change_count == 0)
        return IENC_OK;
    ienc_attribute *merged = ienc_arena_new(&u->cell->arena, ienc_attribute, *count + change_count);
    if (merged == NULL)
        return ienc_out_of_memory(error);
    for (uint32_t i = 0; i < *count; i++)
        merged[i] = (*attributes)[i];
    *attributes = merged;

    for (uint32_t i = 0; i < change_count; i++) {
        ienc_attribute change = changes[i];
        if ((change.value = ienc_arena_string(&u->cell->arena, change.value)) == NULL)
            return ienc_out_of_memory(error);
        change_attribute(merged, count, change);
    }
    if (*count > IENC_MAX_ATTRIBUTES)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d attributes",
                         IENC_MAX_ATTRIBUTES);
    return IENC_OK;
}

static ienc_status change_points(updater *u, ienc_vector *vector, const ienc_vector *change,
                                 ienc_error *error)
{
    const bool deep = vector->point_count > 0 ? vector->depths != NULL : change->depths != NULL;
    if (change->point_count > 0 && deep != (change->depths != NULL))
        return ienc_fail(error, IENC_MALFORMED, "the update mixes SG2D and SG3D coordinates");
    if (deep) {
        ienc_vector spliced = *vector;
        IENC_TRY(SPLICE("coordinates", &spliced, change, depths, point_count, point_splice));
        vector->depths = spliced.depths;
    } else {
        vector->depths = NULL;
    }
    return SPLICE("coordinates", vector, change, points, point_count, point_splice);
}

static ienc_status change_relations(updater *u, ienc_feature *feature, const ienc_feature *change,
                                    ienc_error *error)
{
    ienc_arena *arena = &u->cell->arena;
    ienc_feature copy = *change;
    copy.relations = ienc_arena_copy(arena, change->relations,
                                     change->relation_count * sizeof *change->relations);
    if (copy.relations == NULL)
        return ienc_out_of_memory(error);
    for (uint32_t i = 0; i < copy.relation_count; i++)
        if ((copy.relations[i].comment = ienc_arena_string(arena, copy.relations[i].comment)) ==
            NULL)
            return ienc_out_of_memory(error);
    return SPLICE("relations", feature, &copy, relations, relation_count, relation_splice);
}

/* Checks that an instruction fits what the cell has, logs the record, and gives its place. An
 * inserted record is appended, empty. The place is IENC_NONE if there is nothing to do. */
static ienc_status begin_change(updater *u, uint8_t kind, uint32_t id, uint8_t instruction,
                                uint32_t *place, ienc_error *error)
{
    ienc_cell *cell = u->cell;
    const bool is_feature = kind == IENC_RECORD_FEATURE;
    undo entry = {.kind = kind, .id = id, .place = ienc_cell_find(cell, kind, id)};
    u->kind = kind;
    u->id = id;
    *place = entry.place;
    if (instruction == IENC_DELETE && entry.place == IENC_NONE) {
        forgive(u, "the update deletes a record that the cell lacks; that instruction is ignored");
        return IENC_OK;
    }
    if (instruction < IENC_INSERT || instruction > IENC_MODIFY)
        return ienc_fail(error, IENC_MALFORMED, "the update instruction (RUIN) is unknown");
    if ((instruction == IENC_INSERT) != (entry.place == IENC_NONE))
        return ienc_fail(error, IENC_MALFORMED, "%s",
                         instruction == IENC_INSERT ? "the update inserts it, and the cell has it"
                                                    : "the cell has no such record");
    if (cell->arena.size > IENC_MAX_CELL_MEMORY)
        return ienc_fail(error, IENC_TOO_LARGE, "the cell is past the limit of %d MiB in memory",
                         IENC_MAX_CELL_MEMORY >> 20);

    /* ienc_cell_apply_update() has made room for all that follows. */
    if (instruction == IENC_INSERT && is_feature)
        cell->features.items[ *place = (uint32_t)cell->features.count++] = (ienc_feature){0};
    else if (instruction == IENC_INSERT)
        cell->vectors.items[ *place = (uint32_t)cell->vectors.count++] = (ienc_vector){0};
    else if (is_feature)
        entry.record.feature = cell->features.items[*place];
    else
        entry.record.vector = cell->vectors.items[*place];
    u->log.items[u->log.count++] = entry;
    ienc_index_put(cell->index, kind, id, instruction == IENC_DELETE ? IENC_NONE : *place);
    return IENC_OK;
}

static ienc_status take_version(uint16_t *version, uint16_t next, uint8_t instruction,
                                ienc_error *error)
{
    if (instruction != IENC_INSERT && next != *version + 1)
        return ienc_fail(error, IENC_MALFORMED,
                         "the update makes version %u (RVER), and the cell has version %u", next,
                         *version);
    *version = next;
    return IENC_OK;
}

static ienc_status change_vector(updater *u, const ienc_vector *change, ienc_error *error)
{
    uint32_t place;
    IENC_TRY(begin_change(u, change->kind, change->id, change->instruction, &place, error));
    if (place == IENC_NONE)
        return IENC_OK;
    ienc_vector *vector = &u->cell->vectors.items[place];
    IENC_TRY(take_version(&vector->version, change->version, change->instruction, error));
    vector->kind = change->kind;
    vector->id = change->id;
    vector->instruction = change->instruction == IENC_DELETE ? DROPPED : IENC_INSERT;
    if (change->instruction == IENC_DELETE)
        return IENC_OK;
    IENC_TRY(change_attributes(u, &vector->attributes, &vector->attribute_count, change->attributes,
                               change->attribute_count, error));
    IENC_TRY(SPLICE("pointers", vector, change, pointers, pointer_count, pointer_splice));
    return change_points(u, vector, change, error);
}

static ienc_status check_identity(const updater *u, const ienc_feature *feature,
                                  const ienc_feature *change, ienc_error *error)
{
    /* A deletion needs no class, and some producers leave it null. */
    const bool names_class = change->class_code != 0 && change->class_code != UINT16_MAX;
    if (!names_class && change->instruction == IENC_MODIFY &&
        change->class_code != feature->class_code)
        forgive(u, "the update leaves the class (OBJL) null; the feature keeps its class");
    if (names_class && change->class_code != feature->class_code)
        return ienc_fail(error, IENC_MALFORMED, "the update is for class %u (OBJL), not %u",
                         change->class_code, feature->class_code);
    if (!change->lacks_lnam && !feature->lacks_lnam && change->lnam != feature->lnam)
        return ienc_fail(error, IENC_MALFORMED, "the update is for %016llX (FOID), not %016llX",
                         (unsigned long long)change->lnam, (unsigned long long)feature->lnam);
    return IENC_OK;
}

static ienc_status change_feature(updater *u, const ienc_feature *change, ienc_error *error)
{
    uint32_t place;
    IENC_TRY(begin_change(u, IENC_RECORD_FEATURE, change->id, change->instruction, &place, error));
    if (place == IENC_NONE)
        return IENC_OK;
    ienc_feature *feature = &u->cell->features.items[place];
    if (change->instruction == IENC_INSERT)
        *feature = (ienc_feature){.lnam = change->lnam,
                                  .id = change->id,
                                  .class_code = change->class_code,
                                  .primitive = change->primitive,
                                  .group = change->group,
                                  .lacks_lnam = change->lacks_lnam};
    IENC_TRY(check_identity(u, feature, change, error));
    IENC_TRY(take_version(&feature->version, change->version, change->instruction, error));
    feature->instruction = change->instruction == IENC_DELETE ? DROPPED : IENC_INSERT;
    if (change->instruction == IENC_DELETE)
        return IENC_OK;
    IENC_TRY(change_attributes(u, &feature->attributes, &feature->attribute_count,
                               change->attributes, change->attribute_count, error));
    IENC_TRY(change_relations(u, feature, change, error));
    return SPLICE("pointers", feature, change, pointers, pointer_count, pointer_splice);
}

static void roll_back(updater *u)
{
    ienc_cell *cell = u->cell;
    while (u->log.count > 0) {
        const undo *entry = &u->log.items[--u->log.count];
        const bool is_feature = entry->kind == IENC_RECORD_FEATURE;
        ienc_index_put(cell->index, entry->kind, entry->id, entry->place);
        if (entry->place == IENC_NONE)
            (*(is_feature ? &cell->features.count : &cell->vectors.count))--;
        else if (is_feature)
            cell->features.items[entry->place] = entry->record.feature;
        else
            cell->vectors.items[entry->place] = entry->record.vector;
    }
}

static ienc_status change_all(updater *u, const ienc_cell *update, ienc_error *error)
{
    ienc_cell *cell = u->cell;
    const size_t changes = update->vectors.count + update->features.count;
    if (cell->vectors.count + cell->features.count + changes > IENC_MAX_RECORDS)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d records", IENC_MAX_RECORDS);
    const char *number = ienc_arena_string(&cell->arena, update->header.update);
    const char *date = ienc_arena_string(&cell->arena, update->header.issue_date);
    if (number == NULL || date == NULL || !ienc_array_reserve(&u->log, changes) ||
        !ienc_cell_reserve(cell, update->vectors.count, update->features.count) ||
        !ienc_map_reserve(&cell->index->changes, cell->index->changes.count + changes + 1))
        return ienc_out_of_memory(error);

    ienc_array_for (const ienc_vector, change, &update->vectors)
        if (change_vector(u, change, error) != IENC_OK)
            return ienc_error_locate(error, "%s %u", ienc_record_kind_name(change->kind),
                                     change->id);
    ienc_array_for (const ienc_feature, change, &update->features)
        if (change_feature(u, change, error) != IENC_OK)
            return ienc_error_locate(error, "feature %u", change->id);
    cell->header.update = number;
    cell->header.issue_date = date;
    return IENC_OK;
}

ienc_status ienc_cell_apply_update(ienc_cell *cell, const ienc_cell *update, ienc_repairs *repairs,
                                   ienc_error *error)
{
    if (cell->index == NULL)
        IENC_TRY(ienc_cell_link(cell, error));
    updater u = {.cell = cell, .repairs = repairs};
    const ienc_status status = change_all(&u, update, error);
    if (status != IENC_OK)
        roll_back(&u);
    ienc_array_free(&u.log);
    return status;
}

ienc_status ienc_cell_finish_updates(ienc_cell *cell, ienc_error *error)
{
    size_t kept = 0;
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        if (vector->instruction != DROPPED)
            cell->vectors.items[kept++] = *vector;
    cell->vectors.count = kept;

    kept = 0;
    ienc_array_for (const ienc_feature, feature, &cell->features)
        if (feature->instruction != DROPPED)
            cell->features.items[kept++] = *feature;
    cell->features.count = kept;
    return ienc_cell_link(cell, error);
}
