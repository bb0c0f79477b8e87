/* ienc: finds the command, and runs it with the drivers registered. */
#include <stdio.h>
#include <string.h>

#include "cpl_conv.h"
#include "gdal.h"

#include "base/platform.h"
#include "cli/command.h"
#include "ogr/register.h"

static void print_commands(FILE *stream)
{
    fputs("usage: ienc COMMAND [ARGUMENT...]\n\n", stream);
    for (const ienc_command *const *command = ienc_commands; *command != NULL; command++)
        fprintf(stream, "  %-10s %s\n", (*command)->name, (*command)->summary);
    fputs("\nA PATH is a cell, a folder, a catalogue file or a zip.\n"
          "`ienc COMMAND --help` lists the options of a command.\n",
          stream);
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static void CPL_STDCALL print_message(CPLErr level, CPLErrorNum number, const char *message)
{
    if (level == CE_Debug)
        CPLDefaultErrorHandler(level, number, message);
    else
        fprintf(stderr, "ienc: %s: %s\n", level == CE_Warning ? "warning" : "error", message);
}

static int run(const ienc_command *command, char **words)
{
    for (char **word = words; *word != NULL && strcmp(*word, "--") != 0; word++)
        if (is_help(*word)) {
            ienc_command_print_help(command);
            return IENC_EXIT_OK;
        }

    ienc_arguments arguments;
    int code = ienc_arguments_parse(&arguments, command, words);
    if (code == IENC_EXIT_OK) {
        CPLSetErrorHandler(print_message);
        /* Users set these for scripts written for the S57 driver. They must not affect ienc. */
        CPLSetConfigOption("INLANDENC_LAYOUT", "");
        CPLSetConfigOption("OGR_S57_OPTIONS", "");
        /* First, so that it comes before the S57 driver and before an installed plugin. */
        RegisterOGRInlandENC();
        GDALAllRegister();
        code = command->run(&arguments);
        GDALDestroyDriverManager();
    }
    ienc_arguments_free(&arguments);
    return code;
}

static int dispatch(char **words)
{
    if (words[0] == NULL) {
        print_commands(stderr);
        return IENC_EXIT_USAGE;
    }
    if (is_help(words[0]) || strcmp(words[0], "help") == 0) {
        print_commands(stdout);
        return IENC_EXIT_OK;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("ienc %s (GDAL %s)\n", IENC_VERSION, GDALVersionInfo("RELEASE_NAME"));
        return IENC_EXIT_OK;
    }
    for (const ienc_command *const *command = ienc_commands; *command != NULL; command++)
        if (strcmp((*command)->name, words[0]) == 0)
            return run(*command, words + 1);

    fprintf(stderr, "ienc: unknown command %s\n", words[0]);
    print_commands(stderr);
    return IENC_EXIT_USAGE;
}

static int dispatch_and_flush(char **words)
{
    const int code = dispatch(words);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return code;
    fputs("ienc: error: standard output cannot be written\n", stderr);
    return IENC_EXIT_FAILED;
}

int main(int argc, char **argv)
{
    return ienc_platform_run(dispatch_and_flush, argc, argv);
}
