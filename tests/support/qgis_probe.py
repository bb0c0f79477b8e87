"""Opens charts in a real QGIS, and prints what it makes of them as JSON.

    qgis_probe.py '{"name": {"path": ..., "views": [{"scale": 5000, "centre": [x, y]}, {}]}}'

QGIS changes GDAL's settings and the working folder, so it gets a process of its own.
"""
import collections
import json
import os
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
import qgis_render  # noqa: E402
from qgis import core  # noqa: E402

SIZE = (700, 400)
FEATURES_TRIED = 20


def expressions(layer):
    """Those of the renderer, of its symbols and of the labels."""
    renderer = layer.renderer()
    if renderer is None or renderer.type() == "embeddedSymbol":
        return
    if renderer.type() == "categorizedSymbol":
        yield renderer.classAttribute()
    collections_ = [part.dataDefinedProperties()
                    for symbol in renderer.symbols(core.QgsRenderContext())
                    for part in (symbol, *symbol)]
    settings = layer.labeling() and layer.labeling().settings()
    if settings:
        yield settings.fieldName
        collections_.append(settings.dataDefinedProperties())
    for properties in collections_:
        yield from (properties.property(key).asExpression() for key in properties.propertyKeys())


def faults(layer):
    context = layer.createExpressionContext()
    context.lastScope().setVariable("map_scale", 5000)
    features = list(layer.getFeatures(core.QgsFeatureRequest().setLimit(FEATURES_TRIED)))
    for text in set(expressions(layer)):
        expression = core.QgsExpression(text)
        if core.QgsFeatureRequest.ALL_ATTRIBUTES in expression.referencedColumns():
            yield f"{text}: needs all fields, and so the virtual ones"
        for feature in features:
            context.setFeature(feature)
            expression.evaluate(context)
            if expression.hasParserError() or expression.hasEvalError():
                yield f"{text}: {expression.parserErrorString()}{expression.evalErrorString()}"
                break


def first_category(layer):
    """The RCIDs of the features that the first row of the layer's styles takes."""
    renderer = layer.renderer()
    if renderer is None or renderer.type() != "categorizedSymbol":
        return []
    if "RCID" not in layer.fields().names():
        return []
    request = core.QgsFeatureRequest().setFilterExpression(f"({renderer.classAttribute()}) = 0")
    return [feature["RCID"] for feature in layer.getFeatures(request)]


def value_map(setup):
    entries = setup.config().get("map", [])
    entries = [entries] if isinstance(entries, dict) else entries
    return {str(code): name for entry in entries for name, code in entry.items()}


def describe(layer):
    names = layer.fields().names()
    return {
        "name": layer.name(),
        "table": layer.source().partition("|layername=")[2].partition("|")[0],
        "valid": layer.isValid(),
        "crs": layer.crs().authid(),
        "geometry": int(layer.geometryType()) if layer.isSpatial() else None,
        "renderer": layer.renderer() and layer.renderer().type(),
        "aliases": layer.attributeAliases(),
        "values": {name: value_map(layer.editorWidgetSetup(i)) for i, name in enumerate(names)},
        "first_category": first_category(layer),
        "faults": list(faults(layer)),
    }


def outline(node):
    return [node.name(), [outline(child) for child in node.children()]]


def look(layers, scale=None, centre=None, by_name=False, only=None):
    if by_name:  # as QGIS's dialog stacks them
        layers = sorted(layers, key=lambda layer: layer.name().lower())
    settings = qgis_render.view(layers, SIZE, centre, scale)
    if only is not None:
        settings.setLayers([layer for layer in layers if f"layername={only}" in layer.source()])
    image, labels = qgis_render.render(settings)
    pixels = memoryview(image.constBits().asstring(image.sizeInBytes())).cast("I")
    colours = {f"{pixel & 0xFFFFFF:06X}": count
               for pixel, count in collections.Counter(pixels).items()}
    return {"labels": labels, "colours": colours}


def probe(path, views=()):
    project = core.QgsProject()
    if path.endswith(".qlr"):
        shown = qgis_render.load_definition(path, project)
        layers = [node.layer() for node in project.layerTreeRoot().findLayers()]
    else:
        shown = layers = qgis_render.load_sublayers(path)
    return {"layers": [describe(layer) for layer in layers],
            "tree": outline(project.layerTreeRoot())[1],
            "views": [look(shown, **view) for view in views]}


if __name__ == "__main__":
    application = qgis_render.start()
    json.dump({name: probe(**job) for name, job in json.loads(sys.argv[1]).items()}, sys.stdout)
    sys.stdout.flush()
    os._exit(0)  # QGIS's own shutdown can crash when it has no window
