"""A Russian QGIS whose GDAL lacks the driver."""
import shutil

from osgeo import gdal
from qgis.utils import plugins
from qgis_desktop import drop, labels, layer_of


def test_the_chart_is_shown_from_a_geopackage(samples, bar, monkeypatch):
    gdal.SetConfigOption("OGR_SKIP", "InlandENC")
    monkeypatch.delenv("OGR_SKIP")  # which would reach ienc too
    drop(samples["ru"])
    assert gdal.GetDriverByName("InlandENC") is None
    assert ".gpkg|" in layer_of("BOYLAT").source() and "Примерово" in labels()
    assert "только для чтения" in bar()


def test_without_ienc_the_user_is_told_what_to_install(samples, bar, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    assert not plugins["inlandenc"].drop_handler.handleFileDrop(str(samples["ru"]))
    assert "Установите пакет inlandenc" in bar()
