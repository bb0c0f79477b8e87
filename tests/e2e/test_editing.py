"""Editing a cell in place: through GDAL's API, ogr2ogr and QGIS."""
import json
import os
import shutil
import signal
import struct
import sys
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal, ogr, osr

from support import reach
from support.editing import cell, change, edit, messages, original, stamp  # noqa: F401
from support.limits import full_disk


def changed_records(before, after):
    was, now = reach.versions(before), reach.versions(after)
    return sorted((key[0], was.get(key), now.get(key)) for key in {*was, *now}
                  if was.get(key) != now.get(key))


def geojson(path, *features):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": values, "geometry": {"type": "Point", "coordinates": at}}
        for at, values in features]}))
    return path


def test_viewing_and_setting_what_is_there_leave_the_file_alone(cell, messages):
    before = stamp(cell)
    dataset = edit(cell)
    for layer in reach.layers(dataset):
        assert {f.GetFID(): reach.row(f) for f in layer} == reach.rows(cell, layer.GetName())
        for feature in layer if layer.TestCapability(ogr.OLCRandomWrite) else []:
            assert layer.SetFeature(feature) == 0
    dataset = None
    assert stamp(cell) == before
    assert messages == []


def test_only_the_changed_records_get_a_new_version(cell, original):
    first, second = reach.rows(cell, "BOYLAT")
    dataset = edit(cell)
    change(dataset, "BOYLAT", first, NOBJNM="Первый", COLOUR=None)
    change(dataset, "BOYLAT", second, "POINT(37.013 55.006)")
    dataset = None
    buoys = reach.rows(cell, "BOYLAT")
    assert buoys[first]["NOBJNM"] == "Первый" and "COLOUR" not in buoys[first]
    assert buoys[second]["wkt"] == "POINT (37.013 55.006)"
    assert changed_records(original, cell) == [("BOYLAT", 1, 2), ("IsolatedNode", 1, 2)]


def test_a_bank_moved_in_all_its_features_is_one_changed_edge(cell, original):
    dataset = edit(cell)
    for name in ("LNDARE", "DEPARE", "COALNE"):
        wkt, = (row["wkt"] for row in reach.rows(cell, name).values())
        assert change(dataset, name, wkt=wkt.replace("37.01 55.01,", "37.01 55.009,")) == 0
    dataset = None
    assert changed_records(original, cell) == [("Edge", 1, 2)]
    edge, = reach.rows(cell, "EDGE_ATTRS").values()
    assert edge["QUAPOS"] == 4 and "37.01 55.009" in edge["wkt"]


def marks(path):
    return sorted((row.get("MASK", 0), row.get("QUAPOS", 0), row["wkt"])
                  for row in reach.rows(path, "EDGE_ATTRS").values())


@pytest.fixture
def marked(tmp_path):
    """A line of three edges: a masked one, one with QUAPOS and a plain one."""
    path = tmp_path / reach.NAME
    dataset = gdal.GetDriverByName("InlandENC").Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
    lines, edges = dataset.CreateLayer("COALNE"), dataset.CreateLayer("EDGE_ATTRS")
    lines.CreateField(ogr.FieldDefn("LNAM"))
    for name in ("MASK", "OF_LNAM", "QUAPOS"):
        edges.CreateField(ogr.FieldDefn(name))
    reach.add(lines, "LINESTRING(0 0,1 0,2 0,3 0,4 0)", LNAM="A422000000010001")
    reach.add(edges, "LINESTRING(0 0,1 0)", MASK=1, OF_LNAM="A422000000010001")
    reach.add(edges, "LINESTRING(1 0,2 0,3 0)", QUAPOS=4)
    return path


