#include "chart/chain.h"

#include <stdarg.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/platform.h"
#include "base/utf8.h"
#include "cell/update.h"
#include "chart/coverage.h"
#include "chart/soundness.h"

typedef struct walker {
    ienc_chart *chart;
    const ienc_chain_observer *observer;
    int held;     /* a re-issue holds the updates up to its own number */
    int reached;  /* the last update that the cell has */
    int previous; /* the last that was there, applied or not; -1 before the first of lone ones */
    int edition;  /* -1 until it is known */
    int notice;   /* the number of the notice that ended the chain, or 0 */
    bool is_unlinked;
} walker;

static void add_fault(ienc_chain_step *step, ienc_update_fault fault, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(3, 4);

static void add_fault(ienc_chain_step *step, ienc_update_fault fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    ienc_platform_format(step->causes[fault], IENC_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    ienc_utf8_repair(step->causes[fault]);
    step->faults |= 1U << fault;
}

/* Records an error as a fault of the file, unless memory is short. */
static ienc_status add_error(ienc_chain_step *step, ienc_update_fault fault, ienc_status status,
                             const ienc_error *error)
{
    if (status != IENC_OK && status != IENC_NO_MEMORY)
        add_fault(step, fault, "%s", ienc_error_cause(error, step->file->path));
    return status == IENC_NO_MEMORY ? status : IENC_OK;
}

/* The first fault that keeps an update from being applied, in words; or NULL. */
static const char *refusal(const ienc_chain_step *step)
{
    for (ienc_update_fault fault = 0; fault <= IENC_UPDATE_MISFIT; fault++)
        if (ienc_chain_step_has(step, fault))
            return step->causes[fault];
    return NULL;
}

static ienc_status read_update(walker *walk, ienc_chain_step *step, ienc_cell **update,
                               ienc_error *error)
{
    const char *path = step->file->path;
    const ienc_status status =
        ienc_chart_read_file(walk->chart, path, update, &step->report, error);
    step->update = *update;
    if (status != IENC_IO)
        return add_error(step, IENC_UPDATE_DAMAGED, status, error);
    if (ienc_file_probe(path, error) != IENC_FILE_ABSENT)
        return add_error(step, IENC_UPDATE_UNREACHABLE, status, error);
    add_fault(step, IENC_UPDATE_ABSENT, "%s",
              step->file->listed != NULL ? "the catalogue lists it, but it is missing"
                                         : "it is missing");
    return IENC_OK;
}

static void judge_place(walker *walk, ienc_chain_step *step)
{
    const int number = step->file->number;
    if (number > walk->held && walk->notice > 0)
        add_fault(step, IENC_UPDATE_AFTER_NOTICE, "nothing can follow update %d, which %s",
                  walk->notice,
                  walk->chart->state == IENC_CHART_CANCELLED ? "cancels the cell"
                                                             : "announces a new edition");
    else if (number > step->expected)
        add_fault(step, IENC_UPDATE_AFTER_GAP, "it cannot be applied, since update %d is missing",
                  step->expected);
    if (!ienc_chain_step_has(step, IENC_UPDATE_ABSENT))
        walk->previous = MAX(walk->previous, number);
}

static void compare_with_base(ienc_chain_step *step, const ienc_header *base)
{
    const ienc_header *header = &step->update->header;
    if (header->agency != base->agency)
        add_fault(step, IENC_UPDATE_OTHER_AGENCY, "AGEN is %u, but the base cell has %u",
                  header->agency, base->agency);
    if (header->has_structure && (header->attribute_level != base->attribute_level ||
                                  header->national_level != base->national_level))
        add_fault(step, IENC_UPDATE_OTHER_LEVEL,
                  "AALL and NALL are %u and %u, but the base cell has %u and %u; the standards ask "
                  "for a new edition then",
                  header->attribute_level, header->national_level, base->attribute_level,
                  base->national_level);
}

/* EDTN 0 cancels the cell, and a higher one in a file without records announces that edition. */
static ienc_status judge_content(walker *walk, ienc_chain_step *step, ienc_error *error)
{
    ienc_cell update = *step->update; /* a shallow copy, whose EXPP can be corrected */
    const ienc_header *header = &update.header;
    if (!ienc_header_is_update(header) && !header->has_parameters) {
        update.header.purpose = IENC_PURPOSE_REVISION;
        ienc_repairs_add(&step->report.repairs,
                         "it is marked as a base cell but has no DSPM; it is read as an update",
                         "EXPP");
    } else if (!ienc_header_is_update(header)) {
        add_fault(step, IENC_UPDATE_MISFIT, "it is a base cell, not an update");
        return IENC_OK;
    }
    const int edition = ienc_header_edition(header);
    const bool is_empty = update.vectors.count + update.features.count == 0;
    if (walk->chart->cell == NULL && walk->edition < 0 && edition != 0)
        walk->edition = edition;
    step->is_notice =
        edition != walk->edition && (edition == 0 || (is_empty && edition > walk->edition));

    if (ienc_header_update(header) != step->file->number)
        add_fault(step, IENC_UPDATE_WRONG_NUMBER, "its header says that it is update %s",
                  header->update);
    if (step->is_notice ? edition > walk->edition + 1 : edition != walk->edition)
        add_fault(step, IENC_UPDATE_WRONG_EDITION,
                  "it is for edition %s, and the cell is edition %d", header->edition,
                  walk->edition);
    if (walk->chart->cell != NULL)
        compare_with_base(step, &walk->chart->cell->header);
    bool short_of_features;
    return step->is_notice ? IENC_OK
                           : add_error(step, IENC_UPDATE_DAMAGED,
                                       ienc_check_whole(&update, walk->chart->profile,
                                                        &short_of_features, error),
                                       error);
}

static ienc_status link_cell(walker *walk, ienc_error *error)
{
    const bool is_needed = walk->is_unlinked;
    walk->is_unlinked = false;
    return is_needed ? ienc_cell_finish_updates(walk->chart->cell, error) : IENC_OK;
}

/* Linking takes time that grows with the cell, so only an observer gets it after each update. */
static ienc_status apply(walker *walk, ienc_chain_step *step, ienc_error *error)
{
    ienc_cell *cell = walk->chart->cell;
    const ienc_chain_observer *observer = walk->observer;
    const ienc_coverage before = observer != NULL ? ienc_coverage_of(cell) : (ienc_coverage){0};
    if (observer != NULL && observer->before_applying != NULL)
        observer->before_applying(observer->context, step);
    walk->is_unlinked = true;
    IENC_TRY(add_error(step, IENC_UPDATE_MISFIT,
                       ienc_cell_apply_update(cell, step->update, &step->repairs, error), error));
    if (observer == NULL)
        return IENC_OK;
    IENC_TRY(link_cell(walk, error));
    if (ienc_coverage_differs(before, ienc_coverage_of(cell)))
        add_fault(step, IENC_UPDATE_MOVES_COVERAGE,
                  "it moves the limits of the data (M_COVR); the standards ask for a new edition "
                  "then");
    return IENC_OK;
}

/* A notice counts even with a fault in its header: the chart is out of date either way. */
static ienc_status decide(walker *walk, ienc_chain_step *step, ienc_update_verdict *verdict,
                          ienc_error *error)
{
    if (step->update != NULL)
        IENC_TRY(judge_content(walk, step, error));
    if (step->file->number <= walk->held) {
        *verdict = IENC_UPDATE_HELD;
    } else if (!step->is_due) {
        *verdict = IENC_UPDATE_BLOCKED;
    } else if (step->is_notice && !ienc_chain_step_has(step, IENC_UPDATE_AFTER_GAP)) {
        *verdict = IENC_UPDATE_NOTICE;
    } else {
        if (refusal(step) == NULL && walk->chart->cell != NULL)
            IENC_TRY(apply(walk, step, error));
        *verdict = refusal(step) == NULL ? IENC_UPDATE_APPLIED : IENC_UPDATE_REFUSED;
    }
    return IENC_OK;
}

static void take_notice(walker *walk, const ienc_update_file *file, const ienc_header *header)
{
    ienc_chart *chart = walk->chart;
    const int edition = ienc_header_edition(header);
    walk->notice = file->number;
    chart->state = edition == 0 ? IENC_CHART_CANCELLED : IENC_CHART_SUPERSEDED;
    if (edition == 0)
        ienc_warn(&chart->reporter,
                  "%s: this update of %s cancels the cell; its last state is shown", file->path,
                  header->issue_date);
    else
        ienc_warn(&chart->reporter,
                  "%s: this update announces edition %d; the last state of edition %d is shown",
                  file->path, edition, walk->edition);
}

static void stop_at_gap(const walker *walk)
{
    ienc_chart *chart = walk->chart;
    chart->state = IENC_CHART_INCOMPLETE;
    ienc_warn(&chart->reporter,
              "%s: the update %s.%03d is missing; the cell is shown as of update %d", chart->path,
              CPLGetBasename(chart->path), walk->reached + 1, walk->reached);
}

/* Sets the chart's state from the verdict, and warns the user. */
static void conclude(walker *walk, const ienc_chain_step *step)
{
    ienc_chart *chart = walk->chart;
    const ienc_update_file *file = step->file;
    if (file->verdict == IENC_UPDATE_APPLIED) {
        walk->reached = file->number;
        ienc_warn_of_text(chart, file->path, &step->report);
        ienc_repairs_warn(&step->repairs, file->path, &chart->reporter);
    } else if (file->verdict == IENC_UPDATE_NOTICE) {
        take_notice(walk, file, &step->update->header);
    } else if (step->is_due && ienc_chain_step_has(step, IENC_UPDATE_AFTER_GAP)) {
        stop_at_gap(walk);
    } else if (file->verdict == IENC_UPDATE_REFUSED ||
               (walk->notice > 0 && file[-1].verdict == IENC_UPDATE_NOTICE)) {
        chart->state = walk->notice > 0 ? chart->state : IENC_CHART_INCOMPLETE;
        ienc_warn(&chart->reporter, "%s: %s; the cell is shown as of update %d", file->path,
                  refusal(step), walk->reached);
    }
}

/* The causes are large, and are only read where there is a fault. */
static void start_step(const walker *walk, const ienc_update_file *file, ienc_chain_step *step)
{
    memset(step, 0, offsetof(ienc_chain_step, causes));
    step->file = file;
    step->expected = walk->previous >= 0 ? walk->previous + 1 : file->number;
    step->is_due = file->number > walk->held && walk->chart->state == IENC_CHART_CURRENT;
}

static ienc_status take_file(walker *walk, ienc_update_file *file, ienc_error *error)
{
    const ienc_chain_observer *observer = walk->observer;
    ienc_chain_step step;
    ienc_cell *update = NULL;
    start_step(walk, file, &step);
    if (step.is_due || observer != NULL)
        IENC_TRY(read_update(walk, &step, &update, error));
    judge_place(walk, &step);
    ienc_status status = decide(walk, &step, &file->verdict, error);
    if (status == IENC_OK)
        conclude(walk, &step);
    if (status == IENC_OK && observer != NULL && observer->judged != NULL)
        status = observer->judged(observer->context, &step, error);
    ienc_cell_free(update);
    return status;
}

static walker start_walk(ienc_chart *chart, const ienc_chain_observer *observer)
{
    if (chart->cell == NULL)
        return (walker){chart, observer, .previous = -1, .edition = -1};
    const int held = MAX(ienc_header_update(&chart->cell->header), 0);
    return (walker){chart, observer, held,
                    held,  held,     .edition = ienc_header_edition(&chart->cell->header)};
}

ienc_status ienc_chain_walk(ienc_chart *chart, const ienc_chain_observer *observer,
                            ienc_error *error)
{
    walker walk = start_walk(chart, observer);
    const int last = chart->last_update;
    if (last > 0 && last < walk.held)
        ienc_warn(&chart->reporter,
                  "%s: a re-issue that holds update %d cannot be shown as of update %d",
                  chart->path, walk.held, last);
    ienc_array_for (ienc_update_file, file, &chart->updates)
        if (file->number <= walk.held || walk.previous < last)
            IENC_TRY(take_file(&walk, file, error));
        else if (chart->state == IENC_CHART_CURRENT)
            chart->state = IENC_CHART_INCOMPLETE;

    if (chart->state == IENC_CHART_CURRENT && walk.reached < last && last <= IENC_MAX_UPDATE)
        stop_at_gap(&walk);
    if (link_cell(&walk, error) != IENC_OK || (chart->cell != NULL && walk.reached > walk.held &&
                                               ienc_check_geometry(chart->cell, error) != IENC_OK))
        return ienc_error_locate(error, "%s", chart->path);
    return IENC_OK;
}

ienc_status ienc_chain_try(ienc_chart *chart, const ienc_cell *update, ienc_error *error)
{
    walker walk = start_walk(chart, &(ienc_chain_observer){0});
    ienc_update_file file = {.path = chart->path, .number = walk.held + 1};
    ienc_chain_step step;
    start_step(&walk, &file, &step);
    step.update = update;
    IENC_TRY(decide(&walk, &step, &file.verdict, error));
    if (refusal(&step) != NULL)
        return ienc_fail(error, IENC_INVALID, "update %d would not apply: %s", file.number,
                         refusal(&step));
    for (ienc_update_fault fault = 0; fault < IENC_UPDATE_FAULT_COUNT; fault++)
        if (ienc_chain_step_has(&step, fault))
            ienc_warn(&chart->reporter, "%s: update %d: %s", chart->path, file.number,
                      step.causes[fault]);
    return IENC_OK;
}

const char *ienc_update_verdict_name(ienc_update_verdict verdict)
{
    static const char *const NAMES[] = {[IENC_UPDATE_NOT_ASKED_FOR] = "not asked for",
                                        [IENC_UPDATE_APPLIED] = "applied",
                                        [IENC_UPDATE_HELD] = "held",
                                        [IENC_UPDATE_NOTICE] = "notice",
                                        [IENC_UPDATE_REFUSED] = "refused",
                                        [IENC_UPDATE_BLOCKED] = "blocked"};
    return NAMES[verdict];
}
