"""The editor of an attribute that is a list, in which order and repeats count: red, white, red."""
from typing import Any

from qgis.core import NULL
from qgis.gui import QgsEditorConfigWidget, QgsEditorWidgetFactory, QgsEditorWidgetWrapper, QgsGui
from qgis.PyQt.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QToolButton, QWidget

from .texts import tr

KIND = "InlandENCList"
VALUES = "inlandenc_values"  # `ienc` writes them into the style of each list
BEST_SCORE = 30
REMOVE, CLEAR = "remove", "clear"


def _values(layer: Any, index: int) -> list[tuple[str, str]]:
    """Each name and its code."""
    entries = layer.editorWidgetSetup(index).config().get(VALUES) or []
    return [item for entry in entries for item in entry.items()]


class Picker(QWidget):
    def __init__(self, values: list[tuple[str, str]], parent: Any) -> None:
        super().__init__(parent)
        self.codes, self.button = QLineEdit(self), QToolButton(self)
        menu = QMenu(self.button)
        menu.setStyleSheet("QMenu { menu-scrollable: 1; }")
        for name, code in values:
            menu.addAction(f"{name} ({code})".replace("&", "&&")).setData(code)
        menu.addSeparator()
        menu.addAction(tr("Remove the last")).setData(REMOVE)
        menu.addAction(tr("Clear")).setData(CLEAR)
        menu.triggered.connect(self._pick)
        self.button.setMenu(menu)
        self.button.setText(tr("Add"))
        self.button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.codes)
        layout.addWidget(self.button)
        self.setFocusProxy(self.codes)
        self.setAutoFillBackground(True)

    def _pick(self, action: Any) -> None:
        items = self.codes.text().split(",") if self.codes.text() else []
        picked = action.data()
        self.codes.setText(",".join({REMOVE: items[:-1], CLEAR: []}.get(picked, [*items, picked])))


class Wrapper(QgsEditorWidgetWrapper):
    def createWidget(self, parent: Any) -> Any:
        """Python must keep the picker for as long as Qt shows it."""
        self.picker = Picker(_values(self.layer(), self.fieldIdx()), parent)
        return self.picker

    def initWidget(self, editor: Any) -> None:
        self.codes = editor if isinstance(editor, QLineEdit) else editor.findChild(QLineEdit)
        self.codes.textChanged.connect(self.emitValueChanged)

    def valid(self) -> bool:
        return True

    def value(self) -> Any:
        return self.codes.text() or NULL

    def setValue(self, value: Any) -> None:
        self.codes.setText(value if isinstance(value, str) else "")


class Config(QgsEditorConfigWidget):
    """There is nothing to set, but the layer's properties must not lose the values."""

    def setConfig(self, config: dict[str, Any]) -> None:
        self.kept = config

    def config(self) -> dict[str, Any]:
        stored = self.layer().editorWidgetSetup(self.field()).config()
        return {**stored, **getattr(self, "kept", {})}


class Factory(QgsEditorWidgetFactory):
    def create(self, layer: Any, index: int, editor: Any, parent: Any) -> Any:
        return Wrapper(layer, index, editor, parent)

    def configWidget(self, layer: Any, index: int, parent: Any) -> Any:
        return Config(layer, index, parent)

    def fieldScore(self, layer: Any, index: int) -> int:
        return BEST_SCORE if _values(layer, index) else 0


def register() -> None:
    """QGIS cannot remove a kind of widget, so it stays until QGIS ends."""
    registry = QgsGui.editorWidgetRegistry()
    if KIND not in registry.factories():
        registry.registerWidget(KIND, Factory(tr("List of an inland chart")))
