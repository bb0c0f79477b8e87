"""ogr2ogr -f InlandENC, and Create() from a program."""
import json
import re
import shutil
import signal

import pytest
from osgeo import gdal, ogr, osr

from support.limits import full_disk

NAME = "8R6A0001.000"
BOW_TIE = "POLYGON ((37 55,38 56,38 55,37 56,37 55))"


@pytest.fixture
def write(run, tmp_path):
    """write(source, options...) gives ogr2ogr's process, and the path of the cell as `.cell`."""
    def write(source, *options, name=NAME, folder="out", **more):
        cell = tmp_path / folder / name
        cell.parent.mkdir(exist_ok=True)
        done = run("ogr2ogr", "-f", "InlandENC", cell, source, *options, **more)
        done.cell = cell
        return done
    return write


@pytest.fixture
def draw(tmp_path):
    """draw("BOYLAT", (wkt, properties), ...) gives a GeoJSON file."""
    def draw(layer, *features):
        path = tmp_path / f"{layer}.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": properties,
             "geometry": json.loads(ogr.CreateGeometryFromWkt(wkt).ExportToJson())}
            for wkt, properties in features]}))
        return path
    return draw


def features_of(path, layer):
    dataset = gdal.OpenEx(str(path), allowed_drivers=["InlandENC"])
    return [{**f.items(), "geometry": f.GetGeometryRef() and f.GetGeometryRef().Clone()}
            for f in dataset.GetLayerByName(layer)]


def create(path, *options):
    return gdal.GetDriverByName("InlandENC").Create(str(path), 0, 0, 0, gdal.GDT_Unknown,
                                                    list(options))


def add(layer, wkt, **values):
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(wkt and ogr.CreateGeometryFromWkt(wkt))
    for name, value in values.items():
        feature[name] = value
    assert layer.CreateFeature(feature) == 0


def test_empty_settings_choose_no_profile(write, draw):
    source = draw("LIGHTS", ("POINT (37 55)", {}))
    plain = write(source, folder="plain")
    blank = write(source, env={"INLANDENC_PROFILE": "", "INLANDENC_PROFILE_DIR": ""})
    assert blank.cell.read_bytes() == plain.cell.read_bytes()


def test_the_commands_of_the_manual_run(run, root, samples, tmp_path):
    shutil.copy(samples["ru"], tmp_path)
    script = "".join(re.findall(r"```sh\n(.*?)```", (root / "docs/writing.md").read_text(), re.S))
    done = run("bash", "-euc", script, cwd=tmp_path)
    assert done.stderr == "" and "Буй Еловый" in done.stdout

    edited = tmp_path / "new" / NAME
    before, after = (features_of(cell, "BOYLAT")[0] for cell in (samples["ru"], edited))
    assert after["LNAM"] == before["LNAM"]
    assert after["geometry"].GetX() == pytest.approx(before["geometry"].GetX() + 0.0002, abs=1e-9)
    light, = (f for f in features_of(edited, "LIGHTS") if f["LNAM"] in after["LNAM_REFS"])
    assert light["geometry"].Equals(after["geometry"])
    assert features_of(edited, "DSID")[0]["DSID_EDTN"] == "2"

    soundings = features_of(tmp_path / "CN7DRAWN.000", "SOUNDG")
    assert [f["DEPTH"] for f in soundings] == [3.2, 3.8]
    assert soundings[0]["geometry"].GetX() == pytest.approx(114.001042, abs=1e-6)


def test_every_option_is_declared_and_documented(root):
    def declared(driver):
        return gdal.GetDriverByName(driver).GetMetadataItem("DMD_CREATIONOPTIONLIST")

    manual = (root / "docs/writing.md").read_text()
    names = re.findall(r'<Option name="(\w+)"', declared("InlandENC"))
    assert "SNAP" in names and [name for name in names if f"`{name}`" not in manual] == []
    stock = re.findall(r"name=.(S57_\w+)", declared("S57"))
    assert set(stock) == set(re.findall(r'alias="(\w+)"', declared("InlandENC")))


