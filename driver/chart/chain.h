/* The one walker of a cell's chain of updates. It alone decides whether an update applies, so the
 * driver and every command agree. */
#ifndef IENC_CHART_CHAIN_H
#define IENC_CHART_CHAIN_H

#include "chart/chart.h"

CPL_C_START

/* What is wrong with an update file. */
typedef enum ienc_update_fault {
    IENC_UPDATE_ABSENT,      /* a catalogue lists it, but it is not there */
    IENC_UPDATE_UNREACHABLE, /* it is there, or may be, but could not be fetched */
    IENC_UPDATE_DAMAGED,     /* it cannot be decoded, or is cut short */
    IENC_UPDATE_AFTER_NOTICE,
    IENC_UPDATE_AFTER_GAP,
    IENC_UPDATE_WRONG_NUMBER,
    IENC_UPDATE_WRONG_EDITION,
    IENC_UPDATE_MISFIT, /* a record does not fit the one that it changes */

    /* These break the standards, but do not keep the update from being applied. */
    IENC_UPDATE_OTHER_AGENCY,
    IENC_UPDATE_OTHER_LEVEL,
    IENC_UPDATE_MOVES_COVERAGE,
    IENC_UPDATE_FAULT_COUNT
} ienc_update_fault;

/* One file of the chain while it is judged. */
typedef struct ienc_chain_step {
    const ienc_update_file *file;
    const ienc_cell *update; /* NULL if it cannot be decoded */
    ienc_decode_report report;
    ienc_repairs repairs; /* what applying it forgave */
    int expected;         /* the number that was due here */
    bool is_due;          /* every update before it is in the cell */
    bool is_notice;       /* it cancels the cell, or announces a new edition */
    unsigned faults;      /* a bit for each ienc_update_fault */
    char causes[IENC_UPDATE_FAULT_COUNT][IENC_MESSAGE_SIZE]; /* in words, without the path */
} ienc_chain_step;

static inline bool ienc_chain_step_has(const ienc_chain_step *step, ienc_update_fault fault)
{
    return (step->faults >> fault & 1U) != 0;
}

/* For those who check a chain. Either function may be NULL. The cell is linked at each call. */
typedef struct ienc_chain_observer {
    void (*before_applying)(void *context, const ienc_chain_step *step);
    ienc_status (*judged)(void *context, const ienc_chain_step *step, ienc_error *error);
    void *context;
} ienc_chain_observer;

/* Gives each update file of the chart its verdict, applies those that it can, and sets the chart's
 * state. Where the chain stops, it warns through the chart's reporter: a bad update is no error.
 * With an observer, it also reads and judges the files that cannot be applied anyway. */
ienc_status ienc_chain_walk(ienc_chart *chart, const ienc_chain_observer *observer,
                            ienc_error *error);

/* Judges and applies `update` as the next of a current chart. Fails with the cause if the walker
 * would refuse it, and warns of its other faults. */
ienc_status ienc_chain_try(ienc_chart *chart, const ienc_cell *update, ienc_error *error);

/* "applied", "held", "notice", "refused", "blocked" or "not asked for". */
const char *ienc_update_verdict_name(ienc_update_verdict verdict);

CPL_C_END

#endif
