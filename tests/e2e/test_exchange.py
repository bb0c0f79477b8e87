"""ienc diff, pack and verify, as a producer uses them."""
import shutil
import zlib
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from support import reach


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return reach.write(tmp_path_factory.mktemp("original") / reach.NAME)


@pytest.fixture(scope="module")
def revised(original, tmp_path_factory):
    """The cell after a trip through GeoPackage, with a buoy moved, one deleted and one added."""
    folder = tmp_path_factory.mktemp("revised")
    copy = gdal.VectorTranslate(str(folder / "copy.gpkg"), str(original))
    layer = copy.GetLayerByName("BOYLAT")
    first = layer.GetFeature(1)
    first.SetGeometry(ogr.CreateGeometryFromWkt("POINT(37.005 55.004)"))
    first["TXTDSC"] = "NOTE.TXT"
    layer.SetFeature(first)
    layer.DeleteFeature(2)
    reach.add(layer, "POINT(37.018 55.001)", NOBJNM="Новый")
    gdal.VectorTranslate(str(folder / reach.NAME), copy, format="InlandENC")
    return folder / reach.NAME


@pytest.fixture
def cell(original, tmp_path):
    return Path(shutil.copy(original, tmp_path))


def test_without_a_folder_the_changes_are_listed(original, revised, run):
    lines = run("ienc", "diff", original, revised).stdout.splitlines()
    assert [line.split()[:2] for line in lines if line[0].isalpha()] == \
        [["changed", "BOYLAT"], ["deleted", "BOYLAT"], ["added", "BOYLAT"]]
    assert "    moved to 55.0040000N 37.0050000E" in lines and "    NOBJNM: Новый" in lines
    assert lines[-1] == "1 added, 1 changed, 1 deleted"


def test_the_update_turns_the_old_cell_into_the_new(cell, revised, tmp_path, run):
    done = run("ienc", "diff", cell, revised, "-o", tmp_path, "--date", "20240229")
    assert done.stdout.startswith(str(tmp_path / "8R6A0001.001")) and done.stderr == ""
    assert reach.content(cell) == reach.content(revised)
    header = gdal.OpenEx(str(cell)).GetMetadata()
    assert (header["UPDN"], header["ISDT"], header["STATUS"]) == ("1", "20240229", "current")
    assert {row["wkt"] for row in reach.rows(cell, "BOYLAT", allowed_drivers=["S57"]).values()} \
        == {"POINT (37.005 55.004)", "POINT (37.018 55.001)"}

    assert "no differences" in run("ienc", "diff", cell, revised, "-o", tmp_path).stdout
    assert not (tmp_path / "8R6A0001.002").exists()


def test_an_update_is_not_replaced_unless_asked(original, revised, tmp_path, run):
    command = ["ienc", "diff", original, revised, "-o", "out"]
    run(*command, cwd=tmp_path)
    assert "--overwrite" in run(*command, cwd=tmp_path, code=1).stderr
    run(*command, "--overwrite", cwd=tmp_path)


@pytest.mark.parametrize("flag, state",
                         [("--cancel", "cancelled"), ("--new-edition", "superseded")])
def test_a_notice_ends_the_cell(cell, revised, tmp_path, run, flag, state):
    run("ienc", "diff", cell, flag, "-o", tmp_path)
    assert f"it is {state}" in run("ienc", "diff", cell, revised, "-o", tmp_path, code=1).stderr
    run("ienc", "pack", cell, "-o", tmp_path / "set")
    assert "updates 1; errors 0, warnings 0" in run("ienc", "verify", tmp_path / "set").stdout


@pytest.mark.parametrize("words", [
    ["diff", "a.000"], ["diff", "a.000", "--cancel"], ["diff", "a.000", "b.000", "--cancel"],
    ["diff", "a.000", "b.000", "--date", "20230229"], ["pack", "a.000"], ["verify"]], ids=" ".join)
def test_misuse_exits_with_2(run, words):
    assert "usage: ienc" in run("ienc", *words, code=2).stderr


def test_a_set_is_packed_and_damage_to_it_is_found(cell, revised, tmp_path, run):
    run("ienc", "diff", cell, revised, "-o", tmp_path)
    (tmp_path / "note.txt").write_text("Mind the buoy.\n")
    (tmp_path / "about").write_text("One cell.\n")
    run("ienc", "pack", cell, "-o", tmp_path / "set", "--readme", tmp_path / "about")
    root = tmp_path / "set" / "ENC_ROOT"
    files = sorted(root.iterdir())
    assert [path.name for path in files] == \
        ["8R6A0001.000", "8R6A0001.001", "CATALOG.031", "NOTE.TXT", "README.TXT"]
    catalogue = (root / "CATALOG.031").read_bytes()
    assert all(b"%08X" % zlib.crc32(path.read_bytes()) in catalogue
               for path in files if path.name != "CATALOG.031")

    archive = shutil.make_archive(str(tmp_path / "set"), "zip", root.parent)
    run("ienc", "verify", "--strict", archive, root.parent, root, root / "CATALOG.031",
        "CATALOG.031", ".", cwd=root)
    (root / "NOTE.TXT").write_text("Mind the buoy!\n")
    assert "NOTE.TXT: error: its CRC is" in run("ienc", "verify", root, code=1).stdout


def test_an_update_is_packed_alone_with_its_cells_limits(cell, revised, tmp_path, run):
    run("ienc", "diff", cell, revised, "-o", tmp_path)
    done = run("ienc", "pack", tmp_path / "8R6A0001.001", "-o", tmp_path / "week")
    assert "cells 0, updates 1" in done.stdout and "refers to NOTE.TXT" in done.stderr
    assert b"55.02" in (tmp_path / "week" / "ENC_ROOT" / "CATALOG.031").read_bytes()
    run("ienc", "verify", "--strict", tmp_path / "week")


def test_another_cell_or_an_earlier_date_costs_a_warning(cell, revised, tmp_path, run):
    other = reach.write(tmp_path / "8R6A0002.000")
    assert "DSNM is 8R6A0002.000 where" in run("ienc", "diff", cell, other).stderr
    done = run("ienc", "diff", cell, revised, "-o", tmp_path, "--date", "20231231")
    assert "dated 20231231, before the cell's last issue of 20240101" in done.stderr


def test_two_cells_of_one_name_are_not_packed(original, revised, tmp_path, run):
    assert "differ" in run("ienc", "pack", original, revised, "-o", tmp_path, code=1).stderr
    assert list(tmp_path.iterdir()) == []


def test_the_commands_of_the_editing_page_run(root, tmp_path, run):
    (tmp_path / "data").symlink_to(root / "data")
    script = (root / "docs" / "editing.md").read_text().split("```sh")[1].split("```")[0]
    done = run("sh", "-e", "-c", script, cwd=tmp_path)
    assert "INFORM: (absent) -> Checked in May" in done.stdout and "added   WRECKS" in done.stdout
    assert done.stderr == ""
