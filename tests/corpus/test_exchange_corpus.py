"""Updates, exchange sets and editing in place, against real cells and the reference decoder."""
import collections
import random
import shutil
import zlib
from pathlib import Path

import pytest
from osgeo import gdal, ogr

import s57ref
import same_cell

AUSTRIA = "corpus/inland/austria/2W7D2020.000"
ONE_MEGABYTE = "corpus/inland/flanders-set/7V7ALBK2.000"


def copy(cell, folder):
    folder.mkdir()
    return Path(shutil.copyfile(cell, folder / cell.name))


def layers(dataset):
    return [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())]


def shown(path, driver):
    """Each feature's values and geometry. GDAL's driver takes no national text from updates."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR, allowed_drivers=[driver])
    skipped = {"RCID", "RVER", "GRUP"}
    skipped |= {"NOBJNM", "NINFOM", "NTXTDS", "NPLDST"} if driver == "S57" else set()
    found = collections.Counter()
    for layer in layers(dataset):
        names = [field.name for field in layer.schema]
        for feature in layer if layer.GetName() not in ("DSID", "EDGE_ATTRS") else []:
            values = ((name, feature.GetFieldAsString(i)) for i, name in enumerate(names)
                      if name not in skipped)
            geometry = feature.GetGeometryRef()
            found[frozenset(pair for pair in values if pair[1] not in ("", "(0:)")),
                  geometry and bytes(geometry.Normalize().ExportToIsoWkb())] += 1
    return found


def check_same(found, expected, drivers=("InlandENC", "S57")):
    ours, theirs = s57ref.Cell(found), s57ref.Cell(expected)
    assert same_cell.content(ours) == same_cell.content(theirs)
    for driver in drivers:
        assert shown(found, driver) == shown(expected, driver), driver
    return ours


def through_geopackage(cell, folder, edit):
    folder.mkdir()
    package = gdal.VectorTranslate(str(folder / "copy.gpkg"), str(cell))
    edit(package)
    assert gdal.VectorTranslate(str(folder / cell.name), package, format="InlandENC")
    return folder / cell.name


def move_vertex(geometry, generator):
    """By a few centimetres, which keeps a polygon valid."""
    while geometry.GetGeometryCount():
        geometry = geometry.GetGeometryRef(generator.randrange(geometry.GetGeometryCount()))
    count = geometry.GetPointCount()
    index = generator.randrange(1, count - 1) if count > 2 else 0
    x, y, z = geometry.GetPoint(index)
    moved = (index, round(x + 1e-6, 7), round(y + 1e-6, 7))
    geometry.SetPoint(*moved, z) if geometry.Is3D() else geometry.SetPoint_2D(*moved)


def move_with_slaves(feature, classes, generator):
    """A cell takes a mark's equipment along by itself, and a GeoPackage does not."""
    place = feature.GetGeometryRef().Clone()
    move_vertex(feature.GetGeometryRef(), generator)
    related = feature.items().get("LNAM_REFS") or ""
    for layer in classes if related and place.GetGeometryType() == ogr.wkbPoint else []:
        for slave in [other for other in layer if other["LNAM"] in related]:
            if slave.GetGeometryRef().Equals(place):
                slave.SetGeometry(feature.GetGeometryRef())
                assert layer.SetFeature(slave) == 0


def edit_at_random(seed, count):
    """The same edits for a cell and for its GeoPackage."""
    def edit(dataset):
        generator = random.Random(seed)
        classes = sorted((layer for layer in layers(dataset) if layer.GetGeomType() != ogr.wkbNone
                          and layer.GetName() != "EDGE_ATTRS"), key=lambda layer: layer.GetName())
        for layer in generator.sample(classes, min(count, len(classes))):
            feature = generator.choice(list(layer))
            action = generator.choice(["move", "move", "describe", "delete"])
            if action == "delete":
                assert layer.DeleteFeature(feature.GetFID()) == 0
                continue
            if action == "move":
                move_with_slaves(feature, classes, generator)
            elif feature.GetFieldIndex("INFORM") >= 0 and feature.GetFieldIndex("DEPTH") < 0:
                feature["INFORM"] = generator.choice([None, "Edited"])
            assert layer.SetFeature(feature) == 0
    return edit


@pytest.mark.parametrize("old, new", [("ru", "ru-after-3"), ("cn", "cn-after-3"),
                                      ("ru-after-3", "ru"), ("cn-after-3", "cn")])
def test_old_and_our_update_read_as_new(shared, tmp_path, run, old, new):
    old, new = (next((shared / "cases" / name).glob("*.000")) for name in (old, new))
    base = copy(old, tmp_path / "old")
    assert run("ienc", "diff", base, new, "-o", base.parent).stderr == ""
    # GDAL's driver does not look for the updates of a re-issue.
    is_first = s57ref.Cell(old).header["DSID"]["UPDN"] == "0"
    check_same(base, new, ("InlandENC", "S57") if is_first else ("InlandENC",))


