#include "edit/diff.h"

#include <string.h>

#include "base/limits.h"
#include "edit/splices.h"

/* GDAL's S57 driver keeps a record's version in one byte, so we use few versions. */
enum { LAST_SAFE_VERSION = UINT8_MAX, LEAST_STEPS = 2 };

typedef struct differ {
    ienc_cell *update;
    ienc_row_hashes before, after;
    ienc_splices pointers, others; /* the others: of coordinates or of relations */
    ienc_error *error;
} differ;

ienc_status ienc_diff_check_headers(const ienc_header *old, const ienc_header *changed,
                                    ienc_error *error)
{
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        if (strcmp(item->tag, "DSPM") == 0 && item->maximum != 0 &&
            ienc_header_number(old, item) != ienc_header_number(changed, item))
            return ienc_fail(error, IENC_INVALID,
                             "%s is %u where the old cell has %u; no update can change that, so "
                             "issue a new edition",
                             item->key, ienc_header_number(changed, item),
                             ienc_header_number(old, item));
    }
    return IENC_OK;
}

static bool fill_header(ienc_cell *update, const ienc_header *old, int edition, const char *date)
{
    const int number = ienc_header_update(old) + 1;
    const char *dot = strrchr(old->name, '.');
    const int stem = (int)(dot != NULL ? (size_t)(dot - old->name) : strlen(old->name));

    ienc_header *header = &update->header;
    *header = *old;
    header->purpose = header->application_profile = IENC_PURPOSE_REVISION;
    header->name = ienc_arena_printf(&update->arena, "%.*s.%03d", stem, old->name, number);
    header->edition = ienc_arena_printf(&update->arena, "%d", edition);
    header->update = ienc_arena_printf(&update->arena, "%d", number);
    header->application_date = "";
    header->issue_date = date;
    header->has_structure = true;
    header->has_parameters = false;
    header->meta_count = header->cartographic_count = header->geo_count = 0;
    header->collection_count = header->isolated_node_count = header->connected_node_count = 0;
    header->edge_count = header->face_count = 0;
    return header->name != NULL && header->edition != NULL && header->update != NULL;
}

ienc_status ienc_diff_begin(const ienc_header *old, ienc_update_kind kind, const char *date,
                            ienc_cell **update, ienc_error *error)
{
    const int edition = ienc_header_edition(old), last = ienc_header_update(old);
    *update = NULL;
    if (edition < 0 || last < 0)
        return ienc_fail(error, IENC_MALFORMED, "EDTN \"%s\" and UPDN \"%s\" must be numbers",
                         old->edition, old->update);
    if (last >= IENC_MAX_UPDATE)
        return ienc_fail(error, IENC_INVALID,
                         "update %d is the last that an edition can have; issue a new edition",
                         IENC_MAX_UPDATE);

    const int editions[] = {[IENC_UPDATE_CHANGES] = edition,
                            [IENC_UPDATE_CANCELLATION] = 0,
                            [IENC_UPDATE_NEW_EDITION] = edition + 1};
    ienc_cell *cell = ienc_cell_new();
    if (cell == NULL || !fill_header(cell, old, editions[kind], date)) {
        ienc_cell_free(cell);
        return ienc_out_of_memory(error);
    }
    *update = cell;
    return IENC_OK;
}

/* The last attribute with the code of `wanted`, if it is in the same field. */
static const ienc_attribute *find_in_field(const ienc_attribute *attributes, uint32_t count,
                                           const ienc_attribute *wanted)
{
    while (count-- > 0)
        if (attributes[count].code == wanted->code &&
            attributes[count].national == wanted->national)
            return &attributes[count];
    return NULL;
}

/* Replaces `*attributes` by those that differ from `old`, and the deletions. */
static ienc_status diff_attributes(differ *diff, const ienc_attribute *old, uint32_t old_count,
                                   ienc_attribute **attributes, uint32_t *count)
{
    ienc_attribute *changes =
        ienc_arena_new(&diff->update->arena, ienc_attribute, (size_t)old_count + *count);
    if (changes == NULL)
        return ienc_out_of_memory(diff->error);
    uint32_t used = 0;
    for (uint32_t i = 0; i < old_count; i++)
        if (find_in_field(*attributes, *count, &old[i]) == NULL) {
            changes[used] = old[i];
            changes[used++].value = IENC_DELETED_VALUE;
        }
    for (uint32_t i = 0; i < *count; i++) {
        const ienc_attribute *now = &(*attributes)[i];
        const ienc_attribute *was = find_in_field(old, old_count, now);
        if (find_in_field(*attributes, *count, now) == now &&
            (was == NULL || strcmp(was->value, now->value) != 0))
            changes[used++] = *now;
    }
    *attributes = changes;
    *count = used;
    return IENC_OK;
}

