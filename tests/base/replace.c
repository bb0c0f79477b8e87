#define _DEFAULT_SOURCE

#include "base/replace.h"

#include <sys/stat.h>
#include <unistd.h>

#include "cpl_string.h"

#include "base/file.h"
#include "support/test.h"

static void write_text(const char *path, const char *text)
{
    ienc_error error;
    REQUIRE_OK(ienc_file_write(path, ienc_bytes_of_text(text), &error));
}

static int mode_of(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 ? (int)(about.st_mode & 0777) : -1;
}

TEST(a_replaced_folder_keeps_its_mode_and_those_of_its_files)
{
    char folder[] = "/tmp/ienc-test-XXXXXX";
    REQUIRE(mkdtemp(folder) != NULL);
    ienc_arena arena = {0};
    const char *old = ienc_arena_join(&arena, folder, "/old", "");
    const char *new = ienc_arena_join(&arena, folder, "/new", "");
    REQUIRE(mkdir(old, 0700) == 0 && mkdir(new, 0755) == 0);
    write_text(CPLSPrintf("%s/kept", old), "old");
    write_text(CPLSPrintf("%s/gone", old), "old");
    write_text(CPLSPrintf("%s/kept", new), "new");
    REQUIRE(chmod(CPLSPrintf("%s/kept", old), 0604) == 0);

    ienc_error error;
    REQUIRE_OK(ienc_replace(new, old, &error));
    CHECK_INT(mode_of(old), 0700);
    CHECK_INT(mode_of(CPLSPrintf("%s/kept", old)), 0604);
    CHECK_INT(mode_of(CPLSPrintf("%s/gone", old)), -1);
    char **names = ienc_folder_list(folder);
    CHECK_INT(CSLCount(names), 1);
    CHECK_FAILS(ienc_replace(new, old, &error), IENC_IO, "/old: cannot be written");
    CHECK_INT(mode_of(CPLSPrintf("%s/kept", old)), 0604);
    CSLDestroy(names);
    VSIRmdirRecursive(folder);
    ienc_arena_free(&arena);
}
