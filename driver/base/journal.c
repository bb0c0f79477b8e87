#include "base/journal.h"

#include <string.h>

#include "cpl_error.h"
#include "cpl_string.h"

#include "base/staging.h"

static void lock(ienc_journal *journal)
{
    const double seconds = 1000;
    while (!CPLAcquireMutex(journal->mutex, seconds))
        continue;
}

bool ienc_journal_open(ienc_journal *journal, ienc_listener listener)
{
    *journal = (ienc_journal){.listener = listener, .mutex = CPLCreateMutex()};
    if (journal->mutex != NULL)
        CPLReleaseMutex(journal->mutex); /* CPLCreateMutex() returns it locked */
    return journal->mutex != NULL;
}

void ienc_journal_close(ienc_journal *journal)
{
    if (journal->mutex != NULL)
        CPLDestroyMutex(journal->mutex);
    ienc_text_set_free(&journal->told);
}

void ienc_journal_log(ienc_journal *journal, ienc_log_level kind, const char *text)
{
    lock(journal);
    if (journal->listener.tell != NULL)
        journal->listener.tell(journal->listener.context, kind, text);
    CPLReleaseMutex(journal->mutex);
}

void ienc_journal_log_once(ienc_journal *journal, ienc_log_level kind, const char *text)
{
    /* If memory is short, the text is only reported again. */
    bool is_new = true;
    lock(journal);
    (void)ienc_text_set_add(&journal->told, text, &is_new);
    CPLReleaseMutex(journal->mutex);
    if (is_new)
        ienc_journal_log(journal, kind, text);
}

void ienc_journal_log_about(ienc_journal *journal, ienc_log_level kind, const char *subject,
                            const char *text)
{
    ienc_error told;
    ienc_error_set(&told, IENC_OK, "%s", text);
    if (subject != NULL && strstr(text, subject) == NULL)
        (void)ienc_error_locate(&told, "%s", subject);
    ienc_journal_log(journal, kind, told.message);
}

void ienc_journal_advance(ienc_journal *journal, ienc_progress step)
{
    lock(journal);
    ienc_progress *progress = &journal->progress;
    progress->cells_done += step.cells_done;
    progress->cell_count += step.cell_count;
    progress->work_done += step.work_done;
    progress->work_total += step.work_total;
    if (journal->listener.advance != NULL)
        journal->listener.advance(journal->listener.context, progress);
    CPLReleaseMutex(journal->mutex);
}

bool ienc_journal_is_stopped(const ienc_journal *journal)
{
    return journal->listener.wants_to_stop != NULL &&
           journal->listener.wants_to_stop(journal->listener.context);
}

static void pass_warning(ienc_trap *trap, const char *message)
{
    if (strcmp(message, trap->last_warning) != 0)
        ienc_journal_log_about(trap->journal, IENC_LOG_WARNING, trap->subject, message);
    CPLStrlcpy(trap->last_warning, message, sizeof trap->last_warning);
}

static void CPL_STDCALL catch_message(CPLErr level, CPLErrorNum number, const char *message)
{
    ienc_trap *trap = CPLGetErrorHandlerUserData();
    ienc_error told;
    ienc_error_set(&told, number == CPLE_OutOfMemory ? IENC_NO_MEMORY : IENC_IO, "%s", message);
    ienc_staging_reword(told.message);
    if (level == CE_Debug || level == CE_Fatal)
        CPLDefaultErrorHandler(level, number, message);
    else if (level == CE_Warning && !trap->is_muted)
        pass_warning(trap, told.message);
    else if (level == CE_Failure && trap->caught.status == IENC_OK)
        trap->caught = told;
}

void ienc_trap_push(ienc_trap *trap, ienc_journal *journal, const char *subject)
{
    *trap = (ienc_trap){.journal = journal, .subject = subject};
    CPLPushErrorHandlerEx(catch_message, trap);
}

void ienc_trap_pop(void)
{
    CPLPopErrorHandler();
}

ienc_status ienc_trap_check(ienc_trap *trap, bool succeeded, const char *otherwise,
                            ienc_error *error)
{
    if (trap->caught.status == IENC_OK)
        return succeeded ? IENC_OK : ienc_fail(error, IENC_IO, "%s", otherwise);
    *error = trap->caught;
    trap->caught.status = IENC_OK;
    return error->status;
}
