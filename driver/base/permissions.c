#define _XOPEN_SOURCE 700

#include "base/permissions.h"

#ifdef _WIN32

/* ienc_platform_rename() keeps them. */
ienc_status ienc_permissions_copy(const char *model, const char *path, ienc_error *error)
{
    (void)model, (void)path, (void)error;
    return IENC_OK;
}

#else

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__

#include <sys/xattr.h>

/* Linux keeps an ACL in an extended attribute, in this little-endian form. */
static const char ACCESS_ACL[] = "system.posix_acl_access";
static const char DEFAULT_ACL[] = "system.posix_acl_default";
enum { ACL_VERSION = 2, MOST_ENTRIES = 8191, NO_ID = -1, RIGHTS_BITS = 3 };
enum { OWNER = 1, USER = 2, OWNING_GROUP = 4, GROUP = 8, MASK = 16, OTHERS = 32 };

typedef struct acl_entry {
    uint16_t tag, rights;
    uint32_t id;
} acl_entry;

typedef struct access_list {
    uint32_t version;
    acl_entry entries[MOST_ENTRIES + 3]; /* with room for a user, a group and a mask */
    size_t count;                        /* no part of the attribute */
} access_list;

static void swap_if_big_endian(access_list *acl)
{
    acl->version = CPL_LSBWORD32(ACL_VERSION);
    for (acl_entry *e = acl->entries; e != acl->entries + acl->count; e++)
        *e = (acl_entry){CPL_LSBWORD16(e->tag), CPL_LSBWORD16(e->rights), CPL_LSBWORD32(e->id)};
}

static bool read_acl(const char *path, const char *name, access_list *acl)
{
    const ssize_t size = getxattr(path, name, acl, MOST_ENTRIES * sizeof(acl_entry));
    acl->count = size > 0 ? (size_t)size / sizeof(acl_entry) : 0;
    swap_if_big_endian(acl);
    return acl->count > 0;
}

static int compare_entries(const void *first, const void *second)
{
    const acl_entry *a = first, *b = second;
    return a->tag != b->tag ? a->tag - b->tag : (a->id > b->id) - (a->id < b->id);
}

/* A list without entries removes what the file has inherited from its folder. */
static bool write_acl(const char *path, const char *name, access_list *acl)
{
    qsort(acl->entries, acl->count, sizeof(acl_entry), compare_entries);
    swap_if_big_endian(acl);
    const size_t size = sizeof acl->version + acl->count * sizeof(acl_entry);
    return setxattr(path, name, acl, size, 0) == 0;
}

/* The rights of an entry, which is added with none if it is new. */
static uint16_t *rights_of(access_list *acl, uint16_t tag, uint32_t id)
{
    acl_entry *entry = acl->entries;
    while (entry != acl->entries + acl->count && (entry->tag != tag || entry->id != id))
        entry++;
    if (entry == acl->entries + acl->count)
        acl->entries[acl->count++] = (acl_entry){tag, 0, id};
    return &entry->rights;
}

/* Gives the old owner and group, by name, the rights that they had. Nobody else gains any. */
static void name_old_owners(access_list *acl, const struct stat *old, const struct stat *now)
{
    const uint16_t owner = (old->st_mode & S_IRWXU) >> 2 * RIGHTS_BITS;
    const uint16_t mask = (old->st_mode & S_IRWXG) >> RIGHTS_BITS, others = old->st_mode & S_IRWXO;
    if (acl->count == 0)
        *rights_of(acl, OWNING_GROUP, NO_ID) = mask;
    for (acl_entry *entry = acl->entries; entry != acl->entries + acl->count; entry++)
        entry->rights &= mask;
    *rights_of(acl, OWNER, NO_ID) = owner;
    *rights_of(acl, OTHERS, NO_ID) = others;
    *rights_of(acl, MASK, NO_ID) = mask | others;
    if (now->st_uid != old->st_uid) {
        *rights_of(acl, USER, old->st_uid) = owner;
        *rights_of(acl, MASK, NO_ID) |= owner;
    }
    if (now->st_gid != old->st_gid) {
        uint16_t *owning_group = rights_of(acl, OWNING_GROUP, NO_ID);
        *rights_of(acl, GROUP, old->st_gid) |= *owning_group;
        *owning_group = others;
    }
}

/* Sets `*kept` if everybody has the rights that they had. False if memory is short. */
static bool copy_acl(const char *model, const char *path, const struct stat *old,
                     const struct stat *now, bool *kept)
{
    access_list *acl = malloc(sizeof *acl);
    if (acl == NULL)
        return false;
    if (S_ISDIR(old->st_mode)) {
        read_acl(model, DEFAULT_ACL, acl);
        write_acl(path, DEFAULT_ACL, acl);
    }
    const bool has_acl = read_acl(model, ACCESS_ACL, acl);
    if (!*kept)
        name_old_owners(acl, old, now);
    *kept = write_acl(path, ACCESS_ACL, acl) || (*kept && !has_acl);
    free(acl);
    return true;
}

#endif

ienc_status ienc_permissions_copy(const char *model, const char *path, ienc_error *error)
{
    struct stat old, now;
    if (stat(model, &old) != 0)
        return IENC_OK;
    const bool has_group =
        chown(path, old.st_uid, old.st_gid) == 0 || chown(path, (uid_t)-1, old.st_gid) == 0;
    if (stat(path, &now) != 0)
        return ienc_fail_io(error, model, "written");
    /* A file system without permissions refuses chmod, and then there are none to keep. */
    const mode_t folder_bits = S_ISDIR(old.st_mode) ? S_ISVTX | (has_group ? S_ISGID : 0) : 0;
    (void)chmod(path, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO | folder_bits));

    bool kept = now.st_uid == old.st_uid && now.st_gid == old.st_gid;
#ifdef __linux__
    if (!copy_acl(model, path, &old, &now, &kept))
        return ienc_out_of_memory(error);
#endif
    if (!kept)
        ienc_warn(NULL,
                  "%s: it belonged to user %lu and group %lu, and now belongs to user %lu and "
                  "group %lu; check that those who need it can still use it",
                  model, (unsigned long)old.st_uid, (unsigned long)old.st_gid,
                  (unsigned long)now.st_uid, (unsigned long)now.st_gid);
    return IENC_OK;
}

#endif
