"""Takes the files and folders dropped on QGIS that hold our cells."""
import time
import zipfile
from pathlib import Path
from typing import Any, Callable

from qgis.gui import QgsCustomDropHandler
from qgis.PyQt.QtCore import QTimer

from . import command, messages
from .texts import tr

SECONDS_TO_SEARCH = 10  # QGIS does not respond meanwhile


def _names_cell(name: str) -> bool:
    return name.endswith(".000") or name.upper().startswith("CATALOG.0")


def _shows_cells(path: Path) -> bool:
    """A guess, for when there is no `ienc` to ask."""
    if path.is_dir():
        return any(next(path.glob("*/" * depth + "*.000"), None) for depth in range(3))
    try:
        with zipfile.ZipFile(path) as archive:
            return any(map(_names_cell, archive.namelist()))
    except (OSError, zipfile.BadZipFile):
        return _names_cell(path.name)


class DropHandler(QgsCustomDropHandler):
    """QGIS offers dropped files one by one. Those of one drop become one chart."""

    def __init__(self, iface: Any, add_chart: Callable[[list[str], list[str]], None]) -> None:
        super().__init__()
        self.iface, self.add_chart = iface, add_chart
        self.dropped: list[str] = []
        self.paths: list[str] = []

    def handleFileDrop(self, file: str) -> bool:
        path = Path(file).absolute()
        if not (path.is_dir() or path.suffix.lower() == ".zip" or _names_cell(path.name)):
            return False
        deadline = time.monotonic() + SECONDS_TO_SEARCH
        try:
            cells = command.run("info", [str(path)], {"brief": True, "json": True},
                                lambda: time.monotonic() > deadline).json()["cells"]
        except command.Cancelled:
            messages.note(self.iface, [tr("The search of {path} for cells takes too long. Use "
                                          "Layer > Add inland charts from a folder.")
                                       .format(path=path)])
            return False
        except command.Failure as failure:
            if _shows_cells(path):
                messages.fail(self.iface, [str(failure)])
            return False
        ours = [cell["path"] for cell in cells if cell["recognised"]]
        if not ours:
            return False
        if len(ours) < len(cells):
            messages.warn(self.iface, [
                tr("{cell} is no inland chart, and is left out.").format(cell=cell["path"])
                for cell in cells if not cell["recognised"]])
        if not self.dropped:
            QTimer.singleShot(0, self._add)
        self.dropped.append(str(path))
        self.paths += ours if len(ours) < len(cells) else [str(path)]
        return True

    def _add(self) -> None:
        dropped, paths, self.dropped, self.paths = self.dropped, self.paths, [], []
        self.add_chart(paths, dropped)
