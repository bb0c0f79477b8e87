"""The samples in data/ are what their sources say, and are sound charts."""
import csv
import json
import sys
from collections import Counter

import pytest
from osgeo import gdal, ogr

both_cells = pytest.mark.parametrize("profile", ["ru", "cn"])


def test_make_samples_writes_the_committed_bytes_in_silence(run, root, tmp_path):
    assert run(sys.executable, root / "scripts" / "make-samples", tmp_path).stderr == ""
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == ["8R6A0001.000", "8R6A0001.nmea", "CN7DEMO1.000"]
    for name in names:
        assert (tmp_path / name).read_bytes() == (root / "data" / name).read_bytes(), name


def vertices(geometry):
    if geometry is None:
        return frozenset()
    if geometry.GetGeometryCount() > 0:
        return frozenset().union(*map(vertices, geometry))
    return frozenset((round(x, 7), round(y, 7)) for x, y, *_ in geometry.GetPoints())


def spelling(value):
    return f"{value:g}" if isinstance(value, float) else "" if value is None else str(value)


@both_cells
def test_a_cell_holds_each_row_of_its_sources(samples, root, profile):
    cell = gdal.OpenEx(str(samples[profile]), gdal.OF_VECTOR)
    assert cell.GetMetadataItem("PROFILE") == profile
    paths = list((root / "data" / "sources" / samples[profile].stem).glob("*.csv"))
    assert len(paths) > 25
    for path in paths:
        with path.open(encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        # The writer makes up an LNAM where the source has none.
        names = [name for name in rows[0] if name not in ("WKT", "LNAM")]
        expected = Counter((vertices(row.get("WKT") and ogr.CreateGeometryFromWkt(row["WKT"])),
                            *(row[name].removesuffix(".0") for name in names)) for row in rows)
        found = Counter((vertices(feature.GetGeometryRef()),
                         *(spelling(feature[name]) for name in names))
                        for feature in cell.GetLayerByName(path.stem))
        assert found == expected, path.name


@both_cells
def test_a_cell_passes_validation(run, samples, profile):
    report = json.loads(run("ienc", "validate", samples[profile], "--json").stdout)
    assert [finding for finding in report["findings"] if finding["severity"] != "warning"] == []


def test_the_sample_vessels_stay_on_the_water(samples):
    cell = gdal.OpenEx(str(samples["ru"]), gdal.OF_VECTOR)
    log = gdal.OpenEx(str(samples["ru"].with_suffix(".nmea")), gdal.OF_VECTOR)
    water = ogr.Geometry(ogr.wkbMultiPolygon)
    for area in cell.GetLayerByName("DEPARE"):
        water.AddGeometry(area.GetGeometryRef())
    water = water.UnionCascaded()
    tracks = log.GetLayerByName("tracks")
    assert [water.Contains(track.GetGeometryRef()) for track in tracks] == [True] * 4
