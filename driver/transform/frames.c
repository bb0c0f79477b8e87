#include "transform/frames.h"

#include <math.h>

#include "base/ascii.h"
#include "cell/value.h"
#include "transform/options.h"

enum { DATUM, FRAME, EPOCH };
static const char *const frame_columns[] = {"datum", "frame", "epoch", NULL};

enum { PLATE, WEST, SOUTH, EAST, NORTH, POLE_LATITUDE, POLE_LONGITUDE, RATE, PLATE_COLUMN_COUNT };
static const char *const plate_columns[] = {
    "plate", "west", "south", "east", "north", "pole_latitude", "pole_longitude", "rate", NULL};

static ienc_status add_frame(const ienc_table *table, const ienc_table_row *row, ienc_arena *arena,
                             ienc_frame_tables *tables, ienc_error *error)
{
    const char *const *cells = row->cells;
    ienc_transform_options fixed = {0};
    ienc_error fault;
    if (*cells[DATUM] == '\0' || *cells[FRAME] == '\0')
        return ienc_table_fail(table, row, error, "expected the names of a datum and of a frame");
    if (*cells[EPOCH] != '\0' && ienc_transform_set_epoch(&fixed, cells[EPOCH], &fault) != IENC_OK)
        return ienc_table_fail(table, row, error, "%s", fault.message);
    const ienc_frame frame = {cells[DATUM], cells[FRAME], fixed.epoch};
    return ienc_arena_push(arena, &tables->frames, frame) ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status add_plate(const ienc_table *table, const ienc_table_row *row, ienc_arena *arena,
                             ienc_frame_tables *tables, ienc_error *error)
{
    static const double limits[PLATE_COLUMN_COUNT] = {
        [WEST] = 180,         [SOUTH] = 90,           [EAST] = 180, [NORTH] = 90,
        [POLE_LATITUDE] = 90, [POLE_LONGITUDE] = 360, [RATE] = 60};
    double numbers[PLATE_COLUMN_COUNT];
    if (*row->cells[PLATE] == '\0')
        return ienc_table_fail(table, row, error, "expected the name of a plate");
    for (int i = WEST; i < PLATE_COLUMN_COUNT; i++)
        if (!ienc_value_real(row->cells[i], &numbers[i]) || fabs(numbers[i]) > limits[i])
            return ienc_table_fail(table, row, error,
                                   "%s is \"%s\", expected a number from -%g to %g",
                                   plate_columns[i], row->cells[i], limits[i], limits[i]);
    if (numbers[SOUTH] >= numbers[NORTH])
        return ienc_table_fail(table, row, error, "south is %g, which is not less than north, %g",
                               numbers[SOUTH], numbers[NORTH]);
    const ienc_plate plate = {row->cells[PLATE],
                              {numbers[WEST], numbers[SOUTH], numbers[EAST], numbers[NORTH]},
                              numbers[POLE_LATITUDE],
                              numbers[POLE_LONGITUDE],
                              numbers[RATE]};
    return ienc_arena_push(arena, &tables->plates, plate) ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status load(const ienc_profile *profile, ienc_arena *arena, ienc_frame_tables *tables,
                        ienc_error *error)
{
    static const struct {
        const char *name;
        const char *const *columns;
        ienc_status (*add)(const ienc_table *, const ienc_table_row *, ienc_arena *,
                           ienc_frame_tables *, ienc_error *);
    } files[] = {{"frames.tsv", frame_columns, add_frame},
                 {"plates.tsv", plate_columns, add_plate}};
    for (size_t file = 0; file < IENC_COUNT(files); file++) {
        ienc_table *versions;
        size_t count;
        IENC_TRY(ienc_profile_tables(profile, files[file].name, files[file].columns, arena,
                                     &versions, &count, error));
        for (const ienc_table *table = versions; table < versions + count; table++)
            for (size_t i = 0; i < table->row_count; i++)
                IENC_TRY(files[file].add(table, &table->rows[i], arena, tables, error));
    }
    return IENC_OK;
}

ienc_status ienc_frame_tables_load(const ienc_profile *profile, ienc_arena *arena,
                                   ienc_frame_tables *tables, ienc_error *error)
{
    *tables = (ienc_frame_tables){0};
    if (profile != NULL)
        return load(profile, arena, tables, error);
    IENC_TRY(ienc_profile_open("s57", NULL, &profile, error));
    const ienc_status status = load(profile, arena, tables, error);
    ienc_profile_close(profile);
    return status;
}

/* The older forms of WKT write a space as an underscore. */
static int plain(char letter)
{
    return letter == '_' ? ' ' : ienc_ascii_upper(letter);
}

const ienc_frame *ienc_frame_find(const ienc_frame_tables *tables, const char *datum)
{
    for (size_t i = 0; i < tables->frames.count; i++) {
        const char *start = tables->frames.items[i].datum;
        size_t same = 0;
        while (start[same] != '\0' && plain(start[same]) == plain(datum[same]))
            same++;
        if (start[same] == '\0')
            return &tables->frames.items[i];
    }
    return NULL;
}
