"""Edits that could lose or change a value in silence."""
import random
import shutil

import pytest
from osgeo import gdal, ogr

from support import reach
from support.editing import cell, change, edit, messages, original, stamp  # noqa: F401

BOW_TIE = "POLYGON((37.001 55.001,37.003 55.003,37.003 55.001,37.001 55.003,37.001 55.001))"


def delete_layer(dataset, name):
    names = [layer.GetName() for layer in reach.layers(dataset)]
    assert dataset.DeleteLayer(names.index(name)) == 0


def overwrite(dataset, source, name, spoil=lambda feature: None):
    """As GeoPandas does it, whose integers are reals where a value is missing."""
    old = source.GetLayerByName(name)
    delete_layer(dataset, name)
    layer = dataset.CreateLayer(name, old.GetSpatialRef(), old.GetGeomType())
    for field in old.schema:
        kind = ogr.OFTReal if field.type == ogr.OFTInteger else field.type
        assert layer.CreateField(ogr.FieldDefn(field.name, kind)) == 0
    for feature in old:
        new = ogr.Feature(layer.GetLayerDefn())
        new.SetFrom(feature)
        spoil(new)
        layer.CreateFeature(new)


def only(path, name):
    return next(iter(reach.rows(path, name).values()))


@pytest.mark.parametrize("name", ["BOYLAT", "SOUNDG", "DEPARE"])
def test_a_layer_that_is_overwritten_with_itself_changes_nothing(cell, original, messages, name):
    before = stamp(cell)
    overwrite(edit(cell), ogr.Open(str(original)), name)
    assert (stamp(cell), messages) == (before, [])


def test_an_overwrite_in_which_a_feature_is_refused_keeps_the_old_layer(cell, original, messages):
    dataset = edit(cell)
    change(dataset, "DEPARE", DRVAL2=5)
    overwrite(dataset, ogr.Open(str(original)), "BOYLAT",
              lambda new: new["OBJNAM"] == "Two" and new.SetField("OBJNAM", "Два"))
    dataset = None
    assert "layer BOYLAT was not written in full" in messages[-1]
    assert reach.rows(cell, "BOYLAT") == reach.rows(original, "BOYLAT")
    assert only(cell, "DEPARE")["DRVAL2"] == 5


def test_a_producers_faults_survive_an_overwrite_and_a_new_one_is_refused(cell, tmp_path, messages):
    copy = gdal.VectorTranslate(str(tmp_path / "copy.gpkg"), str(cell))
    change(copy, "DEPARE", wkt=BOW_TIE)
    faulty = tmp_path / "faulty.000"
    gdal.VectorTranslate(str(faulty), copy, format="InlandENC")
    before = stamp(faulty)
    overwrite(edit(faulty), copy, "DEPARE")
    assert stamp(faulty) == before and "not written in full" not in "".join(messages)
    assert change(edit(faulty), "DEPARE", wkt=BOW_TIE.replace("55.003", "55.004")) != 0
    assert messages[-1].endswith("mend it")


@pytest.mark.parametrize("ending", ["RollbackTransaction", None])
def test_a_rollback_undoes_layers_and_fields_but_no_commit(cell, original, messages, ending):
    dataset = edit(cell)
    names = [layer.GetName() for layer in reach.layers(dataset)]
    dataset.StartTransaction()
    change(dataset, "BOYLAT", INFORM="Committed")
    dataset.CommitTransaction()
    dataset.StartTransaction()
    delete_layer(dataset, "LIGHTS")
    reach.add(dataset.CreateLayer("WRECKS", geom_type=ogr.wkbPoint), "POINT(37.01 55.005)")
    dataset.GetLayerByName("BOYLAT").CreateField(ogr.FieldDefn("DRVAL1", ogr.OFTReal))
    if ending:
        dataset.RollbackTransaction()
        assert [layer.GetName() for layer in reach.layers(dataset)] == names
        assert dataset.GetLayerByName("BOYLAT").FindFieldIndex("DRVAL1", True) < 0
        assert dataset.GetLayerByName("LIGHTS").GetFeatureCount() == 1
    dataset = None
    assert only(cell, "BOYLAT")["INFORM"] == "Committed"
    assert reach.rows(cell, "LIGHTS") == reach.rows(original, "LIGHTS")
    assert reach.rows(cell, "WRECKS") == {} and len(messages) == (ending is None)