@pytest.mark.parametrize("course, masked, doubtful", [
    ("0 5,1 5,2 5,3 5,4 5", "0 5,1 5", "1 5,2 5,3 5"),
    ("0 0,1 1,2 0,3 0,4 0", "0 0,1 1", "1 1,2 0,3 0"),
    ("0 0,1 0,2 0,3 1,4 0", "0 0,1 0", "1 0,2 0,3 1"),
    ("0 0,0 1,1 0,2 1,3 0,4 0,5 0", "0 0,0 1,1 0", "1 0,2 1,3 0"),
    ("0 0,1 0,3 0,4 0", "0 0,1 0", "1 0,3 0"),
], ids=["whole line", "first node", "second node", "more vertices", "fewer vertices"])
def test_masks_and_spatial_attributes_move_with_a_line(marked, messages, course, masked, doubtful):
    assert change(edit(marked), "COALNE", wkt=f"LINESTRING({course})") == 0
    assert marks(marked) == [(0, 4, f"LINESTRING ({doubtful})"), (1, 0, f"LINESTRING ({masked})")]
    assert messages == []


def test_a_line_drawn_afresh_loses_its_marks_with_a_warning(marked, messages):
    assert change(edit(marked), "COALNE", wkt="LINESTRING(0 5,4 5)") == 0
    assert marks(marked) == []
    message, = messages
    assert "A422000000010001" in message and "2 of its edges with a mask" in message


def test_a_line_that_leaves_its_neighbours_takes_a_copy_of_their_attributes(cell, messages):
    bank, = marks(cell)
    moved = f"LINESTRING ({reach.BANK.replace(' 55', ' 56')})"
    assert change(edit(cell), "COALNE", wkt=moved) == 0
    assert marks(cell) == [(0, 4, moved), bank]
    assert messages == []


def test_a_new_line_cannot_change_the_attributes_of_old_edges(marked, messages):
    dataset = edit(marked)
    layer = dataset.CreateLayer("DEPCNT")
    layer.CreateField(ogr.FieldDefn("QUAPOS"))
    reach.add(layer, "LINESTRING(3 0,4 0,4 1)", QUAPOS=5)
    dataset = None
    assert [wkt for _, quality, wkt in marks(marked) if quality == 5] == ["LINESTRING (4 0,4 1)"]
    message, = messages
    assert "1 of its segments lie on edges of the cell" in message


@pytest.mark.parametrize("edits, warning", [
    ({"LNAM_REFS": "A422000000099999"}, "no feature has that LNAM"),
    ({"wkt": "MULTIPOINT(37 55,37.001 55)"}, "keeps its several parts")])
def test_an_edit_against_the_standard_warns_once(cell, messages, edits, warning):
    assert change(edit(cell), "BOYLAT", **edits) == 0
    assert change(edit(cell), "LIGHTS", INFORM="later") == 0
    message, = messages
    assert warning in message


def test_unsaved_edits_are_seen_and_fids_survive_the_save(cell):
    first, second = reach.rows(cell, "BOYLAT")
    dataset = edit(cell)
    layer = dataset.GetLayerByName("BOYLAT")
    third = reach.add(layer, "POINT(37.018 55.001)", OBJNAM="Three")
    change(dataset, "BOYLAT", first, "POINT(37.019 55.001)")
    assert layer.DeleteFeature(second) == 0
    assert layer.GetFeatureCount() == 2 and layer.GetExtent()[0] == 37.018
    layer.SetSpatialFilterRect(37.017, 55, 37.02, 55.002)
    for _ in ("before the save", "after it"):
        assert {f.GetFID(): f["OBJNAM"] for f in layer} == {first: "One", third: "Three"}
        assert layer.SyncToDisk() == 0
    assert list(reach.rows(cell, "BOYLAT")) == [first, third]


def test_saving_while_reading_does_not_disturb_the_reading(cell):
    dataset = edit(cell)
    layer = dataset.GetLayerByName("SOUNDG")
    for feature in layer:
        feature["DEPTH"] += 1
        assert layer.SetFeature(feature) == 0 and layer.SyncToDisk() == 0
    assert [row["DEPTH"] for row in reach.rows(cell, "SOUNDG").values()] == \
        [2.5, 3.5, 4.5, 5.5, 6.5, 7.5]


def test_soundings_keep_their_fids_but_for_the_last_which_fills_a_gap(cell):
    fids = list(reach.rows(cell, "SOUNDG"))
    dataset = edit(cell)
    layer = dataset.GetLayerByName("SOUNDG")
    assert layer.DeleteFeature(fids[1]) == 0 and layer.SyncToDisk() == 0
    assert layer.GetFeature(fids[5])["DEPTH"] == 6.5
    added = [reach.add(layer, f"POINT(37.01 55.00{i})", DEPTH=i) for i in (7, 8)]
    dataset = None
    assert {fid: row["DEPTH"] for fid, row in reach.rows(cell, "SOUNDG").items()} == \
        dict(zip(fids[:5] + added, [1.5, 6.5, 3.5, 4.5, 5.5, 7, 8]))


