/* A user's folder of tables, for tests. */
#ifndef IENC_TESTS_PROFILE_TABLES_H
#define IENC_TESTS_PROFILE_TABLES_H

#include "profile/profile.h"
#include "support/test.h"

#define USER_TABLES TEST_FOLDER "/tables"

/* Writes `text` to USER_TABLES/`profile`/`file_name`, with a tab for each '|'. */
void put_table(const char *profile, const char *file_name, const char *text);

/* Opens a profile or ends the test. */
const ienc_profile *require_profile(const char *name, const char *folder);

#endif
