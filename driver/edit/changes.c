#include "edit/changes.h"

#include <math.h>
#include <string.h>

#include "cell/shape.h"
#include "cell/value.h"
#include "edit/meaning.h"
#include "profile/names.h"

#define INDENT "    "

/* At most this many of a feature's added or removed points are listed. */
enum { MOST_LISTED = 5 };

/* A feature in one of the two states. */
typedef struct side {
    const ienc_cell *cell;
    const ienc_feature *feature;
    ienc_shape shape;
} side;

typedef struct report {
    const ienc_profile *profile;
    side was, now;
    ienc_buffer *text;
} report;

/* Broken geometry counts as none. */
static bool load(side *state, const ienc_feature *feature)
{
    ienc_error error;
    state->feature = feature;
    const ienc_status status = ienc_shape_build(&state->shape, state->cell, feature, &error);
    if (status != IENC_OK)
        state->shape.points.count = 0;
    return status != IENC_NO_MEMORY;
}

static void put_point(ienc_buffer *text, const side *state, size_t index)
{
    const ienc_header *header = &state->cell->header;
    const ienc_point point = state->shape.points.items[index];
    const double factor = MAX(header->coordinate_factor, 1);
    ienc_buffer_printf(text, "%.7f%c %.7f%c", fabs(point.y / factor), point.y < 0 ? 'S' : 'N',
                       fabs(point.x / factor), point.x < 0 ? 'W' : 'E');
    if (index < state->shape.depths.count)
        ienc_buffer_printf(text, " depth %g",
                           state->shape.depths.items[index] /
                               (double)MAX(header->sounding_factor, 1));
}

/* Keeps control characters in a value from breaking the line or affecting the terminal. */
static void put_text(ienc_buffer *text, const char *value)
{
    for (; *value != '\0'; value++)
        if ((uint8_t)*value < ' ')
            ienc_buffer_printf(text, "\\x%02x", (unsigned)*value);
        else
            ienc_buffer_byte(text, (uint8_t)*value);
}

static void put_value(const report *out, uint16_t code, const char *value)
{
    const ienc_attribute_def *definition = ienc_profile_attribute(out->profile, code);
    int32_t number = 0;
    if (value == NULL || ienc_value_is_unknown(value)) {
        ienc_buffer_puts(out->text, value == NULL ? "(absent)" : "(unknown)");
        return;
    }
    put_text(out->text, value);
    const ienc_value_def *meaning = definition != NULL && ienc_value_integer(value, &number)
                                        ? ienc_attribute_def_value(definition, number)
                                        : NULL;
    if (meaning != NULL)
        ienc_buffer_printf(out->text, " (%s)",
                           ienc_value_def_name(definition, meaning, IENC_LANGUAGE_ENGLISH));
}

static void put_label(const report *out, uint16_t code)
{
    ienc_buffer_printf(out->text, INDENT "%s: ", ienc_name_of_attribute(out->profile, code).text);
}

static void put_heading(const report *out, const char *verb, const side *state)
{
    static const char *const names[] = {"NOBJNM", "OBJNAM"};
    const ienc_feature *feature = state->feature;
    char lnam[IENC_LNAM_DIGITS + 1];
    ienc_lnam_format(feature->lnam, lnam);
    ienc_buffer_printf(out->text, "%s %s %s", verb,
                       ienc_name_of_class(out->profile, feature->class_code).text, lnam);

    for (size_t i = 0; i < IENC_COUNT(names); i++) {
        const ienc_attribute_def *name = ienc_profile_find_attribute(out->profile, names[i]);
        const char *value = name != NULL ? ienc_record_value(feature, name->code) : NULL;
        if (value != NULL && !ienc_value_is_unknown(value)) {
            ienc_buffer_puts(out->text, " \"");
            put_text(out->text, value);
            ienc_buffer_puts(out->text, "\"");
            break;
        }
    }
    if (state->shape.points.count > 0) {
        ienc_buffer_puts(out->text, state->shape.points.count > 1 ? " from " : " at ");
        put_point(out->text, state, 0);
    }
    ienc_buffer_puts(out->text, "\n");
}

static void put_attribute_change(const report *out, uint16_t code, const char *was, const char *now)
{
    put_label(out, code);
    put_value(out, code, was);
    ienc_buffer_puts(out->text, " -> ");
    put_value(out, code, now);
    ienc_buffer_puts(out->text, "\n");
}

static void put_attribute_changes(const report *out)
{
    const ienc_feature *was = out->was.feature, *now = out->now.feature;
    for (uint32_t i = 0; i < was->attribute_count; i++) {
        const ienc_attribute *attribute = &was->attributes[i];
        const char *value = ienc_record_value(now, attribute->code);
        if (value == NULL || strcmp(value, ienc_record_value(was, attribute->code)) != 0)
            put_attribute_change(out, attribute->code, attribute->value, value);
    }
    for (uint32_t i = 0; i < now->attribute_count; i++)
        if (ienc_record_value(was, now->attributes[i].code) == NULL)
            put_attribute_change(out, now->attributes[i].code, NULL, now->attributes[i].value);
}

