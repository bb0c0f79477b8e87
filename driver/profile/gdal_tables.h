/* A profile as the tables that GDAL's own S57 driver reads from the folder named by S57_CSV. */
#ifndef IENC_PROFILE_GDAL_TABLES_H
#define IENC_PROFILE_GDAL_TABLES_H

#include "profile/profile.h"

CPL_C_START

/* Writes s57objectclasses.csv, s57attributes.csv and s57expectedinput.csv into `folder`, which is
 * made if need be. They hold what the profile inherits too, since they replace GDAL's. */
ienc_status ienc_profile_write_gdal_tables(const ienc_profile *profile, const char *folder,
                                           ienc_error *error);

CPL_C_END

#endif
