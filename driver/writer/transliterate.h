/* Latin spellings of national names, by the profile's translit.tsv. */
#ifndef IENC_WRITER_TRANSLITERATE_H
#define IENC_WRITER_TRANSLITERATE_H

#include "base/buffer.h"
#include "profile/profile.h"

CPL_C_START

typedef struct ienc_alphabet {
    struct ienc_letter *letters;
    size_t count;
} ienc_alphabet;

/* Reads the profile's tables into `arena`. */
ienc_status ienc_alphabet_load(const ienc_profile *profile, ienc_arena *arena,
                               ienc_alphabet *alphabet, ienc_error *error);

/* Appends the Latin spelling of `text`. False if it has a character beyond Latin-1 that the
 * alphabet lacks. A capital becomes one capital (Zhiguli), or in a word of capitals, all capitals.
 */
bool ienc_transliterate(const ienc_alphabet *alphabet, const char *text, ienc_buffer *out);

CPL_C_END

#endif