def test_a_sounding_with_attributes_of_its_own_leaves_its_record(cell):
    fids = list(reach.rows(cell, "SOUNDG"))
    dataset = edit(cell)
    change(dataset, "SOUNDG", fids[0], QUASOU="3")
    dataset = None
    soundings = reach.rows(cell, "SOUNDG").values()
    assert [row["DEPTH"] for row in soundings if "QUASOU" in row] == [1.5]
    assert len(soundings) == 6 and len({row["LNAM"] for row in soundings}) == 2


def test_deleting_a_light_drops_the_relation_to_it(cell, original, messages):
    dataset = edit(cell)
    dataset.GetLayerByName("LIGHTS").DeleteFeature(*reach.rows(cell, "LIGHTS"))
    dataset = None
    assert "the relation to A422000000020001 is dropped" in messages[0]
    assert changed_records(original, cell) == [("BOYLAT", 1, 2), ("LIGHTS", 1, None)]


def test_a_pasted_feature_gets_an_identity_of_its_own(cell, messages):
    dataset = edit(cell)
    layer = dataset.GetLayerByName("BOYLAT")
    assert layer.CreateFeature(layer.GetNextFeature()) == 0
    dataset = None
    first, _, copy = reach.rows(cell, "BOYLAT").values()
    assert copy["OBJNAM"] == "One" and copy["LNAM"] != first["LNAM"]
    assert "LNAM_REFS" not in copy and "stays with the original" in messages[0]


def test_a_new_layer_in_another_crs_and_a_new_field(cell):
    dataset = edit(cell)
    mercator = osr.SpatialReference()
    mercator.ImportFromEPSG(3857)
    reach.add(dataset.CreateLayer("WRECKS", mercator, ogr.wkbPoint), "POINT(4119934.35 7362836.57)")
    change(dataset, "BOYLAT", OBJNAM="Before the field")
    dataset.GetLayerByName("BOYLAT").CreateField(ogr.FieldDefn("WATLEV", ogr.OFTInteger))
    change(dataset, "BOYLAT", WATLEV=7)
    dataset = None
    wreck, = reach.rows(cell, "WRECKS").values()
    assert ogr.CreateGeometryFromWkt(wreck["wkt"]).GetPoint_2D() == \
        pytest.approx((37.01, 55.005), abs=1e-5)
    buoy = next(iter(reach.rows(cell, "BOYLAT").values()))
    assert (buoy["OBJNAM"], buoy["WATLEV"]) == ("Before the field", 7)


@pytest.mark.parametrize("epsg, point", [(4326, "39 55"), (28407, "7500116 6097332")])
def test_x_is_longitude_or_easting_whatever_the_axis_order(cell, epsg, point):
    dataset, crs = edit(cell), osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    reach.add(dataset.CreateLayer("WRECKS", crs), f"POINT({point})")
    dataset = None
    wreck, = reach.rows(cell, "WRECKS").values()
    assert ogr.CreateGeometryFromWkt(wreck["wkt"]).GetPoint_2D() == \
        pytest.approx((39, 55), abs=1e-3)


def test_a_relative_path_outlasts_a_change_of_directory(cell, monkeypatch):
    monkeypatch.chdir(cell.parent)
    edited = edit(cell.name)
    change(edited, "BOYLAT", INFORM="Here")
    created = gdal.GetDriverByName("InlandENC").Create("8R6A0002.000", 0, 0, 0, gdal.GDT_Unknown)
    reach.add(created.CreateLayer("WRECKS"), "POINT(37 55)")
    (cell.parent / "other").mkdir()
    monkeypatch.chdir("other")
    edited = created = None
    assert os.listdir() == []
    assert next(iter(reach.rows(cell, "BOYLAT").values()))["INFORM"] == "Here"
    assert len(reach.rows(cell.with_name("8R6A0002.000"), "WRECKS")) == 1


