"""Hands the layers of a project to `ienc write`, with their unsaved edits."""
import os
from typing import Any, Iterator

from qgis import core

from . import command


def _parts(layer: Any) -> dict[str, Any]:
    return dict(core.QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()))


def _stored_name(layer: Any) -> str:
    """A chart's layers have titles, but the writer needs their classes."""
    return str(_parts(layer).get("layerName") or layer.name())


def _export(layer: Any, path: str) -> str:
    """Copies the layer to a new GeoPackage, less the virtual fields of its form."""
    options = core.QgsVectorFileWriter.SaveVectorOptions()
    options.layerName = _stored_name(layer)
    fields = layer.fields()
    options.attributes = [i for i in range(fields.count())
                          if fields.fieldOrigin(i) != core.QgsFields.FieldOrigin.OriginExpression]
    error, message, *_ = core.QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, path, core.QgsCoordinateTransformContext(), options)
    if error != core.QgsVectorFileWriter.WriterError.NoError:
        raise command.Failure(f"{layer.name()}: {message}")
    return path


def _tables(layers: list[Any]) -> Iterator[Any]:
    """The header and the collections of the layers' chart. They have no geometry to show."""
    chosen = {_stored_name(layer) for layer in layers}
    paths = {_parts(layer).get("path") for layer in layers if layer.providerType() == "ogr"}
    provider = core.QgsProviderRegistry.instance().providerMetadata("ogr")
    for path in paths - {None, ""}:
        found = provider.querySublayers(path)
        if "DSID" not in chosen and any(each.name() == "DSID" for each in found):
            yield from (core.QgsVectorLayer(each.uri(), each.name()) for each in found
                        if each.wkbType() == core.QgsWkbTypes.Type.NoGeometry
                        and each.name() not in chosen | {"layer_styles"})


def export_chart(layers: list[Any], folder: str) -> list[str]:
    return [_export(layer, os.path.join(folder, f"{number}.gpkg"))
            for number, layer in enumerate([*layers, *_tables(layers)])]
