#include "cli/command.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cpl_string.h"

enum { HELP_COLUMN = 26 };

/* Finds the flag that `word` names, and the value joined to it as in --name=VALUE or -jVALUE. */
static const ienc_flag *find_flag(const ienc_command *command, const char *word, const char **value)
{
    for (const ienc_flag *flag = command->flags; flag->name != NULL; flag++) {
        const size_t length = strlen(flag->name);
        if (word[1] == '-' && strncmp(word + 2, flag->name, length) == 0) {
            const char *rest = word + 2 + length;
            *value = *rest == '=' ? rest + 1 : NULL;
            if (*rest == '=' || *rest == '\0')
                return flag;
        } else if (word[1] == flag->letter) {
            *value = word[2] != '\0' ? word + 2 : NULL;
            return flag;
        }
    }
    return NULL;
}

static int no_memory(void)
{
    ienc_error error;
    (void)ienc_out_of_memory(&error);
    return ienc_command_failed(&error);
}

/* Takes the flag at `**words`, and steps to its value if that is the next word. */
static int take_flag(ienc_arguments *arguments, char ***words)
{
    const ienc_command *command = arguments->command;
    const char *word = **words;
    ienc_given_flag given = {0};
    given.flag = find_flag(command, word, &given.value);
    if (given.flag == NULL)
        return ienc_command_misused(command, "unknown option %s", word);
    if (given.flag->value == NULL && given.value != NULL)
        return ienc_command_misused(command, "--%s takes no value", given.flag->name);
    if (given.value == NULL)
        given.value = given.flag->value == NULL ? "" : *++*words;
    if (given.value == NULL)
        return ienc_command_misused(command, "%s needs a value, %s", word, given.flag->value);
    if (given.flag->value != NULL && strcmp(given.flag->value, "KEY=VALUE") == 0 &&
        strchr(given.value, '=') == NULL)
        return ienc_command_misused(command, "--%s takes KEY=VALUE, not %s", given.flag->name,
                                    given.value);
    return ienc_array_push(&arguments->flags, given) ? IENC_EXIT_OK : no_memory();
}

int ienc_arguments_parse(ienc_arguments *arguments, const ienc_command *command, char **words)
{
    *arguments = (ienc_arguments){.command = command};
    for (bool flags_ended = false; *words != NULL; words++) {
        int code = IENC_EXIT_OK;
        if (flags_ended || (*words)[0] != '-' || (*words)[1] == '\0')
            code = ienc_array_push(&arguments->operands, *words) ? IENC_EXIT_OK : no_memory();
        else if (strcmp(*words, "--") == 0)
            flags_ended = true;
        else
            code = take_flag(arguments, &words);
        if (code != IENC_EXIT_OK)
            return code;
    }
    if (arguments->operands.count < command->least_operands)
        return ienc_command_misused(command, "an argument is missing");
    if (arguments->operands.count > command->most_operands)
        return ienc_command_misused(command, "one argument too many: %s",
                                    arguments->operands.items[command->most_operands]);
    return IENC_EXIT_OK;
}

void ienc_arguments_free(ienc_arguments *arguments)
{
    ienc_array_free(&arguments->operands);
    ienc_array_free(&arguments->flags);
}

const char *ienc_arguments_get(const ienc_arguments *arguments, const char *name)
{
    const char *value = NULL;
    ienc_array_for (const ienc_given_flag, given, &arguments->flags)
        if (strcmp(given->flag->name, name) == 0)
            value = given->value;
    return value;
}

char **ienc_arguments_list(const ienc_arguments *arguments, const char *name)
{
    char **values = NULL;
    ienc_array_for (const ienc_given_flag, given, &arguments->flags)
        if (strcmp(given->flag->name, name) == 0)
            values = CSLAddString(values, given->value);
    return values;
}

ienc_chart_options ienc_arguments_chart_options(const ienc_arguments *arguments)
{
    return (ienc_chart_options){.profile = ienc_arguments_get(arguments, "profile"),
                                .profile_dir = ienc_arguments_get(arguments, "profile-dir"),
                                .encoding = ienc_arguments_get(arguments, "encoding")};
}

int ienc_command_misused(const ienc_command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "ienc %s: ", command->name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nusage: ienc %s %s\n", command->name, command->synopsis);
    return IENC_EXIT_USAGE;
}

int ienc_command_failed(const ienc_error *error)
{
    fprintf(stderr, "ienc: error: %s\n", error->message);
    return IENC_EXIT_FAILED;
}

void ienc_command_print_help(const ienc_command *command)
{
    printf("usage: ienc %s %s\n\n%s\n\n", command->name, command->synopsis, command->summary);
    for (const ienc_flag *flag = command->flags; flag->name != NULL; flag++) {
        int width = flag->letter != 0 ? printf("  -%c, ", flag->letter) : printf("      ");
        width += printf("--%s %s", flag->name, flag->value != NULL ? flag->value : "");
        printf("%*s %s\n", MAX(HELP_COLUMN - width, 0), "", flag->help);
    }
}