@pytest.mark.parametrize("name, edits, cause", [
    ("BOYLAT", {"OBJNAM": "Буй"}, "NOBJNM"),
    ("BOYLAT", {"LNAM": "A422000000090001"}, "LNAM cannot change"),
    ("BOYLAT", {"wkt": "LINESTRING(37 55,37.01 55)"}, "must keep a geometry like its POINT"),
    ("BOYLAT", {"wkt": "POINT(37 95)"}, "range"),
    ("DEPARE", {"wkt": "POLYGON((37 55,37.01 55.01,37.01 55,37 55.01,37 55))"}, "ntersect"),
    ("DSID", {}, "cannot be edited in place"),
])
def test_a_bad_edit_is_refused_at_once(cell, messages, name, edits, cause):
    before = stamp(cell)
    assert change(edit(cell), name, **edits) != 0
    assert cause in messages[0] and str(cell) in messages[0] and name in messages[0]
    assert stamp(cell) == before


def test_a_faulty_polygon_can_have_its_values_changed(cell, messages):
    vertex = struct.pack("<ii", 550110000, 370050000)
    assert cell.read_bytes().count(vertex) == 1
    cell.write_bytes(cell.read_bytes().replace(vertex, struct.pack("<ii", 549000000, 370050000)))
    before, = reach.rows(cell, "DEPARE").values()
    assert change(edit(cell), "DEPARE", DRVAL2=5) == 0
    assert list(reach.rows(cell, "DEPARE").values()) == [{**before, "DRVAL2": 5}]
    assert messages == []


def test_two_datasets_keep_each_others_edits_and_refuse_a_collision(cell, messages):
    first, second = reach.rows(cell, "BOYLAT")
    one, other = edit(cell), edit(cell)
    for dataset, fid in ((one, first), (other, second)):
        change(dataset, "BOYLAT", fid, INFORM="seen")
        reach.add(dataset.GetLayerByName("BOYLAT"), "POINT(37.01 55.001)", INFORM="new")
    one.FlushCache()
    other.FlushCache()
    assert [f["INFORM"] for f in one.GetLayerByName("BOYLAT")] == ["seen", "seen", "new", "new"]

    change(one, "BOYLAT", first, INFORM="one")
    change(other, "BOYLAT", first, INFORM="other")
    one.FlushCache()
    assert other.GetLayerByName("BOYLAT").SyncToDisk() != 0
    assert "has been changed in the file meanwhile" in messages[0]
    one = other = dataset = None
    assert reach.rows(cell, "BOYLAT")[first]["INFORM"] == "one"


def test_ogr2ogr_appends_and_sql_updates(cell, tmp_path, run):
    source = geojson(tmp_path / "new.json", ([37.015, 55.003], {"NOBJNM": "Новый"}))
    for name in ("BOYLAT", "BOYCAR"):
        done = run("ogr2ogr", "-f", "InlandENC", "-update", "-append", "-nln", name, cell, source)
        assert done.stderr == ""
    run("ogrinfo", cell, "-dialect", "SQLite", "-sql",
        "UPDATE BOYLAT SET COLOUR = '1' WHERE OBJNAM = 'Two'")
    assert [(row.get("COLOUR"), row.get("NOBJNM")) for row in reach.rows(cell, "BOYLAT").values()] \
        == [("3", None), ("1", None), (None, "Новый")]
    assert len(reach.rows(cell, "BOYCAR")) == 1


def test_ogr2ogr_overwrites_a_layer_and_keeps_its_records(cell, original, tmp_path, run):
    copy = tmp_path / "copy.gpkg"
    run("ogr2ogr", copy, cell, "BOYLAT")
    run("ogrinfo", copy, "-sql", "UPDATE BOYLAT SET COLOUR = '1' WHERE OBJNAM = 'Two'")
    run("ogr2ogr", "-overwrite", cell, copy, "BOYLAT")
    assert changed_records(original, cell) == [("BOYLAT", 1, 2)]


