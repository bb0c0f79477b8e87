/* Marks and their equipment: a light, a topmark and the like is the slave of the structure that it
 * stands on. */
#ifndef IENC_WRITER_EQUIPMENT_H
#define IENC_WRITER_EQUIPMENT_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

typedef struct ienc_equipment_job {
    ienc_cell *cell; /* linked */
    const ienc_profile *profile;
    const char *path; /* starts each warning */
    const ienc_reporter *reporter;
} ienc_equipment_job;

/* The node of a feature that is one point and no sounding; else NULL. */
const ienc_vector *ienc_equipment_node(const ienc_cell *cell, const ienc_feature *feature);

/* Makes each piece of equipment that has no master the slave of the one structure at its place, if
 * either of them `is_new`. The profile's lists @equipment and @structures name the classes. */
ienc_status ienc_equipment_attach(const ienc_equipment_job *job, const bool *is_new,
                                  ienc_error *error);

/* Warns of each slave that is not at the place of its master. */
ienc_status ienc_equipment_warn_of_strays(const ienc_equipment_job *job, ienc_error *error);

typedef struct ienc_feature_title {
    char text[sizeof "OBJL_65535 " + IENC_LNAM_DIGITS];
} ienc_feature_title;

/* For messages: "LIGHTS 0046000000120001". */
ienc_feature_title ienc_feature_title_of(const ienc_profile *profile, const ienc_feature *feature);

CPL_C_END

#endif
