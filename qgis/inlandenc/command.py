"""Finds `ienc` and runs it. Arguments never pass through a shell."""
import json
import os
import shutil
import sys
from dataclasses import dataclass, field
from typing import Any, Callable, Iterable, Mapping, Optional

from osgeo import gdal
from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QProcess, QProcessEnvironment

from .texts import tr

PROGRAM_SETTING = "inlandenc/program"
POLL_MS, STOP_MS = 50, 5000
PROGRESS, WARNING, ERROR = "ienc: progress: ", "ienc: warning: ", "ienc: error: "
# These point at the libraries of QGIS, which an `ienc` built for another GDAL cannot use.
GDAL_VARIABLES = ("GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB", "LD_LIBRARY_PATH")


class Failure(Exception):
    """Its text is for the user."""


class Cancelled(Exception):
    pass


@dataclass
class Result:
    code: int = 0
    output: str = ""
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def failure(self) -> Failure:
        return Failure("\n".join(self.errors or self.notes)
                       or tr("ienc stopped with the code {code}.").format(code=self.code))

    def json(self) -> Any:
        try:
            return json.loads(self.output)
        except ValueError:
            raise self.failure() from None

    def add_message(self, line: str) -> None:
        for prefix, kind in ((WARNING, self.warnings), (ERROR, self.errors), ("", self.notes)):
            if line.startswith(prefix):
                return kind.append(line[len(prefix):])


def has_driver() -> bool:
    return gdal.GetDriverByName("InlandENC") is not None


def missing_program() -> Failure:
    return Failure(tr("The program ienc was not found. Install the package inlandenc (Debian or "
                      "conda), or build it with scripts/quickstart. If it is installed, choose "
                      "Plugins > InlandENC > Locate ienc."))


def find_program() -> list[str]:
    """The words that start `ienc`. A build folder has it beside the driver."""
    chosen = QgsSettings().value(PROGRAM_SETTING, "")
    folders = [gdal.GetConfigOption("GDAL_DRIVER_PATH"), os.environ.get("PATH"),
               os.path.join(sys.prefix, "bin"), os.path.expanduser("~/.local/bin")]
    found = ((chosen and shutil.which(chosen))
             or shutil.which("ienc", path=os.pathsep.join(filter(None, folders))))
    if found:
        return [os.path.abspath(found)]
    if os.path.exists("/.flatpak-info"):
        return ["flatpak-spawn", "--host", "--watch-bus", chosen or "ienc"]
    raise missing_program()


def _start(words: list[str]) -> Any:
    environment = QProcessEnvironment.systemEnvironment()
    if not has_driver() and not words[0].startswith(os.path.join(sys.prefix, "bin")):
        for name in GDAL_VARIABLES:
            environment.remove(name)
    process = QProcess()
    process.setProcessEnvironment(environment)
    process.start(words[0], words[1:])
    if not process.waitForStarted():
        raise Failure(f"{words[0]}: {process.errorString()}")
    process.setReadChannel(QProcess.ProcessChannel.StandardError)
    return process


def _stop(process: Any) -> None:
    """It gets time to remove its drafts."""
    process.terminate()
    if not process.waitForFinished(STOP_MS):
        process.kill()
        process.waitForFinished()


def _flags(options: Mapping[str, Any]) -> Iterable[str]:
    for name, value in options.items():
        for item in value if isinstance(value, list) else [value]:
            if item:
                yield f"--{name}" if item is True else f"--{name}={item}"


def run(command: str, paths: Iterable[str], options: Mapping[str, Any],
        is_cancelled: Callable[[], bool] = lambda: False,
        set_progress: Optional[Callable[[float], None]] = None) -> Result:
    """An option that is True is a switch, a list is repeated, and an empty one is left out."""
    flags = _flags({**options, "progress": set_progress is not None})
    process = _start([*find_program(), command, *flags, "--", *paths])
    result, is_running = Result(), True
    while is_running:
        if is_cancelled():
            _stop(process)
            raise Cancelled()
        process.waitForFinished(POLL_MS)
        is_running = process.state() != QProcess.ProcessState.NotRunning
        while process.canReadLine():
            line = bytes(process.readLine()).decode(errors="replace").rstrip()
            if set_progress is not None and line.startswith(PROGRESS):
                set_progress(float(line[len(PROGRESS):]))
            else:
                result.add_message(line)
    has_crashed = process.exitStatus() != QProcess.ExitStatus.NormalExit
    result.code = -1 if has_crashed else process.exitCode()
    result.output = bytes(process.readAllStandardOutput()).decode(errors="replace")
    return result
