/* unit_tests [WORD...]: runs all tests, or those whose "suite/name" holds one of the words. */
#include <CUnit/Basic.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_vsi.h"
#include "gdal.h"

#include "base/array.h"
#include "base/buffer.h"
#include "ogr/register.h"
#include "support/test.h"

typedef struct registered_test {
    const char *file, *name;
    void (*function)(void);
} registered_test;

static IENC_ARRAY(registered_test) tests;
static ienc_buffer messages, messages_taken;

void test_register(const char *file, const char *name, void (*function)(void))
{
    if (!ienc_array_push(&tests, (registered_test){file, name, function}))
        abort();
}

static void CPL_STDCALL keep_message(CPLErr level, CPLErrorNum number, const char *message)
{
    (void)number;
    if (level >= CE_Warning)
        ienc_buffer_printf(&messages, "%s\n", message);
}

const char *test_messages(void)
{
    ienc_buffer_free(&messages_taken);
    messages_taken = messages;
    messages = (ienc_buffer){0};
    return ienc_buffer_text(&messages_taken);
}

static void set_up(void)
{
    VSIMkdir(TEST_FOLDER, 0755);
    CPLErrorReset();
    test_messages();
}

static void tear_down(void)
{
    VSIRmdirRecursive(TEST_FOLDER);
}

static void add_if_chosen(const registered_test *test, char **words)
{
    char suite_name[256], full_name[512];
    snprintf(suite_name, sizeof suite_name, "%s/%s", CPLGetFilename(CPLGetPath(test->file)),
             CPLGetBasename(test->file));
    snprintf(full_name, sizeof full_name, "%s/%s", suite_name, test->name);
    bool chosen = *words == NULL;
    for (; *words != NULL; words++)
        chosen |= strstr(full_name, *words) != NULL;
    if (!chosen)
        return;

    CU_pSuite suite = CU_get_suite(suite_name);
    if (suite == NULL)
        suite = CU_add_suite_with_setup_and_teardown(suite_name, NULL, NULL, set_up, tear_down);
    CU_add_test(suite, test->name, test->function);
}

int main(int argc, char **argv)
{
    if (argc < 1 || CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    /* As QGIS does; scripts/test-locales relies on it. */
    if (setlocale(LC_ALL, "") == NULL && getenv("LOCPATH") != NULL)
        return 1;
    RegisterOGRInlandENC();
    GDALAllRegister();
    CPLPushErrorHandler(keep_message);
    ienc_array_for (const registered_test, test, &tests)
        add_if_chosen(test, argv + 1);

    CU_basic_set_mode(CU_BRM_NORMAL);
    CU_basic_run_tests();
    const bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_failures() == 0;

    CPLPopErrorHandler();
    CU_cleanup_registry();
    GDALDestroyDriverManager();
    return passed ? 0 : 1;
}
