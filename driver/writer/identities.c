/* Decides which features keep their RCID and LNAM, and updates relations and masks to match. */
#include <string.h>
#include <zlib.h>

#include "writer/job.h"

/* S-57 part 3, clause 4.3.2: FIDN and FIDS are neither 0 nor all ones. */
static const uint32_t MAX_NUMBER = UINT32_MAX - 1, MAX_SUBDIVISION = UINT16_MAX - 1;

/* The owner of a mask whose feature is gone. */
static const uint32_t NO_SUCH_OWNER = IENC_NONE - 1;

typedef struct registry {
    ienc_job *job;
    ienc_map holder_of_id;   /* a given RCID -> the draft that keeps it */
    ienc_map copies_of_id;   /* a given RCID -> how many other drafts claimed it so far */
    ienc_map holder_of_lnam; /* an LNAM of the new cell -> its first draft */
    ienc_map next_try;       /* a checksum -> the FIDN to try next */
    ienc_map pasted;         /* a draft that keeps an RCID, and a copy's number -> that copy */
    uint32_t last_id;
} registry;

static bool note_first(ienc_map *map, uint64_t key, uint32_t value)
{
    uint32_t *place = ienc_map_at(map, key);
    if (place != NULL && *place == IENC_NONE)
        *place = value;
    return place != NULL;
}

/* If several drafts have one RCID, the first keeps it. Where edits have divided a record of
 * soundings, the draft with most of them keeps it. */
static bool find_holders(registry *r)
{
    const ienc_feature_draft *drafts = r->job->drafts.items;
    for (uint32_t i = 0; i < r->job->drafts.count; i++) {
        if (drafts[i].given.id == 0 || drafts[i].is_extra)
            continue;
        uint32_t *holder = ienc_map_at(&r->holder_of_id, drafts[i].given.id);
        if (holder == NULL)
            return false;
        if (*holder == IENC_NONE || drafts[i].soundings.count > drafts[*holder].soundings.count)
            *holder = i;
        r->last_id = MAX(r->last_id, drafts[i].given.id);
    }
    return true;
}

static bool keep_identities(registry *r)
{
    for (uint32_t i = 0; i < r->job->drafts.count; i++) {
        ienc_feature_draft *draft = &r->job->drafts.items[i];
        const uint32_t holder = ienc_map_get(&r->holder_of_id, draft->given.id);
        if (holder != IENC_NONE && holder != i && !draft->is_extra &&
            draft->given.lnam == r->job->drafts.items[holder].given.lnam) {
            uint32_t *copies = ienc_map_at(&r->copies_of_id, draft->given.id);
            if (copies == NULL)
                return false;
            draft->copy = *copies = *copies == IENC_NONE ? 1 : *copies + 1;
            if (!ienc_map_put(&r->pasted, ienc_pair_key(holder, draft->copy), i))
                return false;
        }
        draft->record.id = holder == i ? draft->given.id : 0;
        draft->record.lnam = draft->given.lnam;
        draft->record.lacks_lnam = !draft->given.has_lnam || draft->is_extra || draft->copy > 0;
        if (!draft->record.lacks_lnam && !note_first(&r->holder_of_lnam, draft->given.lnam, i))
            return false;
    }
    return true;
}

static bool note_previous(registry *r)
{
    const ienc_cell *previous = r->job->options->previous;
    for (size_t i = 0; previous != NULL && i < previous->features.count; i++)
        r->last_id = MAX(r->last_id, previous->features.items[i].id);
    return ienc_job_index_previous(r->job);
}

static uint32_t checksum_of(const ienc_job *job, const ienc_feature_draft *draft)
{
    ienc_point place = {0};
    if (draft->soundings.count > 0)
        place = draft->soundings.items[0];
    else if (draft->path_count > 0)
        place = job->paths.items[draft->first_path].points[0];
    uint32_t facts[] = {draft->record.class_code, (uint32_t)place.x, (uint32_t)place.y};
    for (size_t i = 0; i < IENC_COUNT(facts); i++)
        CPL_LSBPTR32(&facts[i]);
    return (uint32_t)crc32_z(0, (const Bytef *)facts, sizeof facts);
}

/* An LNAM should be unique in the world, and the same from one run to the next. So FIDS comes from
 * the cell's name, and FIDN from the feature's class and place. */
