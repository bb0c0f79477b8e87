/* Passes the messages and progress of several threads to one listener, one at a time. */
#ifndef IENC_BASE_JOURNAL_H
#define IENC_BASE_JOURNAL_H

#include "cpl_multiproc.h"

#include "base/text_set.h"

CPL_C_START

typedef enum ienc_log_level {
    IENC_LOG_OUTPUT, /* the path of a dataset that has been written */
    IENC_LOG_NOTE,
    IENC_LOG_WARNING,
    IENC_LOG_ERROR,
} ienc_log_level;

/* Work is in bytes of cells. Skipped cells are subtracted from `work_total`, so that the time
 * divided by `work_done` stays a true rate. */
typedef struct ienc_progress {
    size_t cells_done, cell_count;
    double work_done, work_total;
} ienc_progress;

/* Each function may be NULL. They are called on any thread, `tell` and `advance` never at once. */
typedef struct ienc_listener {
    void (*tell)(void *context, ienc_log_level kind, const char *text);
    void (*advance)(void *context, const ienc_progress *progress);
    bool (*wants_to_stop)(void *context);
    void *context;
} ienc_listener;

typedef struct ienc_journal {
    ienc_listener listener;
    ienc_progress progress;
    ienc_text_set told;
    CPLMutex *mutex;
} ienc_journal;

/* False if memory is short. */
bool ienc_journal_open(ienc_journal *journal, ienc_listener listener);
void ienc_journal_close(ienc_journal *journal);

void ienc_journal_log(ienc_journal *journal, ienc_log_level kind, const char *text);

/* The same, unless this function has had that text before. */
void ienc_journal_log_once(ienc_journal *journal, ienc_log_level kind, const char *text);

/* Adds `step` to the progress, member by member. */
void ienc_journal_advance(ienc_journal *journal, ienc_progress step);

bool ienc_journal_is_stopped(const ienc_journal *journal);

/* Catches the CPLError messages of one thread: warnings go to the journal, and the first error is
 * kept for ienc_trap_check(). Traps can be nested. */
typedef struct ienc_trap {
    ienc_journal *journal;
    const char *subject; /* put before a warning that does not name it; may be NULL */
    bool is_muted;       /* drops warnings */
    ienc_error caught;
    char last_warning[IENC_MESSAGE_SIZE]; /* a driver may give one for every layer */
} ienc_trap;

void ienc_trap_push(ienc_trap *trap, ienc_journal *journal, const char *subject);
void ienc_trap_pop(void);

/* Fails if an error was caught since the last check, with its message, or if `succeeded` is
 * false, with `otherwise`. */
ienc_status ienc_trap_check(ienc_trap *trap, bool succeeded, const char *otherwise,
                            ienc_error *error);

/* Reports `text` as a message about `subject`, a path. */
void ienc_journal_log_about(ienc_journal *journal, ienc_log_level kind, const char *subject,
                            const char *text);

CPL_C_END

#endif