@pytest.mark.parametrize("wkt, values, options, depth", [
    ("POINT(37.001 55.002 2.2)", {}, [], 2.2), (None, {"DEPTH": 3.95}, [], 3.9),
    (None, {"DEPTH": 3.95}, ["ROUNDING=NEAREST"], 4), ("POINT(37.0011 55.002)", {}, [], 1.5)])
def test_of_z_and_depth_the_one_that_was_changed_wins(cell, messages, wkt, values, options, depth):
    dataset = gdal.OpenEx(str(cell), gdal.OF_VECTOR | gdal.OF_UPDATE, open_options=options)
    assert change(dataset, "SOUNDG", wkt=wkt, **values) == 0
    dataset = None
    assert only(cell, "SOUNDG")["DEPTH"] == depth and "its Z is" not in "".join(messages)


def test_reals_have_a_decimal_point_in_any_locale(cell):
    change(edit(cell), "DEPARE", DRVAL2=2.75)
    assert b"2.75\x1f" in cell.read_bytes()


def test_a_typed_value_is_translated_also_on_a_feature_of_the_cell(cell, messages):
    assert change(edit(cell), "BOYLAT", COLOUR="Green, white", SORDAT="12.05.2026") == 0
    assert [only(cell, "BOYLAT")[name] for name in ("COLOUR", "SORDAT")] == ["4,1", "20260512"]
    assert change(edit(cell), "BOYLAT", SORDAT="12/05/2026") != 0


MOVED = "POINT (37.005 55.005)"


def test_a_mark_takes_its_light_along_on_their_one_node(cell, original, messages):
    change(edit(cell), "BOYLAT", wkt=MOVED)
    assert only(cell, "LIGHTS")["wkt"] == MOVED
    was, now = reach.versions(original), reach.versions(cell)
    assert [key[0] for key in {*was, *now} if was.get(key) != now.get(key)] == ["IsolatedNode"]
    assert "LIGHTS A422000000020001 is moved with its master BOYLAT" in messages[0]


@pytest.mark.parametrize("wkt", [MOVED, None])
def test_the_lights_layer_can_be_saved_after_that_of_its_moved_mark(cell, messages, wkt):
    lights = edit(cell)
    change(lights, "LIGHTS", wkt=wkt, INFORM="Checked")
    change(edit(cell), "BOYLAT", wkt=MOVED)
    assert lights.GetLayerByName("LIGHTS").SyncToDisk() == 0
    assert [only(cell, "LIGHTS")[name] for name in ("wkt", "INFORM")] == [MOVED, "Checked"]


def test_a_light_that_was_moved_itself_keeps_its_own_place(cell, messages):
    dataset = edit(cell)
    change(dataset, "BOYLAT", wkt=MOVED)
    change(dataset, "LIGHTS", wkt="POINT(37.006 55.006)")
    dataset = None
    assert only(cell, "LIGHTS")["wkt"] == "POINT (37.006 55.006)"


def test_deleting_a_mark_names_its_light(cell, messages):
    dataset = edit(cell)
    dataset.GetLayerByName("BOYLAT").DeleteFeature(min(reach.rows(cell, "BOYLAT")))
    dataset = None
    assert "its slave LIGHTS A422000000020001 is left without a master" in messages[0]


def test_a_light_that_is_drawn_on_a_saved_mark_becomes_its_slave(cell, messages):
    dataset = edit(cell)
    light = reach.add(dataset.GetLayerByName("LIGHTS"), "POINT(37.012 55.006)")
    dataset = None
    two = next(buoy for buoy in reach.rows(cell, "BOYLAT").values() if buoy["OBJNAM"] == "Two")
    assert two["LNAM_REFS"] == reach.rows(cell, "LIGHTS")[light]["LNAM"]
    assert reach.versions(cell)["BOYLAT", two["RCID"]] == 2