static bool list_pointers(ienc_row_hashes *rows, const ienc_pointer *pointers, uint32_t count)
{
    if (!ienc_array_reserve(rows, count))
        return false;
    for (rows->count = 0; rows->count < count; rows->count++)
        rows->items[rows->count] = ienc_meaning_of_pointer(&pointers[rows->count]);
    return true;
}

static bool list_positions(ienc_row_hashes *rows, const ienc_vector *vector)
{
    if (!ienc_array_reserve(rows, vector->point_count))
        return false;
    for (rows->count = 0; rows->count < vector->point_count; rows->count++)
        rows->items[rows->count] = ienc_meaning_of_position(vector, (uint32_t)rows->count);
    return true;
}

static bool list_relations(ienc_row_hashes *rows, const ienc_feature *feature)
{
    if (!ienc_array_reserve(rows, feature->relation_count))
        return false;
    for (rows->count = 0; rows->count < feature->relation_count; rows->count++)
        rows->items[rows->count] = ienc_meaning_of_relation(&feature->relations[rows->count]);
    return true;
}

/* Compares the rows in `diff`, if there was memory to list them. */
static ienc_status find_splices(differ *diff, bool listed, uint16_t version, ienc_splices *splices)
{
    if (!listed)
        return ienc_out_of_memory(diff->error);
    const int most = MAX(LEAST_STEPS, (LAST_SAFE_VERSION - version) / 2);
    return ienc_splices_find(&diff->before, &diff->after, (size_t)most, splices, diff->error);
}

static ienc_status diff_pointers(differ *diff, uint16_t version, const ienc_pointer *old,
                                 uint32_t old_count, const ienc_pointer *pointers, uint32_t count)
{
    const bool listed = list_pointers(&diff->before, old, old_count) &&
                        list_pointers(&diff->after, pointers, count);
    return find_splices(diff, listed, version, &diff->pointers);
}

static size_t count_steps(const differ *diff)
{
    return MAX(1, MAX(diff->pointers.count, diff->others.count));
}

/* Sets the splice of one step, and how many rows it brings. Returns the index of the first. */
static size_t take_splice(const ienc_splices *splices, size_t step, ienc_splice *splice,
                          uint32_t *row_count)
{
    *splice = step < splices->count ? splices->items[step] : (ienc_splice){0};
    *row_count = splice->instruction == IENC_DELETE ? 0 : splice->count;
    return *row_count > 0 ? splice->index - 1U : 0;
}

static ienc_status modify_vector(differ *diff, const ienc_vector *was, const ienc_vector *now)
{
    IENC_TRY(diff_pointers(diff, was->version, was->pointers, was->pointer_count, now->pointers,
                           now->pointer_count));
    IENC_TRY(find_splices(diff,
                          list_positions(&diff->before, was) && list_positions(&diff->after, now),
                          was->version, &diff->others));
    ienc_vector record = *now;
    record.instruction = IENC_MODIFY;
    IENC_TRY(diff_attributes(diff, was->attributes, was->attribute_count, &record.attributes,
                             &record.attribute_count));
    for (size_t step = 0; step < count_steps(diff); step++) {
        size_t first =
            take_splice(&diff->pointers, step, &record.pointer_splice, &record.pointer_count);
        record.pointers = record.pointer_count > 0 ? now->pointers + first : NULL;
        first = take_splice(&diff->others, step, &record.point_splice, &record.point_count);
        record.points = record.point_count > 0 ? now->points + first : NULL;
        record.depths = record.point_count > 0 && now->depths != NULL ? now->depths + first : NULL;
        if (!ienc_cell_add_vector(diff->update, &record))
            return ienc_out_of_memory(diff->error);
        record.version++;
        record.attribute_count = 0;
    }
    return IENC_OK;
}

static ienc_status modify_feature(differ *diff, const ienc_feature *was, const ienc_feature *now)
{
    IENC_TRY(diff_pointers(diff, was->version, was->pointers, was->pointer_count, now->pointers,
                           now->pointer_count));
    IENC_TRY(find_splices(diff,
                          list_relations(&diff->before, was) && list_relations(&diff->after, now),
                          was->version, &diff->others));
    ienc_feature record = *now;
    record.instruction = IENC_MODIFY;
    IENC_TRY(diff_attributes(diff, was->attributes, was->attribute_count, &record.attributes,
                             &record.attribute_count));
    for (size_t step = 0; step < count_steps(diff); step++) {
        size_t first =
            take_splice(&diff->pointers, step, &record.pointer_splice, &record.pointer_count);
        record.pointers = record.pointer_count > 0 ? now->pointers + first : NULL;
        first = take_splice(&diff->others, step, &record.relation_splice, &record.relation_count);
        record.relations = record.relation_count > 0 ? now->relations + first : NULL;
        if (!ienc_cell_add_feature(diff->update, &record))
            return ienc_out_of_memory(diff->error);
        record.version++;
        record.attribute_count = 0;
    }
    return IENC_OK;
}

