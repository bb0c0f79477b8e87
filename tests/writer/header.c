#include <string.h>

#include "drawing.h"

#define BUOY                                                                                       \
    {                                                                                              \
        "BOYLAT", "POINT(37 55)", NULL                                                             \
    }

TEST(a_new_cell_takes_its_header_from_its_name_and_profile)
{
    ienc_cell *cell = drawing_cell("ISDT=20240415", DRAWING(BUOY));
    const ienc_header *header = &cell->header;
    CHECK_TEXT(header->name, "8R6A0127.000");
    CHECK_INT(header->usage, 6);
    CHECK_TEXT(header->edition, "1");
    CHECK_TEXT(header->update, "0");
    CHECK_TEXT(header->application_date, "20240415");
    CHECK_TEXT(header->standard_edition, "03.1");
    CHECK_TEXT(header->comment, "STED:3.1.3");
    CHECK_INT(header->agency, 42018);
    CHECK_INT(header->structure, 2);
    CHECK_INT(header->geo_count, 1);
    CHECK_INT(header->isolated_node_count, 1);
    ienc_cell_free(cell);
}

TEST(options_win_over_the_dsid_layer_and_that_over_the_profile)
{
    ienc_cell *cell = drawing_cell(
        "EDTN=5|S57_CSCL=2000|S57_NOGR=99",
        DRAWING(BUOY, {"dsid", NULL,
                       "dsid_edtn=4|dsid_updn=3|dspm_cscl=5000|dspm_comf=500000|dsid_comt=|"
                       "dsid_sted=3.1|dsid_agen=42018|dsid_dsnm=1V6A0001.000"}));
    CHECK_TEXT(cell->header.edition, "5");
    CHECK_TEXT(cell->header.update, "3");
    CHECK_INT(cell->header.scale, 2000);
    CHECK_TEXT(cell->header.comment, "");
    CHECK_TEXT(cell->header.standard_edition, "03.1");
    CHECK_TEXT(cell->header.name, "8R6A0127.000");
    CHECK_INT(cell->header.sounding_factor, 10);
    CHECK_INT(cell->header.geo_count, 1);
    CHECK_INT(cell->vectors.items->points->x, 37 * 500000);
    CHECK_INT(strlen(cell->header.issue_date), 8);
    ienc_cell_free(cell);
}

TEST(the_comment_names_cgcs2000_only_with_that_datum)
{
    ienc_cell *cell = drawing_cell("PROFILE=cn", DRAWING(BUOY));
    CHECK_INT(cell->header.horizontal_datum, 131);
    CHECK_TEXT(cell->header.parameters_comment, "CGCS2000");
    ienc_cell_free(cell);

    cell = drawing_cell("HDAT=2", DRAWING(BUOY, {"DSID", NULL, "PROFILE=cn|DSPM_COMT=CGCS2000"}));
    CHECK_TEXT(cell->header.parameters_comment, "");
    ienc_cell_free(cell);
}

TEST(a_bad_option_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"ISDT=2024-04-15", "creation option: ISDT is \"2024-04-15\", expected a date as CCYYMMDD"},
        {"UADT=20241301", "expected a date"},
        {"S57_COMF=0", "COMF is \"0\", expected a whole number from 1"},
        {"AGEN=70000", "expected a whole number from 0 to 65535"},
        {"SNAP=-1", "expected metres"},
        {"EXPP=2", "`ienc diff` makes update files"},
        {"AALL=2", "expected 0 or 1"},
        {"COMT=Волга", "the header holds only Latin text"},
        {"TRANSLITERATE=maybe", "expected YES or NO"},
        {"PROFILE=xx", "xx"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++)
        CHECK_CONTAINS(drawing_refusal(cases[i][0], DRAWING(BUOY)), cases[i][1]);
}

TEST(a_source_merged_from_several_cells_is_refused)
{
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING(BUOY, DRAWN_HEADER, DRAWN_HEADER)),
                   "merged from several cells");
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"BOYLAT", "POINT(37 55)", "CELL=A"},
                                                 {"BOYLAT", "POINT(38 55)", "CELL=B"})),
                   "merged from several cells, A and B");
}

TEST(a_header_of_another_standard_is_warned_of)
{
    ienc_cell_free(drawing_cell("PROFILE=cn", DRAWING(BUOY, DRAWN_HEADER)));
    CHECK_CONTAINS(test_messages(), "a cell of profile ru; for one of profile cn");
    ienc_cell_free(drawing_cell("PROFILE=ienc", DRAWING(BUOY)));
    CHECK_CONTAINS(test_messages(), "set the creation option AGEN");
}
