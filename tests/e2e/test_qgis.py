"""The samples in a real QGIS: as cells, as layer definitions and as GeoPackages."""
import gzip
import json
import shutil
import sys
import xml.etree.ElementTree as ElementTree

import pytest
from osgeo import gdal

# One worker runs them all, so that `seen` is made once.
pytestmark = [pytest.mark.needs("qgis"), pytest.mark.xdist_group("qgis")]

LAND, SHALLOWS, RED, VIOLET, WHITE = "F5EED6", "7FBCE8", "E02424", "7E4CC8", "FFFFFF"
AWKWARD = "O'Ka \"R&D\" <1> Ока"
NATIONAL = {
    "ru": {"crs": "EPSG:4326", "buoys": "BOYLAT", "alias": "форма", "cone": "конический",
           "group": "Навигационные знаки", "town": "Примерово", "clearance": "↕ 17 м",
           "kilometre": "1004 км"},
    "cn": {"crs": "EPSG:4490", "buoys": "BOYNVG", "alias": "浮标形状", "cone": "锥形",
           "group": "助航标志", "town": "示例镇", "clearance": "↕ 24 m", "kilometre": "73 km"},
}
OVERVIEW = {"scale": 30000}


def shows(view, colour):
    """Whether some pixel has the colour, but for rounding."""
    wanted = bytes.fromhex(colour)
    return any(max(abs(a - b) for a, b in zip(bytes.fromhex(found), wanted)) <= 2
               for found in view["colours"])


def layer_of(chart, table):
    return next(layer for layer in chart["layers"] if layer["table"] == table)


@pytest.fixture(scope="module")
def seen(run, root, samples, tmp_path_factory):
    """What QGIS makes of each case. It starts once, as that takes seconds."""
    folder = tmp_path_factory.mktemp("qgis")
    jobs = {}

    def add(name, path, *views):
        jobs[name] = {"path": str(path), "views": views}

    for profile, cell in samples.items():
        buoys = NATIONAL[profile]["buoys"]
        add(f"{profile} cell", cell, OVERVIEW, {**OVERVIEW, "by_name": True})
        run("ienc", "style", cell, "-o", folder / f"{profile}.qlr")
        add(f"{profile} qlr", folder / f"{profile}.qlr", OVERVIEW,
            {**OVERVIEW, "only": buoys}, {"scale": 5000000, "only": buoys})
        run("ienc", "convert", cell, "-o", folder)
        add(f"{profile} gpkg", folder / f"{cell.stem}.gpkg", {**OVERVIEW, "by_name": True})
        run("ienc", "style", folder / f"{cell.stem}.gpkg", "-o", folder / f"{profile}-gpkg.qlr")
        add(f"{profile} qlr of gpkg", folder / f"{profile}-gpkg.qlr", OVERVIEW)

    run("ienc", "style", samples["ru"], samples["ru"].with_suffix(".nmea"), "--language", "EN",
        "-o", folder / "traffic.qlr")
    add("traffic", folder / "traffic.qlr", OVERVIEW)

    (folder / "before" / AWKWARD).mkdir(parents=True)
    for number, cell in enumerate(samples.values()):
        shutil.copy(cell, folder / "before" / AWKWARD / f"{AWKWARD}{number}.000")
    run("ienc", "style", AWKWARD, "-o", f"{AWKWARD}.qlr", cwd=folder / "before")
    shutil.make_archive(folder / "before" / "набор", "zip", root / "data", samples["ru"].name)
    log = samples["ru"].with_suffix(".nmea")
    (folder / "before" / "log.gz").write_bytes(gzip.compress(log.read_bytes()))
    shutil.copy(log, folder)
    run("ienc", "style", "набор.zip", "/vsigzip/log.gz", f"InlandAIS:../{log.name}",
        "-o", "packed.qlr", cwd=folder / "before")
    add("packed", folder / "moved" / "packed.qlr")
    (folder / "before").rename(folder / "moved")
    add("moved", folder / "moved" / f"{AWKWARD}.qlr")

    probe = run(sys.executable, root / "tests/support/qgis_probe.py", json.dumps(jobs))
    return json.loads(probe.stdout)


@pytest.mark.parametrize("way", ["cell", "qlr", "gpkg", "qlr of gpkg"])
@pytest.mark.parametrize("profile", NATIONAL)
def test_all_layers_load_with_their_crs_aliases_and_value_maps(seen, profile, way):
    chart, expected = seen[f"{profile} {way}"], NATIONAL[profile]
    for layer in chart["layers"]:
        assert layer["valid"] and layer["faults"] == []
        assert layer["geometry"] is None or layer["crs"] == expected["crs"]
    buoys = layer_of(chart, expected["buoys"])
    assert expected["alias"] in buoys["aliases"]["BOYSHP"].lower()
    assert not buoys["aliases"]["LNAM"].isascii()
    assert expected["cone"] in buoys["values"]["BOYSHP"]["1"]


