/* The texts and pictures that a cell's features refer to. */
#include <string.h>

#include "base/file.h"
#include "cell/value.h"
#include "exchange/support.h"
#include "validate/checks/passes.h"

typedef struct external_pass {
    ienc_run *run;
    ienc_support_finder finder;
    ienc_text_set names;
    IENC_ARRAY(uint64_t) digests; /* of the content of each of `names`; 0 if there is none */
} external_pass;

static bool is_tiff(ienc_bytes content)
{
    enum { MAGIC_SIZE = 4 };
    return content.size >= MAGIC_SIZE && (memcmp(content.data, "II*\0", MAGIC_SIZE) == 0 ||
                                          memcmp(content.data, "MM\0*", MAGIC_SIZE) == 0);
}

/* Gives a digest of the content. */
static uint64_t check_content(ienc_run *run, ienc_subject subject, const ienc_attribute *reference,
                              ienc_bytes content)
{
    if (reference->code == IENC_ATTRIBUTE_PICREP) {
        if (!is_tiff(content))
            ienc_fault_found_with(run, IENC_FAULT_PICTURE_FORMAT, subject, "%s", reference->value);
        return 0;
    }
    size_t foreign = 0; /* the first byte that ASCII text has not, counted from 1 */
    for (size_t i = 0; i < content.size && foreign == 0; i++)
        if (content.data[i] > INT8_MAX || content.data[i] == 0)
            foreign = i + 1;
    if (reference->code == IENC_ATTRIBUTE_TXTDSC && foreign > 0)
        ienc_fault_found_with(run, IENC_FAULT_TEXT_FILE_ENCODING, subject, "%s %zu",
                              reference->value, foreign);
    return ienc_hash_bytes(0, content.data, content.size, false);
}

static void check_extension(ienc_run *run, ienc_subject subject, ienc_fault fault, const char *name)
{
    const char *dot = strrchr(name, '.');
    ienc_array_for (const ienc_fault_use, use, ienc_fault_list_uses(run, fault))
        if (dot == NULL || !ienc_words_include(use->argument, dot + 1))
            ienc_fault_use_found(run, use, subject, "%s %s", name, use->argument);
}

static uint64_t check_file(external_pass *pass, const ienc_feature *feature,
                           const ienc_attribute *reference)
{
    ienc_run *run = pass->run;
    const ienc_subject subject = ienc_on_feature(feature);
    check_extension(run, subject,
                    reference->code == IENC_ATTRIBUTE_PICREP ? IENC_FAULT_PICTURE_EXTENSION
                                                             : IENC_FAULT_TEXT_EXTENSION,
                    reference->value);
    const char *path = NULL;
    ienc_buffer content = {0};
    ienc_error error;
    ienc_status status = ienc_support_find(&pass->finder, reference->value, &path, &error);
    if (status == IENC_OK)
        status = path != NULL ? ienc_file_read(path, &content, &error) : IENC_IO;
    uint64_t digest = 0;
    if (status == IENC_OK)
        digest = check_content(run, subject, reference, ienc_buffer_bytes(&content));
    else if (ienc_run_allocated(run, status != IENC_NO_MEMORY))
        ienc_fault_found_with(run, IENC_FAULT_ABSENT_FILE, subject, "%s %s",
                              ienc_run_attribute_name(run, reference->code), reference->value);
    ienc_buffer_free(&content);
    return digest;
}

/* Each file is checked once, at the first feature that names it. Gives its digest. */
static uint64_t check_reference(external_pass *pass, const ienc_feature *feature, uint16_t code)
{
    const ienc_attribute reference = {.value = ienc_record_value(feature, code), .code = code};
    if (reference.value == NULL || ienc_value_is_unknown(reference.value) ||
        ienc_run_failed(pass->run))
        return 0;
    bool added = false;
    const uint32_t index = ienc_text_set_add(&pass->names, reference.value, &added);
    const bool known =
        index != IENC_NONE &&
        (!added || ienc_array_push(&pass->digests, check_file(pass, feature, &reference)));
    return ienc_run_allocated(pass->run, known) ? pass->digests.items[index] : 0;
}

void ienc_check_external_files(ienc_run *run, const char *path, ienc_listing *listing)
{
    external_pass pass = {
        .run = run, .finder = {.cell_path = path, .listing = listing}, .names.any_case = true};
    ienc_array_for (const ienc_feature, feature, &run->cell->features) {
        check_reference(&pass, feature, IENC_ATTRIBUTE_PICREP);
        const uint64_t text = check_reference(&pass, feature, IENC_ATTRIBUTE_TXTDSC);
        const uint64_t national = check_reference(&pass, feature, IENC_ATTRIBUTE_NTXTDS);
        if (text != 0 && text == national)
            ienc_fault_found_with(run, IENC_FAULT_IDENTICAL_TEXTS, ienc_on_feature(feature),
                                  "%s %s", ienc_record_value(feature, IENC_ATTRIBUTE_TXTDSC),
                                  ienc_record_value(feature, IENC_ATTRIBUTE_NTXTDS));
    }
    ienc_support_finder_free(&pass.finder);
    ienc_text_set_free(&pass.names);
    ienc_array_free(&pass.digests);
}
