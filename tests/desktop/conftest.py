"""These tests run inside the QGIS desktop; start.py starts it."""
import csv
import faulthandler
import html
import sys

import pytest
import qgis_desktop
from qgis.utils import iface


@pytest.fixture(autouse=True)
def empty_project(monkeypatch):
    """An exception in the plugin would only open a dialog, and a dialog would wait for ever."""
    faulthandler.dump_traceback_later(qgis_desktop.PATIENCE_SECONDS, exit=True, file=sys.__stderr__)
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda _kind, error, _trace: raised.append(error))
    qgis_desktop.clear()
    yield
    if raised:
        raise raised[0]


@pytest.fixture
def bar():
    """bar() gives what the plugin has put into the message bar, as the user reads it."""
    return lambda: "\n".join(html.unescape(item.text()) for item in iface.messageBar().items()
                             if item.title() == "InlandENC")


@pytest.fixture
def draw(run, tmp_path):
    """draw("PROFILE=ru", BOYLAT=[{"WKT": ...}]) writes a cell."""
    def draw(*options, name="8R6A0002.000", **layers):
        for layer, rows in layers.items():
            with open(tmp_path / f"{layer}.csv", "w", encoding="utf-8", newline="") as table:
                writer = csv.DictWriter(table, sorted({"UNKNOWN"}.union(*rows)))
                writer.writeheader()
                writer.writerows(rows)
        run("ienc", "write", *(tmp_path / f"{layer}.csv" for layer in layers), "-o",
            tmp_path / name, *(f"--dsco={option}" for option in options))
        return tmp_path / name
    return draw
