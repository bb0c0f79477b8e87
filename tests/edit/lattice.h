/* Charts as plain lists of features on a small lattice, and cells made of them. The same chart
 * gives differently numbered and differently cut cells for different seeds. */
#ifndef IENC_TESTS_EDIT_LATTICE_H
#define IENC_TESTS_EDIT_LATTICE_H

#include "cell/cell.h"

enum { LATTICE_FEATURES = 24, LATTICE_POINTS = 48 };

/* A buoy if it has one point; else a line, or soundings. */
typedef struct lattice_feature {
    ienc_lnam lnam; /* 0 ends the chart */
    uint32_t count;
    ienc_point points[LATTICE_POINTS];
    const char *name, *scale; /* OBJNAM and SCAMIN; NULL if absent */
    ienc_lnam slave;
    bool soundings, masked;
} lattice_feature;

typedef struct lattice {
    lattice_feature features[LATTICE_FEATURES + 1];
    int32_t doubtful_row; /* edges along this row, unless it is 0, have a QUAPOS */
} lattice;

/* With seed 0, records are numbered in order, and edges run forward and are cut only where they
 * must be. */
ienc_cell *lattice_cell(const lattice *chart, uint64_t seed);

/* Checks that two cells show the same features, without the code under test. */
void lattice_check_same(const ienc_cell *found, const ienc_cell *expected);

/* Checks that each vector is used, and that no segment and no connected node is stored twice. */
void lattice_check_tidy(const ienc_cell *cell);

#endif
