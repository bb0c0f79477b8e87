/* An update against the cell that it changes. */
#include <string.h>

#include "cell/update.h"
#include "exchange/contents.h"
#include "validate/checks/passes.h"

typedef struct update_pass {
    ienc_run *run;
    const ienc_cell *update;
    ienc_map touched; /* records that the update has changed so far */
    ienc_subject subject;
    bool explained; /* a fault has been found for which the update will be refused */
} update_pass;

/* The rows of one field of a record, and what the update does to them. */
typedef struct row_change {
    const char *field;
    ienc_splice splice;
    uint32_t present, given;
} row_change;

static void check_identity(ienc_run *run, const ienc_header *update)
{
    const ienc_header *base = &run->cell->header;
    if (update->agency != base->agency)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_AGENCY, ienc_on_file(), "%u %u",
                              update->agency, base->agency);
    if (update->has_structure && (update->attribute_level != base->attribute_level ||
                                  update->national_level != base->national_level))
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_LEVEL, ienc_on_file(), "%u %u %u %u",
                              update->attribute_level, update->national_level,
                              base->attribute_level, base->national_level);
}

bool ienc_check_succession(ienc_run *run, const ienc_cell *update, int number, bool is_first)
{
    const ienc_header *base = &run->cell->header;
    const ienc_header *header = &update->header;
    const int last = MAX(ienc_header_update(base), 0);
    const int base_edition = ienc_header_edition(base);
    const int edition = ienc_header_edition(header);
    const bool is_empty = update->vectors.count + update->features.count == 0;
    const bool is_notice = edition == 0 || (is_empty && edition == base_edition + 1);

    check_identity(run, header);
    if (number != last + 1)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_GAP, ienc_on_file(), "%d %d", number,
                              last + 1);
    if (number != last + 1 && is_first && last > 0)
        ienc_fault_found_with(run, IENC_FAULT_REISSUE_GAP, ienc_on_file(), "%d %d", last, number);
    if (ienc_header_update(header) != last + 1 && !is_notice)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_SEQUENCE, ienc_on_file(), "%s %d",
                              header->update, last + 1);
    if (edition != base_edition && !is_notice)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_EDITION, ienc_on_file(), "%s %s",
                              header->edition, base->edition);
    if (edition > 0 && edition < base_edition)
        ienc_fault_found_with(run, IENC_FAULT_FALLING_EDITION, ienc_on_file(), "%d %d", edition,
                              base_edition);
    if (is_empty && !header->has_structure && !is_notice)
        ienc_fault_found_with(run, IENC_FAULT_NOTICE_EDITION, ienc_on_file(), "%s",
                              header->edition);
    return number == last + 1 && ienc_header_update(header) == number && edition == base_edition;
}

static void check_rows(update_pass *pass, row_change change, bool of_pointers)
{
    const ienc_splice splice = change.splice;
    if (splice.instruction < IENC_INSERT || splice.instruction > IENC_MODIFY)
        return;
    const bool inserts = splice.instruction == IENC_INSERT;
    const bool bad_index = splice.index == 0 || splice.index > change.present + inserts;
    const bool past_end = !inserts && splice.index - 1U + splice.count > change.present;
    const bool bad_count =
        splice.count == 0 || (splice.instruction != IENC_DELETE && splice.count != change.given);
    if (bad_index)
        ienc_fault_found_with(pass->run, IENC_FAULT_SPLICE_INDEX, pass->subject, "%s %u %u",
                              change.field, splice.index, change.present);
    else if (past_end || bad_count)
        ienc_fault_found_with(pass->run, IENC_FAULT_SPLICE_COUNT, pass->subject, "%s %u %u %u %u",
                              change.field, splice.count, splice.index, change.present,
                              change.given);
    if (of_pointers && (bad_index || past_end))
        ienc_fault_found_with(pass->run, IENC_FAULT_MISSING_POINTER, pass->subject, "%s %u %u",
                              change.field, splice.index + (bad_index ? 0 : splice.count - 1U),
                              change.present);
    pass->explained |= bad_index || past_end || bad_count;
}

