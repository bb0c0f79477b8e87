#include "style/common_table.h"

#include <string.h>

/* Ends the line at `line`, and returns the next. A checkout on Windows may have CRLF. */
static char *cut_line(char *line)
{
    char *end = strchr(line, '\n');
    if (end == NULL)
        return line + strlen(line);
    end[end > line && end[-1] == '\r' ? -1 : 0] = '\0';
    return end + 1;
}

static void cut_cells(char *line, const char **cells, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        cells[i] = line;
        while (*line != '\t' && *line != '\0')
            line++;
        if (*line == '\t')
            *line++ = '\0';
    }
}

ienc_status ienc_common_table_cut(const ienc_resource *file, const char *const *columns,
                                  ienc_arena *arena, ienc_table *table, ienc_error *error)
{
    const char *content = (const char *)file->content.data;
    size_t width = 0, line_count = 1;
    while (columns[width] != NULL)
        width++;
    for (const char *at = content; (at = strchr(at, '\n')) != NULL; at++)
        line_count++;

    char *text = ienc_arena_text(arena, content, file->content.size);
    const char **cells = ienc_arena_alloc(arena, line_count * width * sizeof *cells);
    *table = (ienc_table){file->path, ienc_arena_new(arena, ienc_table_row, line_count), 0};
    if (text == NULL || cells == NULL || table->rows == NULL)
        return ienc_out_of_memory(error);
    for (uint32_t number = 1; *text != '\0'; number++) {
        char *line = text;
        text = cut_line(line);
        if (number == 1 || *line == '#' || *line == '\0')
            continue;
        cut_cells(line, cells, width);
        table->rows[table->row_count++] = (ienc_table_row){number, cells};
        cells += width;
    }
    return IENC_OK;
}
