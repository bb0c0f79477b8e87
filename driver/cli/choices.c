#include "cli/choices.h"

#include "cpl_conv.h"
#include "cpl_multiproc.h"

#include "base/limits.h"
#include "cell/charset.h"
#include "profile/choice.h"
#include "profile/numbers.h"

enum { MOST_THREADS = 1024 };

static ienc_status check_profile(const ienc_chart_options *options, ienc_error *error)
{
    const char *folder = ienc_chosen_profile_folder(options->profile_dir);
    const char *name = ienc_unless_empty(options->profile);
    if (name == NULL && ienc_unless_empty(options->profile_dir) == NULL)
        return IENC_OK;
    /* Every profile descends from s57. */
    const ienc_profile *profile = NULL;
    IENC_TRY(ienc_profile_open(name != NULL ? name : "s57", folder, &profile, error));
    ienc_profile_close(profile);
    return IENC_OK;
}

ienc_status ienc_choose_chart_options(const ienc_arguments *arguments, ienc_chart_options *options,
                                      ienc_error *error)
{
    *options = ienc_arguments_chart_options(arguments);
    if (ienc_unless_empty(options->encoding) != NULL &&
        !ienc_charset_is_known(ienc_charset_canonical(options->encoding)))
        return ienc_fail(error, IENC_INVALID,
                         "--encoding takes a name such as CP1251, GBK or UTF-8, not %s",
                         options->encoding);

    const char *updates = ienc_arguments_get(arguments, "updates");
    uint32_t last = 0;
    options->limit_updates = updates != NULL && !EQUAL(updates, "APPLY");
    if (options->limit_updates && !EQUAL(updates, "IGNORE") &&
        !ienc_numbers_single(updates, IENC_MAX_UPDATE, &last))
        return ienc_fail(error, IENC_INVALID, "--updates takes APPLY, IGNORE or a number, not %s",
                         updates);
    options->last_update = (int)last;
    return check_profile(options, error);
}

ienc_status ienc_choose_language(const ienc_arguments *arguments, ienc_language *language,
                                 ienc_error *error)
{
    const char *name = ienc_arguments_get(arguments, "language");
    if (name != NULL && !ienc_language_parse(name, language))
        return ienc_fail(error, IENC_INVALID, "--language takes " IENC_LANGUAGE_WORDS ", not %s",
                         name);
    return IENC_OK;
}

ienc_status ienc_choose_thread_count(const ienc_arguments *arguments, size_t *count,
                                     ienc_error *error)
{
    const char *jobs = ienc_arguments_get(arguments, "jobs");
    uint32_t number = (uint32_t)MAX(CPLGetNumCPUs(), 1);
    if (jobs != NULL && (!ienc_numbers_single(jobs, MOST_THREADS, &number) || number == 0))
        return ienc_fail(error, IENC_INVALID, "-j takes a number from 1 to %d, not %s",
                         MOST_THREADS, jobs);
    *count = number;
    return IENC_OK;
}

int ienc_command_refused(const ienc_command *command, const ienc_error *error)
{
    return error->status == IENC_INVALID ? ienc_command_misused(command, "%s", error->message)
                                         : ienc_command_failed(error);
}
