"""A cell that is written back says what the original says, to the reference decoder and to GDAL."""
import collections

import pytest
from osgeo import gdal

import same_cell
from s57ref import Cell

CELLS = ["corpus/inland/**/*.000", "corpus/national/*/*.000", "cases/ru/*.000", "cases/cn/*.000",
         "cases/*-every-class/*.000", "cases/*-off-catalogue/*.000", "cases/*-long-record/*.000",
         "cases/*-updated/*.000", "corpus/dutch/**/*.000", "corpus/edition-2.4/**/*.000"]


# Against S-57 part 3, clause 4.7.3.2: an anticlockwise outer ring, which the writer turns.
TURNED = {"2WB72020.000": ["geometry differ, 2 sides, first ('2F405370D46F0073', 17003, 3)"]}

# Against check 87: vertices that repeat the one before, which the writer drops.
STUTTERING = {"7V7DURME.000", "7V7KLEDI.000"}


def stock_geometries(path):
    """What GDAL's S57 driver makes of each feature."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    dataset = gdal.OpenEx(str(path), allowed_drivers=["S57"])
    found = collections.Counter()
    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        for feature in layer:
            if (geometry := feature.GetGeometryRef()) is not None:
                area = geometry.GetDimension() == 2
                shape = geometry.Normalize() if area else geometry
                shape = shape.Simplify(0) if path.name in STUTTERING else shape
                found[feature["LNAM"], bytes(shape.ExportToIsoWkb())] += 1
    gdal.PopErrorHandler()
    return found


@pytest.mark.cells(*CELLS)
def test_a_cell_written_back_is_the_same(cell, run, tmp_path, monkeypatch):
    direct, through = tmp_path / cell.name, tmp_path / "through" / cell.name
    through.parent.mkdir()
    run("ogr2ogr", "-f", "InlandENC", direct, cell)
    run("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", tmp_path / "cell.gpkg", cell)
    run("ogr2ogr", "-f", "InlandENC", through, tmp_path / "cell.gpkg")
    assert through.read_bytes() == direct.read_bytes()

    monkeypatch.setattr("sys.argv", ["same_cell.py", str(cell), str(direct)])
    assert list(same_cell.differences(Cell(cell), Cell(direct))) == TURNED.get(cell.name, [])
    assert stock_geometries(direct) == stock_geometries(cell)
