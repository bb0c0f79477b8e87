/* Chains that are damaged at random get one verdict from the driver, verify, pack and validate. */
#include "cpl_conv.h"
#include "cpl_string.h"
#include "gdal.h"

#include "exchange/contents.h"
#include "exchange/pack.h"
#include "exchange/verify.h"
#include "support/sketch.h"
#include "support/test.h"
#include "validate/validator.h"

#define ROOT TEST_FOLDER "/set/ENC_ROOT"
#define BASE ROOT "/8R6A0127.000"

enum { ROUNDS = 160 };
typedef enum damage {
    NONE,
    GAP,
    ABSENT,
    CUT,
    EDITION,
    NUMBER,
    MISFIT,
    AFTER_CANCELLATION,
    DAMAGE_COUNT
} damage;

typedef struct chain {
    uint64_t seed;
    int count, held;
    damage damage;
    int damaged; /* the number of the update that has the damage */
    ienc_catalogue catalogue;
} chain;

/* Lists the file, and writes it unless it is to be absent. */
static void issue(chain *c, const char *name, ienc_buffer file, bool is_absent)
{
    const ienc_catalogue_entry entry = {
        ienc_arena_string(&c->catalogue.arena, name), .volume = "V01X01", .implementation = "BIN",
        .crc = ienc_arena_printf(&c->catalogue.arena, "%08X", ienc_crc(ienc_buffer_bytes(&file)))};
    REQUIRE(ienc_array_push(&c->catalogue.entries, entry));
    if (!is_absent)
        sketch_save_bytes(CPLSPrintf(ROOT "/%s", entry.file), file.data, file.size);
    ienc_buffer_free(&file);
}

/* Update N names the buoy N, and adds a node. */
static ienc_buffer encode_update(chain *c, int number, damage kind)
{
    ienc_cell *update = sketch_update("ru", kind == NUMBER ? number + 1 : number);
    if (c->damage == AFTER_CANCELLATION && number == c->damaged - 1) {
        update->header.edition = "0";
        return sketch_encode(update);
    }
    sketch_node(update, "5 5")->id = 1 + (uint32_t)number;
    ienc_feature *change = sketch_feature(update, BOYLAT, IENC_PRIMITIVE_POINT, "");
    change->instruction = IENC_MODIFY;
    change->version = (uint16_t)(number + 1);
    change->id += kind == MISFIT;
    sketch_value(update, change, OBJNAM, update->header.update);
    if (kind == EDITION)
        update->header.edition = "2";
    ienc_buffer file = sketch_encode(update);
    if (kind == CUT) {
        /* Half of the cuts fall between two records. */
        size_t end = 0;
        for (size_t next = 0; next < file.size;
             next += (size_t)CPLScanLong((char *)file.data + next, 5))
            end = next;
        file.size = test_random(&c->seed, 2) ? end : test_random(&c->seed, (uint32_t)end);
    }
    return file;
}

static void write_set(chain *c)
{
    ienc_cell *base = sketch_cell("ru");
    ienc_feature *buoy = sketch_point(base, BOYLAT, "1 1");
    base->header.update = ienc_arena_printf(&base->arena, "%d", c->held);
    buoy->version = (uint16_t)(c->held + 1);
    issue(c, "8R6A0127.000", sketch_encode(base), false);
    for (int number = 1; number <= c->count; number++) {
        const damage kind = number == c->damaged ? c->damage : NONE;
        const char *folder = test_random(&c->seed, 3) == 0 ? "WEEK/" : "";
        const char *name =
            ienc_arena_printf(&c->catalogue.arena, "%s8R6A0127.%03d", folder, number);
        if (kind != GAP)
            issue(c, name, encode_update(c, number, kind), kind == ABSENT);
    }
    ienc_buffer file = {0};
    ienc_error error;
    REQUIRE_OK(ienc_catalogue_encode(&c->catalogue, &file, &error));
    sketch_save_bytes(ROOT "/CATALOG.031", file.data, file.size);
    ienc_buffer_free(&file);
    ienc_catalogue_free(&c->catalogue);
}