def test_an_ogr2ogr_that_gives_up_leaves_the_old_cell(cell, tmp_path, run):
    before = stamp(cell)
    source = geojson(tmp_path / "new.json", ([37.015, 55.003], {"OBJNAM": "Good"}),
                     ([37.016, 55.003], {"OBJNAM": "Плохой"}), ([37.017, 55.003], {}))
    append = ["ogr2ogr", "-update", "-append", "-nln", "BOYLAT", cell, source]
    assert "OBJNAM" in run(*append, code=1).stderr
    assert stamp(cell) == before
    run(*append, "-skipfailures", code=None)
    assert len(reach.rows(cell, "BOYLAT")) == 4
    run(*append, "-gt", "1", code=1)  # commits the first
    assert len(reach.rows(cell, "BOYLAT")) == 5


@pytest.mark.needs("posix")
@pytest.mark.parametrize("killed", [False, True], ids=["full disk", "killed"])
def test_a_write_that_stops_half_way_leaves_the_old_cell(cell, tmp_path, run, killed):
    before = stamp(cell)
    source = geojson(tmp_path / "new.json", ([37.015, 55.003], {}))
    done = run("ogr2ogr", "-update", "-append", "-nln", "BOYLAT", cell, source,
               preexec_fn=full_disk(1000, killed), code=-signal.SIGXFSZ if killed else 1)
    assert stamp(cell) == before
    assert killed or "cannot be written" in done.stderr


def test_a_cell_with_updates_becomes_a_reissue(cell, tmp_path, run, messages):
    producer = tmp_path / "producer"
    producer.mkdir()
    first, second = reach.rows(cell, "BOYLAT")
    shutil.copy(cell, producer)
    newer = Path(shutil.copy(cell, tmp_path / "newer.000"))
    for number, fid in enumerate((first, first, second), 1):
        change(edit(newer), "BOYLAT", fid, INFORM=f"update {number}")
        run("ienc", "diff", producer / reach.NAME, newer, "-o", producer,
            "--date", f"2024020{number}")

    shutil.copy(producer / "8R6A0001.001", tmp_path)
    change(edit(cell), "BOYLAT", second, OBJNAM="Ours")
    assert "now a re-issue" in messages.pop()
    header = gdal.OpenEx(str(cell), open_options=["UPDATES=IGNORE"]).GetMetadata()
    assert (header["EDTN"], header["UPDN"], header["UADT"]) == ("1", "1", "20240201")
    assert reach.rows(cell, "BOYLAT")[first]["INFORM"] == "update 1" and messages == []

    shutil.copy(producer / "8R6A0001.002", tmp_path)
    shutil.copy(producer / "8R6A0001.003", tmp_path)
    buoys = reach.rows(cell, "BOYLAT")
    assert buoys[first]["INFORM"] == "update 2" and "INFORM" not in buoys[second]
    assert "8R6A0001.003" in messages[0] and "RVER" in messages[0]


@pytest.mark.needs("qgis")
def test_qgis_views_in_silence_and_saves_its_edits(cell, original, tmp_path, run):
    with zipfile.ZipFile(tmp_path / "cell.zip", "w") as archive:
        archive.write(cell, reach.NAME)
    home = {name: str(tmp_path) for name in ("HOME", "XDG_RUNTIME_DIR")}
    os.chmod(tmp_path, 0o700)
    done = run(sys.executable, Path(__file__).with_name("qgis_edit.py"), cell,
               f"/vsizip/{tmp_path}/cell.zip/{reach.NAME}", env=home)
    assert done.stdout.strip() == "done"
    moved, refusal = (line for line in done.stderr.splitlines() if reach.NAME in line)
    assert "is moved with its master" in moved and "Кириллица" in refusal
    assert [row["wkt"] for row in reach.rows(cell, "LIGHTS").values()] == ["POINT (37.005 55.004)"]

    buoys = reach.rows(cell, "BOYLAT").values()
    assert [(row["OBJNAM"], row["wkt"]) for row in buoys] == \
        [("Renamed", "POINT (37.005 55.004)"), ("Second layer", "POINT (37.018 55.001)")]
    assert sorted(row["DEPTH"] for row in reach.rows(cell, "SOUNDG").values()) == \
        [1.5, 2.5, 3.5, 4.5, 5.5]
    assert reach.rows(cell, "DEPARE") == reach.rows(original, "DEPARE")
