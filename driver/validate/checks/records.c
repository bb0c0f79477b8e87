/* The records of one file: their names, coded subfields, order and counts. */
#include "validate/checks/passes.h"
#include "writer/arrange.h"

typedef struct record_pass {
    ienc_run *run;
    const ienc_issued_file *file;
    ienc_map names;
    ienc_map attributes; /* from a code to the last record that had it */
    uint32_t record;     /* how many have been seen */
    uint32_t counts[IENC_RANK_COUNT];
    ienc_record_rank last_rank;
} record_pass;

static void expect(const record_pass *pass, ienc_subject subject, bool valid, const char *label,
                   uint32_t value, const char *allowed)
{
    if (!valid)
        ienc_fault_found_with(pass->run, IENC_FAULT_SUBFIELD_VALUE, subject, "%s %u %s", label,
                              value, allowed);
}

static bool is_number(uint32_t value, uint32_t null)
{
    return value != 0 && value != null;
}

static void check_name(record_pass *pass, ienc_subject subject, uint8_t kind, uint32_t id)
{
    ienc_run *run = pass->run;
    pass->record++;
    if (!is_number(id, UINT32_MAX))
        ienc_fault_found_with(run, IENC_FAULT_RECORD_NUMBER, subject, "%u", id);
    /* An update may change one record several times. */
    if (!pass->file->is_update &&
        ienc_run_first_seen(run, &pass->names, ienc_record_key(kind, id), 0) != IENC_NONE)
        ienc_fault_found_with(run, IENC_FAULT_REPEATED_RECORD, subject, "%s",
                              ienc_run_record_name(run, kind, id));
}

static void check_version(const record_pass *pass, ienc_subject subject, uint16_t version,
                          uint8_t instruction)
{
    const bool update = pass->file->is_update;
    expect(pass, subject, is_number(version, UINT16_MAX), "RVER", version, "1-65534");
    expect(pass, subject,
           instruction >= IENC_INSERT && instruction <= (update ? IENC_MODIFY : IENC_INSERT),
           "RUIN", instruction, update ? "1, 2, 3" : "1");
}

static void check_splice(const record_pass *pass, ienc_subject subject, const char *label,
                         ienc_splice splice)
{
    expect(pass, subject, splice.instruction <= IENC_MODIFY, label, splice.instruction, "1, 2, 3");
}

static void check_attributes(record_pass *pass, ienc_subject subject,
                             const ienc_attribute *attributes, uint32_t count)
{
    ienc_run *run = pass->run;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *holder = ienc_map_at(&pass->attributes, attributes[i].code);
        if (!ienc_run_allocated(run, holder != NULL))
            return;
        if (*holder == pass->record)
            ienc_fault_found_with(run, IENC_FAULT_REPEATED_ATTRIBUTE, subject, "%s %s",
                                  ienc_run_attribute_name(run, attributes[i].code),
                                  attributes[i].value);
        *holder = pass->record;
    }
}

/* Reports the first record of each run that belongs earlier. An update's deletions come in any
 * order, and a changed node does not show whether it holds soundings. */
static void check_rank(record_pass *pass, ienc_subject subject, ienc_record_rank found,
                       uint8_t instruction)
{
    pass->counts[found]++;
    if (found == IENC_RANK_UNKNOWN || (pass->file->is_update && instruction != IENC_INSERT))
        return;
    if (found < pass->last_rank)
        ienc_fault_found(pass->run, IENC_FAULT_RECORD_ORDER, subject);
    pass->last_rank = found;
}

static void check_vector(record_pass *pass, const ienc_vector *vector)
{
    const ienc_subject subject = ienc_on_vector(vector);
    check_name(pass, subject, vector->kind, vector->id);
    check_version(pass, subject, vector->version, vector->instruction);
    check_attributes(pass, subject, vector->attributes, vector->attribute_count);
    check_rank(pass, subject, ienc_rank_of_vector(vector), vector->instruction);
    check_splice(pass, subject, "VPUI", vector->pointer_splice);
    check_splice(pass, subject, "CCUI", vector->point_splice);
    if (vector->kind == IENC_RECORD_FACE)
        ienc_fault_found_with(pass->run, IENC_FAULT_FORBIDDEN_RECORD, subject, "%s", "VF");
    for (uint32_t i = 0; i < vector->pointer_count && vector->kind == IENC_RECORD_EDGE; i++) {
        const ienc_pointer *node = &vector->pointers[i];
        expect(pass, subject, node->orientation == IENC_NULL, "VRPT ORNT", node->orientation,
               "255");
        expect(pass, subject, node->usage == IENC_NULL, "VRPT USAG", node->usage, "255");
        expect(pass, subject, node->mask == IENC_NULL, "VRPT MASK", node->mask, "255");
        expect(pass, subject, node->topology == IENC_BEGIN_NODE || node->topology == IENC_END_NODE,
               "TOPI", node->topology, "1, 2");
    }
}

