/* The profile and the folder of tables that a user has chosen. */
#ifndef IENC_PROFILE_CHOICE_H
#define IENC_PROFILE_CHOICE_H

#include "base/error.h"

CPL_C_START

/* An option or a setting that is empty counts as not given. `text` may be NULL. */
const char *ienc_unless_empty(const char *text);

/* Each gives `option` or, if that is NULL, the setting INLANDENC_PROFILE or
 * INLANDENC_PROFILE_DIR. An empty choice is none, and gives NULL. */
const char *ienc_chosen_profile(const char *option);
const char *ienc_chosen_profile_folder(const char *option);

/* The same of GDAL's open options PROFILE and PROFILE_DIR. A blank one leaves the choice to the
 * setting, since QGIS passes the options that its user did not fill in. */
const char *ienc_profile_name_of(CSLConstList open_options);
const char *ienc_profile_folder_of(CSLConstList open_options);

CPL_C_END

#endif
