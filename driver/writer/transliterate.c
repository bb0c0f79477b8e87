#include "writer/transliterate.h"

#include "base/ascii.h"
#include "base/utf8.h"
#include "cell/codec.h"

enum { LETTER, CAPITAL, LATIN, INITIAL, VOWEL };
enum { LAST_LATIN1 = 0xFF };

typedef struct ienc_letter {
    int32_t small, capital; /* `capital` is 0 for a sign that is no letter */
    const char *latin;
    const char *initial; /* at the start of a word and after a vowel */
    bool vowel;
} ienc_letter;

static ienc_status parse_letter(const ienc_table *table, const ienc_table_row *row,
                                ienc_letter *letter, ienc_error *error)
{
    const char *small = row->cells[LETTER], *capital = row->cells[CAPITAL];
    *letter = (ienc_letter){.latin = row->cells[LATIN], .vowel = *row->cells[VOWEL] != '\0'};
    letter->initial = row->cells[*row->cells[INITIAL] != '\0' ? INITIAL : LATIN];
    letter->small = *small != '\0' ? ienc_utf8_next(&small) : 0;
    letter->capital = *capital != '\0' ? ienc_utf8_next(&capital) : 0;
    if (letter->small <= 0 || *small != '\0' || letter->capital < 0 || *capital != '\0')
        return ienc_table_fail(table, row, error, "expected one character as letter and capital");
    if (ienc_text_level(letter->latin) != IENC_LEVEL_ASCII ||
        ienc_text_level(letter->initial) != IENC_LEVEL_ASCII)
        return ienc_table_fail(table, row, error, "expected a spelling in ASCII");
    return IENC_OK;
}

ienc_status ienc_alphabet_load(const ienc_profile *profile, ienc_arena *arena,
                               ienc_alphabet *alphabet, ienc_error *error)
{
    static const char *const columns[] = {"letter",   "?capital", "latin",
                                          "?initial", "?vowel",   NULL};
    ienc_table *tables;
    size_t table_count, total = 0;
    IENC_TRY(
        ienc_profile_tables(profile, "translit.tsv", columns, arena, &tables, &table_count, error));
    for (size_t i = 0; i < table_count; i++)
        total += tables[i].row_count;
    *alphabet = (ienc_alphabet){ienc_arena_new(arena, ienc_letter, total), 0};
    if (alphabet->letters == NULL)
        return ienc_out_of_memory(error);

    for (const ienc_table *table = tables; table < tables + table_count; table++)
        for (size_t i = 0; i < table->row_count; i++)
            IENC_TRY(
                parse_letter(table, &table->rows[i], &alphabet->letters[alphabet->count++], error));
    return IENC_OK;
}

static const ienc_letter *find_letter(const ienc_alphabet *alphabet, int32_t character)
{
    for (size_t i = 0; character > 0 && i < alphabet->count; i++)
        if (alphabet->letters[i].small == character || alphabet->letters[i].capital == character)
            return &alphabet->letters[i];
    return NULL;
}

static bool is_capital(const ienc_alphabet *alphabet, int32_t character)
{
    const ienc_letter *letter = find_letter(alphabet, character);
    return letter != NULL && letter->capital == character;
}

/* Appends ASCII text with its first `capitals` letters in upper case. */
static void put_latin(ienc_buffer *out, const char *latin, size_t capitals)
{
    for (size_t i = 0; latin[i] != '\0'; i++)
        ienc_buffer_byte(out, (uint8_t)(i < capitals ? ienc_ascii_upper(latin[i]) : latin[i]));
}

bool ienc_transliterate(const ienc_alphabet *alphabet, const char *text, ienc_buffer *out)
{
    for (int32_t before = 0, character; *text != '\0'; before = character) {
        const char *start = text;
        character = ienc_utf8_next(&text);
        const ienc_letter *letter = find_letter(alphabet, character);
        if (letter == NULL) {
            if (character == IENC_UTF8_INVALID || character > LAST_LATIN1)
                return false;
            ienc_buffer_append(out, start, (size_t)(text - start));
            continue;
        }
        const char *rest = text;
        const int32_t after = *rest != '\0' ? ienc_utf8_next(&rest) : 0;
        const ienc_letter *last = find_letter(alphabet, before);
        const bool initial = last == NULL || last->capital == 0 || last->vowel;
        const bool all_capitals = is_capital(alphabet, before) || is_capital(alphabet, after);
        put_latin(out, initial ? letter->initial : letter->latin,
                  character != letter->capital ? 0 : (all_capitals ? SIZE_MAX : 1));
    }
    return true;
}
