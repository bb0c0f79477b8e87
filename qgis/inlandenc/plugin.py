"""Puts the plugin's parts into QGIS, and takes them out."""
from functools import partial
from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QFileDialog

from . import messages, picker, settings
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
        of_layers = [self._action(tr("Add inland chart…"), self._ask_files),
                     self._action(tr("Add inland charts from a folder…"), self._ask_folder),
                     self._action(tr("Save as inland cell…"), self._ask_to_write)]
        self.iface.layerMenu().insertActions(self.iface.addLayerMenu().menuAction(), of_layers)
        questions = [(tr("Safety depth…"), settings.ask_safety_depth),
                     (tr("Date of the chart…"), settings.ask_date),
                     (tr("Language of charts…"), settings.ask_language),
                     (tr("Locate ienc…"), settings.ask_program)]
        self.actions = of_layers + [self._action(text, partial(ask, self.iface))
                                    for text, ask in questions]
        for action in of_layers:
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

    def _ask_to_write(self) -> None:
        """QGIS's own "Save As" does not list the driver, and would not notice a refusal."""
        import processing
        chosen = self.iface.layerTreeView().selectedLayersRecursive()
        processing.execAlgorithmDialog("inlandenc:write",
                                       {"LAYERS": [layer.id() for layer in chosen]})