def test_our_austrian_update_does_what_the_producers_does(shared, tmp_path, run):
    base = copy(shared / AUSTRIA, tmp_path / "old")
    run("ienc", "diff", base, shared / AUSTRIA, "-o", base.parent)
    check_same(base, shared / AUSTRIA)
    assert base.with_suffix(".001").stat().st_size <= \
        (shared / AUSTRIA).with_suffix(".001").stat().st_size


def test_moving_one_buoy_through_geopackage_gives_a_small_update(shared, tmp_path, run):
    def move_mark(package):
        layer = next(layer for layer in layers(package)
                     if layer.GetName().upper().startswith(("BOY", "NOTMRK")))
        feature = layer.GetNextFeature()
        move_vertex(feature.GetGeometryRef(), random.Random(0))
        layer.SetFeature(feature)

    base = copy(shared / ONE_MEGABYTE, tmp_path / "old")
    new = through_geopackage(base, tmp_path / "new", move_mark)
    assert "0 added, 1 changed, 0 deleted" in run("ienc", "diff", base, new, "-o",
                                                  base.parent).stdout
    assert base.with_suffix(".001").stat().st_size < 3000
    check_same(base, new, drivers=())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.cells("cases/ru/*.000", "cases/cn/*.000", "corpus/inland/danube/*.000")
def test_random_edits_through_geopackage_and_in_place(cell, seed, tmp_path, run):
    edit = edit_at_random(seed, 8)
    new = through_geopackage(cell, tmp_path / "new", edit)
    base = copy(cell, tmp_path / "old")
    run("ienc", "diff", base, new, "-o", base.parent)
    updated = check_same(base, new)
    doubled = same_cell.doubled_segments(s57ref.Cell(cell))
    assert same_cell.doubled_segments(updated) <= doubled

    edited = copy(cell, tmp_path / "edited")
    edit(gdal.OpenEx(str(edited), gdal.OF_VECTOR | gdal.OF_UPDATE))
    assert shown(edited, "InlandENC") == shown(new, "InlandENC")
    before, after = s57ref.Cell(cell), s57ref.Cell(edited)
    assert same_cell.doubled_segments(after) <= doubled
    for key in before.store.keys() & after.store.keys():
        was, now = before.store[key], after.store[key]
        assert now["RVER"] == was["RVER"] + ({**now, "RVER": was["RVER"]} != was)


@pytest.mark.parametrize("name, sound", [("inland/iehg-set", True), ("inland/flanders-set", True),
                                         ("sea/s64-set", False)])
def test_the_verdict_on_a_real_set_agrees_with_an_independent_reading(shared, run, name, sound):
    catalogue = next((shared / "corpus" / name).rglob("CATALOG.031"))
    expected = set()
    for fields in list(s57ref.records(catalogue.read_bytes()))[1:]:
        subfields = dict(fields)["CATD"].decode().split("\x1f")
        path, crc = catalogue.with_name(subfields[0][12:]), subfields[7]
        if not path.exists() or (crc and int(crc, 16) != zlib.crc32(path.read_bytes())):
            expected.add(str(path))
    assert sound == (not expected)
    done = run("ienc", "verify", shared / "corpus" / name, code=0 if sound else 1)
    assert {line.split(": ")[0] for line in done.stdout.splitlines() if ": error: " in line} \
        == expected


@pytest.mark.parametrize("source, count", [
    ("cases/ru-folders", 5), ("cases/ru-lower-case", 5), ("cases/ru-set.zip", 5),
    ("cases/ru-reissue", 4), ("cases/ru-cancelled", 3), ("cases/cn-updated", 5),
    ("corpus/inland/iehg-set", 8)])
def test_what_we_pack_verifies(shared, tmp_path, run, source, count):
    run("ienc", "pack", shared / source, "-o", tmp_path)
    names = [path.name for path in (tmp_path / "ENC_ROOT").iterdir()]
    assert len(names) == count and ("CATALOG.010" if "cn" in source else "CATALOG.031") in names
    run("ienc", "verify", "--strict", tmp_path)


@pytest.mark.parametrize("cases, cause", [
    (["ru-gap"], "update 2 is missing"), (["ru-cut-update"], "update 2"),
    (["ru-truncated"], "truncated"), (["ru", "cn"], "pack them apart")])
def test_what_would_be_no_sound_set_is_not_packed(shared, tmp_path, run, cases, cause):
    paths = [shared / "cases" / case for case in cases]
    assert cause in run("ienc", "pack", *paths, "-o", tmp_path, code=1).stderr
    assert list(tmp_path.iterdir()) == []
