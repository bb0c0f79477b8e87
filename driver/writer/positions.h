/* From a row's coordinates to paths in the cell's units. */
#ifndef IENC_WRITER_POSITIONS_H
#define IENC_WRITER_POSITIONS_H

#include "writer/job.h"

CPL_C_START

/* Transforms one part to the cell's datum and rounds it. The path is in the job's arena; a ring is
 * closed if it was not. */
ienc_status ienc_job_read_path(ienc_job *job, const ienc_source_row *row,
                               const ienc_source_part *part, ienc_path *path);

CPL_C_END

#endif
