/* A cell in memory: the records of one S-57 file, a base cell or an update, in the file's order
 * and with its faults. The records and whatever they point at belong to the cell's arena. */
#ifndef IENC_CELL_CELL_H
#define IENC_CELL_CELL_H

#include "base/arena.h"
#include "base/array.h"
#include "base/map.h"
#include "cell/header.h"

CPL_C_START

/* The values below are those of S-57 part 3, where 255 is a subfield's null. */
enum { IENC_NULL = 255 };

/* RCNM */
enum {
    IENC_RECORD_IDENTIFICATION = 10,
    IENC_RECORD_PARAMETERS = 20,
    IENC_RECORD_FEATURE = 100,
    IENC_RECORD_ISOLATED_NODE = 110,
    IENC_RECORD_CONNECTED_NODE = 120,
    IENC_RECORD_EDGE = 130,
    IENC_RECORD_FACE = 140,
};

/* PRIM */
enum {
    IENC_PRIMITIVE_POINT = 1,
    IENC_PRIMITIVE_LINE = 2,
    IENC_PRIMITIVE_AREA = 3,
    IENC_PRIMITIVE_NONE = IENC_NULL,
};

enum { IENC_INSERT = 1, IENC_DELETE = 2, IENC_MODIFY = 3 };         /* RUIN, and a splice's */
enum { IENC_FORWARD = 1, IENC_REVERSE = 2 };                        /* ORNT */
enum { IENC_EXTERIOR = 1, IENC_INTERIOR = 2, IENC_DATA_LIMIT = 3 }; /* USAG */
enum { IENC_BEGIN_NODE = 1, IENC_END_NODE = 2 };                    /* TOPI */
enum { IENC_MASKED = 1, IENC_SHOWN = 2 };                           /* MASK */
enum { IENC_MASTER = 1, IENC_SLAVE = 2, IENC_PEER = 3 };            /* RIND */
enum { IENC_GROUP_SKIN = 1, IENC_GROUP_OTHER = 2 };                 /* GRUP */
enum { IENC_COVERAGE_AVAILABLE = 1 };                               /* CATCOV */

/* The codes that the format itself gives a meaning, in every profile. */
enum { IENC_CLASS_SOUNDG = 129, IENC_CLASS_M_COVR = 302 };
enum { IENC_ATTRIBUTE_CATCOV = 18, IENC_ATTRIBUTE_POSACC = 401, IENC_ATTRIBUTE_QUAPOS = 402 };

/* The value with which an update deletes an attribute. */
#define IENC_DELETED_VALUE "\x7f"

/* Longitude and latitude, times the header's coordinate factor. */
typedef struct ienc_point {
    int32_t x, y;
} ienc_point;