static void check_deleted_attributes(const update_pass *pass, const ienc_attribute *changes,
                                     uint32_t change_count, const ienc_attribute *present,
                                     uint32_t count)
{
    for (uint32_t i = 0; i < change_count; i++)
        if (strcmp(changes[i].value, IENC_DELETED_VALUE) == 0 &&
            ienc_attributes_find(present, count, changes[i].code) == NULL)
            ienc_fault_found_with(pass->run, IENC_FAULT_MISSING_ATTRIBUTE, pass->subject, "%s",
                                  ienc_run_attribute_name(pass->run, changes[i].code));
}

static void check_targets(const update_pass *pass, const ienc_pointer *pointers, uint32_t count)
{
    for (const ienc_pointer *pointer = pointers; count-- > 0; pointer++)
        if (pointer->target == IENC_NONE &&
            ienc_cell_find(pass->run->cell, pointer->kind, pointer->id) == IENC_NONE)
            ienc_fault_found_with(pass->run, IENC_FAULT_UPDATE_TARGET, pass->subject, "%s",
                                  ienc_run_target_name(pass->run, pointer));
}

/* Whether the record is there to be compared with. One that the update has changed already is
 * left to the updater. */
static bool check_instruction(update_pass *pass, uint8_t kind, uint32_t id, uint8_t instruction,
                              uint32_t attribute_count)
{
    ienc_run *run = pass->run;
    if (ienc_run_first_seen(run, &pass->touched, ienc_record_key(kind, id), 0) != IENC_NONE)
        return false;
    const bool exists = ienc_cell_find(run->cell, kind, id) != IENC_NONE;
    if (exists != (instruction == IENC_INSERT))
        return exists;
    const char *name = ienc_run_record_name(run, kind, id);
    ienc_fault_found_with(run, exists ? IENC_FAULT_INSERTED_TWICE : IENC_FAULT_MISSING_RECORD,
                          pass->subject, "%s", name);
    if (!exists && attribute_count > 0)
        ienc_fault_found_with(run, IENC_FAULT_ATTRIBUTES_OF_NOTHING, pass->subject, "%s", name);
    pass->explained = true;
    return false;
}

static void check_version(update_pass *pass, uint16_t next, uint16_t present)
{
    if (next != present + 1)
        ienc_fault_found_with(pass->run, IENC_FAULT_RECORD_VERSION, pass->subject, "%u %u", next,
                              present + 1U);
    pass->explained |= next != present + 1;
}

static void check_vector(update_pass *pass, const ienc_vector *change)
{
    const ienc_cell *cell = pass->run->cell;
    const uint32_t index = ienc_cell_find(cell, change->kind, change->id);
    ienc_vector unlinked = *change; /* the update's targets mean nothing in the cell */
    unlinked.pointer_count = 0;
    const ienc_vector *vector = index == IENC_NONE ? &unlinked : &cell->vectors.items[index];
    pass->subject = ienc_on_vector(vector);
    check_targets(pass, change->pointers, change->pointer_count);
    if (check_instruction(pass, change->kind, change->id, change->instruction,
                          change->attribute_count)) {
        check_version(pass, change->version, vector->version);
        check_deleted_attributes(pass, change->attributes, change->attribute_count,
                                 vector->attributes, vector->attribute_count);
        check_rows(pass,
                   (row_change){"VRPC", change->pointer_splice, vector->pointer_count,
                                change->pointer_count},
                   true);
        check_rows(
            pass,
            (row_change){"SGCC", change->point_splice, vector->point_count, change->point_count},
            false);
    }
    pass->subject = ienc_on_file();
}

static bool changes_no_pointer(const ienc_feature *change, const ienc_feature *feature)
{
    const ienc_splice splice = change->pointer_splice;
    if (splice.instruction != IENC_MODIFY || splice.index == 0 || change->pointer_count == 0 ||
        splice.index - 1U + change->pointer_count > feature->pointer_count)
        return false;
    for (uint32_t i = 0; i < change->pointer_count; i++) {
        const ienc_pointer *a = &change->pointers[i];
        const ienc_pointer *b = &feature->pointers[splice.index - 1 + i];
        if (a->kind != b->kind || a->id != b->id || a->orientation != b->orientation ||
            a->usage != b->usage || a->mask != b->mask)
            return false;
    }
    return true;
}

