#include "edit/meaning.h"

#include <string.h>

#include "cell/shape.h"
#include "cell/value.h"

static ienc_hash digest_number(const char *value)
{
    double number = 0;
    if (!ienc_value_real(value, &number))
        return ienc_hash_text(0, value);
    uint64_t bits = 0;
    if (number != 0) /* -0 is 0 */
        memcpy(&bits, &number, sizeof bits);
    return ienc_hash_mix(1, bits);
}

static ienc_hash digest_list(const char *value)
{
    ienc_hash digest = 0;
    for (; *value != '\0'; value++)
        if (*value != ' ')
            digest = ienc_hash_mix(digest, (uint8_t)*value);
    return digest;
}

static uint16_t own_code(const ienc_profile *profile, uint16_t code)
{
    const ienc_attribute_def *definition = ienc_profile_attribute(profile, code);
    return definition != NULL ? definition->code : code;
}

static ienc_hash digest_value(const ienc_profile *profile, const ienc_attribute *attribute)
{
    const ienc_attribute_def *definition = ienc_profile_attribute(profile, attribute->code);
    if (ienc_value_is_unknown(attribute->value))
        return 0;
    switch (definition != NULL ? definition->type : IENC_TYPE_FREE_TEXT) {
    case IENC_TYPE_ENUMERATION:
    case IENC_TYPE_INTEGER:
    case IENC_TYPE_FLOAT:
        return digest_number(attribute->value);
    case IENC_TYPE_LIST:
        return digest_list(attribute->value);
    default:
        return ienc_hash_text(0, attribute->value);
    }
}

/* The last attribute that is `code`, under any of its numbers. The last one is the valid one. */
static const ienc_attribute *find_attribute(const ienc_profile *profile,
                                            const ienc_attribute *attributes, uint32_t count,
                                            uint16_t code)
{
    code = own_code(profile, code);
    while (count-- > 0)
        if (attributes[count].code == code || own_code(profile, attributes[count].code) == code)
            return &attributes[count];
    return NULL;
}

static ienc_hash digest_link(const ienc_relation *relation)
{
    return ienc_hash_mix(relation->lnam, relation->indicator);
}

ienc_hash ienc_meaning_of_identity(const ienc_profile *profile, const ienc_feature *feature)
{
    const ienc_class_def *definition = ienc_profile_class(profile, feature->class_code);
    const uint16_t code = definition != NULL ? definition->code : feature->class_code;
    return ienc_hash_mix(ienc_hash_mix(feature->lnam, code), feature->primitive);
}

ienc_hash ienc_meaning_of_description(const ienc_profile *profile, const ienc_feature *feature)
{
    ienc_hash sum = 0;
    for (uint32_t i = 0; i < feature->attribute_count; i++) {
        const ienc_attribute *attribute = &feature->attributes[i];
        sum += ienc_hash_mix(own_code(profile, attribute->code), digest_value(profile, attribute));
    }
    for (uint32_t i = 0; i < feature->relation_count; i++)
        sum += digest_link(&feature->relations[i]);
    return sum;
}

ienc_hash ienc_meaning_of_quality(const ienc_vector *vector)
{
    ienc_hash sum = 0;
    for (uint32_t i = 0; i < vector->attribute_count; i++) {
        const ienc_attribute *attribute = &vector->attributes[i];
        if (!ienc_value_is_unknown(attribute->value))
            sum += ienc_hash_mix(attribute->code, digest_number(attribute->value));
    }
    return sum;
}

ienc_hash ienc_meaning_of_position(const ienc_vector *vector, uint32_t index)
{
    const ienc_hash place = ienc_hash_mix(0, ienc_point_key(vector->points[index]));
    return vector->depths != NULL ? ienc_hash_mix(place, (uint32_t)vector->depths[index]) : place;
}

ienc_hash ienc_meaning_of_node(const ienc_vector *node)
{
    const ienc_hash quality = ienc_meaning_of_quality(node);
    ienc_hash sum = 0;
    for (uint32_t i = 0; i < node->point_count; i++)
        sum += ienc_hash_mix(quality, ienc_meaning_of_position(node, i));
    return sum;
}

static ienc_hash digest_edge(const ienc_cell *cell, const ienc_pointer *pointer, bool marks)
{
    const ienc_vector *edge = &cell->vectors.items[pointer->target];
    const ienc_vector *begin = ienc_edge_node(cell, edge, IENC_BEGIN_NODE);
    const ienc_vector *end = ienc_edge_node(cell, edge, IENC_END_NODE);
    if (begin == NULL || end == NULL)
        return ienc_meaning_of_pointer(pointer);

    const bool reverse = pointer->orientation == IENC_REVERSE;
    const ienc_hash seed =
        marks ? ienc_hash_mix(ienc_meaning_of_quality(edge), pointer->mask == IENC_MASKED) : 0;
    ienc_hash sum = 0;
    uint64_t from = ienc_point_key(begin->points[0]);
    for (uint32_t i = 0; i <= edge->point_count; i++) {
        const uint64_t to = ienc_point_key(i < edge->point_count ? edge->points[i] : *end->points);
        if (to != from)
            sum += ienc_hash_mix(ienc_hash_mix(seed, reverse ? to : from), reverse ? from : to);
        from = to;
    }
    return sum;
}

