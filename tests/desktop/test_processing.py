"""The Processing algorithms."""
import shutil

import processing
import pytest
from osgeo import gdal
from qgis import core, gui
from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface
from qgis_desktop import choose, drop, layer_of

AWKWARD = "-O'Ka \"R&D\" <b> $(touch x) Ока"


def execute(name, feedback=None, **parameters):
    parameters = {key: str(value) if hasattr(value, "stem") else value
                  for key, value in parameters.items()}
    return processing.run(f"inlandenc:{name}", parameters, feedback=feedback)


@pytest.fixture
def cell(samples, tmp_path):
    (tmp_path / AWKWARD).mkdir()
    return shutil.copy(samples["ru"], tmp_path / AWKWARD / samples["ru"].name)


def test_cells_are_converted_to_their_zones_with_progress(root, tmp_path):
    feedback, steps = core.QgsProcessingFeedback(), []
    feedback.progressChanged.connect(steps.append)
    execute("convert", feedback, FOLDER=root / "data", ZONES=0, OUTPUT=tmp_path / AWKWARD)
    for name, code in (("8R6A0001", "32638"), ("CN7DEMO1", "32650")):
        dataset = gdal.OpenEx(str(tmp_path / AWKWARD / f"{name}.gpkg"))
        assert dataset.GetLayerByName("DEPARE").GetSpatialRef().GetAuthorityCode(None) == code
    assert any(0 < step < 100 for step in steps)


def test_cells_are_merged_in_one_crs(root, tmp_path):
    execute("convert", FOLDER=root / "data", CRS="EPSG:3857", MERGE=True, OUTPUT=tmp_path / "out")
    dataset = gdal.OpenEx(str(tmp_path / "out/merged.gpkg"))
    assert dataset.GetLayerByName("DEPARE").GetSpatialRef().GetAuthorityCode(None) == "3857"


def test_cancelling_stops_the_work_and_leaves_no_draft(samples, tmp_path):
    for number in range(300):
        shutil.copy(samples["ru"], tmp_path / f"{number}.000")
    feedback = core.QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda done: done > 0 and feedback.cancel())
    with pytest.raises(core.QgsProcessingException, match="Cancelled"):
        execute("convert", feedback, FOLDER=tmp_path, OUTPUT=tmp_path / "out")
    made = [path.name for path in (tmp_path / "out").iterdir()]
    assert 0 < len(made) < 300 and all(name.removesuffix(".gpkg").isdigit() for name in made)


def test_a_chart_is_written_with_its_unsaved_edits_and_becomes_an_update(cell, run, tmp_path):
    drop(cell)
    buoys = layer_of("BOYLAT")
    buoys.startEditing()
    buoys.changeAttributeValue(next(buoys.getFeatures()).id(), buoys.fields().indexOf("OBJNAM"),
                               "$(x) <b>")
    layers = list(core.QgsProject.instance().mapLayers().values())
    edited = tmp_path / cell.name
    execute("write", LAYERS=layers, OUTPUT=edited)
    buoys.rollBack()
    changes = run("ienc", "diff", cell, edited, code=None).stdout
    assert "$(x) <b>" in changes and changes.count("BOYLAT") == 1

    execute("update", OLD=cell, NEW=edited, DATE="20270101", OUTPUT=cell.parent)
    execute("pack", INPUT=cell, OUTPUT=tmp_path / "set")
    run("ienc", "verify", tmp_path / "set")
    packed, = (tmp_path / "set").rglob("*.000")
    assert packed.with_suffix(".001").exists()
    assert run("ienc", "diff", packed, edited, code=None).stdout.count("BOYLAT") == 0


def test_a_refused_write_is_an_error_and_leaves_the_old_cell(cell, tmp_path):
    (tmp_path / "BOYLAT.csv").write_text("WKT,COLOUR\nPOINT (45 56),plaid\n")
    old = cell.read_bytes()
    with pytest.raises(core.QgsProcessingException, match="plaid"):
        execute("write", INPUT=tmp_path / "BOYLAT.csv", PROFILE=0, OUTPUT=cell)
    assert cell.read_bytes() == old


def test_findings_arrive_as_a_styled_layer(draw, tmp_path):
    faulty = draw("PROFILE=ru", BOYLAT=[{"WKT": "POINT (45 56)"}])
    results = processing.runAndLoadResults(
        "inlandenc:validate", {"INPUT": str(faulty), "OUTPUT": "TEMPORARY_OUTPUT"})
    findings, = core.QgsProject.instance().mapLayers().values()
    assert findings.featureCount() == results["ERRORS"] + results["WARNINGS"] > 0
    assert findings.renderer().type() == "categorizedSymbol"


def test_the_layer_menu_offers_to_write_the_chosen_chart(cell):
    drop(cell)
    root, view = core.QgsProject.instance().layerTreeRoot(), iface.layerTreeView()
    view.setCurrentIndex(view.node2index(root.children()[0]))
    shown = []

    def look():
        dialog = iface.mainWindow().findChild(gui.QgsProcessingAlgorithmDialogBase)
        try:
            shown.extend(dialog.createProcessingParameters()["LAYERS"])
        finally:
            dialog.reject()
    QTimer.singleShot(0, look)
    choose(iface.layerMenu().actions(), "Save as inland cell…")
    assert len(shown) == len(root.findLayers())
