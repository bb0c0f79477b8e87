"""The profiles against real headers, and against the standards' catalogues."""
import csv

import pytest
from osgeo import gdal

PROFILE_OF_FOLDER = {"inland": "ienc", "national": "s57", "sea": None}


def rows(path):
    with path.open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


@pytest.mark.cells(*(f"corpus/{folder}/**/*.000" for folder in PROFILE_OF_FOLDER))
def test_each_real_cell_gets_its_profile_or_is_left_to_gdal(shared, cell):
    expected = PROFILE_OF_FOLDER[cell.relative_to(shared / "corpus").parts[0]]
    dataset = gdal.OpenEx(str(cell))
    assert dataset.GetDriver().ShortName == ("InlandENC" if expected else "S57")
    assert dataset.GetMetadataItem("PROFILE") == expected


@pytest.mark.parametrize("profile", ["ienc", "ru", "cn"])
@pytest.mark.parametrize("table, theirs, ours, left_out", [
    ("classes", ["code", "acronym", "primitives"], ["code", "acronym", "primitives"], set()),
    ("attributes", ["code", "acronym"], ["code", "acronym"], set()),
    ("values", ["acronym", "value"], ["attribute", "value"], set()),
    ("bindings", ["class", "attribute", "usage"], ["class", "attribute", "usage"], {"SCAMIN"}),
])
def test_a_profile_has_every_row_of_its_standard(root, shared, profile, table, theirs, ours,
                                                 left_out):
    standard = {tuple(row[column] for column in theirs)
                for row in rows(shared / "catalogue" / f"{profile}_{table}.tsv")}
    found = {tuple(row[column] for column in ours)
             for row in rows(root / "profiles" / profile / f"{table}.tsv")}
    assert {row[1] for row in standard - found} == (left_out if profile == "cn" else set())
