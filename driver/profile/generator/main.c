/* Writes the built-in profiles as C, so that opening one parses and allocates nothing.
 *   generate_profiles OUTPUT.c */
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"
#include "profile/load.h"
#include "profile/source.h"

typedef struct generator {
    ienc_buffer out;
    IENC_ARRAY(const char *) arrays; /* the initialisers written so far */
    ienc_arena arena;
} generator;

/* Octal escapes keep the result the same whatever the compiler's character set. */
static void put_literal(ienc_buffer *out, ienc_bytes text)
{
    ienc_buffer_byte(out, '"');
    for (const uint8_t *byte = text.data; byte < text.data + text.size; byte++)
        if (*byte < ' ' || *byte > '~' || strchr("\"\\?", *byte) != NULL)
            ienc_buffer_printf(out, "\\%03o", *byte);
        else
            ienc_buffer_byte(out, *byte);
    ienc_buffer_puts(out, "\", ");
}

static void put_string(ienc_buffer *out, const char *text)
{
    put_literal(out, ienc_bytes_of_text(text));
}

/* Ends a class or an attribute. */
static void put_count_and_texts(ienc_buffer *out, size_t count, ienc_bytes texts)
{
    ienc_buffer_printf(out, "%zu, {(const uint8_t *)", count);
    put_literal(out, texts);
    ienc_buffer_printf(out, "%zu}},\n", texts.size);
}

static void put_names(ienc_buffer *out, const ienc_names names)
{
    ienc_buffer_puts(out, "{");
    put_string(out, names[0]);
    put_string(out, names[1]);
    ienc_buffer_puts(out, "}, ");
}

/* Defines an array of `items`, which it frees, and appends its name to `user`. Profiles share
 * equal arrays. */
static void put_array(generator *self, const char *type, ienc_buffer *items, ienc_buffer *user)
{
    const char *text = ienc_buffer_text(items);
    size_t number = 0;
    while (number < self->arrays.count && strcmp(self->arrays.items[number], text) != 0)
        number++;
    if (*text != '\0' && number == self->arrays.count) {
        const char *copy = ienc_arena_string(&self->arena, text);
        self->out.failed |= copy == NULL || !ienc_array_push(&self->arrays, copy);
        ienc_buffer_printf(&self->out, "static %s const array%zu[] = {\n", type, number);
        ienc_buffer_puts(&self->out, text);
        ienc_buffer_puts(&self->out, "};\n");
    }
    if (*text != '\0')
        ienc_buffer_printf(user, "array%zu, ", number);
    else
        ienc_buffer_puts(user, "NULL, ");
    self->out.failed |= items->failed;
    ienc_buffer_free(items);
}

static void put_class(generator *self, const ienc_class_def *def, ienc_buffer *out)
{
    ienc_buffer bindings = {0};
    for (size_t i = 0; i < def->binding_count; i++) {
        const ienc_binding *binding = &def->bindings[i];
        ienc_buffer_printf(&bindings, "{%u, '%c', %u},\n", binding->attribute, (char)binding->usage,
                           binding->values_offset);
    }
    ienc_buffer_printf(out, "{%u, '%c', %u, %d, %d, %d, ", def->code, (char)def->kind,
                       def->primitives, def->skin, def->has_namesake, def->inherited);
    put_string(out, def->acronym);
    put_names(out, def->names);
    put_array(self, "ienc_binding", &bindings, out);
    put_count_and_texts(out, def->binding_count, def->texts);
}

static void put_attribute(generator *self, const ienc_attribute_def *def, ienc_buffer *out)
{
    ienc_buffer values = {0};
    for (size_t i = 0; i < def->value_count; i++) {
        ienc_buffer_printf(&values, "{%d, {%u, %u}},\n", def->values[i].value,
                           def->values[i].name_offsets[0], def->values[i].name_offsets[1]);
    }
    ienc_buffer_printf(out, "{%u, %u, '%c', %d, %d, %d, ", def->code, def->namesake, (char)def->type, def->national,
                       def->spatial, def->inherited);
    put_string(out, def->acronym);
    put_names(out, def->names);
    put_array(self, "ienc_value_def", &values, out);
    put_count_and_texts(out, def->value_count, def->texts);
}

