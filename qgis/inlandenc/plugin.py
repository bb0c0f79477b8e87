"""Puts the plugin's parts into QGIS, and takes them out."""
import os
import tempfile
from functools import partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QFileDialog

from . import command, layers, messages, picker, settings
from .chart import ChartTask
from .drop import DropHandler
from .provider import Provider
from .texts import FOLDER, tr


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.tasks: list[ChartTask] = []  # Python must keep each while it runs

    def initProcessing(self) -> None:
        self.provider = Provider()
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        picker.register()
        self.drop_handler = DropHandler(self.iface, self.add_chart)
        self.iface.registerCustomDropHandler(self.drop_handler)
        self.iface.layerSavedAs.connect(self._check_saved)
        self.adders = [self._action(tr("Add inland chart…"), self._ask_files),
                       self._action(tr("Add inland charts from a folder…"), self._ask_folder)]
        menu = self.iface.layerMenu()
        menu.insertActions(self.iface.addLayerMenu().menuAction(), self.adders)
        questions = [(tr("Safety depth…"), settings.ask_safety_depth),
                     (tr("Date of the chart…"), settings.ask_date),
                     (tr("Language of charts…"), settings.ask_language),
                     (tr("Locate ienc…"), settings.ask_program)]
        self.actions = self.adders + [self._action(text, partial(ask, self.iface))
                                      for text, ask in questions]
        for action in self.adders:
            action.setIcon(QIcon(str(FOLDER / "icon.svg")))
        for action in self.actions:
            self.iface.addPluginToMenu(messages.TITLE, action)

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
        if self.iface is None:  # qgis_process
            return
        for task in list(self.tasks):
            task.cancel()
        self.iface.unregisterCustomDropHandler(self.drop_handler)
        self.iface.layerSavedAs.disconnect(self._check_saved)
        for action in self.actions:
            self.iface.layerMenu().removeAction(action)
            self.iface.removePluginMenu(messages.TITLE, action)

    def add_chart(self, paths: list[str], chosen: list[str]) -> None:
        task = ChartTask(self.iface, paths, chosen)
        self.tasks.append(task)
        for signal in (task.taskCompleted, task.taskTerminated):
            signal.connect(lambda: self.tasks.remove(task))
        QgsApplication.taskManager().addTask(task)

    def _action(self, text: str, act: Callable[[], None]) -> Any:
        action = QAction(text, self.iface.mainWindow())
        action.triggered.connect(lambda _: act())
        return action

    def _ask_files(self) -> None:
        paths, _ = QFileDialog.getOpenFileNames(
            self.iface.mainWindow(), tr("Add inland chart…"),
            filter=tr("Cell, zip or catalogue") + " (*.000 *.zip *.ZIP CATALOG.* catalog.*)")
        if paths:
            self.add_chart(paths, paths)

    def _ask_folder(self) -> None:
        path = QFileDialog.getExistingDirectory(self.iface.mainWindow(),
                                                tr("Add inland charts from a folder…"))
        if path:
            self.add_chart([path], [path])

    def _check_saved(self, layer: Any, path: str) -> None:
        """A cell is built when it is closed, and "Save As" does not look at errors so late."""
        if not path.endswith(".000") or os.path.exists(path):
            return
        reasons = []
        with tempfile.TemporaryDirectory() as folder:
            trial = os.path.join(folder, os.path.basename(path))
            try:
                source = layers.export(layer, os.path.join(folder, "layer.gpkg"), Path(path).stem)
                errors = command.run("write", [source], {"output": trial}).errors
                reasons = [error.replace(f"{trial}: ", "") for error in errors]
            except command.Failure as failure:
                reasons = [str(failure)]
        self.iface.messageBar().clearWidgets()  # which say that it was saved
        messages.fail(self.iface, [" ".join([
            tr("{path} was not written.").format(path=path), *reasons,
            tr("“Write a cell” in the Processing toolbox shows all messages.")])])