@pytest.mark.parametrize("profile", NATIONAL)
def test_a_cell_is_a_chart_with_nothing_but_the_driver(seen, profile):
    chart = seen[f"{profile} cell"]
    drawn = [layer for layer in chart["layers"] if layer["geometry"] is not None]
    assert {layer["renderer"] for layer in drawn} == {"embeddedSymbol"}
    geometries = [layer["geometry"] for layer in drawn if layer["table"] != "EDGE_ATTRS"]
    assert geometries == sorted(geometries)
    for view in chart["views"]:
        assert shows(view, LAND) and shows(view, SHALLOWS) and shows(view, RED)
        assert "000000" not in view["colours"]  # QGIS's outline for a style it cannot use


@pytest.mark.parametrize("way", ["qlr", "gpkg", "qlr of gpkg"])
@pytest.mark.parametrize("profile", NATIONAL)
def test_the_full_chart_has_symbols_and_labels(seen, profile, way):
    view, expected = seen[f"{profile} {way}"]["views"][0], NATIONAL[profile]
    assert shows(view, LAND) and shows(view, SHALLOWS) and shows(view, RED)
    assert {expected[key] for key in ("town", "clearance", "kilometre")} <= set(view["labels"])
    assert any("₅" in label for label in view["labels"])


@pytest.mark.parametrize("profile", NATIONAL)
def test_a_definition_is_grouped_and_titled_and_honours_scamin(seen, profile):
    chart, expected = seen[f"{profile} qlr"], NATIONAL[profile]
    [(name, groups)] = chart["tree"]
    assert (name, groups[0][0]) == (profile, expected["group"])
    assert not layer_of(chart, expected["buoys"])["name"].isascii()
    near, far = chart["views"][1:]
    assert shows(near, RED)
    assert far == {"labels": [], "colours": {WHITE: sum(near["colours"].values())}}


def test_traffic_lies_over_the_chart(seen):
    chart = seen["traffic"]
    assert [layer["name"] for layer in chart["layers"]][0] == "Vessels"
    assert all(layer["valid"] and not layer["faults"] for layer in chart["layers"])
    assert "shape" in layer_of(chart, "BOYLAT")["aliases"]["BOYSHP"]
    assert shows(chart["views"][0], VIOLET)
    assert "DEMO TANKER" in chart["views"][0]["labels"]


def test_a_folder_can_be_moved_and_its_names_stay_text(seen):
    chart = seen["moved"]
    assert chart["tree"][0][0] == AWKWARD
    assert all(layer["valid"] for layer in chart["layers"])
    assert {layer["name"].partition(f" ({AWKWARD}")[2] for layer in chart["layers"]} == {"0)", "1)"}


def test_archives_move_with_their_folder_and_a_log_keeps_its_prefix(seen):
    layers = seen["packed"]["layers"]
    assert all(layer["valid"] for layer in layers)
    tables = [layer["table"] for layer in layers]
    assert (tables.count("BOYLAT"), tables.count("tracks")) == (1, 2)


def test_every_feature_has_a_style_string(samples):
    for cell in samples.values():
        dataset = gdal.OpenEx(str(cell))
        for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
            assert all(feature.GetStyleString() for feature in layer if feature.geometry())


def test_a_users_styles_are_used_and_their_folder_is_passed_on(run, samples, tmp_path):
    (tmp_path / "my" / "ru").mkdir(parents=True)
    (tmp_path / "my/ru/styles.tsv").write_text("classes\tgeometry\twhen\tfill\n"
                                               "DEPARE\tA\tDRVAL1<3.2\t#010203\n")
    run("ienc", "style", samples["ru"], "--profile-dir", "my", "-o", "chart.qlr", cwd=tmp_path)
    text = (tmp_path / "chart.qlr").read_text(encoding="utf-8")
    assert "&quot;DRVAL1&quot; &lt; 3.2 THEN 0" in text and '"1,2,3,255"' in text
    assert f"|option:PROFILE_DIR={(tmp_path / 'my').resolve()}<" in text


def write_styles(folder, *rows):
    (folder / "my/ru").mkdir(parents=True, exist_ok=True)
    (folder / "my/ru/styles.tsv").write_text(
        "classes\tgeometry\twhen\tfill\tmarker\n" + "".join(row + "\n" for row in rows),
        encoding="utf-8")