class RandomEditor:
    """Makes the same OGR calls on any dataset. Features are known by their INFORM."""
    CLASSES = ("WRECKS_P", "OBSTRN_P", "UWTROC")

    def __init__(self, dataset, seed):
        self.dataset, self.random, self.serial = dataset, random.Random(seed), 0

    def point(self):
        x, y = (self.random.randrange(1, 2000) for _ in "xy")
        return ogr.CreateGeometryFromWkt(f"POINT(37.{x:05} 55.{y:05})")

    def step(self):
        name, action = self.random.choice(self.CLASSES), self.random.random()
        layer = self.dataset.GetLayerByName(name)
        if layer is None:
            layer = self.dataset.CreateLayer(name, geom_type=ogr.wkbPoint)
            for field in ("INFORM", "NINFOM"):
                assert layer.CreateField(ogr.FieldDefn(field)) == 0
        features = sorted(layer, key=lambda feature: feature["INFORM"])
        self.serial += 1
        if action < 0.06:
            delete_layer(self.dataset, name)
        elif action < 0.5 or not features:
            reach.add(layer, self.point().ExportToWkt(), INFORM=f"n{self.serial}")
        elif action < 0.62:
            assert layer.DeleteFeature(self.random.choice(features).GetFID()) == 0
        else:
            feature = self.random.choice(features)
            if action < 0.8:
                feature.SetGeometry(self.point())
            else:
                feature["NINFOM"] = self.random.choice([None, f"Текст {self.serial}"])
            assert layer.SetFeature(feature) == 0

    def batch(self):
        ending = self.random.choice(["CommitTransaction", "RollbackTransaction", "FlushCache"])
        if ending != "FlushCache":
            assert self.dataset.StartTransaction() == 0
        for _ in range(self.random.randrange(1, 8)):
            self.step()
        assert not getattr(self.dataset, ending)()


@pytest.mark.parametrize("seed", range(8))
def test_a_cell_and_its_geopackage_end_the_same_after_random_edits(cell, tmp_path, messages, seed):
    """But for the documented differences: a cell fills in identities, and has no empty layer."""
    def content(path):
        dataset = ogr.Open(str(path))
        return sorted((layer.GetName(), sorted(
            (key, value) for key, value in reach.row(feature).items()
            if key not in ("RCID", "OBJL", "LNAM")))
            for layer in reach.layers(dataset) if layer.GetGeomType() != ogr.wkbNone
            for feature in layer)

    copy = tmp_path / "copy.gpkg"
    gdal.VectorTranslate(str(copy), str(cell))
    untouched = content(copy)
    for path in (cell, copy):
        editor = RandomEditor(edit(path), seed)
        for _ in range(15):
            editor.batch()
            if path == copy:  # GDAL's list of a GeoPackage's layers does not follow a rollback
                editor.dataset = None
                editor.dataset = edit(path)
        editor.dataset = None
    assert content(cell) == content(copy) != untouched


@pytest.mark.parametrize("kind, dataset", [("GPKG", "8R6A0001.gpkg"), ("shp", "8R6A0001")])
def test_refresh_keeps_an_output_that_was_edited(cell, tmp_path, run, kind, dataset):
    convert = ["ienc", "convert", cell, "-o", tmp_path / "out", "-f", kind, "--refresh"]
    output = tmp_path / "out" / dataset
    run(*convert)
    run("ogrinfo", output, "-sql", "SELECT * FROM BOYLAT", "--config", "OGR_SQLITE_JOURNAL", "WAL")
    change(edit(cell), "BOYLAT", INFORM="Week 1")
    run(*convert)
    assert only(output, "BOYLAT")["INFORM"] == "Week 1"

    run("ogrinfo", output, "-dialect", "SQLite", "-sql", "UPDATE BOYLAT SET OBJNAM = 'Own'")
    change(edit(cell), "BOYLAT", INFORM="Week 2")
    assert "has been edited" in run(*convert, code=1).stderr
    assert only(output, "BOYLAT")["OBJNAM"] == "Own"
    run(*convert, "--overwrite")
    assert only(output, "BOYLAT")["INFORM"] == "Week 2"


def test_no_message_advises_overwriting_the_input(cell, tmp_path, run):
    (tmp_path / "ENC_ROOT").mkdir()
    shutil.copy(cell, tmp_path / "ENC_ROOT")
    for words in (["convert", cell, "-f", "InlandENC"], ["pack", tmp_path / "ENC_ROOT"]):
        message = run("ienc", *words, "-o", tmp_path, code=1).stderr
        assert "give another folder" in message and "overwrite" not in message