static void compare_features(update_pass *pass, const ienc_feature *change,
                             const ienc_feature *feature)
{
    check_version(pass, change->version, feature->version);
    if (!change->lacks_lnam && change->lnam != feature->lnam) {
        ienc_fault_found_with(pass->run, IENC_FAULT_UPDATE_IDENTIFIER, pass->subject, "%s",
                              ienc_run_describe(pass->run, change));
        pass->explained = true;
    }
    check_deleted_attributes(pass, change->attributes, change->attribute_count, feature->attributes,
                             feature->attribute_count);
    check_rows(pass,
               (row_change){"FFPC", change->relation_splice, feature->relation_count,
                            change->relation_count},
               true);
    check_rows(
        pass,
        (row_change){"FSPC", change->pointer_splice, feature->pointer_count, change->pointer_count},
        true);
    if (changes_no_pointer(change, feature))
        ienc_fault_found_with(pass->run, IENC_FAULT_IDLE_CHANGE, pass->subject, "%u",
                              change->pointer_splice.index);
}

static void check_feature(update_pass *pass, const ienc_feature *change)
{
    const ienc_cell *cell = pass->run->cell;
    const uint32_t index = ienc_cell_find(cell, IENC_RECORD_FEATURE, change->id);
    ienc_feature unlinked = *change;
    unlinked.pointer_count = 0;
    const ienc_feature *feature = index == IENC_NONE ? &unlinked : &cell->features.items[index];
    pass->subject = ienc_on_feature(feature);
    check_targets(pass, change->pointers, change->pointer_count);
    if (check_instruction(pass, IENC_RECORD_FEATURE, change->id, change->instruction,
                          change->attribute_count))
        compare_features(pass, change, feature);
    pass->subject = ienc_on_file();
}

static void check_continuity(const update_pass *pass, const ienc_feature *feature)
{
    bool affected = ienc_map_get(&pass->touched,
                                 ienc_record_key(IENC_RECORD_FEATURE, feature->id)) != IENC_NONE;
    for (uint32_t i = 0; i < feature->pointer_count && !affected; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        affected =
            ienc_map_get(&pass->touched, ienc_record_key(pointer->kind, pointer->id)) != IENC_NONE;
    }
    const uint32_t broken = affected ? ienc_chain_break(pass->run->cell, feature) : 0;
    if (broken > 0)
        ienc_fault_found_with(pass->run, IENC_FAULT_UPDATE_BREAKS_CHAIN, ienc_on_feature(feature),
                              "%s",
                              ienc_run_target_name(pass->run, &feature->pointers[broken - 2]));
}

static bool apply(const update_pass *pass, ienc_cell *cell)
{
    ienc_run *run = pass->run;
    ienc_extent before, after;
    ienc_error refusal, error;
    const bool had_limits = ienc_cell_limits(cell, true, &before);
    ienc_repairs repairs = {0};
    const ienc_status status = ienc_cell_apply_update(cell, pass->update, &repairs, &refusal);
    if (!ienc_run_allocated(run, ienc_cell_finish_updates(cell, &error) == IENC_OK &&
                                     status != IENC_NO_MEMORY))
        return false;
    if (status != IENC_OK && !pass->explained)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_REFUSED, ienc_on_file(), "%s",
                              refusal.message);
    if (status != IENC_OK)
        return false;
    if (!pass->explained)
        ienc_report_repairs(run, IENC_FAULT_UPDATE_REFUSED, &repairs);

    if (had_limits && ienc_cell_limits(cell, true, &after) &&
        (before.west != after.west || before.south != after.south || before.east != after.east ||
         before.north != after.north))
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_MOVES_LIMITS, ienc_on_file(), "%g %g %g %g",
                              after.west, after.south, after.east, after.north);
    if (ienc_fault_wanted(run, IENC_FAULT_UPDATE_BREAKS_CHAIN))
        ienc_array_for (const ienc_feature, feature, &cell->features)
            check_continuity(pass, feature);
    return true;
}

bool ienc_check_and_apply(ienc_run *run, ienc_cell *cell, const ienc_cell *update)
{
    update_pass pass = {.run = run, .update = update};
    ienc_array_for (const ienc_vector, change, &update->vectors)
        check_vector(&pass, change);
    ienc_array_for (const ienc_feature, change, &update->features)
        check_feature(&pass, change);
    const bool applied = apply(&pass, cell);
    ienc_map_free(&pass.touched);
    return applied;
}
