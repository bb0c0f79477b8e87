#define _XOPEN_SOURCE 700

#include "base/file.h"

#include <sys/stat.h>
#include <unistd.h>

#include "cpl_string.h"

#include "base/json.h"
#include "support/test.h"

TEST(a_replaced_file_keeps_its_permissions_and_its_links)
{
    char folder[] = "/tmp/ienc-test-XXXXXX", target[64], link[64];
    REQUIRE(mkdtemp(folder) != NULL);
    snprintf(target, sizeof target, "%s/target", folder);
    snprintf(link, sizeof link, "%s/link", folder);
    ienc_error error;
    REQUIRE_OK(ienc_file_write(target, ienc_bytes_of_text("old"), &error));
    REQUIRE(chmod(target, 0640) == 0 && symlink(target, link) == 0);
    REQUIRE_OK(ienc_file_write(link, ienc_bytes_of_text("new"), &error));

    ienc_buffer content = {0};
    struct stat about;
    REQUIRE_OK(ienc_file_read(target, &content, &error));
    CHECK_TEXT(ienc_buffer_text(&content), "new");
    CHECK(stat(target, &about) == 0 && (about.st_mode & 0777) == 0640);
    char **names = VSIReadDir(folder);
    CHECK_INT(CSLCount(names), 4); /* with . and .. */
    CSLDestroy(names);

    REQUIRE(truncate(target, 300 << 20) == 0);
    CHECK_FAILS(ienc_file_read(target, &content, &error), IENC_TOO_LARGE,
                "past the limit of 256 MiB");
    ienc_buffer_free(&content);
    VSIRmdirRecursive(folder);
    CHECK_FAILS(ienc_file_write(target, ienc_bytes_of_text("x"), &error), IENC_IO,
                "/target: cannot be written");
}

TEST(any_text_becomes_a_json_string)
{
    ienc_buffer out = {0};
    ienc_json_put_string(&out, "\"Ока\"\\\n\xff");
    CHECK_TEXT(ienc_buffer_text(&out), "\"\\\"Ока\\\"\\\\\\u000a\\ufffd\"");
    ienc_buffer_free(&out);
}
