/* Writes the built-in profiles as C, so that opening one parses and allocates nothing.
 *   generate_profiles OUTPUT.c */
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/text_set.h"
#include "profile/load.h"
#include "profile/source.h"

typedef struct generator {
    ienc_buffer out;
    ienc_text_set arrays; /* the initialisers written so far */
    ienc_arena arena;
} generator;

/* Octal escapes keep the result the same whatever the compiler's character set. */
static void put_string(ienc_buffer *out, const char *text)
{
    ienc_buffer_byte(out, '"');
    for (const uint8_t *byte = (const uint8_t *)text; *byte != 0; byte++)
        if (*byte < ' ' || *byte > '~' || strchr("\"\\?", *byte) != NULL)
            ienc_buffer_printf(out, "\\%03o", *byte);
        else
            ienc_buffer_byte(out, *byte);
    ienc_buffer_puts(out, "\", ");
}

/* Defines an array of `items`, which it frees, and appends its name to `user`. Profiles share
 * equal arrays. */
static void put_array(generator *self, const char *type, ienc_buffer *items, ienc_buffer *user)
{
    const char *text = ienc_buffer_text(items);
    bool is_new = false;
    const uint32_t number = *text != '\0' ? ienc_text_set_add(&self->arrays, text, &is_new) : 0;
    if (is_new) {
        ienc_buffer_printf(&self->out, "static %s const array%u[] = {\n", type, number);
        ienc_buffer_puts(&self->out, text);
        ienc_buffer_puts(&self->out, "};\n");
    }
    if (*text != '\0')
        ienc_buffer_printf(user, "array%u, ", number);
    else
        ienc_buffer_puts(user, "NULL, ");
    self->out.failed |= items->failed || number == IENC_NONE;
    ienc_buffer_free(items);
}

static void put_image(generator *self, const ienc_profile *profile, ienc_buffer *out)
{
    ienc_buffer words = {0}, name = {0};
    for (size_t at = 0; at < profile->image.size; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, profile->image.data + at, sizeof word);
        ienc_buffer_printf(&words, "%uU,\n", word);
    }
    put_array(self, "uint32_t", &words, &name);
    const char *array = ienc_buffer_text(&name);
    ienc_buffer_printf(out, "\n.image = {(const uint8_t *)%s%zu},\n", array, profile->image.size);
    ienc_buffer_printf(out, ".classes = (const void *)%s\n", array);
    ienc_buffer_printf(out, ".attributes = (const void *)(%zu + %.*s),\n",
                       profile->class_count * sizeof(ienc_class_def) / sizeof(uint32_t),
                       (int)strcspn(array, ","), array);
    ienc_buffer_printf(out, ".class_count = %zu, .attribute_count = %zu,\n", profile->class_count,
                       profile->attribute_count);
    out->failed |= name.failed;
    ienc_buffer_free(&name);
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

static void put_rows(generator *self, const char *member, const ienc_profile_rows *rows,
                     size_t columns, ienc_buffer *out)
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

    put_image(self, profile, out);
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
    IENC_TRY(ienc_profile_source_list(NULL, &self->arena, &names, error));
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
    ienc_text_set_free(&self.arrays);
    ienc_arena_free(&self.arena);
    return status == IENC_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