@pytest.mark.parametrize("profile, file_name, options", [
    ("cn", "labelled.gpkg", ["-oo", "LABELS=YES"]),
    ("cn", "shapes", ["-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8"]),
    ("ru", "lower-case.sqlite", ["-f", "SQLite"]),
    ("ru", "mercator.gpkg", ["-t_srs", "EPSG:3857"]),
    ("ru", NAME, ["-f", "InlandENC"]),
])
def test_every_way_round_gives_the_same_bytes(run, write, samples, tmp_path, profile, file_name,
                                              options):
    cell = samples[profile]
    run("ogr2ogr", tmp_path / file_name, cell, *options)
    direct = write(cell, name=cell.name)
    everything = ["-oo", "LIST_ALL_TABLES=YES"] if "SQLite" in options else []
    through = write(tmp_path / file_name, *everything, name=cell.name, folder="through")
    assert direct.stderr == through.stderr == ""
    assert through.cell.read_bytes() == direct.cell.read_bytes()


def test_the_stock_layout_is_a_source_too(run, write, samples, tmp_path):
    run("ogr2ogr", tmp_path / "stock.gpkg", samples["ru"], env={"GDAL_SKIP": "InlandENC"})
    cell = write(tmp_path / "stock.gpkg").cell
    originals, buoys = features_of(samples["ru"], "BOYLAT"), features_of(cell, "BOYLAT")
    assert len(buoys) == len(originals) > 0
    for before, after in zip(originals, buoys):
        assert before["geometry"].Equals(after["geometry"])
        assert all(before[key] == after[key] for key in ("LNAM", "LNAM_REFS", "COLOUR", "CATLAM"))
    assert len(features_of(cell, "SOUNDG")) == len(features_of(samples["ru"], "SOUNDG"))
    assert features_of(cell, "DSID")[0]["PROFILE"] == "ru"


def test_a_program_creates_a_cell_with_typed_fields_and_curves(tmp_path):
    dataset = create(tmp_path / NAME, "S57_EDTN=3")
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(4326)
    lights, area = dataset.CreateLayer("lights", crs), dataset.CreateLayer("ACHARE_A", crs)
    add(area, "CURVEPOLYGON (CIRCULARSTRING (37 55,37.01 55,37 55))")
    for name, kind in dict(colour=ogr.OFTIntegerList, sigper=ogr.OFTReal, sordat=ogr.OFTDate,
                           inform=ogr.OFTReal).items():
        lights.CreateField(ogr.FieldDefn(name, kind))
    add(lights, "POINT (37 55)", colour=[1, 3], sigper=2.5, sordat="2024/04/15", inform=4.0)
    dataset.FlushCache()
    assert not (tmp_path / NAME).exists()
    del dataset

    light, = features_of(tmp_path / NAME, "LIGHTS")
    assert [light[key] for key in ("COLOUR", "SIGPER", "SORDAT", "INFORM")] == [
        "1,3", 2.5, "20240415", "4"]
    assert light["geometry"].GetPoint_2D() == (37, 55)
    assert features_of(tmp_path / NAME, "ACHARE")[0]["geometry"].GetArea() == pytest.approx(
        7.85e-5, rel=0.01)
    assert features_of(tmp_path / NAME, "DSID")[0]["DSID_EDTN"] == "3"


def test_positions_are_transformed_to_the_datum(write, draw):
    source = draw("BOYLAT", ("POINT (37 55)", {}))
    point = features_of(write(source, "-dsco", "HDAT=115").cell, "BOYLAT")[0]["geometry"]
    assert point.GetSpatialReference().GetAuthorityCode(None) == "4284"
    assert point.GetX() == pytest.approx(37.0018, abs=2e-4)
    assert "HDAT 250 has no EPSG code" in write(source, "-dsco", "HDAT=250", code=1).stderr


@pytest.mark.parametrize("layer, wkt, properties, says", [
    ("LNDARE", BOW_TIE, {"OBJNAM": "Isle"}, 'layer LNDARE, feature 1 "Isle" at 37 55: invalid'),
    ("BOYLAT", "POINT (37 95)", {}, "layer BOYLAT, feature 1 at 37 95: position 37 95 is out of"),
    ("BOYLAT", "POINT (37 55)", {"OBJNAM": "Буй"}, "field OBJNAM holds only Latin-1"),
    ("buoys", "POINT (37 55)", {}, "layer buoys, feature 1 at 37 55: the layer's name"),
])
def test_bad_input_is_named_and_writes_nothing(write, draw, layer, wkt, properties, says):
    done = write(draw(layer, (wkt, properties)), code=1)
    assert says in done.stderr and NAME in done.stderr
    assert list(done.cell.parent.iterdir()) == []


