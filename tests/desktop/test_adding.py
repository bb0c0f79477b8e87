"""Dropping cells on QGIS."""
import shutil

import pytest
from qgis import core
from qgis.PyQt.QtWidgets import QFileDialog
from qgis.utils import iface, plugins
from qgis_desktop import choose, drop, labels, layer_of, wait_for_map

AWKWARD = "-O'Ka \"R&D\" <b> $(touch x) Ока"
project = core.QgsProject.instance()


def chart():
    group, = project.layerTreeRoot().children()
    assert all(node.layer().isValid() for node in group.findLayers())
    return group


@pytest.mark.parametrize("profile, crs, group, town", [
    ("ru", "EPSG:32638", "Навигационные знаки", "Примерово"),
    ("cn", "EPSG:4547", "助航标志", "示例镇")])
def test_a_cell_becomes_the_whole_chart_in_its_local_crs(samples, bar, profile, crs, group, town):
    drop(samples[profile])
    assert (chart().name(), chart().children()[0].name()) == (samples[profile].stem, group)
    assert iface.mapCanvas().mapSettings().destinationCrs().authid() == crs
    assert 5000 < iface.mapCanvas().extent().width() < 12000
    assert town in labels() and any("₅" in label for label in labels())
    assert bar() == ""


def test_a_project_that_has_layers_keeps_its_crs(samples):
    drop(samples["ru"])
    drop(samples["cn"])
    assert project.crs().authid() == "EPSG:32638"
    assert [node.name() for node in project.layerTreeRoot().children()] == ["CN7DEMO1", "8R6A0001"]


@pytest.mark.parametrize("way", ["files", "folder", "zip", "catalogue"])
def test_many_cells_get_one_layer_for_each_class(run, draw, samples, tmp_path, bar, way):
    folder = tmp_path / AWKWARD
    neighbour = draw("PROFILE=ru", DEPARE=[
        {"WKT": "POLYGON ((45.1 56.08,45.1 56.1,45.2 56.1,45.1 56.08))", "DRVAL1": 2}])
    run("ienc", "pack", samples["ru"], neighbour, "-o", folder)
    drop(*{"files": sorted(folder.rglob("*.000")), "folder": [folder],
           "zip": [shutil.make_archive(folder, "zip", folder)],
           "catalogue": [folder / "ENC_ROOT/CATALOG.031"]}[way])
    sources = [node.layer().source() for node in chart().findLayers()]
    assert sum("layername=DEPARE" in source for source in sources) == 1
    depths = layer_of("DEPARE")
    assert {feature["CELL"] for feature in depths.getFeatures()} == {"8R6A0001", "8R6A0002"}
    assert not depths.startEditing() and "read-only" in bar()
    assert way not in ("folder", "zip") or chart().name() == AWKWARD


def test_the_layer_menu_adds_a_chart(samples, tmp_path, monkeypatch):
    cell = shutil.copy(samples["ru"], tmp_path / f"{AWKWARD}.000")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_, **__: ([str(cell)], ""))
    choose(iface.layerMenu().actions(), "Add inland chart…")
    wait_for_map()
    assert chart().name() == AWKWARD and "Примерово" in labels()


def test_a_cancelled_cell_says_so(run, samples, tmp_path, bar):
    cell = shutil.copy(samples["ru"], tmp_path / "<b>A.000")
    run("ienc", "diff", cell, "--cancel", "-o", tmp_path)
    drop(cell)
    assert "<b>A.000 has been cancelled." in bar()


def test_a_damaged_cell_is_reported_and_the_others_are_shown(samples, tmp_path, bar):
    shutil.copy(samples["cn"], tmp_path)
    (tmp_path / "8R6A0002.000").write_bytes(samples["ru"].read_bytes()[:9000])
    drop(tmp_path)
    assert "8R6A0002.000" in bar() and "truncated" in bar()
    assert "示例镇" in labels()


def test_what_is_not_ours_is_left_to_qgis(draw, tmp_path, bar):
    sea = draw("PROFILE=s57", "AGEN=550", name="US5TEST1.000", LNDARE=[{"WKT": "POINT (-70 40)"}])
    (tmp_path / "empty").mkdir()
    for path in (sea, tmp_path / "empty", tmp_path / "LNDARE.csv"):
        assert not plugins["inlandenc"].drop_handler.handleFileDrop(str(path))
    assert bar() == ""


def test_a_saved_project_opens_again(samples, tmp_path):
    drop(samples["ru"])
    assert project.write(str(tmp_path / "chart.qgz"))
    project.clear()
    assert iface.addProject(str(tmp_path / "chart.qgz"))
    wait_for_map()
    assert chart().name() == "8R6A0001" and "Примерово" in labels()
    assert next(layer_of("BOYLAT").getFeatures())["COLOUR_T"] == "белый"


def test_the_plugin_can_be_switched_off_and_on(samples):
    from qgis import utils
    assert utils.unloadPlugin("inlandenc")
    assert core.QgsApplication.processingRegistry().providerById("inlandenc") is None
    assert not any("inland" in action.text() for action in iface.layerMenu().actions())
    assert utils.loadPlugin("inlandenc") and utils.startPlugin("inlandenc")
    drop(samples["ru"])
    assert "Примерово" in labels()
