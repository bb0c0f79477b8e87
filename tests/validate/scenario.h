/* Cells, updates and exchange sets from the short texts that twins/README.md describes. */
#ifndef IENC_TESTS_VALIDATE_SCENARIO_H
#define IENC_TESTS_VALIDATE_SCENARIO_H

#include "base/buffer.h"
#include "cell/cell.h"
#include "profile/profile.h"
#include "support/test.h"

#define SCENARIO_FOLDER TEST_FOLDER "/scenario"

/* Replaces what is in SCENARIO_FOLDER. A mistake in `text` ends the test. */
void scenario_write(const char *profile, const char *text);

/* What the files of the scenario builder share. */

typedef struct scenario_word {
    const char *text; /* ends in NUL, and may hold others */
    size_t size;
} scenario_word;

typedef struct scenario_statement {
    const scenario_word *words;
    size_t count;
} scenario_statement;

/* Ends the test unless `condition` holds, naming the word at fault. */
void scenario_require(bool condition, const char *word);

ienc_point scenario_point(double x, double y);
ienc_lnam scenario_lnam(uint32_t agency, uint32_t feature);

/* Adds the features of the statements to an empty cell, with their nodes and edges. */
void scenario_draw(ienc_cell *cell, const ienc_profile *profile, const scenario_statement *features,
                   size_t count);

/* Applies a statement that starts with "!" to the bytes of an ISO 8211 file. */
void scenario_tamper(ienc_buffer *file, scenario_statement statement, uint32_t agency);

#endif
