"""What the end-to-end tests share: the built plugin and command, and a way to run programs."""
import locale
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("IENC_BUILD", ROOT / "build")).resolve()

# Set before GDAL is imported, and inherited by every program that a test runs.
# A conda environment names the folder of its own plugins in the same variable.
os.environ["GDAL_DRIVER_PATH"] = os.pathsep.join(
    filter(None, [str(BUILD), os.environ.get("GDAL_DRIVER_PATH")]))
os.environ["PATH"] = f"{BUILD}{os.pathsep}{os.environ['PATH']}"
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PROJ_NETWORK"] = "OFF"  # conda lets PROJ download grids

from osgeo import gdal  # noqa: E402
from support.needs import need  # noqa: E402

if "LOCPATH" in os.environ:  # by scripts/test-locales. QGIS sets the locale in the same way.
    locale.setlocale(locale.LC_ALL, "")
gdal.DontUseExceptions()  # the tests look at return codes


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        for name in marker.args:
            need(name)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return BUILD


@pytest.fixture(scope="session")
def run():
    """run("ienc", "info", path) gives the finished process, and asserts its exit code."""
    def run(*words, code=0, env=None, **options):
        if words[0] in ("sh", "bash") or "preexec_fn" in options:
            need("posix")
        done = subprocess.run([str(word) for word in words], capture_output=True, encoding="utf-8",
                              errors="replace", env={**os.environ, **(env or {})}, **options)
        assert code is None or done.returncode == code, done.stdout[-2000:] + done.stderr[-2000:]
        return done
    return run


@pytest.fixture(scope="session")
def samples():
    """The sample cells, by profile."""
    return {"ru": ROOT / "data" / "8R6A0001.000", "cn": ROOT / "data" / "CN7DEMO1.000"}
