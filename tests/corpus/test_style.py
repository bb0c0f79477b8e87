"""Real cells, and cells with every class, as QGIS draws them."""
import json
import sys

import pytest

pytestmark = pytest.mark.xdist_group("style")  # so that `seen` is made once

LAND, RED = "F5EED6", "E02424"
DEPTHS = {"7FBCE8", "97CAEF", "B0D8F4", "CBE6F9", "E1F1FC", "F5FAFE"}
SOURCES = {
    "ru": ("cases/ru-every-class", []),
    "cn": ("cases/cn-every-class", []),
    "ienc": ("cases/ienc-every-class", []),
    "typed": ("cases/ru-typed-numbers", []),
    "foreign": ("cases/ru-off-catalogue", []),
    "zip": ("cases/ru-set.zip", []),
    "noaa": ("corpus/sea/gdal/1B5X02NE.000", []),
    "flanders": ("corpus/inland/flanders/7V7ALBK1.000", [
        {"scale": 5000, "centre": [4.42, 51.24]},
        {"scale": 5000, "centre": [4.42, 51.24], "only": "notmrk"},
        {"scale": 50000, "centre": [4.42, 51.24], "only": "notmrk"}]),
    "austria": ("corpus/inland/austria", [{"scale": 5000, "centre": [15.4056, 48.2868]}]),
    "china": ("corpus/national/china/C1513179.000", [{"scale": 40000, "centre": [121.82, 31.22]}]),
}


@pytest.fixture(scope="module")
def seen(run, root, shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("style")
    jobs = {}
    for name, (source, views) in SOURCES.items():
        run("ienc", "style", shared / source, "-o", folder / f"{name}.qlr")
        jobs[name] = {"path": str(folder / f"{name}.qlr"), "views": views}
    return json.loads(run(sys.executable, root / "tests/support/qgis_probe.py",
                          json.dumps(jobs)).stdout)


@pytest.mark.parametrize("name", SOURCES)
def test_every_layer_loads_with_a_style_whose_expressions_run(seen, name):
    layers = seen[name]["layers"]
    assert layers
    for layer in layers:
        assert layer["valid"] and layer["crs"].startswith("EPSG:"), layer["name"]
        assert layer["renderer"] in ("singleSymbol", "categorizedSymbol"), layer["name"]
        assert layer["faults"] == []


def test_a_canal_has_its_name_kilometres_and_clearances(seen):
    view = seen["flanders"]["views"][0]
    assert LAND in view["colours"] and DEPTHS & set(view["colours"])
    assert {"Albertkanaal", "128.6"} <= set(view["labels"])
    assert any("↕ 9.1 m  ↔ 60 m" in label for label in view["labels"])


def test_scamin_hides_notice_marks_at_a_small_scale(seen):
    near, far = seen["flanders"]["views"][1:]
    assert RED in near["colours"]
    assert set(far["colours"]) == {"FFFFFF"}


def test_overlays_lie_over_their_base_cell_and_its_areas_under_all_marks(seen):
    layers = seen["austria"]["layers"]
    geometries = [layer["geometry"] for layer in layers]
    assert geometries == sorted(geometries)
    depths = [layer["name"] for layer in layers if layer["table"].upper().startswith("DEPARE")]
    assert "2WB72020" in depths[0] and "2W7D2020" in depths[-1]
    assert "2028 km" in seen["austria"]["views"][0]["labels"]


def test_a_sea_chart_has_soundings_and_chinese_names(seen):
    labels = [label.strip() for label in seen["china"]["views"][0]["labels"]]
    assert "10₁" in labels
    assert any("\u4e00" <= character <= "\u9fff" for label in labels for character in label)