static ienc_status diff_vectors(differ *diff, const ienc_cell *old, const ienc_cell *aligned,
                                uint8_t kind)
{
    ienc_array_for (const ienc_vector, now, &aligned->vectors) {
        if (now->kind != kind)
            continue;
        const uint32_t was = ienc_cell_find(old, kind, now->id);
        if (was == IENC_NONE) {
            if (!ienc_cell_add_vector(diff->update, now))
                return ienc_out_of_memory(diff->error);
        } else if (old->vectors.items[was].version != now->version &&
                   modify_vector(diff, &old->vectors.items[was], now) != IENC_OK) {
            return ienc_error_locate(diff->error, "%s %u", ienc_record_kind_name(kind), now->id);
        }
    }
    ienc_array_for (const ienc_vector, was, &old->vectors) {
        const ienc_vector deletion = {
            .kind = kind, .id = was->id, .version = was->version + 1, .instruction = IENC_DELETE};
        if (was->kind == kind && ienc_cell_find(aligned, kind, was->id) == IENC_NONE &&
            !ienc_cell_add_vector(diff->update, &deletion))
            return ienc_out_of_memory(diff->error);
    }
    return IENC_OK;
}

/* Deletions come first, since a feature that changes its class is inserted under its identifier. */
static ienc_status diff_features(differ *diff, const ienc_cell *old, const ienc_cell *aligned)
{
    ienc_array_for (const ienc_feature, was, &old->features) {
        const ienc_feature deletion = {.id = was->id,
                                       .class_code = was->class_code,
                                       .version = was->version + 1,
                                       .primitive = was->primitive,
                                       .group = was->group,
                                       .instruction = IENC_DELETE,
                                       .lacks_lnam = true};
        if (ienc_cell_find(aligned, IENC_RECORD_FEATURE, was->id) == IENC_NONE &&
            !ienc_cell_add_feature(diff->update, &deletion))
            return ienc_out_of_memory(diff->error);
    }
    ienc_array_for (const ienc_feature, now, &aligned->features) {
        const uint32_t was = ienc_cell_find(old, IENC_RECORD_FEATURE, now->id);
        if (was == IENC_NONE) {
            if (!ienc_cell_add_feature(diff->update, now))
                return ienc_out_of_memory(diff->error);
        } else if (old->features.items[was].version != now->version &&
                   modify_feature(diff, &old->features.items[was], now) != IENC_OK) {
            return ienc_error_locate(diff->error, "feature %u", now->id);
        }
    }
    return IENC_OK;
}

ienc_status ienc_diff_check_numbers(const ienc_cell *cell, ienc_error *error)
{
    for (size_t i = 0; i < cell->vectors.count + cell->features.count; i++) {
        const bool is_vector = i < cell->vectors.count;
        const size_t index = is_vector ? i : i - cell->vectors.count;
        const uint8_t kind = is_vector ? cell->vectors.items[i].kind : IENC_RECORD_FEATURE;
        const uint32_t id = is_vector ? cell->vectors.items[i].id : cell->features.items[index].id;
        if (ienc_cell_find(cell, kind, id) != index)
            return ienc_fail(error, IENC_MALFORMED,
                             "there is more than one %s %u, so no update can tell them apart",
                             ienc_record_kind_name(kind), id);
    }
    return IENC_OK;
}

ienc_status ienc_diff_add_records(ienc_cell *update, const ienc_cell *old, const ienc_cell *aligned,
                                  ienc_error *error)
{
    static const uint8_t kinds[] = {IENC_RECORD_ISOLATED_NODE, IENC_RECORD_CONNECTED_NODE,
                                    IENC_RECORD_EDGE};
    differ diff = {.update = update, .error = error};
    ienc_status status = IENC_OK;
    for (size_t i = 0; status == IENC_OK && i < IENC_COUNT(kinds); i++)
        status = diff_vectors(&diff, old, aligned, kinds[i]);
    if (status == IENC_OK)
        status = diff_features(&diff, old, aligned);
    ienc_array_free(&diff.before);
    ienc_array_free(&diff.after);
    ienc_array_free(&diff.pointers);
    ienc_array_free(&diff.others);
    return status;
}