static void check_driver(const char *path, const char *state, int reached)
{
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR, NULL, NULL, NULL);
    REQUIRE(dataset != NULL);
    OGRFeatureH header = OGR_L_GetNextFeature(GDALDatasetGetLayerByName(dataset, "DSID"));
    CHECK_TEXT(OGR_F_GetFieldAsString(header, OGR_F_GetFieldIndex(header, "STATUS")), state);
    CHECK_INT(OGR_F_GetFieldAsInteger(header, OGR_F_GetFieldIndex(header, "DSID_UPDN")), reached);
    OGR_F_Destroy(header);
    GDALClose(dataset);
}

static void note_lowest(int *lowest, const char *path)
{
    *lowest = *lowest == 0 ? ienc_file_number(path) : MIN(*lowest, ienc_file_number(path));
}

static void note_error(void *lowest, const ienc_set_finding *finding)
{
    if (ienc_set_fault_is_error(finding->fault))
        note_lowest(lowest, finding->path);
}

/* Each of these gives the number of the first update that the command refuses, or 0. */

static int verify(void)
{
    int lowest = 0;
    ienc_error error;
    const ienc_verify_options options = {.found = note_error, .context = &lowest};
    REQUIRE_OK(ienc_verify(ROOT, &options, &(ienc_verify_summary){0}, &error));
    return lowest;
}

static int pack(void)
{
    const ienc_pack_options options = {(const char *[]){ROOT}, 1, TEST_FOLDER "/out",
                                       .overwrite = true};
    ienc_error error;
    if (ienc_pack(&options, &(ienc_pack_summary){0}, &error) == IENC_OK)
        return 0;
    error.message[strcspn(error.message, ":")] = '\0';
    return ienc_file_number(error.message);
}

static int validate(ienc_validator *validator)
{
    ienc_validation_result result;
    ienc_validate_cell(validator, BASE, &result);
    CHECK_TEXT(result.error.message, "");
    int lowest = 0;
    ienc_array_for (const ienc_finding, finding, &result.findings.list)
        if (ienc_file_number(finding->file) > 0)
            note_lowest(&lowest, finding->file);
    ienc_findings_free(&result.findings);
    return lowest;
}

TEST(the_driver_verify_pack_and_validate_refuse_the_same_update)
{
    /* The Russian checks of files that cannot be read, do not fit, are absent or out of turn. */
    const ienc_validator_options options = {.only = "27,32,35,1005,1014,1015a"};
    chain c = {.seed = 14};
    for (int round = 0; round < ROUNDS; round++) {
        c.damage = round % DAMAGE_COUNT;
        c.held = (int)test_random(&c.seed, 2);
        c.damaged = c.held + 1 + (c.damage == AFTER_CANCELLATION) + (int)test_random(&c.seed, 2);
        c.count = c.damaged + (c.damage == GAP) + (int)test_random(&c.seed, 2);
        VSIRmdirRecursive(ROOT);
        write_set(&c);

        const bool is_cancelled = c.damage == AFTER_CANCELLATION;
        const int refused = c.damage == NONE ? 0 : c.damaged + (c.damage == GAP);
        check_driver(round / DAMAGE_COUNT % 2 == 0 ? BASE : ROOT,
                     c.damage == NONE ? "current"
                     : is_cancelled   ? "cancelled"
                                      : "incomplete",
                     c.damage == NONE ? c.count : c.damaged - 1 - is_cancelled);
        ienc_validator *validator = ienc_validator_new(&options);
        CHECK_INT(verify(), refused);
        CHECK_INT(pack(), refused);
        CHECK_INT(validate(validator), refused);
        ienc_validator_free(validator);
        test_messages();
    }
}
