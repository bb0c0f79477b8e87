"""Adds cells to the project as one chart: `ienc` prepares it in a task, and QGIS loads it."""
import hashlib
import itertools
import os
import tempfile
from pathlib import Path
from typing import Any, Callable, Mapping, Optional

from qgis import core
from qgis.PyQt.QtXml import QDomDocument

from . import command, messages, settings
from .texts import tr


def _states() -> dict[str, str]:
    return {"incomplete": tr("{cell} is not up to date: an update is missing or cannot be used."),
            "cancelled": tr("{cell} has been cancelled."),
            "superseded": tr("{cell} has been replaced by a new edition.")}


def _title(paths: list[str]) -> str:
    first = Path(paths[0])
    if len(paths) > 1 or first.stem.upper() == "CATALOG":
        return first.parent.name
    return first.name if first.is_dir() else first.stem


def _place_of_copy(paths: list[str], language: str) -> Path:
    """The same cells get the same GeoPackage, unless the project has that one open."""
    folder = Path(core.QgsApplication.qgisSettingsDirPath(), "inlandenc").absolute()
    key = hashlib.sha256(repr((sorted(paths), language)).encode()).hexdigest()[:16]
    sources = [layer.source() for layer in core.QgsProject.instance().mapLayers().values()]
    names = (f"{key}-{number}.gpkg" for number in itertools.count(1))
    return folder / next(name for name in names if not any(name in each for each in sources))


class ChartTask(core.QgsTask):
    def __init__(self, iface: Any, paths: list[str], chosen: list[str]) -> None:
        """The chart holds the cells in `paths`, and is named after what the user has `chosen`."""
        super().__init__(tr("Adding the inland chart"), core.QgsTask.Flag.CanCancel)
        self.title = _title(chosen)
        self.iface, self.paths, self.language = iface, paths, settings.language()
        self.copy = _place_of_copy(paths, self.language)
        self.is_copied = False
        self.cells: list[dict[str, Any]] = []
        self.definition = ""
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def run(self) -> bool:
        try:
            self._prepare()
        except (command.Failure, OSError) as failure:
            self.errors += str(failure).splitlines()
        except command.Cancelled:
            self.errors = []
        return bool(self.definition)

    def _ienc(self, name: str, paths: list[str], options: Mapping[str, Any],
              set_progress: Optional[Callable[[float], None]] = None) -> command.Result:
        result = command.run(name, paths, {**options, "language": self.language}, self.isCanceled,
                             set_progress)
        self.warnings += result.warnings
        self.errors += result.errors
        return result

    def _prepare(self) -> None:
        """A cell that fails is reported, and the chart is made of the others."""
        found = self._ienc("info", self.paths, {"json": True}).json()["cells"]
        self.cells = [cell for cell in found if "error" not in cell]
        if not self.cells:
            return
        self.copy.parent.mkdir(parents=True, exist_ok=True)
        self.is_copied = len(self.cells) > 1 or not command.has_driver()
        if self.is_copied:
            self._ienc("convert", self.paths,
                       {"output": self.copy, "merge": len(found) > 1, "refresh": True,
                        "no-styles": True, "oo": "FILE_PATHS=YES"}, self.setProgress)
        # A Flatpak does not share the usual temporary folder with the programs outside it.
        with tempfile.TemporaryDirectory(dir=self.copy.parent) as folder:
            path = Path(folder, "chart.qlr")
            source = str(self.copy) if self.is_copied else self.cells[0]["path"]
            result = self._ienc("style", [source], {"output": path})
            if result.code != 0:
                raise result.failure()
            self.definition = path.read_text(encoding="utf-8")

    def finished(self, is_prepared: bool) -> None:
        if is_prepared:
            self._load()
            states = _states()
            messages.warn(self.iface, list(dict.fromkeys(self.warnings)))
            messages.warn(self.iface, [
                states[cell["status"]].format(cell=os.path.basename(cell["path"]))
                for cell in self.cells if cell["status"] in states])
        messages.fail(self.iface, list(dict.fromkeys(self.errors)))

    def _load(self) -> None:
        project, canvas = core.QgsProject.instance(), self.iface.mapCanvas()
        was_empty = project.count() == 0
        canvas.freeze(True)
        try:
            group = self._read_definition(project)
            if group is not None:
                project.layerTreeRoot().insertChildNode(0, group)
                settings.declare_variables(project)
                # QGIS would soon give an empty project the first layer's CRS. Let it do that now.
                self.iface.layerTreeCanvasBridge().setCanvasLayers()
                self._show(project, canvas, was_empty)
        finally:
            canvas.freeze(False)
            canvas.refresh()

    def _read_definition(self, project: Any) -> Any:
        document, holder = QDomDocument(), core.QgsLayerTreeGroup()
        document.setContent(self.definition)
        is_loaded, message = core.QgsLayerDefinition.loadLayerDefinition(
            document, project, holder, core.QgsReadWriteContext())
        if not is_loaded:
            self.errors.append(message)
            return None
        group = holder.children()[0].clone()
        group.setName(self.title)
        if self.is_copied:  # an edit would never reach the cells
            for node in group.findLayers():
                node.layer().setReadOnly(True)
            messages.note(self.iface, [tr("The chart is shown from a copy, so it is read-only.")])
        return group

    def _show(self, project: Any, canvas: Any, was_empty: bool) -> None:
        placed = sorted((cell for cell in self.cells if cell["local_crs"]),
                        key=lambda cell: tuple(cell["extent"]))
        if not placed:
            return
        if was_empty:
            project.setCrs(core.QgsCoordinateReferenceSystem(placed[len(placed) // 2]["local_crs"]))
        wests, souths, easts, norths = zip(*(cell["extent"] for cell in placed))
        degrees = core.QgsCoordinateReferenceSystem("EPSG:4326")
        transform = core.QgsCoordinateTransform(degrees, project.crs(), project)
        try:
            extent = transform.transformBoundingBox(
                core.QgsRectangle(min(wests), min(souths), max(easts), max(norths)))
        except core.QgsCsException:  # the project's CRS is for another part of the world
            return
        if was_empty or not canvas.extent().intersects(extent):
            canvas.setExtent(extent.buffered(extent.width() / 50))