ienc_hash ienc_meaning_of_geometry(const ienc_cell *cell, const ienc_feature *feature, bool marks)
{
    ienc_hash sum = 0;
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        if (pointer->target == IENC_NONE)
            sum += ienc_meaning_of_pointer(pointer);
        else if (pointer->kind == IENC_RECORD_EDGE)
            sum += digest_edge(cell, pointer, marks);
        else
            sum += ienc_meaning_of_node(&cell->vectors.items[pointer->target]);
    }
    return sum;
}

bool ienc_reword_attributes(const ienc_profile *profile, const ienc_attribute *old,
                            uint32_t old_count, ienc_attribute **attributes, uint32_t *count,
                            ienc_arena *arena)
{
    ienc_attribute *reworded = ienc_arena_new(arena, ienc_attribute, (size_t)old_count + *count);
    if (reworded == NULL)
        return false;
    uint32_t used = 0;
    for (uint32_t i = 0; i < old_count; i++) {
        const ienc_attribute *was = find_attribute(profile, old, old_count, old[i].code);
        const ienc_attribute *now = find_attribute(profile, *attributes, *count, old[i].code);
        if (now == NULL)
            continue;
        if (digest_value(profile, was) == digest_value(profile, now))
            reworded[used++] = old[i];
        else if (was == &old[i])
            reworded[used++] = (ienc_attribute){
                .value = now->value, .code = was->code, .national = was->national || now->national};
    }
    for (uint32_t i = 0; i < *count; i++)
        if (find_attribute(profile, old, old_count, (*attributes)[i].code) == NULL)
            reworded[used++] = (*attributes)[i];
    *attributes = reworded;
    *count = used;
    return true;
}

/* Appends to `out` the relations of `old` that `feature` has too, then its others. */
static bool reword_relations(const ienc_feature *old, const ienc_feature *feature, ienc_map *links,
                             ienc_relation *out, uint32_t *used)
{
    for (uint32_t i = 0; i < feature->relation_count; i++)
        if (!ienc_map_put(links, digest_link(&feature->relations[i]), i))
            return false;
    for (uint32_t i = 0; i < old->relation_count; i++) {
        const uint32_t same = ienc_map_get(links, digest_link(&old->relations[i]));
        if (same != IENC_NONE)
            out[(*used)++] = feature->relations[same].comment[0] != '\0' ? feature->relations[same]
                                                                         : old->relations[i];
    }
    for (uint32_t i = 0; i < *used; i++)
        if (!ienc_map_put(links, digest_link(&out[i]), IENC_NONE))
            return false;
    for (uint32_t i = 0; i < feature->relation_count; i++)
        if (ienc_map_get(links, digest_link(&feature->relations[i])) != IENC_NONE)
            out[(*used)++] = feature->relations[i];
    return true;
}

bool ienc_reword_relations(const ienc_feature *old, ienc_feature *feature, ienc_arena *arena)
{
    if (old->relation_count == 0 || feature->relation_count == 0)
        return true;
    ienc_relation *reworded =
        ienc_arena_new(arena, ienc_relation, (size_t)old->relation_count + feature->relation_count);
    ienc_map links = {0};
    uint32_t used = 0;
    const bool done = reworded != NULL && reword_relations(old, feature, &links, reworded, &used);
    ienc_map_free(&links);
    if (done) {
        feature->relations = reworded;
        feature->relation_count = used;
    }
    return done;
}

ienc_hash ienc_meaning_of_pointer(const ienc_pointer *pointer)
{
    const uint8_t flags[] = {pointer->kind, pointer->orientation, pointer->usage, pointer->mask};
    uint32_t packed = 0;
    memcpy(&packed, flags, sizeof packed);
    return ienc_hash_mix(pointer->id, packed);
}

ienc_hash ienc_meaning_of_relation(const ienc_relation *relation)
{
    return ienc_hash_mix(digest_link(relation), ienc_hash_text(0, relation->comment));
}

static bool attributes_equal(const ienc_attribute *a, const ienc_attribute *b, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (a[i].code != b[i].code || strcmp(a[i].value, b[i].value) != 0)
            return false;
    return true;
}

static bool pointers_equal(const ienc_pointer *a, const ienc_pointer *b, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (ienc_meaning_of_pointer(&a[i]) != ienc_meaning_of_pointer(&b[i]))
            return false;
    return true;
}

bool ienc_feature_equal(const ienc_feature *a, const ienc_feature *b)
{
    if (a->attribute_count != b->attribute_count || a->relation_count != b->relation_count ||
        a->pointer_count != b->pointer_count)
        return false;
    for (uint32_t i = 0; i < a->relation_count; i++)
        if (ienc_meaning_of_relation(&a->relations[i]) !=
            ienc_meaning_of_relation(&b->relations[i]))
            return false;
    return attributes_equal(a->attributes, b->attributes, a->attribute_count) &&
           pointers_equal(a->pointers, b->pointers, a->pointer_count);
}

bool ienc_vector_equal(const ienc_vector *a, const ienc_vector *b)
{
    if (a->attribute_count != b->attribute_count || a->point_count != b->point_count ||
        a->pointer_count != b->pointer_count)
        return false;
    for (uint32_t i = 0; i < a->point_count; i++)
        if (ienc_meaning_of_position(a, i) != ienc_meaning_of_position(b, i))
            return false;
    return attributes_equal(a->attributes, b->attributes, a->attribute_count) &&
           pointers_equal(a->pointers, b->pointers, a->pointer_count);
}