def test_a_condition_takes_the_same_features_in_qgis_and_in_style_strings(run, root, samples,
                                                                          tmp_path):
    cases = [("DEPARE", "A", when) for when in
             ("DRVAL1=2", "DRVAL1!=2", "DRVAL1<>0,2", "DRVAL1<=2", "DRVAL1>=2")]
    cases += [("BOYLAT", "P", "COLOUR!=3"), ("BOYLAT", "P", "BOYSHP!=1"),
              ("BOYLAT", "P", "COLOUR!~3")]
    jobs, expected = {}, {}
    for number, (name, geometry, when) in enumerate(cases):
        folder = tmp_path / str(number)
        write_styles(folder, f"{name}\t{geometry}\t{when}\t#010203/50\tcircle 2")
        run("ienc", "style", samples["ru"], "--profile-dir", "my", "-o", "chart.qlr", cwd=folder)
        jobs[when] = {"path": str(folder / "chart.qlr")}
        dataset = gdal.OpenEx(str(samples["ru"]), open_options=[f"PROFILE_DIR={folder / 'my'}"])
        layer = dataset.GetLayerByName(name)
        expected[when] = [f["RCID"] for f in layer if "#010203" in f.GetStyleString()]
        assert 0 < len(expected[when]) < layer.GetFeatureCount(), when
    charts = json.loads(run(sys.executable, root / "tests/support/qgis_probe.py",
                            json.dumps(jobs)).stdout)
    for name, _, when in cases:
        layer = next(each for each in charts[when]["layers"] if each["table"].startswith(name))
        assert (layer["first_category"], layer["faults"]) == (expected[when], []), when


def test_an_attribute_that_does_not_exist_is_named_with_its_line(run, root, samples, tmp_path):
    write_styles(tmp_path, "DEPARE\tA\tDRVAL1<2\tred", "DEPARE\tA\tDRVALI<2\tred")
    message = 'styles.tsv:3: there is no attribute "DRVALI"'
    style = "ienc", "style", "--profile", "ru", "--profile-dir", "my", "-o", "chart.qlr"
    assert message in run(*style, samples["ru"], code=1, cwd=tmp_path).stderr
    assert message in run("ogrinfo", "-ro", "-oo", "PROFILE_DIR=my", samples["ru"],
                          cwd=tmp_path).stderr
    assert message in run("ienc", "convert", samples["ru"], "--profile-dir", "my", "-o", "out",
                          cwd=tmp_path).stderr

    log = samples["ru"].with_suffix(".nmea")
    write_styles(tmp_path, "vessels\tP\theadng>1\tred\tcircle 2")
    assert 'no attribute "headng"' in run(*style, log, code=1, cwd=tmp_path).stderr

    # The built-in table names the attributes of all profiles, and the fields of logs.
    shutil.copy(root / "data/styles/styles.tsv", tmp_path / "my/ru")
    assert "attribute" not in run(*style, samples["ru"], log, cwd=tmp_path).stderr


def test_a_damaged_cell_is_reported_and_the_others_are_drawn(run, samples, tmp_path):
    shutil.copy(samples["cn"], tmp_path)
    (tmp_path / "8R6A0002.000").write_bytes(samples["ru"].read_bytes()[:5000])
    done = run("ienc", "style", tmp_path, "-o", tmp_path / "chart.qlr", code=1)
    assert "8R6A0002.000" in done.stderr and "truncated" in done.stderr
    sources = ElementTree.parse(tmp_path / "chart.qlr").iterfind(".//datasource")
    assert {source.text.partition("|")[0] for source in sources} == {"./CN7DEMO1.000"}


def test_namesakes_are_told_apart_and_a_bad_path_stops_nothing(run, samples, tmp_path):
    shutil.copy(samples["ru"], tmp_path)
    chart = tmp_path / "new" / "chart.qlr"
    done = run("ienc", "style", samples["ru"], tmp_path / "absent", tmp_path, "-o", chart, code=1)
    assert "absent: no such file" in done.stderr
    names = {name.text.rpartition(" ")[2] for name in ElementTree.parse(chart).iter("layername")}
    assert names == {"(8R6A0001)", "(8R6A0001_2)"}


def test_a_failed_run_leaves_the_old_definition(run, tmp_path):
    (tmp_path / "chart.qlr").write_text("old")
    (tmp_path / "X.000").write_text("not a cell")
    done = run("ienc", "style", tmp_path / "X.000", "-o", tmp_path / "chart.qlr", code=1)
    assert "nothing to draw" in done.stderr
    assert (tmp_path / "chart.qlr").read_text() == "old"


@pytest.mark.parametrize("words, message", [
    ([], "-o CHART.qlr is missing"),
    (["-o", "X.000"], "must end in .qlr"),
    (["-o", "x.qlr", "--language", "fr"], "national, en, ru or zh"),
])
def test_misuse_is_explained(run, samples, tmp_path, words, message):
    assert message in run("ienc", "style", samples["ru"], *words, code=2, cwd=tmp_path).stderr
