"""Plain texts in the message bar, which would take them for HTML."""
import html
from typing import Any, Sequence

from qgis.core import Qgis

from .texts import tr

TITLE = "InlandENC"
UNTIL_CLOSED, SECONDS_OF_A_NOTE = 0, 15


def _show(iface: Any, texts: Sequence[str], level: Any, duration: int) -> None:
    if len(texts) == 1:
        iface.messageBar().pushMessage(TITLE, html.escape(texts[0]), level, duration)
    elif texts:
        first = f"{texts[0]} ({tr('and {count} more').format(count=len(texts) - 1)})"
        iface.messageBar().pushMessage(TITLE, html.escape(first), "\n".join(texts), level, duration)


def note(iface: Any, texts: Sequence[str]) -> None:
    _show(iface, texts, Qgis.MessageLevel.Info, SECONDS_OF_A_NOTE)


def warn(iface: Any, texts: Sequence[str]) -> None:
    _show(iface, texts, Qgis.MessageLevel.Warning, UNTIL_CLOSED)


def fail(iface: Any, texts: Sequence[str]) -> None:
    _show(iface, texts, Qgis.MessageLevel.Critical, UNTIL_CLOSED)
