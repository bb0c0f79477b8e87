/* Finds the misspelt attributes in a user's style table. */
#ifndef IENC_STYLE_NAME_CHECK_H
#define IENC_STYLE_NAME_CHECK_H

#include "ogr_api.h"

#include "profile/profile.h"
#include "style/rule.h"

/* Fails, with the rule's file and line, if it names something that is no attribute of `profile` or
 * of a built-in profile, and no other field of a chart or of `layer`. If `layer` is NULL, a rule
 * for layers that are not a chart's passes. */
ienc_status ienc_style_check_names(const ienc_style_rule *rule, const ienc_profile *profile,
                                   OGRFeatureDefnH layer, ienc_error *error);

#endif