static inline bool ienc_point_equal(ienc_point a, ienc_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* Keys for an ienc_map. */
static inline uint64_t ienc_point_key(ienc_point point)
{
    return (uint64_t)(uint32_t)point.x << 32 | (uint32_t)point.y;
}

static inline uint64_t ienc_record_key(uint8_t kind, uint32_t id)
{
    return (uint64_t)kind << 32 | id;
}

/* The FID of a feature: the record number in the low bits, a sounding's index in the high bits. */
static inline int64_t ienc_fid(uint32_t record, uint32_t point)
{
    return (int64_t)((uint64_t)point << 32 | record);
}

static inline uint32_t ienc_fid_record(int64_t fid)
{
    return (uint32_t)fid;
}

static inline uint32_t ienc_fid_point(int64_t fid)
{
    return (uint32_t)((uint64_t)fid >> 32);
}

typedef struct ienc_attribute {
    const char *value; /* UTF-8, as spelt in the file; "" is "unknown" */
    uint16_t code;
    bool national; /* in NATF, not ATTF */
} ienc_attribute;

/* A row of FSPT or VRPT. */
typedef struct ienc_pointer {
    uint32_t id;
    uint32_t target; /* index in `vectors`, or IENC_NONE; set by ienc_cell_link() */
    uint8_t kind;    /* IENC_RECORD_... */
    uint8_t orientation, usage, mask;
    uint8_t topology; /* in VRPT only */
} ienc_pointer;

/* AGEN, FIDN and FIDS in 16, 32 and 16 bits, AGEN highest: "%016llX" prints the LNAM. */
typedef uint64_t ienc_lnam;

/* A row of FFPT. */
typedef struct ienc_relation {
    ienc_lnam lnam;
    const char *comment; /* never NULL */
    uint8_t indicator;
} ienc_relation;

/* A control field of an update (SGCC, VRPC, FSPC, FFPC): which rows of the record change. */
typedef struct ienc_splice {
    uint8_t instruction; /* 0 if the record has no such field */
    uint16_t index;      /* from 1 */
    uint16_t count;
} ienc_splice;

/* A node or an edge. */
typedef struct ienc_vector {
    uint32_t id;
    uint16_t version;
    uint8_t kind; /* IENC_RECORD_... */
    uint8_t instruction;
    uint32_t attribute_count, pointer_count, point_count;
    ienc_splice pointer_splice, point_splice;
    ienc_attribute *attributes;
    ienc_pointer *pointers; /* an edge's end nodes */
    ienc_point *points;     /* an edge's are those between its nodes */
    int32_t *depths;        /* one a point, times the sounding factor (SG3D); or NULL (SG2D) */
} ienc_vector;

typedef struct ienc_feature {
    ienc_lnam lnam;
    uint32_t id;
    uint16_t class_code;
    uint16_t version;
    uint8_t primitive, group, instruction;
    bool lacks_lnam; /* the record has no FOID field, as those of updates may */
    uint32_t attribute_count, relation_count, pointer_count;
    ienc_splice relation_splice, pointer_splice;
    ienc_attribute *attributes;
    ienc_relation *relations;
    ienc_pointer *pointers;
} ienc_feature;

typedef struct ienc_cell {
    ienc_header header;
    IENC_ARENA_ARRAY(ienc_vector) vectors;
    IENC_ARENA_ARRAY(ienc_feature) features;
    size_t unread_records; /* of its file, which were too damaged to keep */
    ienc_arena arena;
    struct ienc_cell_index *index; /* records by number; see cell/index.h */
} ienc_cell;

/* An empty cell with a blank header, or NULL if memory is short. */
ienc_cell *ienc_cell_new(void);
void ienc_cell_free(ienc_cell *cell);

/* Each appends a record, and gives false if memory is short. */
static inline bool ienc_cell_add_vector(ienc_cell *cell, const ienc_vector *vector)
{
    return ienc_arena_push(&cell->arena, &cell->vectors, *vector);
}

static inline bool ienc_cell_add_feature(ienc_cell *cell, const ienc_feature *feature)
{
    return ienc_arena_push(&cell->arena, &cell->features, *feature);
}

/* Makes room for this many more records. False if memory is short. */
bool ienc_cell_reserve(ienc_cell *cell, size_t vectors, size_t features);

/* Indexes the records by number, and sets the `target` of every pointer. Call it after adding,
 * removing or renumbering records. Of records that share a number, the last is found. */
ienc_status ienc_cell_link(ienc_cell *cell, ienc_error *error);

/* The index in `vectors`, or for IENC_RECORD_FEATURE in `features`, of a record of a linked
 * cell; or IENC_NONE. */
uint32_t ienc_cell_find(const ienc_cell *cell, uint8_t kind, uint32_t id);

/* The value of the last attribute with this code, or NULL. */
const char *ienc_attributes_find(const ienc_attribute *attributes, size_t count, uint16_t code);

/* The same, of a feature or a vector. */
#define ienc_record_value(record, code)                                                            \
    ienc_attributes_find((record)->attributes, (record)->attribute_count, (code))

/* Whether the feature, which may be NULL, has a relation to this LNAM. */
bool ienc_feature_is_related(const ienc_feature *feature, ienc_lnam lnam);

/* Maps each LNAM of the cell to the index of its feature. False if memory is short. */
bool ienc_index_by_lnam(const ienc_cell *cell, ienc_map *features);

enum { IENC_LNAM_DIGITS = 16 };

void ienc_lnam_format(ienc_lnam lnam, char text[IENC_LNAM_DIGITS + 1]);

/* False unless the `length` bytes at `text` are 16 hex digits. */
bool ienc_lnam_parse(const char *text, size_t length, ienc_lnam *lnam);

/* "feature", "isolated node", "connected node", "edge", "face" or "record". */
const char *ienc_record_kind_name(uint8_t kind);

CPL_C_END

#endif
