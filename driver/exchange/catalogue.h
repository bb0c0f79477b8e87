/* The catalogue file of an exchange set (CATALOG.031, CATALOG.010): one CATD record a file. */
#ifndef IENC_EXCHANGE_CATALOGUE_H
#define IENC_EXCHANGE_CATALOGUE_H

#include "base/arena.h"
#include "base/array.h"
#include "base/buffer.h"
#include "base/repairs.h"

CPL_C_START

/* In degrees. `west` is greater than `east` where a cell crosses the 180th meridian. */
typedef struct ienc_extent {
    double west, south, east, north;
} ienc_extent;

/* Texts are UTF-8. Decoding gives "" for an empty one; encoding also takes NULL. */
typedef struct ienc_catalogue_entry {
    const char *file;           /* FILE: the path from the catalogue's folder, as spelt */
    const char *long_file;      /* LFIL */
    const char *volume;         /* VOLM: "V01X01" */
    const char *implementation; /* IMPL: "BIN", "ASC", "TXT", "TIF" */
    const char *crc;            /* CRCS, as spelt */
    const char *comment;        /* COMT */
    bool has_extent;            /* SLAT, WLON, NLAT and ELON are all numbers */
    ienc_extent extent;
} ienc_catalogue_entry;

/* A zeroed catalogue is empty. Free it even after a failure. */
typedef struct ienc_catalogue {
    IENC_ARRAY(ienc_catalogue_entry) entries;
    ienc_repairs repairs; /* the faults of its file that were forgiven */
    ienc_arena arena;
} ienc_catalogue;

/* Appends the entries of a catalogue file. An error names the record, but not the file. */
ienc_status ienc_catalogue_decode(ienc_bytes file, ienc_catalogue *catalogue, ienc_error *error);

/* Reads and decodes the file at `path`, which an error names. */
ienc_status ienc_catalogue_read(const char *path, ienc_catalogue *catalogue, ienc_error *error);

/* Appends the file of `catalogue` to `out`, with its entries numbered from 1. A text that holds
 * a terminator, or an implementation that is not three bytes long, is IENC_INVALID. */
ienc_status ienc_catalogue_encode(const ienc_catalogue *catalogue, ienc_buffer *out,
                                  ienc_error *error);

void ienc_catalogue_free(ienc_catalogue *catalogue);

/* Whether the last part of `path` is CATALOG and three digits, in any letter case. */
bool ienc_catalogue_is_named(const char *path);

/* Sets `*path`, in `arena`, to the catalogue file in `folder`, or to NULL if it has none. Without
 * `any_spelling`, only the two standard names are tried. */
ienc_status ienc_catalogue_find(const char *folder, bool any_spelling, ienc_arena *arena,
                                const char **path, ienc_error *error);

/* Finds `file`, a FILE subfield, from the folder of the catalogue (or any file) at `beside`: in
 * any letter case, and with either slash. `*path` goes into `arena`; it is set even if there is
 * no such file, which ienc_file_exists() tells. A path that leads outside that folder (absolute,
 * on a drive, through ".." or through a symbolic link) is IENC_INVALID, and names `beside`. */
ienc_status ienc_catalogue_resolve(const char *beside, const char *file, ienc_arena *arena,
                                   const char **path, ienc_error *error);

CPL_C_END

#endif