static bool generate_lnam(registry *r, uint32_t index)
{
    ienc_feature_draft *draft = &r->job->drafts.items[index];
    const ienc_header *header = &r->job->cell->header;
    const uint32_t subdivision =
        (uint32_t)(crc32_z(0, (const Bytef *)header->name, strlen(header->name)) % MAX_SUBDIVISION);
    const uint32_t checksum = checksum_of(r->job, draft);
    uint32_t *number = ienc_map_at(&r->next_try, checksum);
    if (number == NULL)
        return false;
    if (*number == IENC_NONE)
        *number = checksum;
    do {
        *number = *number % MAX_NUMBER + 1;
        draft->record.lnam = ienc_lnam_of(header->agency, *number, subdivision + 1);
    } while (ienc_map_get(&r->holder_of_lnam, draft->record.lnam) != IENC_NONE ||
             ienc_map_get(&r->job->previous_lnams, draft->record.lnam) != IENC_NONE);
    draft->record.lacks_lnam = false;
    return ienc_map_put(&r->holder_of_lnam, draft->record.lnam, index);
}

/* The number after the highest or, if the cell has used the largest possible, the first free. */
static uint32_t generate_id(registry *r)
{
    const ienc_cell *previous = r->job->options->previous;
    do
        r->last_id = r->last_id >= MAX_NUMBER ? 1 : r->last_id + 1;
    while (ienc_map_get(&r->holder_of_id, r->last_id) != IENC_NONE ||
           (previous != NULL &&
            ienc_cell_find(previous, IENC_RECORD_FEATURE, r->last_id) != IENC_NONE));
    return r->last_id;
}

static bool generate_identities(registry *r)
{
    for (uint32_t i = 0; i < r->job->drafts.count; i++) {
        ienc_feature *record = &r->job->drafts.items[i].record;
        if (record->id == 0)
            record->id = generate_id(r);
        if (record->lacks_lnam && !generate_lnam(r, i))
            return false;
    }
    return true;
}

/* Returns whether a relation is kept. A slave has only one master, so a pasted master points at the
 * copy of the slave that was pasted with it. */
static bool settle_relation(const registry *r, const ienc_feature_draft *draft,
                            ienc_relation *relation)
{
    const uint32_t target = ienc_map_get(&r->holder_of_lnam, relation->lnam);
    const char *fault = NULL;
    if (target == IENC_NONE) {
        fault = "no feature has that LNAM";
    } else if (draft->copy > 0) {
        const uint32_t copy = ienc_map_get(&r->pasted, ienc_pair_key(target, draft->copy));
        if (copy != IENC_NONE)
            relation->lnam = r->job->drafts.items[copy].record.lnam;
        else if (relation->indicator == IENC_SLAVE)
            fault = "this is a pasted copy, and that slave stays with the original";
    }
    if (fault != NULL)
        ienc_job_warn(r->job, NULL, "%s: the relation to %016llX is dropped: %s",
                      ienc_source_row_name(draft->row).text, (unsigned long long)relation->lnam,
                      fault);
    return fault == NULL;
}

static void settle_relations(const registry *r)
{
    ienc_array_for (ienc_feature_draft, draft, &r->job->drafts) {
        ienc_feature *record = &draft->record;
        uint32_t kept = 0;
        for (uint32_t i = 0; i < record->relation_count; i++)
            if (settle_relation(r, draft, &record->relations[i]))
                record->relations[kept++] = record->relations[i];
        record->relation_count = kept;
    }
}

/* The pieces and copies of a feature all have the masks of the one that keeps its identity. */
static void set_owner(const registry *r, ienc_identity identity, uint32_t first_path,
                      uint32_t path_count, uint32_t nameless)
{
    uint32_t owner = ienc_map_get(&r->holder_of_id, identity.id);
    if (owner == IENC_NONE && identity.has_lnam)
        owner = ienc_map_get(&r->holder_of_lnam, identity.lnam);
    if (owner == IENC_NONE)
        owner = identity.id != 0 || identity.has_lnam ? NO_SUCH_OWNER : nameless;
    for (uint32_t i = 0; i < path_count; i++)
        r->job->paths.items[first_path + i].owner = owner;
}

ienc_status ienc_job_make_identities(ienc_job *job)
{
    registry r = {.job = job};
    const bool done =
        find_holders(&r) && keep_identities(&r) && note_previous(&r) && generate_identities(&r);
    if (done) {
        if (job->options->previous == NULL)
            settle_relations(&r);
        ienc_array_for (const ienc_feature_draft, draft, &job->drafts)
            set_owner(&r, draft->given, draft->first_path, draft->path_count,
                      (uint32_t)(draft - job->drafts.items));
        ienc_array_for (const ienc_marking, marking, &job->markings)
            set_owner(&r, marking->owner, marking->first_path, marking->path_count, IENC_NONE);
    }
    ienc_map_free(&r.holder_of_id);
    ienc_map_free(&r.copies_of_id);
    ienc_map_free(&r.holder_of_lnam);
    ienc_map_free(&r.next_try);
    ienc_map_free(&r.pasted);
    return done ? IENC_OK : ienc_out_of_memory(job->error);
}
