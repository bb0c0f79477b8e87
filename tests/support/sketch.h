/* Small cells, put together record by record, faults and all. Any failure ends the test. */
#ifndef IENC_TESTS_SKETCH_H
#define IENC_TESTS_SKETCH_H

#include "base/buffer.h"
#include "cell/cell.h"

/* Codes that tests use often. */
enum { BOYLAT = 17, BRIDGE = 11, COALNE = 30, DEPARE = 42, LIGHTS = 75, LNDARE = 71 };
enum { SOUNDG = 129, C_AGGR = 400, INLAND_BRIDGE = 17011 };
enum { BOYSHP = 4, COLOUR = 75, DRVAL1 = 87, INFORM = 102, OBJNAM = 116, SCAMIN = 133 };
enum { NINFOM = 300, NOBJNM = 301 };

/* An empty base cell with the header of "ru", "cn", "ienc" or, for a sea chart, "s57".
 * Coordinates are in millionths of a degree. */
ienc_cell *sketch_cell(const char *profile);

/* An empty update, with this number, of such a cell. */
ienc_cell *sketch_update(const char *profile, int number);

/* Records are numbered from 1 for each kind. A record is valid until the next of its kind. */

/* An isolated node, "x y"; or soundings, "x y depth, x y depth". */
ienc_vector *sketch_node(ienc_cell *cell, const char *points);

/* An edge, "x y, x y, ...", and those of its end nodes that are new. */
ienc_vector *sketch_edge(ienc_cell *cell, const char *points);

/* `pointers` are numbers of isolated nodes for a point, else of edges: "1 -2 3i 4m" has edge 2
 * reversed, 3 on an interior ring and 4 masked. The LNAM is SKETCH_LNAM(its number). */
ienc_feature *sketch_feature(ienc_cell *cell, uint16_t class_code, uint8_t primitive,
                             const char *pointers);

#define SKETCH_LNAM(id) ((ienc_lnam)0xA422 << 48 | (ienc_lnam)(id) << 16 | 1)

/* Appends an attribute to a feature or a vector; NINFOM and NOBJNM are national. */
#define sketch_value(cell, record, code, value)                                                    \
    sketch_attribute((cell), &(record)->attributes, &(record)->attribute_count, (code), (value))
void sketch_attribute(ienc_cell *cell, ienc_attribute **attributes, uint32_t *count, uint16_t code,
                      const char *value);

void sketch_relation(ienc_cell *cell, ienc_feature *feature, ienc_lnam other, uint8_t indicator,
                     const char *comment);

/* A point feature on a node of its own. */
ienc_feature *sketch_point(ienc_cell *cell, uint16_t class_code, const char *point);

/* Each of these sets the DSSI counts, encodes the cell and frees it. */
ienc_buffer sketch_encode(ienc_cell *cell);
void sketch_save(ienc_cell *cell, const char *path);

void sketch_save_bytes(const char *path, const void *data, size_t size);

/* Replaces the first `size` bytes that equal `old` by `replacement`. */
void sketch_patch(ienc_buffer *file, const char *old, const char *replacement, size_t size);

#endif
