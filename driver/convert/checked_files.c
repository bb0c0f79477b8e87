#include "convert/checked_files.h"

#include <errno.h>

#include "cpl_error.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

bool ienc_is_write_failure(int cause)
{
#ifdef EDQUOT
    if (cause == EDQUOT)
        return true;
#endif
    return cause == ENOSPC || cause == EFBIG || cause == EIO;
}

/* For a call made since errno was cleared. The result of the call does not tell enough, since a
 * seek or a read may write what is buffered, and GDAL can lose the result of that. */
static void check(bool succeeded)
{
    const int cause = errno;
    if (!succeeded || ienc_is_write_failure(cause))
        CPLError(CE_Failure, CPLE_FileIO, "the output cannot be written: %s",
                 VSIStrerror(cause != 0 ? cause : EIO));
    errno = cause;
}

static size_t write_file(void *file, const void *data, size_t size, size_t count)
{
    errno = 0;
    const size_t written = VSIFWriteL(data, size, count, file);
    check(written == count || size == 0);
    return written;
}

static size_t read_file(void *file, void *data, size_t size, size_t count)
{
    errno = 0;
    const size_t got = VSIFReadL(data, size, count, file);
    check(true);
    return got;
}

static int seek_file(void *file, vsi_l_offset offset, int origin)
{
    errno = 0;
    const int result = VSIFSeekL(file, offset, origin);
    check(true);
    return result;
}

static int checked_result(int result)
{
    check(result == 0);
    return result;
}

static int flush_file(void *file)
{
    errno = 0;
    return checked_result(VSIFFlushL(file));
}

static int truncate_file(void *file, vsi_l_offset size)
{
    errno = 0;
    return checked_result(VSIFTruncateL(file, size));
}

static int close_file(void *file)
{
    errno = 0;
    return checked_result(VSIFCloseL(file));
}

static void *open_file(CPL_UNUSED void *context, const char *path, const char *access)
{
    errno = 0;
    VSILFILE *file = VSIFOpenL(path, access);
    check(true);
    return file;
}

static vsi_l_offset tell_file(void *file)
{
    return VSIFTellL(file);
}

static int is_at_end(void *file)
{
    return VSIFEofL(file);
}

static int stat_path(CPL_UNUSED void *context, const char *path, VSIStatBufL *about, int flags)
{
    return VSIStatExL(path, about, flags);
}

static int remove_file(CPL_UNUSED void *context, const char *path)
{
    return VSIUnlink(path);
}

static int rename_path(CPL_UNUSED void *context, const char *from, const char *to)
{
    return VSIRename(from, to);
}

static int make_folder(CPL_UNUSED void *context, const char *path, long mode)
{
    return VSIMkdir(path, mode);
}

static int remove_folder(CPL_UNUSED void *context, const char *path)
{
    return VSIRmdir(path);
}

static char **list_folder(CPL_UNUSED void *context, const char *path, int most)
{
    return VSIReadDirEx(path, most);
}

void ienc_checked_files_install(void)
{
    char **prefixes = VSIGetFileSystemsPrefixes();
    const bool is_installed = CSLFindString(prefixes, IENC_CHECKED_PREFIX) >= 0;
    CSLDestroy(prefixes);
    if (is_installed)
        return;

    VSIFilesystemPluginCallbacksStruct *calls = VSIAllocFilesystemPluginCallbacksStruct();
    calls->open = open_file;
    calls->read = read_file;
    calls->write = write_file;
    calls->seek = seek_file;
    calls->tell = tell_file;
    calls->eof = is_at_end;
    calls->flush = flush_file;
    calls->truncate = truncate_file;
    calls->close = close_file;
    calls->stat = stat_path;
    calls->unlink = remove_file;
    calls->rename = rename_path;
    calls->mkdir = make_folder;
    calls->rmdir = remove_folder;
    calls->read_dir = list_folder;
    VSIInstallPluginHandler(IENC_CHECKED_PREFIX, calls);
    VSIFreeFilesystemPluginCallbacksStruct(calls);
}
