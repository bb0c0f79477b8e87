"""ienc validate, as a producer runs it."""
import json
import random
import re
import shutil
import sys

import pytest
from osgeo import ogr, osr

QGIS = """
import sys
from qgis.core import QgsApplication, QgsVectorLayer
application = QgsApplication([], False)
application.initQgis()
layer = QgsVectorLayer(sys.argv[1] + "|layername=findings")
for category in layer.renderer().categories():
    print(f"{category.value()}={category.symbol().color().name()}", flush=True)
"""


@pytest.fixture
def validate(run):
    return lambda *words, code=None: json.loads(
        run("ienc", "validate", "--json", *words, code=code).stdout)


def box(west, south, east, north):
    return f"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))"


def draw(run, cell, features, *options):
    """Writes a cell from (class, WKT, attributes), with the real ogr2ogr."""
    source = cell.with_suffix(".gpkg")
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(source))
    crs = osr.SpatialReference(osr.SRS_WKT_WGS84_LAT_LONG)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    dataset.StartTransaction()
    for name, wkt, attributes in features:
        layer = dataset.GetLayerByName(name)
        if layer is None:
            layer = dataset.CreateLayer(name, crs)
            layer.CreateFields([ogr.FieldDefn(key) for key in attributes])
        feature = ogr.Feature(layer.GetLayerDefn())
        for key, value in attributes.items():
            feature[key] = value
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        layer.CreateFeature(feature)
    dataset.CommitTransaction()
    del layer, dataset
    run("ogr2ogr", "-f", "InlandENC", cell, source, *options)
    source.unlink()
    return cell


@pytest.fixture(scope="module")
def faulty(run, tmp_path_factory):
    """The eastern half has no group 1, and the depths of the western are the wrong way round."""
    return draw(run, tmp_path_factory.mktemp("faulty") / "8R6A0002.000", [
        ("M_COVR", box(45, 56, 45.2, 56.1), {"CATCOV": "1"}),
        ("DEPARE", box(45, 56, 45.1, 56.1), {"DRVAL1": "5", "DRVAL2": "2", "OBJNAM": "<b>'\""}),
    ])


def test_the_samples_have_nothing_worse_than_warnings(run, validate, root):
    report = validate(root / "data", code=0)
    assert [file["profile"] for file in report["files"]] == ["ru", "cn"]
    assert {finding["severity"] for finding in report["findings"]} <= {"warning"}


@pytest.mark.parametrize("profile", ["ru", "cn"])
def test_a_packed_sample_is_a_sound_exchange_set_in_a_folder_and_in_a_zip(
        run, validate, samples, tmp_path, profile):
    run("ienc", "pack", samples[profile], "-o", tmp_path / "set")
    archive = shutil.make_archive(tmp_path / "set", "zip", tmp_path / "set")
    for path in tmp_path / "set", archive, next(tmp_path.glob("set/ENC_ROOT/CATALOG.*")):
        assert len(validate(path, code=0)["files"]) == 2
    with next(tmp_path.glob("set/ENC_ROOT/**/*.000")).open("ab") as cell:
        cell.write(b"\0")
    found = validate(tmp_path / "set", "--skip", "warning", code=1)["findings"]
    assert [finding["check"] for finding in found] == [{"ru": "1010", "cn": "535"}[profile]]


def test_a_finding_names_its_feature_its_place_and_its_values(validate, faulty):
    found = {finding["check"]: finding for finding in validate(faulty, code=1)["findings"]}
    depths, gap = found["49"], found["519a"]
    assert (depths["cell"], depths["class"], depths["name"]) == (faulty.name, "DEPARE", "<b>'\"")
    assert depths["severity"] == "error" and re.fullmatch("A422[0-9A-F]{12}", depths["lnam"])
    assert "5" in depths["message"] and "2" in depths["message"]
    assert (gap["severity"], gap["lnam"]) == ("critical", None)
    assert 45 < depths["longitude"] < 45.1 < gap["longitude"] < 45.2


@pytest.mark.parametrize("language, script", [("ru", "[а-я]"), ("zh", "[一-鿿]")])
def test_findings_come_in_the_language_asked_for(validate, faulty, language, script):
    found = validate(faulty, "--language", language)["findings"]
    assert len(found) > 3 and all(re.search(script, finding["message"]) for finding in found)


def test_skipped_checks_neither_show_nor_fail(run, validate, faulty):
    numbers = {finding["check"] for finding in validate(faulty)["findings"]}
    rest = validate(faulty, "--skip", "519", "--skip", "49", code=1)["findings"]
    assert {finding["check"] for finding in rest} == numbers - {"519a", "49"}
    assert "errors: 0" in run("ienc", "validate", faulty, "--skip", ",".join(numbers)).stdout


@pytest.mark.needs("qgis")
def test_the_report_has_every_finding_and_qgis_colours_it(run, validate, faulty, tmp_path):
    path = tmp_path / "findings.gpkg"
    validate(faulty, "--only", "warning", "--report", path)
    (tmp_path / ".findings_gpkg.ienc-draft-1" / "new").mkdir(parents=True)  # of a killed run
    found = validate(faulty, "--report", path, code=1)["findings"]
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayerByName("findings")
    rows = [(row["check"], row["message"], row["name"], row.geometry() and row.geometry().GetX())
            for row in layer]
    assert rows[::-1] == [(f["check"], f["message"], f["name"], f["longitude"]) for f in found]
    assert layer.GetSpatialRef().GetAuthorityCode(None) == "4326"
    assert [entry.name for entry in tmp_path.iterdir()] == [path.name]
    assert run(sys.executable, "-c", QGIS, path, code=None).stdout.split() == [
        "critical=#d7191c", "error=#f5821e", "warning=#ffe13c"]


