"""LAYOUT=S57 against GDAL's S57 driver and the reference decoder, on real cells."""
import shutil
import sys

import pytest

import s57ref
from check_cell import compare as check_cell
from support.stock_layout import OPTION_SETS, compare

CELLS = ("corpus/inland/**/*.000", "corpus/national/**/*.000", "corpus/sea/**/*.000")
TEXTS = {"NOBJNM", "NINFOM"}

# Reads each cell in turn, and prints all of those that the S57 driver opens. Geometry is
# slow to print, so its checksum stands in as the style.
DUMP = """
import sys, zlib
from osgeo import gdal
gdal.PushErrorHandler("CPLQuietErrorHandler")
for path in sys.argv[1:]:
    dataset = gdal.OpenEx(path)
    for index in range(dataset.GetLayerCount() if dataset.GetDriver().ShortName == "S57" else 0):
        for feature in dataset.GetLayer(index):
            geometry = feature.GetGeometryRef()
            feature.SetStyleString(geometry and str(zlib.crc32(geometry.ExportToIsoWkb())))
            feature.SetGeometry(None)
            feature.DumpReadable()
"""


def own_options(cell):
    return ["PROFILE=s57"] if cell.parent.parent.name == "sea" else []


def lost_empty_positions(theirs, ours):
    return isinstance(ours, list) and "" in ours and theirs == [item for item in ours if item]


@pytest.mark.cells(*CELLS)
@pytest.mark.parametrize("options", OPTION_SETS)
def test_all_that_gdal_shows_is_shown_the_same(cell, options):
    changes = compare(cell, OPTION_SETS[options], own_options(cell))
    assert [change for change in changes if not lost_empty_positions(*change[1:])] == []


@pytest.mark.cells(*CELLS, "cases/*-every-class/*.000", "cases/ru-off-catalogue/*.000",
                   "cases/*-updated/*.000")
def test_nothing_is_lost(cell):
    driver, _, faults = check_cell(str(cell), str(cell), ["LAYOUT=S57", *own_options(cell)])
    assert (driver, faults) == ("InlandENC", {})


@pytest.mark.parametrize("case, same_as, garbled", [
    ("ru-cp1251", "ru", TEXTS), ("ru-utf-16-be", "ru", TEXTS), ("cn-gbk", "cn", TEXTS),
    ("cn-utf-8", "cn", TEXTS), ("ru-updated", "ru-after-3", TEXTS),
    ("ru-typed-numbers", "ru", {"VERCLR", "HORCLR", "DRVAL1", "DRVAL2"})])
def test_what_gdal_garbles_is_put_right(shared, case, same_as, garbled):
    cell, clean = (next((shared / "cases" / name).glob("*.000")) for name in (case, same_as))
    changed = {name for name, _, _ in compare(cell)}
    assert changed and changed <= garbled
    assert check_cell(str(clean), str(cell), ["LAYOUT=S57"])[2] == {}


@pytest.mark.cells("cases/*-every-class/*.000", "cases/ru-off-catalogue/*.000")
def test_gdals_complaints_about_what_we_supply_are_not_passed_on(run, cell):
    assert run("ogrinfo", "-ro", "-al", "-q", cell, "-oo", "LAYOUT=S57").stderr == ""


@pytest.mark.cells("cases/ru-reissue/*.000", "cases/ru-cut-update/*.000",
                   "cases/ru-superseded/*.000")
def test_a_cell_that_gdal_refuses_points_to_the_gis_layout(run, cell):
    assert "LAYOUT=GIS opens it" in run("ogrinfo", "-ro", cell, "-oo", "LAYOUT=S57", code=1).stderr


def test_a_cancelled_cell_warns_once(run, shared):
    done = run("ogrinfo", "-ro", shared / "cases/ru-cancelled/8R6A0127.000", "-oo", "LAYOUT=S57")
    assert done.stderr.count("Warning") == 1 and "cancels" in done.stderr


def test_versions_are_not_mixed_when_only_gdal_applies_an_update(run, shared, tmp_path):
    for path in (shared / "cases/ru-updated").glob("*.00[01]"):
        shutil.copyfile(path, tmp_path / path.name)
    cell, update = tmp_path / "8R6A0127.000", tmp_path / "8R6A0127.001"
    content = update.read_bytes()
    modify = 3
    frid = next(data for record in list(s57ref.records(content))[1:] for tag, data in record
                if tag == "FRID" and data[11] == modify)
    update.write_bytes(content.replace(frid, frid[:7] + b"\xff" + frid[8:]))  # another OBJL

    done = run("ogrinfo", "-ro", cell, "-oo", "LAYOUT=S57")
    assert "LAYOUT=S57 shows the cell at update 1, and LAYOUT=GIS at update 0" in done.stderr
    assert compare(cell) == []


def test_a_value_that_gdals_field_cannot_hold_gets_a_field_of_its_own(run, shared):
    cell = shared / "cases/ru-off-catalogue/8R6A0127.000"
    text = run("ogrinfo", "-ro", "-al", cell, "-oo", "LAYOUT=S57").stdout
    assert "BOYSHP: Integer" in text and "ATTR_4 (String) = 1,2\n" in text
    assert "Layer name: OBJL_31007" in text


def test_a_class_and_its_namesake_get_names_that_formats_tell_apart(run, shared):
    cell = shared / "cases/ienc-every-class/5I7D2010.000"
    assert ": hulkes_i" in run("ogrinfo", "-ro", cell, "-oo", "LAYOUT=S57").stdout
    for name, code in ("hulkes", 17020), ("HULKES", 65):
        text = run("ogrinfo", "-ro", cell, name, "-oo", "LAYOUT=S57").stdout
        assert f"OBJL (Integer) = {code}\n" in text


def test_sea_charts_read_the_same_whatever_was_opened_before(run, shared):
    sea = sorted(shared.glob("corpus/sea/**/*.000"))
    alone = run(sys.executable, "-c", DUMP, *sea, env={"GDAL_DRIVER_PATH": "disable"}).stdout
    assert "OGRFeature(DEPARE)" in alone
    inland = shared / "cases/cn/CN7CJ045.000"
    for first, layout in ([], "GIS"), ([inland], "GIS"), ([inland], "S57"):
        done = run(sys.executable, "-c", DUMP, *first, *sea, env={"INLANDENC_LAYOUT": layout})
        assert done.stdout.splitlines() == alone.splitlines()


def test_gdal_alone_reads_the_chinese_case_with_exported_tables(run, shared, tmp_path):
    run("ienc", "catalogue", "cn", "--gdal-csv", tmp_path)
    done = run("ogrinfo", "-ro", "-al", shared / "cases/cn/CN7CJ045.000",
               env={"GDAL_DRIVER_PATH": "disable", "S57_CSV": str(tmp_path)})
    assert "Layer name: BOYNVG" in done.stdout and "CATNGM (StringList) = (1:4)" in done.stdout
    assert "Generic" not in done.stdout and done.stderr == ""
