"""Loads charts into a QGIS with no window, and renders them. Run it with QGIS's own Python."""
import os
from pathlib import Path
from typing import Any, Optional

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from qgis import core  # noqa: E402
from qgis.PyQt.QtCore import QSize  # noqa: E402

DPI = 96
METRES_PER_INCH = 0.0254


def start() -> Any:
    """Starts QGIS. Keep the result for as long as it is used."""
    application = core.QgsApplication([], False)
    application.initQgis()
    return application


def load_sublayers(path: Path) -> list[Any]:
    """All layers of a file, in its own order. QGIS's dialog would sort them by name."""
    options = core.QgsProviderSublayerDetails.LayerOptions(core.QgsCoordinateTransformContext())
    provider = core.QgsProviderRegistry.instance().providerMetadata("ogr")
    return [sublayer.toLayer(options) for sublayer in provider.querySublayers(str(path))]


def load_definition(path: Path, project: Any) -> list[Any]:
    """Adds a .qlr to the project. Gives the layers that it shows, the top one first."""
    root = project.layerTreeRoot()
    loaded, message = core.QgsLayerDefinition.loadLayerDefinition(str(path), project, root)
    if not loaded:
        raise RuntimeError(f"{path}: {message}")
    return list(root.checkedLayers())


def view(layers: list[Any], size: tuple[int, int], centre: Optional[tuple[float, float]] = None,
         scale: Optional[float] = None, dpi: int = DPI) -> Any:
    """Map settings for 1:scale around a longitude and latitude; by default, for everything."""
    layers = [layer for layer in layers if layer.isSpatial()]
    extent = core.QgsRectangle(layers[0].extent())
    for layer in layers:
        extent.combineExtentWith(layer.extent())
    x, y = centre or (extent.center().x(), extent.center().y())
    crs = core.QgsCoordinateReferenceSystem.fromProj(
        f"+proj=tmerc +lon_0={x} +lat_0={y} +datum=WGS84 +units=m")

    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(crs)
    settings.setOutputSize(QSize(*size))
    settings.setOutputDpi(dpi)
    if scale is None:
        settings.setExtent(settings.fullExtent())
    else:
        across, up = (pixels / 2 / dpi * METRES_PER_INCH * scale for pixels in size)
        settings.setExtent(core.QgsRectangle(-across, -up, across, up))
    context = core.QgsExpressionContext()
    context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    return settings


def render(settings: Any) -> tuple[Any, list[str]]:
    """The map as a QImage, and the text of each label on it."""
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    if job.errors():
        raise RuntimeError(job.errors()[0].message)
    results = job.takeLabelingResults()
    labels = results.labelsWithinRect(settings.visibleExtent()) if results else []
    return job.renderedImage(), [label.labelText for label in labels]
