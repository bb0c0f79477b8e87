/* The flags that several commands share. Each function gives IENC_INVALID for a usage error, so
 * that a bad value is reported once and not for each cell. */
#ifndef IENC_CLI_CHOICES_H
#define IENC_CLI_CHOICES_H

#include "cli/command.h"

/* IENC_CHART_FLAGS, and --updates if the command has it. */
ienc_status ienc_choose_chart_options(const ienc_arguments *arguments, ienc_chart_options *options,
                                      ienc_error *error);

/* --language. Without it, `*language` stays as it is. */
ienc_status ienc_choose_language(const ienc_arguments *arguments, ienc_language *language,
                                 ienc_error *error);

/* --jobs: all cores by default. */
ienc_status ienc_choose_thread_count(const ienc_arguments *arguments, size_t *count,
                                     ienc_error *error);

/* Prints `error`, as a misuse if it is IENC_INVALID, and returns the exit code. */
int ienc_command_refused(const ienc_command *command, const ienc_error *error);

#endif
