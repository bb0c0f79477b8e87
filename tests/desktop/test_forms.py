"""The forms of features, in a chart of cells and in a GeoPackage."""
import gc
import shutil

import pytest
from osgeo import gdal
from qgis import core, gui
from qgis.PyQt import QtWidgets
from qgis.utils import iface
from qgis_desktop import choose, drop, layer_of, open_form

NAME = "O'Ka \"R&D\" <b> $(x) [% 1 %]"
BUOY = {"WKT": "POINT (45 56)", "NOBJNM": NAME, "BOYSHP": 1, "CATLAM": 1, "COLOUR": "3,1,3",
        "TXTDSC": "A $(B).TXT", "PICREP": "P.PNG"}
LIGHT = {"WKT": "POINT (45 56)", "LITCHR": 2, "COLOUR": 3, "SIGPER": 4}


@pytest.fixture
def cell(draw, tmp_path, root):
    (tmp_path / "A $(B).TXT").write_text("text")
    shutil.copy(root / "docs/screenshot.png", tmp_path / "p.png")
    return draw("PROFILE=ru", BOYLAT=[BUOY, {"WKT": "POINT (45.01 56.01)", "BOYSHP": 1}],
                LIGHTS=[LIGHT])


@pytest.fixture(params=["cell", "gpkg"])
def buoys(request, cell, run, tmp_path):
    if request.param == "cell":
        drop(cell)
    else:
        run("ienc", "convert", cell, "-o", tmp_path / "out/chart.gpkg")
        for table in ("LIGHTS", "BOYLAT"):
            iface.addVectorLayer(f"{tmp_path}/out/chart.gpkg|layername={table}", table, "ogr")
    return layer_of("BOYLAT")


def first(layer):
    return next(layer.getFeatures())


def editor(dialog, name):
    return next(wrapper for wrapper in dialog.findChildren(gui.QgsEditorWidgetWrapper)
                if wrapper.field().name() == name).widget()


def test_a_list_and_the_lights_are_named_and_the_files_are_found(buoys, tmp_path):
    buoy = first(buoys)
    assert buoy["COLOUR_T"] == "красный; белый; красный"
    assert buoy["LIGHTS_T"] == "Пр к 4с"
    assert buoy["TXTDSC_F"] == str(tmp_path / "A $(B).TXT")
    assert buoy["PICREP_F"] == str(tmp_path / "p.png")


def test_a_feature_is_titled_by_its_name_or_else_its_class(buoys):
    named, nameless = (core.QgsVectorLayerUtils.getFeatureDisplayString(buoys, feature)
                       for feature in buoys.getFeatures())
    assert named == NAME and "буй" in nameless.lower()


def test_mandatory_attributes_come_first_and_the_record_sits_apart(buoys):
    tabs = [[field.name() for field in tab.children()] for tab in buoys.editFormConfig().tabs()]
    assert set(tabs[0][:4]) == {"BOYSHP", "CATLAM", "COLOUR_T", "COLOUR"}
    assert {"RCID", "LNAM"} <= set(tabs[-1]) and "NOBJNM" in tabs[0]
    dialog = open_form(buoys, first(buoys))
    marked = [label.text() for label in dialog.findChildren(QtWidgets.QLabel)
              if label.text().endswith(" *")]
    dialog.reject()
    assert len(marked) == 3


@pytest.mark.parametrize("used, offered", [(1, "1234568"), (7, "12345678")])
def test_a_drop_down_offers_what_the_class_allows_and_what_is_used(draw, used, offered):
    drop(draw("PROFILE=ienc", name="1W7TEST1.000",
              BOYLAT=[{"WKT": "POINT (4 51)", "BOYSHP": used}]))
    layer = layer_of("BOYLAT")
    _, *entries = layer.editorWidgetSetup(layer.fields().indexOf("BOYSHP")).config()["map"]
    assert [code for entry in entries for code in entry.values()] == list(offered)


def test_the_picker_changes_a_list_and_nothing_else(buoys, run, cell, tmp_path):
    before = shutil.copy(cell, tmp_path / "before.000")
    assert buoys.startEditing()
    dialog = open_form(buoys, first(buoys))
    gc.collect()
    menu = editor(dialog, "COLOUR").findChild(QtWidgets.QToolButton).menu()
    choose(menu.actions(), "Remove the last")
    choose(menu.actions(), "зеленый (4)")
    dialog.accept()
    assert first(buoys)["COLOUR_T"] == "красный; белый; зеленый"
    assert buoys.commitChanges(), buoys.commitErrors()

    saved, old = (gdal.OpenEx(str(path)) for path in (buoys.source().partition("|")[0], before))
    new, expected = (each.GetLayerByName("BOYLAT").GetNextFeature().items()
                     for each in (saved, old))
    changed = {name for name in expected if new[name] != expected[name]}
    assert changed - {"RVER"} == {"COLOUR"} and new["COLOUR"] == "3,1,4"


def test_a_new_feature_is_saved_to_the_cell(cell):
    drop(cell)
    buoys = layer_of("BOYLAT")
    assert buoys.startEditing()
    buoy = core.QgsVectorLayerUtils.createFeature(
        buoys, core.QgsGeometry.fromWkt("POINT (45.005 56.005)"))
    buoy["COLOUR"] = "4"
    assert buoys.addFeature(buoy) and buoys.commitChanges(), buoys.commitErrors()
    saved = gdal.OpenEx(str(cell))
    assert [each["COLOUR"] for each in saved.GetLayerByName("BOYLAT")] == ["3,1,3", None, "4"]
