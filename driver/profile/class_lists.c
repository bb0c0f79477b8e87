#include "profile/class_lists.h"

#include "profile/names.h"

enum { NAME, MEANING };
enum { MOST_DEPTH = 8 }; /* of names within names; the validator reports a loop */

typedef struct reader {
    const ienc_profile *profile;
    ienc_table *tables;
    size_t table_count;
    ienc_map *classes;
} reader;

static const char *meaning_of(const reader *r, const char *name)
{
    for (const ienc_table *table = r->tables; table != r->tables + r->table_count; table++)
        for (size_t i = 0; i < table->row_count; i++)
            if (strcmp(table->rows[i].cells[NAME], name) == 0)
                return table->rows[i].cells[MEANING];
    return "";
}

static bool read_words(const reader *r, const char *text, bool is_member, int depth)
{
    for (size_t length; depth < MOST_DEPTH && (length = ienc_ascii_word(&text, " ")) > 0;
         text += length) {
        const bool is_taken_out = text[0] == '-', belongs = is_member && !is_taken_out;
        ienc_name word = ienc_name_build(text + is_taken_out, false, 0);
        word.text[strcspn(word.text, " :")] = '\0';
        if (word.text[0] == '@' && !read_words(r, meaning_of(r, word.text), belongs, depth + 1))
            return false;
        for (ienc_letter_case spelling = IENC_UPPER_CASE; spelling <= IENC_LOWER_CASE; spelling++) {
            const ienc_class_def *def =
                ienc_profile_find_class(r->profile, ienc_ascii_recase(word.text, spelling));
            if (def != NULL && !ienc_map_put(r->classes, def->code, belongs ? 1 : IENC_NONE))
                return false;
        }
    }
    return true;
}

ienc_status ienc_class_list_read(const ienc_profile *profile, const char *name, ienc_map *classes,
                                 ienc_error *error)
{
    static const char *const columns[] = {"name", "meaning", NULL};
    ienc_arena arena = {0};
    reader r = {.profile = profile, .classes = classes};
    ienc_status status = ienc_profile_tables(profile, "rules_names.tsv", columns, &arena, &r.tables,
                                             &r.table_count, error);
    if (status == IENC_OK && !read_words(&r, name, true, 0))
        status = ienc_out_of_memory(error);
    ienc_arena_free(&arena);
    return status;
}