@pytest.mark.parametrize("options, says", [
    (["-t_srs", "EPSG:32637", "-gt", "1"], "not written, since a transaction was rolled back"),
    (["BOYLAT", "NO_SUCH_LAYER"], "not written"),
    (["-skipfailures"], "out of range"),
])
def test_ogr2ogr_giving_up_half_way_writes_nothing(write, draw, options, says):
    source = draw("BOYLAT", *[("POINT (37 55)", {})] * 3, ("POINT (37 95)", {}))
    done = write(source, *options, code=1)
    assert says in done.stderr and list(done.cell.parent.iterdir()) == []


@pytest.mark.needs("posix")
@pytest.mark.parametrize("killed, left", [(False, []), (True, [".tmp"])],
                         ids=["no room", "killed in mid-write"])
def test_an_interrupted_write_leaves_no_cell(write, samples, killed, left):
    done = write(samples["ru"], code=-signal.SIGXFSZ if killed else 1,
                 preexec_fn=full_disk(4096, killed))
    assert [path.suffix for path in done.cell.parent.iterdir()] == left
    assert killed or f"{NAME}: cannot be written" in done.stderr


def test_a_cut_list_and_a_merged_source_are_refused(run, write, tmp_path):
    dataset = create(tmp_path / NAME)
    buoys, group = dataset.CreateLayer("BOYLAT"), dataset.CreateLayer("C_AGGR", None, ogr.wkbNone)
    buoys.CreateField(ogr.FieldDefn("LNAM"))
    group.CreateField(ogr.FieldDefn("LNAM_REFS"))
    names = [f"0001{i:08X}0001" for i in range(1, 17)]
    for i, name in enumerate(names):
        add(buoys, f"POINT (37 {i})", LNAM=name)
    add(group, None, LNAM_REFS=",".join(names))
    del dataset
    run("ogr2ogr", "-f", "ESRI Shapefile", tmp_path / "shapes", tmp_path / NAME)
    assert "LNAM_REFS is cut short" in write(tmp_path / "shapes", code=1).stderr

    run("ogr2ogr", tmp_path / "twice.gpkg", tmp_path / NAME)
    run("ogr2ogr", "-append", tmp_path / "twice.gpkg", tmp_path / NAME)
    assert "merged from several cells" in write(tmp_path / "twice.gpkg", code=1).stderr


def test_the_name_the_size_and_updates_beside_it_are_warned_of(write, draw, tmp_path):
    source = draw("BOYLAT", ("POINT (37 55)", {"NINFOM": "x" * (3 << 20)}))
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "buoys.001").touch()
    name, size, updates = write(source, "-dsco", "PROFILE=ru", name="buoys.000").stderr.splitlines()
    assert "the ru profile expects" in name and "more than the 5 MB" in size
    assert "update files lie beside it" in updates


def test_spatialite_gives_its_header_when_asked_and_else_a_warning(write, run, samples, tmp_path):
    database = tmp_path / "chart.sqlite"
    run("ogr2ogr", "-dsco", "SPATIALITE=YES", "-dsco", "INIT_WITH_EPSG=NO", database, samples["ru"])
    whole = write(database, "-oo", "LIST_ALL_TABLES=YES")
    assert whole.cell.read_bytes() == write(samples["ru"], folder="direct").cell.read_bytes()
    assert "there is no DSID layer" in write(database).stderr


def test_preserving_fids_is_no_cause_for_warnings(write, samples):
    assert write(samples["ru"], "-preserve_fid").stderr == ""


def test_ienc_write_makes_the_cell_that_ogr2ogr_makes(run, samples, tmp_path):
    run("ienc", "convert", samples["cn"], "-o", "chart.gpkg", cwd=tmp_path)
    run("ogr2ogr", "-f", "InlandENC", "CN7DEMO1.000", "chart.gpkg", cwd=tmp_path)
    cell = tmp_path / "CN7DEMO1.000"
    expected = cell.read_bytes()
    cell.write_bytes(b"old")
    write = "ienc", "write", tmp_path / "chart.gpkg", "-o", cell
    assert "--overwrite" in run(*write, code=1).stderr
    assert "absent.csv" in run(*write, "absent.csv", "--overwrite", code=1).stderr
    assert cell.read_bytes() == b"old"
    run(*write, "--overwrite")
    assert cell.read_bytes() == expected