/* Lists the relations that `feature` has and `other` lacks. */
static bool put_own_relations(ienc_buffer *text, const char *verb, const ienc_feature *feature,
                              const ienc_feature *other)
{
    static const char *const roles[] = {
        [0] = "relation", [IENC_MASTER] = "master", [IENC_SLAVE] = "slave", [IENC_PEER] = "peer"};
    ienc_map known = {0};
    bool fine = true;
    for (uint32_t i = 0; fine && other != NULL && i < other->relation_count; i++)
        fine = ienc_map_put(&known, ienc_meaning_of_relation(&other->relations[i]), i);
    for (uint32_t i = 0; fine && i < feature->relation_count; i++) {
        const ienc_relation *relation = &feature->relations[i];
        char lnam[IENC_LNAM_DIGITS + 1];
        ienc_lnam_format(relation->lnam, lnam);
        if (ienc_map_get(&known, ienc_meaning_of_relation(relation)) == IENC_NONE)
            ienc_buffer_printf(text, INDENT "%s %s: %s\n",
                               roles[relation->indicator <= IENC_PEER ? relation->indicator : 0],
                               verb, lnam);
    }
    ienc_map_free(&known);
    return fine;
}

static ienc_hash digest_point(const ienc_shape *shape, size_t index)
{
    const int32_t depth = index < shape->depths.count ? shape->depths.items[index] : 0;
    return ienc_hash_mix(ienc_point_key(shape->points.items[index]), (uint32_t)depth);
}

/* Lists the points that `state` has and `other` lacks. */
static bool put_own_points(ienc_buffer *text, const char *verb, const side *state,
                           const side *other)
{
    const char *noun = state->feature->primitive == IENC_PRIMITIVE_POINT ? "point" : "vertex";
    ienc_map known = {0};
    bool fine = true;
    for (size_t i = 0; fine && i < other->shape.points.count; i++)
        fine = ienc_map_put(&known, digest_point(&other->shape, i), 0);

    size_t count = 0;
    for (size_t i = 0; fine && i < state->shape.points.count; i++) {
        if (ienc_map_get(&known, digest_point(&state->shape, i)) != IENC_NONE)
            continue;
        fine = ienc_map_put(&known, digest_point(&state->shape, i), 0);
        if (++count <= MOST_LISTED) {
            ienc_buffer_printf(text, INDENT "%s %s: ", noun, verb);
            put_point(text, state, i);
            ienc_buffer_puts(text, "\n");
        }
    }
    if (count > MOST_LISTED)
        ienc_buffer_printf(text, INDENT "and %zu more %s\n", count - MOST_LISTED, verb);
    ienc_map_free(&known);
    return fine;
}

static bool put_geometry_change(const report *out)
{
    const side *was = &out->was, *now = &out->now;
    if (was->shape.points.count == 1 && now->shape.points.count == 1 &&
        digest_point(&was->shape, 0) != digest_point(&now->shape, 0)) {
        ienc_buffer_puts(out->text, INDENT "moved to ");
        put_point(out->text, now, 0);
        ienc_buffer_puts(out->text, "\n");
        return true;
    }
    const size_t size = out->text->size;
    if (!put_own_points(out->text, "removed", was, now) ||
        !put_own_points(out->text, "added", now, was))
        return false;
    if (out->text->size == size)
        ienc_buffer_puts(out->text,
                         INDENT "same positions; their order, masks, QUAPOS or POSACC changed\n");
    return true;
}

static bool describe_added(report *out, const ienc_feature *feature)
{
    if (!load(&out->now, feature))
        return false;
    put_heading(out, "added  ", &out->now);
    for (uint32_t i = 0; i < feature->attribute_count; i++) {
        put_label(out, feature->attributes[i].code);
        put_value(out, feature->attributes[i].code, feature->attributes[i].value);
        ienc_buffer_puts(out->text, "\n");
    }
    return put_own_relations(out->text, "added", feature, NULL);
}

static bool describe_kept(report *out, const ienc_feature *was, const ienc_feature *now,
                          ienc_change_counts *counts)
{
    const bool redrawn = ienc_meaning_of_geometry(out->was.cell, was, true) !=
                         ienc_meaning_of_geometry(out->now.cell, now, true);
    ienc_feature described = *now;
    described.pointers = was->pointers;
    described.pointer_count = was->pointer_count;
    if (!redrawn && ienc_feature_equal(was, &described))
        return true;

    counts->changed++;
    if (!load(&out->was, was) || !load(&out->now, now))
        return false;
    put_heading(out, "changed", &out->was);
    put_attribute_changes(out);
    return put_own_relations(out->text, "removed", was, now) &&
           put_own_relations(out->text, "added", now, was) &&
           (!redrawn || put_geometry_change(out));
}

static bool describe(report *out, ienc_change_counts *counts)
{
    const ienc_cell *old = out->was.cell, *aligned = out->now.cell;
    ienc_array_for (const ienc_feature, was, &old->features) {
        const uint32_t now = ienc_cell_find(aligned, IENC_RECORD_FEATURE, was->id);
        if (now != IENC_NONE) {
            if (!describe_kept(out, was, &aligned->features.items[now], counts))
                return false;
            continue;
        }
        if (!load(&out->was, was))
            return false;
        put_heading(out, "deleted", &out->was);
        counts->deleted++;
    }
    ienc_array_for (const ienc_feature, now, &aligned->features)
        if (ienc_cell_find(old, IENC_RECORD_FEATURE, now->id) == IENC_NONE) {
            if (!describe_added(out, now))
                return false;
            counts->added++;
        }
    return true;
}

ienc_status ienc_changes_describe(const ienc_profile *profile, const ienc_cell *old,
                                  const ienc_cell *aligned, ienc_buffer *text,
                                  ienc_change_counts *counts, ienc_error *error)
{
    report out = {.profile = profile, .was.cell = old, .now.cell = aligned, .text = text};
    *counts = (ienc_change_counts){0};
    const bool fine = describe(&out, counts);
    ienc_shape_free(&out.was.shape);
    ienc_shape_free(&out.now.shape);
    return fine ? ienc_buffer_check(text, error) : ienc_out_of_memory(error);
}
