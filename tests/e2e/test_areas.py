"""Positions far outside the area of their CRS, in the writer and in the editor."""
import shutil

import pytest
from osgeo import gdal

from support import reach

NAME = "CN7DEMO1.000"


def wreck(folder, point):
    (folder / "WRECKS_P.csv").write_text(f"WKT,CATWRK\nPOINT ({point}),5\n")
    return folder / "WRECKS_P.csv", "-oo", "KEEP_GEOM_COLUMNS=NO"


@pytest.mark.parametrize("point, crs, advice", [
    ("3385100 530200", ["-a_srs", "EPSG:4547"], "X and Y swapped"),
    ("30.6 114.3", ["-a_srs", "EPSG:4490"], "X and Y swapped"),
    ("30.6 114.3", [], "X and Y swapped"),
    ("4.3 51.2", ["-a_srs", "EPSG:4490"], "check the layer's CRS")])
def test_a_far_position_is_refused_and_nothing_changes(run, samples, tmp_path, point, crs, advice):
    cell, source = tmp_path / NAME, [*wreck(tmp_path, point), *crs]
    assert advice in run("ogr2ogr", "-f", "InlandENC", cell, *source, code=1).stderr
    assert not cell.exists()
    shutil.copy(samples["cn"], cell)
    assert advice in run("ogr2ogr", "-update", "-append", cell, *source, code=1).stderr
    assert cell.read_bytes() == samples["cn"].read_bytes()


def test_a_cell_outside_the_area_of_its_datum_is_written_back_and_edited(run, tmp_path):
    cell, copy = tmp_path / NAME, tmp_path / "CN7DEMO2.000"
    run("ogr2ogr", "-f", "InlandENC", cell, *wreck(tmp_path, "4.3 51.2"))
    run("ogr2ogr", "-f", "InlandENC", copy, cell)
    assert reach.rows(copy, "WRECKS") == reach.rows(cell, "WRECKS")

    dataset = gdal.OpenEx(str(cell), gdal.OF_VECTOR | gdal.OF_UPDATE)
    layer = dataset.GetLayerByName("WRECKS_P")
    feature = layer.GetNextFeature()
    feature["CATWRK"] = 2
    assert layer.SetFeature(feature) == 0
    reach.add(layer, "POINT (4.31 51.2)", CATWRK=1)
    dataset = None
    assert [row["CATWRK"] for row in reach.rows(cell, "WRECKS").values()] == [2, 1]
