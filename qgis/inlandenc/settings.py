"""What a user can set, and the dialogs that ask for it."""
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QDate
from qgis.PyQt.QtWidgets import QFileDialog, QInputDialog

from . import command, messages
from .texts import own_language, tr

LANGUAGE_SETTING = "inlandenc/language"
SAFETY_DEPTH, DATE = "inlandenc_safety_depth", "inlandenc_date"


def languages() -> dict[str, str]:
    return {"national": tr("That of the chart"), "en": "English", "ru": "Русский", "zh": "中文"}


def language() -> str:
    return str(core.QgsSettings().value(LANGUAGE_SETTING, own_language() or "national"))


def declare_variables(project: Any) -> None:
    """So that they can be found in the project's properties."""
    for name in (SAFETY_DEPTH, DATE):
        if name not in project.customVariables():
            core.QgsExpressionContextUtils.setProjectVariable(project, name, "")


def _is_depth(text: str) -> bool:
    return text.replace(",", ".").replace(".", "", 1).isdecimal()


def _is_date(text: str) -> bool:
    return bool(QDate.fromString(text, "yyyy-MM-dd").isValid())


def _ask_variable(iface: Any, name: str, question: str, is_valid: Any) -> None:
    project = core.QgsProject.instance()
    text, is_given = QInputDialog.getText(iface.mainWindow(), messages.TITLE, question,
                                          text=str(project.customVariables().get(name, "")))
    text = text.strip()
    if is_given and text and not is_valid(text):
        complaint = tr("“{text}” was not understood.").format(text=text)
        messages.fail(iface, [f"{complaint} {question}"])
    elif is_given:
        core.QgsExpressionContextUtils.setProjectVariable(project, name, text)
        iface.mapCanvas().redrawAllLayers()


def ask_safety_depth(iface: Any) -> None:
    _ask_variable(iface, SAFETY_DEPTH, tr("Safety depth in metres (empty for none):"), _is_depth)


def ask_date(iface: Any) -> None:
    _ask_variable(iface, DATE, tr("Date of the chart, as 2027-05-31 (empty for today):"), _is_date)


def ask_language(iface: Any) -> None:
    words, names = zip(*languages().items())
    name, is_given = QInputDialog.getItem(
        iface.mainWindow(), messages.TITLE, tr("Language of the charts that you add next:"), names,
        words.index(language()) if language() in words else 0, False)
    if is_given:
        core.QgsSettings().setValue(LANGUAGE_SETTING, words[names.index(name)])


def ask_program(iface: Any) -> None:
    path, _ = QFileDialog.getOpenFileName(iface.mainWindow(), tr("Locate ienc…"))
    if path:
        core.QgsSettings().setValue(command.PROGRAM_SETTING, path)
