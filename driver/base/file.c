#include "base/file.h"

#include <errno.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_multiproc.h"
#include "cpl_string.h"
#include "cpl_vsi.h"
#include "cpl_vsi_error.h"

#include "base/platform.h"
#include "base/replace.h"
#include "base/stream.h"

ienc_status ienc_file_read(const char *path, ienc_buffer *content, ienc_error *error)
{
    ienc_stream stream;
    ienc_status status = ienc_stream_open(&stream, path, error);
    if (status == IENC_OK)
        status = ienc_stream_read(&stream, stream.size, content, error);
    ienc_stream_close(&stream);
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", path);
}

ienc_status ienc_file_create(const char *path, ienc_bytes content, ienc_error *error)
{
    errno = 0;
    VSILFILE *file = VSIFOpenL(path, "wb");
    const bool written =
        file != NULL &&
        (content.size == 0 || VSIFWriteL(content.data, 1, content.size, file) == content.size);
    return file != NULL && VSIFCloseL(file) == 0 && written ? IENC_OK
                                                            : ienc_fail_io(error, NULL, "written");
}

static ienc_status write_file(const char *path, const char *target, const char *temporary,
                              ienc_bytes content, ienc_error *error)
{
    /* Archives and streams cannot rename, and take a file only once. */
    const bool is_direct =
        !VSISupportsRandomWrite(target, TRUE) || STARTS_WITH(target, "/vsistdout");
    ienc_status status = ienc_file_create(is_direct ? target : temporary, content, error);
    if (status != IENC_OK)
        ienc_error_locate(error, "%s", path);
    else if (!is_direct)
        status = ienc_replace(temporary, target, error);
    if (status != IENC_OK && !is_direct)
        VSIUnlink(temporary);
    return status;
}

ienc_status ienc_file_write(const char *path, ienc_bytes content, ienc_error *error)
{
    ienc_buffer target = {0}, temporary = {0};
    ienc_platform_resolve(path, &target);
    ienc_buffer_printf(&temporary, "%s.%d-%lld.tmp", ienc_buffer_text(&target),
                       CPLGetCurrentProcessID(), (long long)CPLGetPID());
    const ienc_status status = target.failed || temporary.failed
                                   ? ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path)
                                   : write_file(path, ienc_buffer_text(&target),
                                                ienc_buffer_text(&temporary), content, error);
    ienc_buffer_free(&target);
    ienc_buffer_free(&temporary);
    return status;
}

/* VSIMkdirRecursive() fails on a relative path, and if another process is making the same. */
ienc_status ienc_folder_make(const char *path, ienc_error *error)
{
    const long anyone_may_use = 0777;
    if (path[0] == '\0' || ienc_file_is_folder(path))
        return IENC_OK;
    char *above = VSIStrdup(CPLGetPath(path));
    if (above == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status =
        strlen(above) < strlen(path) ? ienc_folder_make(above, error) : IENC_OK;
    VSIFree(above);
    IENC_TRY(status);
    errno = 0;
    if (VSIMkdir(path, anyone_may_use) == 0 || (errno == EEXIST && ienc_file_is_folder(path)))
        return IENC_OK;
    return ienc_fail(error, IENC_IO, "%s: this folder cannot be made: %s", path,
                     VSIStrerror(errno));
}

bool ienc_file_exists(const char *path)
{
    VSIStatBufL about;
    return VSIStatExL(path, &about, VSI_STAT_EXISTS_FLAG) == 0;
}

bool ienc_file_is_folder(const char *path)
{
    VSIStatBufL about;
    return VSIStatExL(path, &about, VSI_STAT_EXISTS_FLAG | VSI_STAT_NATURE_FLAG) == 0 &&
           VSI_ISDIR(about.st_mode);
}

/* GDAL gives a server's answer only in words: 404 and 410 of HTTP, and 550 of FTP. */
static bool means_absent(const char *answer)
{
    return strstr(answer, ": 404") != NULL || strstr(answer, ": 410") != NULL ||
           strstr(answer, ": 550") != NULL;
}

ienc_presence ienc_file_probe(const char *path, ienc_error *error)
{
    /* GDAL would remember a request that failed as a file that is absent. */
    const bool is_remote = !VSIIsLocal(path);
    VSIStatBufL about;
    if (is_remote && !ienc_file_exists(path))
        VSICurlPartialClearCache(path);
    VSIErrorReset();
    errno = 0;
    if (VSIStatExL(path, &about, VSI_STAT_EXISTS_FLAG | VSI_STAT_SET_ERROR_FLAG) == 0)
        return IENC_FILE_PRESENT;
    if (!is_remote && (ienc_path_is_virtual(path) || errno == ENOENT || errno == ENOTDIR))
        return IENC_FILE_ABSENT;
    const int number = VSIGetLastErrorNo();
    if (is_remote && (number == VSIE_None || number == VSIE_AWSObjectNotFound ||
                      means_absent(VSIGetLastErrorMsg())))
        return IENC_FILE_ABSENT;
    ienc_error_set(error, IENC_IO, "it could not be fetched: %s",
                   is_remote ? VSIGetLastErrorMsg() : VSIStrerror(errno));
    return IENC_FILE_UNREACHABLE;
}

char **ienc_folder_list(const char *path)
{
    char **entries = VSIReadDir(path[0] != '\0' ? path : "."), **kept = entries;
    for (char **entry = entries; entry != NULL && *entry != NULL; entry++)
        if (strcmp(*entry, ".") == 0 || strcmp(*entry, "..") == 0)
            VSIFree(*entry);
        else
            *kept++ = *entry;
    if (kept != NULL)
        *kept = NULL;
    return entries;
}

bool ienc_path_is_vacant(const char *path)
{
    if (!ienc_file_is_folder(path))
        return !ienc_file_exists(path);
    char **entries = ienc_folder_list(path);
    const bool is_empty = CSLCount(entries) == 0;
    CSLDestroy(entries);
    return is_empty;
}

bool ienc_path_is_virtual(const char *path)
{
    return STARTS_WITH(path, "/vsi");
}

size_t ienc_path_folder_length(const char *path)
{
    return (size_t)(CPLGetFilename(path) - path);
}

bool ienc_path_is_same(const char *first, const char *second)
{
    if (strcmp(first, second) == 0)
        return true;
    ienc_buffer a = {0}, b = {0};
    ienc_platform_resolve(first, &a);
    ienc_platform_resolve(second, &b);
    const bool is_same = !a.failed && strcmp(ienc_buffer_text(&a), ienc_buffer_text(&b)) == 0;
    ienc_buffer_free(&a);
    ienc_buffer_free(&b);
    return is_same;
}

const char *ienc_path_absolute(const char *path, ienc_arena *arena)
{
    char *here = CPLIsFilenameRelative(path) ? CPLGetCurrentDir() : NULL;
    const char *absolute =
        ienc_arena_join(arena, here != NULL ? here : "", here != NULL ? "/" : "", path);
    CPLFree(here);
    return absolute;
}

char *ienc_path_resolve(const char *path, ienc_arena *arena)
{
    ienc_buffer real = {0};
    ienc_platform_resolve(path, &real);
    const char *text = ienc_buffer_text(&real);
    char *kept = real.failed ? NULL : ienc_arena_string(arena, text);
    ienc_buffer_free(&real);
    return kept;
}
