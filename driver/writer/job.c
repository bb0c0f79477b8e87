#include "writer/job.h"

#include <stdarg.h>
#include <string.h>

#include "cpl_string.h"

#include "base/platform.h"

void ienc_job_free(ienc_job *job)
{
    ienc_job_free_transformations(job);
    ienc_array_for (ienc_feature_draft, draft, &job->drafts) {
        ienc_array_free(&draft->soundings);
        ienc_array_free(&draft->depths);
    }
    ienc_array_free(&job->drafts);
    ienc_array_free(&job->markings);
    ienc_array_free(&job->paths);
    ienc_array_free(&job->labels);
    ienc_text_set_free(&job->label_index);
    ienc_text_set_free(&job->sounding_index);
    ienc_text_set_free(&job->warned);
    ienc_map_free(&job->previous_lnams);
    ienc_polygon_checker_free(&job->checker);
    ienc_array_free(&job->attributes);
    ienc_array_free(&job->spatial);
    ienc_array_free(&job->relations);
    ienc_buffer_free(&job->text);
    ienc_arena_free(&job->arena);
}

bool ienc_job_index_previous(ienc_job *job)
{
    const ienc_cell *previous = job->options->previous;
    return previous == NULL || job->previous_lnams.count > 0 ||
           ienc_index_by_lnam(previous, &job->previous_lnams);
}

void ienc_job_warn(const ienc_job *job, const ienc_source_row *row, const char *format, ...)
{
    char message[IENC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    ienc_platform_format(message, sizeof message, format, arguments);
    va_end(arguments);
    if (row != NULL)
        ienc_warn(&job->options->reporter, "%s: %s: %s", job->options->path,
                  ienc_source_row_name(row).text, message);
    else
        ienc_warn(&job->options->reporter, "%s: %s", job->options->path, message);
}

ienc_status ienc_job_warn_once(ienc_job *job, const ienc_source_row *row, const char *format, ...)
{
    char message[IENC_MESSAGE_SIZE];
    CPLsnprintf(message, sizeof message, "layer %.80s: ", row->layer->name);
    const size_t used = strlen(message);
    va_list arguments;
    va_start(arguments, format);
    ienc_platform_format(message + used, sizeof message - used, format, arguments);
    va_end(arguments);

    uint32_t *said = ienc_text_set_at(&job->warned, ienc_bytes_of_text(message));
    if (said == NULL)
        return ienc_out_of_memory(job->error);
    if (*said == IENC_NONE)
        ienc_job_warn(job, NULL, "%s", message);
    *said = true;
    return IENC_OK;
}
