"""Run by test_editing.py: views and edits a cell as QGIS's Toggle Editing does."""
import os
import sys

from qgis.core import (QgsApplication, QgsCoordinateTransformContext, QgsFeature, QgsFeatureRequest,
                       QgsField, QgsGeometry, QgsVectorFileWriter, QgsVectorLayer)
from qgis.PyQt.QtCore import QVariant


def load(path, name):
    layer = QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
    assert layer.isValid()
    return layer


def values(layer, field):
    return {feature.id(): feature[field] for feature in layer.getFeatures()}


def set_value(layer, fid, field, value):
    assert layer.changeAttributeValue(fid, layer.fields().indexOf(field), value)


def view(cell, zipped):
    before = os.stat(cell)
    layer = load(cell, "BOYLAT")
    assert values(layer, "OBJNAM") == values(load(zipped, "BOYLAT"), "OBJNAM")
    assert not load(zipped, "BOYLAT").startEditing()
    assert layer.startEditing() and layer.commitChanges()
    del layer
    after = os.stat(cell)
    assert (after.st_mtime_ns, after.st_ino) == (before.st_mtime_ns, before.st_ino)


def edit_buoys(cell):
    layer, again = load(cell, "BOYLAT"), load(cell, "BOYLAT")
    first, second = values(layer, "OBJNAM")
    lights = load(cell, "LIGHTS")
    for each, fid in (layer, first), (lights, min(values(lights, "LNAM"))):
        assert each.startEditing()
        assert each.changeGeometry(fid, QgsGeometry.fromWkt("POINT(37.005 55.004)"))
    set_value(layer, first, "OBJNAM", "Renamed")
    assert layer.deleteFeature(second)
    feature = QgsFeature(layer.fields())
    feature.setGeometry(QgsGeometry.fromWkt("POINT(37.018 55.001)"))
    feature["OBJNAM"] = "Added"
    assert layer.addFeature(feature)
    assert layer.commitChanges(), layer.commitErrors()
    assert lights.commitChanges() and not lights.dataProvider().hasErrors(), lights.commitErrors()
    names = values(layer, "OBJNAM")
    assert list(names.values()) == ["Renamed", "Added"] and first in names

    added = list(names)[1]
    assert again.startEditing()
    set_value(again, added, "OBJNAM", "Кириллица")
    assert not again.commitChanges() or again.dataProvider().hasErrors()
    again.isEditable() or again.startEditing()
    set_value(again, added, "OBJNAM", "Second layer")
    assert again.commitChanges(), again.commitErrors()


def add_field(cell):
    layer = load(cell, "LIGHTS")
    fid, = values(layer, "LNAM")
    assert layer.startEditing() and layer.addAttribute(QgsField("WATLEV", QVariant.Int))
    set_value(layer, fid, "WATLEV", 7)
    assert layer.commitChanges(), layer.commitErrors()
    assert values(layer, "WATLEV") == {fid: 7}


def edit_soundings(cell):
    """QGIS saves the attributes before it deletes, by the FIDs that it read at first."""
    layer = load(cell, "SOUNDG")
    fids = list(values(layer, "DEPTH"))
    assert layer.startEditing()
    set_value(layer, fids[1], "QUASOU", "3")
    assert layer.deleteFeature(fids[5])
    assert layer.commitChanges(), layer.commitErrors()


def overwrite_layer(cell):
    """What "Save Features As" does on the answer "Overwrite Layer"."""
    copy = load(cell, "BOYLAT").materialize(QgsFeatureRequest())
    assert copy.startEditing()
    set_value(copy, min(values(copy, "LNAM")), "INFORM", "Overwritten")
    assert copy.commitChanges()
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "InlandENC", "BOYLAT"
    options.actionOnExistingFile = QgsVectorFileWriter.CreateOrOverwriteLayer
    error, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        copy, cell, QgsCoordinateTransformContext(), options)
    assert error == QgsVectorFileWriter.NoError, message
    saved = load(cell, "BOYLAT")
    for field in "LNAM", "INFORM":
        assert list(values(saved, field).values()) == list(values(copy, field).values())


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    view(*sys.argv[1:])
    edit_buoys(sys.argv[1])
    add_field(sys.argv[1])
    edit_soundings(sys.argv[1])
    overwrite_layer(sys.argv[1])
    print("done", flush=True)
    os._exit(0)  # the edits must be on disk without any closing
