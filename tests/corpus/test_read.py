"""Real cells arrive whole: in OGR, in a GeoPackage and in Shapefiles."""
import pytest
from osgeo import gdal

OURS = ("corpus/inland/**/*.000", "corpus/national/**/*.000")


@pytest.mark.cells(*OURS)
def test_an_inland_or_national_cell_loses_nothing(cell, tool):
    said = tool("check_cell.py", cell).stdout
    assert said.startswith("InlandENC: ") and "nothing lost" in said


@pytest.mark.cells(*OURS)
@pytest.mark.parametrize("name, options", [
    ("out.gpkg", []), ("out", ["-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8"])],
    ids=["gpkg", "shapefile"])
def test_a_conversion_loses_nothing(cell, name, options, run, tool, tmp_path):
    run("ogr2ogr", *options, tmp_path / name, cell)
    assert "nothing lost" in tool("check_cell.py", cell, tmp_path / name).stdout


@pytest.mark.cells("corpus/sea/**/*.000")
def test_a_sea_chart_is_ours_only_on_request(cell, tool):
    assert gdal.OpenEx(str(cell), gdal.OF_VECTOR).GetDriver().ShortName == "S57"
    said = tool("check_cell.py", cell, "PROFILE=s57").stdout
    assert said.startswith("InlandENC: ") and "nothing lost" in said


def test_every_reading_case_passes(tool):
    assert " 0 failed" in tool("run_cases.py").stdout


@pytest.mark.parametrize("folder, cause", [
    ("s101", "S-101"), ("s63", "S-63"), ("update-named-000", "update")])
def test_info_names_why_it_refuses(folder, cause, shared, run):
    cell, = (shared / "corpus/refuse" / folder).iterdir()
    said = run("ienc", "info", cell, code=1).stderr
    assert str(cell) in said and cause in said.replace(str(cell), "")


@pytest.mark.parametrize("path, source, target", [
    ("cn/CN7CJ045.000", 4490, 4547), ("ru/8R6A0127.000", 4326, 28407),
    ("ru-pulkovo/8R6A0127.000", 4284, 28407)])
def test_reprojection_agrees_with_proj(path, source, target, shared, run, tmp_path):
    cell, out = shared / "cases" / path, tmp_path / "out.gpkg"
    run("ogr2ogr", "-t_srs", f"EPSG:{target}", out, cell)
    before, after = gdal.OpenEx(str(cell)), gdal.OpenEx(str(out))
    points = [[f.GetGeometryRef().GetPoint_2D() for f in d.GetLayerByName("SOUNDG")]
              for d in (before, after)]
    assert after.GetLayerByName("SOUNDG").GetSpatialRef().GetAuthorityCode(None) == str(target)
    assert points[0]

    # cs2cs keeps the axis order of EPSG: latitude first, and northing first in these zones.
    lines = run("cs2cs", "-f", "%.4f", f"EPSG:{source}", f"EPSG:{target}",
                input="".join(f"{y} {x}\n" for x, y in points[0])).stdout.splitlines()
    expected = [(float(line.split()[1]), float(line.split()[0])) for line in lines]
    assert points[1] == [pytest.approx(point, abs=0.001) for point in expected]
