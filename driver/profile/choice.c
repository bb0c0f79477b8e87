#include "profile/choice.h"

#include "cpl_conv.h"
#include "cpl_string.h"

const char *ienc_unless_empty(const char *text)
{
    return text != NULL && text[0] != '\0' ? text : NULL;
}

const char *ienc_chosen_profile(const char *option)
{
    return ienc_unless_empty(option != NULL ? option
                                            : CPLGetConfigOption("INLANDENC_PROFILE", NULL));
}

const char *ienc_chosen_profile_folder(const char *option)
{
    return ienc_unless_empty(option != NULL ? option
                                            : CPLGetConfigOption("INLANDENC_PROFILE_DIR", NULL));
}

const char *ienc_profile_name_of(CSLConstList open_options)
{
    return ienc_chosen_profile(ienc_unless_empty(CSLFetchNameValue(open_options, "PROFILE")));
}

const char *ienc_profile_folder_of(CSLConstList open_options)
{
    return ienc_chosen_profile_folder(
        ienc_unless_empty(CSLFetchNameValue(open_options, "PROFILE_DIR")));
}