def test_a_report_replaces_nothing_but_a_report(run, faulty, tmp_path):
    chart, edited, text = (tmp_path / f"{name}.gpkg" for name in ("chart", "edited", "text"))
    run("ienc", "convert", faulty, "-o", chart)
    run("ienc", "validate", faulty, "--report", edited, code=1)
    run("ogr2ogr", "-update", edited, faulty, "M_COVR")
    text.write_text("notes")
    for path in chart, edited, text:
        before = path.read_bytes()
        assert "other than findings" in run("ienc", "validate", faulty, "--report", path,
                                            code=2).stderr
        assert path.read_bytes() == before


def test_an_update_may_change_one_record_several_times(run, validate, tmp_path):
    for name, bend in ("old", 0), ("new", 0.001):
        (tmp_path / name).mkdir()
        road = ",".join(f"{45.01 + i / 2000} {56.05 + i % 2 / 1000 + bend * (i in (3, 100, 196))}"
                        for i in range(200))
        draw(run, tmp_path / name / "8R6A0005.000", [
            ("M_COVR", box(45, 56, 45.2, 56.1), {"CATCOV": "1"}),
            ("ROADWY", f"LINESTRING({road})", {})])
    old, new = (tmp_path / name / "8R6A0005.000" for name in ("old", "new"))
    before = validate(old)["findings"]
    run("ienc", "diff", old, new, "-o", old.parent)
    assert old.with_suffix(".001").read_bytes().count(b"SGCC") >= 2 + 2  # the DDR names it twice
    done = run("ienc", "validate", "--json", old, code=None)
    assert json.loads(done.stdout)["findings"] == before and done.stderr == ""


def test_a_bad_file_fails_alone_and_the_order_does_not_depend_on_threads(
        run, validate, samples, faulty, tmp_path):
    (tmp_path / "EMPTY.000").write_text("This is no chart, though it is named like one.")
    paths = [faulty, tmp_path / "EMPTY.000", samples["cn"], tmp_path / "absent"]
    report = validate(*paths, "-j", "3", code=1)
    assert report == validate(*paths, "-j", "1")
    assert report["summary"]["failures"] == 2
    assert sum("not an S-57 cell" in (file["failure"] or "") for file in report["files"]) == 1


@pytest.mark.parametrize("words, message", [
    ([], "PATH is missing"),
    (["--list", "xx"], "xx"),
    (["X.000", "--skip", "519z"], "there is no check 519z"),
    (["X.000", "--only", ""], "--only names no check"),
    (["X.000", "--language", "de"], "--language takes national, en, ru or zh"),
    (["X.000", "--updates", "some"], "--updates takes"),
    (["X.000", "--updates", "1e0"], "--updates takes"),
    (["X.000", "--report", "X.000"], "must end in .gpkg"),
])
def test_misuse_is_refused(run, words, message):
    assert message in run("ienc", "validate", *words, code=2).stderr


@pytest.mark.parametrize("profile", ["ru", "cn", "ienc", "s57"])
def test_the_manual_has_the_counts_of_the_list(validate, root, profile):
    counts = validate("--list", profile, code=0)["summary"]
    row = re.search(rf"^\| `{profile}` \|.*\| (\d+) of (\d+) \| (\d+) of (\d+) \|$",
                    (root / "docs" / "validation.md").read_text(), re.MULTILINE)
    assert [int(number) for number in row.groups()] == [
        counts[key] for key in ("numbers_implemented", "numbers", "parts_implemented", "parts")]


def patchwork(generator, west, south, east, north, depth):
    """Rectangles that fill one, and whose corners lie on each other's sides."""
    if depth == 0:
        return [(west, south, east, north)]
    share = generator.randint(3, 7) / 10
    x, y = round(west + share * (east - west), 6), round(south + share * (north - south), 6)
    halves = generator.choice([[(west, south, x, north), (x, south, east, north)],
                               [(west, south, east, y), (west, y, east, north)]])
    return [part for half in halves for part in patchwork(generator, *half, depth - 1)]


@pytest.mark.parametrize("seed, name", [(0, "8R6A0003"), (1, "CN7DEMO3"), (2, "8R6A0004")])
def test_what_the_writer_makes_of_valid_layers_breaks_no_structural_check(
        run, validate, tmp_path, seed, name):
    generator = random.Random(seed)
    features = [("M_COVR", box(45, 56, 45.5, 56.5), {"CATCOV": "1"}),
                ("ROADWY", "LINESTRING(45 56.01,45.3 56.3,45.5 56.01)", {})]
    for west, south, east, north in patchwork(generator, 45, 56, 45.5, 56.5, 5):
        x, y = (west + east) / 2, (south + north) / 2
        island = box(x, y, x + (east - x) / 2, y + (north - y) / 2)
        water = box(west, south, east, north)[:-1] + "," + island[len("POLYGON("):]
        features += [("DEPARE", water, {}), ("LNDARE", island, {}),
                     ("COALNE", "LINESTRING" + island[len("POLYGON("):-1], {}),
                     ("SOUNDG", f"POINT Z({(west + x) / 2} {y} 3.5)", {}),
                     ("BCNLAT", f"POINT({x} {y})", {})]
    cell = draw(run, tmp_path / f"{name}.000", features)
    checks = validate("--list", "ru" if name.startswith("8R") else "cn")["checks"]
    structural = ",".join(check["check"] for check in checks if check["faults"])
    assert validate(cell, "--only", structural)["findings"] == []