static void put_index(generator *self, const char *member, const ienc_index *index,
                      ienc_buffer *out)
{
    ienc_buffer slots = {0};
    for (size_t i = 0; i < index->size; i++)
        ienc_buffer_printf(&slots, "{%u, %u},\n", index->slots[i].key, index->slots[i].number);
    ienc_buffer_printf(out, ".%s = {", member);
    put_array(self, "ienc_index_slot", &slots, out);
    ienc_buffer_printf(out, "%zu},\n", index->size);
}

static void put_rows(generator *self, const char *member, const ienc_rows *rows, size_t columns,
                     ienc_buffer *out)
{
    ienc_buffer items = {0};
    for (size_t i = 0; i < rows->count; i++) {
        ienc_buffer cells = {0};
        for (size_t column = 0; column < columns; column++)
            put_string(&cells, rows->items[i][column]);
        put_array(self, "const char *", &cells, &items);
    }
    ienc_buffer_printf(out, ".%s = {", member);
    put_array(self, "const char *const *", &items, out);
    ienc_buffer_printf(out, "%zu},\n", rows->count);
}

static void put_profile(generator *self, const ienc_profile *profile, ienc_buffer *out)
{
    ienc_buffer items = {0};
    ienc_buffer_puts(out, "&(const ienc_profile){\n.lineage = ");
    for (const char *const *name = profile->lineage; *name != NULL; name++)
        put_string(&items, *name);
    ienc_buffer_puts(&items, "NULL");
    put_array(self, "const char *", &items, out);

    for (size_t i = 0; i < profile->class_count; i++)
        put_class(self, &profile->classes[i], &items);
    ienc_buffer_printf(out, "\n.class_count = %zu, .classes = ", profile->class_count);
    put_array(self, "ienc_class_def", &items, out);

    for (size_t i = 0; i < profile->attribute_count; i++)
        put_attribute(self, &profile->attributes[i], &items);
    ienc_buffer_printf(out, "\n.attribute_count = %zu, .attributes = ", profile->attribute_count);
    put_array(self, "ienc_attribute_def", &items, out);

    put_index(self, "class_codes", &profile->class_codes, out);
    put_index(self, "class_acronyms", &profile->class_acronyms, out);
    put_index(self, "attribute_codes", &profile->attribute_codes, out);
    put_index(self, "attribute_acronyms", &profile->attribute_acronyms, out);
    put_rows(self, "settings", &profile->settings, IENC_SETTING_COLUMNS, out);
    put_rows(self, "datums", &profile->datums, IENC_DATUM_COLUMNS, out);
    put_rows(self, "naming", &profile->naming, IENC_NAMING_COLUMNS, out);
    put_rows(self, "hints", &profile->hints, IENC_HINT_COLUMNS, out);
    ienc_buffer_puts(out, "},\n");
}

static ienc_status generate(generator *self, ienc_error *error)
{
    const char **names = NULL;
    IENC_TRY(ienc_source_list(NULL, &self->arena, &names, error));
    ienc_buffer_puts(&self->out, "/* Generated from profiles/. */\n"
                                 "#include \"profile/definition.h\"\n");
    ienc_buffer profiles = {0};
    ienc_status status = IENC_OK;
    for (; *names != NULL && status == IENC_OK; names++) {
        const ienc_profile *profile = NULL;
        if ((status = ienc_profile_load(*names, NULL, &profile, error)) == IENC_OK) {
            put_profile(self, profile, &profiles);
            ienc_profile_unload(profile);
        }
    }
    ienc_buffer_puts(&self->out, "const ienc_profile *const ienc_builtin_profiles[] = {\n");
    ienc_buffer_puts(&self->out, ienc_buffer_text(&profiles));
    ienc_buffer_puts(&self->out, "NULL};\n");
    self->out.failed |= profiles.failed;
    ienc_buffer_free(&profiles);
    return status == IENC_OK ? ienc_buffer_check(&self->out, error) : status;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: generate_profiles OUTPUT.c\n", stderr);
        return EXIT_FAILURE;
    }
    generator self = {0};
    ienc_error error;
    ienc_status status = generate(&self, &error);
    if (status == IENC_OK)
        status = ienc_file_write(argv[1], ienc_buffer_bytes(&self.out), &error);
    if (status != IENC_OK)
        fprintf(stderr, "%s\n", error.message);
    ienc_buffer_free(&self.out);
    ienc_array_free(&self.arrays);
    ienc_arena_free(&self.arena);
    return status == IENC_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
