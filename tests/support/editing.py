"""What the tests of editing in place share."""
import shutil
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from support import reach


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return reach.write(tmp_path_factory.mktemp("original") / reach.NAME)


@pytest.fixture
def cell(original, tmp_path):
    return Path(shutil.copy(original, tmp_path))


@pytest.fixture
def messages():
    """What GDAL reports, with failures as return codes."""
    found, raises = [], [module for module in (gdal, ogr) if module.GetUseExceptions()]
    for module in reversed(raises):
        module.DontUseExceptions()
    gdal.PushErrorHandler(lambda _level, _number, text: found.append(text))
    yield found
    gdal.PopErrorHandler()
    for module in raises:
        module.UseExceptions()


def edit(path):
    return gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)


def change(dataset, name, fid=None, wkt=None, **values):
    layer = dataset.GetLayerByName(name)
    layer.ResetReading()
    feature = layer.GetNextFeature() if fid is None else layer.GetFeature(fid)
    if wkt:
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
    for field, value in values.items():
        feature[field] = value
    return layer.SetFeature(feature)


def stamp(path):
    return path.read_bytes(), path.stat().st_mtime_ns, path.stat().st_ino
