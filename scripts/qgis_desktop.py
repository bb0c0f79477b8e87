"""Works the QGIS desktop as a user does, under Xvfb and with a fresh profile.

`launch()` starts QGIS and has it run a script. The script calls the other functions.
"""
import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path
from typing import Any, Callable, Mapping, Optional, Sequence

FOLDER = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("IENC_BUILD", FOLDER.parent / "build")).resolve()
PATIENCE_SECONDS = 120
WINDOW = (1600, 760)
STARTER = """import os, sys
sys.path.insert(0, os.environ["IENC_SCRIPTS"])
import qgis_desktop
from qgis.PyQt.QtCore import QTimer
QTimer.singleShot(0, qgis_desktop.run_script)
"""
# Nothing here may reach the network.
SETTINGS = """[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
NewsFeed\\httpfeedqgisorg\\disabled=true
[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
news-feed\\disabled=true
plugin_installer\\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
[qgis]
checkVersion=false
allowVersionCheck=false
[fonts]
downloadMissingFonts=false
[locale]
overrideFlag=true
userLocale={locale}
"""


def launch(script: Path, arguments: Sequence[Any] = (), locale: str = "en_US",
           variables: Optional[Mapping[str, str]] = None) -> int:
    """Gives the script's exit code. `variables` are added to the environment."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        settings = folder / "profiles/default/QGIS/QGIS3.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text(SETTINGS.format(locale=locale))
        (folder / "start.py").write_text(STARTER)
        environment = {
            **os.environ, "QT_QPA_PLATFORM": "xcb", "PYTHONDONTWRITEBYTECODE": "1",
            "QT_ENABLE_HIGHDPI_SCALING": "0",  # so that pictures have the same size in every QGIS
            "QGIS_CUSTOM_CONFIG_PATH": name, "XDG_RUNTIME_DIR": name, "IENC_SCRIPTS": str(FOLDER),
            "IENC_SCRIPT": json.dumps([str(word) for word in (script.resolve(), *arguments)]),
            "GDAL_DRIVER_PATH": str(BUILD), "IENC_BUILD": str(BUILD), **(variables or {})}
        return subprocess.run(
            ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24 -dpi 96",
             "qgis", "--nologo", "--noversioncheck", "--code", str(folder / "start.py")],
            env=environment, timeout=10 * PATIENCE_SECONDS).returncode


def is_inside() -> bool:
    return "IENC_SCRIPT" in os.environ


def run_script() -> None:
    from qgis.utils import iface
    sys.argv = json.loads(os.environ["IENC_SCRIPT"])
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    code = 0
    try:
        iface.mainWindow().resize(*WINDOW)
        install_plugin()
        runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit as end:
        code = int(end.code or 0)
    except BaseException:
        traceback.print_exc()
        code = 1
    sys.stdout.flush()
    os._exit(code)  # QGIS would ask whether to save the project


def install_plugin() -> None:
    """What Plugins > Install from ZIP does."""
    import pyplugin_installer
    pyplugin_installer.instance().installFromZipFile(str(BUILD / "inlandenc-qgis.zip"))


def wait_until(condition: Callable[[], Any]) -> None:
    from qgis.PyQt.QtCore import QCoreApplication
    deadline = time.monotonic() + PATIENCE_SECONDS
    QCoreApplication.processEvents()
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("QGIS did not get there")
        time.sleep(0.002)
        QCoreApplication.processEvents()


def pause(seconds: float) -> None:
    end = time.monotonic() + seconds
    wait_until(lambda: time.monotonic() > end)


def wait_for_map() -> None:
    """Until the tasks are done and the map is drawn."""
    from qgis.core import QgsApplication
    from qgis.utils import iface, plugins
    wait_until(lambda: not plugins["inlandenc"].tasks
               and QgsApplication.taskManager().countActiveTasks() == 0)
    pause(0.01)  # a refresh starts from a timer
    wait_until(lambda: not iface.mapCanvas().isDrawing())


def drop(*paths: Path) -> None:
    """Drops files on the main window, and waits for the map."""
    from qgis.PyQt.QtCore import QCoreApplication, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
    from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
    from qgis.utils import iface
    data, window = QMimeData(), iface.mainWindow()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton,
           Qt.KeyboardModifier.NoModifier)
    timers = set(window.findChildren(QTimer, options=Qt.FindChildOption.FindDirectChildrenOnly))
    QCoreApplication.sendEvent(window, QDragEnterEvent(QPoint(9, 9), *how))
    QCoreApplication.sendEvent(window, QDropEvent(QPointF(9, 9), *how))
    # QGIS takes the files when a timer of its own has run out.
    timer, = set(window.findChildren(
        QTimer, options=Qt.FindChildOption.FindDirectChildrenOnly)) - timers
    taken: list[bool] = []
    timer.timeout.connect(lambda: taken.append(True))
    wait_until(lambda: taken)
    pause(0.01)
    wait_for_map()


def choose(actions: Sequence[Any], text: str) -> None:
    """Clicks the menu item with this text."""
    next(action for action in actions if action.text() == text).trigger()


def clear() -> None:
    from qgis.utils import iface
    for layer in iface.editableLayers():
        layer.rollBack()
    iface.newProject(False)
    iface.messageBar().clearWidgets()


def layer_of(table: str) -> Any:
    """The first layer of the project that shows this table."""
    from qgis.core import QgsProject
    return next(node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers()
                if f"layername={table}" in node.layer().source().split("|"))


def labels() -> list[str]:
    """The texts on the map."""
    from qgis.utils import iface
    canvas = iface.mapCanvas()
    return [each.labelText for each in canvas.labelingResults().labelsWithinRect(canvas.extent())]


def open_form(layer: Any, feature: Any) -> Any:
    from qgis.utils import iface
    dialog = iface.getFeatureForm(layer, feature)
    dialog.show()
    pause(0.2)
    return dialog