static void check_identifier(const record_pass *pass, const ienc_feature *feature)
{
    const uint32_t agency = (uint32_t)(feature->lnam >> 48);
    const uint32_t number = (uint32_t)(feature->lnam >> 16);
    const uint32_t subdivision = (uint16_t)feature->lnam;
    if (!is_number(agency, UINT16_MAX) || !is_number(number, UINT32_MAX) ||
        !is_number(subdivision, UINT16_MAX))
        ienc_fault_found_with(pass->run, IENC_FAULT_FEATURE_IDENTIFIER, ienc_on_feature(feature),
                              "%u %u %u", agency, number, subdivision);
}

static void check_feature(record_pass *pass, const ienc_feature *feature)
{
    const ienc_subject subject = ienc_on_feature(feature);
    check_name(pass, subject, IENC_RECORD_FEATURE, feature->id);
    check_version(pass, subject, feature->version, feature->instruction);
    check_attributes(pass, subject, feature->attributes, feature->attribute_count);
    check_rank(pass, subject, ienc_rank_of_feature(feature, pass->run->profile),
               feature->instruction);
    check_splice(pass, subject, "FFUI", feature->relation_splice);
    check_splice(pass, subject, "FSUI", feature->pointer_splice);
    if (!feature->lacks_lnam)
        check_identifier(pass, feature);
    if (feature->instruction == IENC_INSERT) {
        const uint8_t primitive = feature->primitive;
        expect(pass, subject,
               (primitive >= IENC_PRIMITIVE_POINT && primitive <= IENC_PRIMITIVE_AREA) ||
                   primitive == IENC_PRIMITIVE_NONE,
               "PRIM", primitive, "1, 2, 3, 255");
    }
    for (uint32_t i = 0; i < feature->relation_count; i++) {
        const uint8_t indicator = feature->relations[i].indicator;
        expect(pass, subject, indicator >= IENC_MASTER && indicator <= IENC_PEER, "RIND", indicator,
               "1, 2, 3");
    }
}

/* `slack` records of unknown classes may be of any kind. */
static void check_count(const record_pass *pass, const char *label, uint32_t declared,
                        uint32_t found, uint32_t slack)
{
    if (declared < found || declared - found > slack)
        ienc_fault_found_with(pass->run, IENC_FAULT_RECORD_COUNT, ienc_on_file(), "%s %u %u", label,
                              declared, found);
}

static void check_counts(const record_pass *pass)
{
    const ienc_header *header = pass->file->header;
    const uint32_t *counts = pass->counts;
    const uint32_t unknown = counts[IENC_RANK_UNKNOWN];
    check_count(pass, "NOMR", header->meta_count, counts[IENC_RANK_META], unknown);
    check_count(pass, "NOCR", header->cartographic_count, counts[IENC_RANK_CARTOGRAPHIC], unknown);
    check_count(pass, "NOGR", header->geo_count, counts[IENC_RANK_GEO], unknown);
    check_count(pass, "NOLR", header->collection_count, counts[IENC_RANK_COLLECTION], unknown);
    check_count(pass, "NOIN", header->isolated_node_count,
                counts[IENC_RANK_SOUNDINGS] + counts[IENC_RANK_ISOLATED_NODE], 0);
    check_count(pass, "NOCN", header->connected_node_count, counts[IENC_RANK_CONNECTED_NODE], 0);
    check_count(pass, "NOED", header->edge_count, counts[IENC_RANK_EDGE], 0);
    check_count(pass, "NOFA", header->face_count, counts[IENC_RANK_FACE], 0);
}

/* Geo features come in order from slave to master. */
static void check_slaves_first(ienc_run *run)
{
    ienc_map masters = {0};
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        const ienc_feature *feature = &run->cell->features.items[i];
        const uint32_t master = ienc_map_get(&masters, feature->lnam);
        if (master != IENC_NONE && ienc_rank_of_feature(feature, run->profile) == IENC_RANK_GEO)
            ienc_fault_found_with(run, IENC_FAULT_SLAVE_AFTER_MASTER, ienc_on_feature(feature),
                                  "%s", ienc_run_describe(run, &run->cell->features.items[master]));
        for (uint32_t k = 0; k < feature->relation_count; k++)
            if (feature->relations[k].indicator == IENC_SLAVE)
                ienc_run_first_seen(run, &masters, feature->relations[k].lnam, i);
    }
    ienc_map_free(&masters);
}

void ienc_check_records(ienc_run *run, const ienc_issued_file *file)
{
    record_pass pass = {.run = run, .file = file};
    const ienc_header *header = file->header;
    check_name(&pass, ienc_on_file(), IENC_RECORD_IDENTIFICATION, header->record_id);
    if (header->has_parameters)
        check_name(&pass, ienc_on_file(), IENC_RECORD_PARAMETERS, header->parameters_record_id);
    ienc_array_for (const ienc_vector, vector, &run->cell->vectors)
        check_vector(&pass, vector);
    ienc_array_for (const ienc_feature, feature, &run->cell->features)
        check_feature(&pass, feature);
    if (header->has_structure)
        check_counts(&pass);
    if (!file->is_update)
        check_slaves_first(run);
    ienc_map_free(&pass.names);
    ienc_map_free(&pass.attributes);
}
