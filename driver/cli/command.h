/* The commands of `ienc`. The file cli/NAME_command.c defines `ienc_NAME_command`, and the build
 * lists them all in `ienc_commands`. */
#ifndef IENC_CLI_COMMAND_H
#define IENC_CLI_COMMAND_H

#include "chart/chart.h"

enum { IENC_EXIT_OK = 0, IENC_EXIT_FAILED = 1, IENC_EXIT_USAGE = 2 };

typedef struct ienc_flag {
    const char *name;  /* "output" for --output */
    char letter;       /* 'o' for -o, or 0 */
    const char *value; /* its placeholder in the help, "DIR"; NULL for a switch */
    const char *help;
} ienc_flag;

typedef struct ienc_arguments {
    const struct ienc_command *command;
    IENC_ARRAY(const char *) operands;
    IENC_ARRAY(struct ienc_given_flag) flags;
} ienc_arguments;

typedef struct ienc_given_flag {
    const ienc_flag *flag;
    const char *value; /* "" for a switch */
} ienc_given_flag;

typedef struct ienc_command {
    const char *name;
    const char *synopsis;   /* what follows the name: "PATH [--json]" */
    const char *summary;    /* one line */
    const ienc_flag *flags; /* an entry with a NULL name ends them */
    size_t least_operands, most_operands;
    int (*run)(const ienc_arguments *arguments); /* returns the exit code */
} ienc_command;

/* Ends in NULL. */
extern const ienc_command *const ienc_commands[];

/* The flags of each command that opens cells; ienc_arguments_chart_options() reads them. */
/* clang-format off */
#define IENC_CHART_FLAGS                                                                    \
    {"profile", 0, "NAME", "read cells as s57, ienc, ru or cn (default: detected)"},        \
    {"profile-dir", 0, "DIR", "a folder of tables that add to the profiles"},               \
    {"encoding", 0, "NAME", "the encoding of national text (default: detected)"}
/* clang-format on */

/* Parses the words after a command's name. Returns an exit code, having said what is wrong. */
int ienc_arguments_parse(ienc_arguments *arguments, const ienc_command *command, char **words);
void ienc_arguments_free(ienc_arguments *arguments);

/* The last value given for the flag `name`: "" for a switch, NULL if it is absent. */
const char *ienc_arguments_get(const ienc_arguments *arguments, const char *name);

/* Every value given for the flag `name`, for CSLDestroy(). */
char **ienc_arguments_list(const ienc_arguments *arguments, const char *name);

ienc_chart_options ienc_arguments_chart_options(const ienc_arguments *arguments);

/* Each prints to standard error and returns its exit code: IENC_EXIT_USAGE, IENC_EXIT_FAILED. */
int ienc_command_misused(const ienc_command *command, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(2, 3);
int ienc_command_failed(const ienc_error *error);

void ienc_command_print_help(const ienc_command *command);

#endif
