"""What some tests need that not every system can have. Without it, they are skipped.

CI names what each of its systems lacks in $IENC_MAY_LACK, so that any other skip is a failure.
"""
import importlib.util
import os
import shutil
import sys

import pytest
from osgeo import gdal


def module(name):
    return lambda: importlib.util.find_spec(name) is not None


IS_THERE = {
    "posix": lambda: os.name == "posix",
    "linux": lambda: sys.platform == "linux",
    "debian": lambda: shutil.which("dpkg-deb") and not in_conda(),
    "qgis": lambda: module("qgis")() and module("qgis.core")(),  # our own qgis/ is found too
    "desktop": lambda: IS_THERE["qgis"]() and shutil.which("qgis") and shutil.which("xvfb-run"),
    "geopandas": lambda: all(module(name)() for name in ("geopandas", "pyogrio", "pyarrow")),
    "fiona": module("fiona"),
    "parquet": lambda: gdal.GetDriverByName("Parquet"),
    "gpsdecode": lambda: shutil.which("gpsdecode"),
}


def in_conda():
    return os.path.isdir(os.path.join(sys.prefix, "conda-meta"))


def need(name):
    if IS_THERE[name]():
        return
    if name not in os.environ.get("IENC_MAY_LACK", name).split():
        pytest.fail(f"{name} is missing, and IENC_MAY_LACK does not allow that")
    pytest.skip(f"needs {name}")
