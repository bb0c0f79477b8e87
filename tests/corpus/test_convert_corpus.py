"""Conversions and exchange sets of the real cells, against the independent checks."""
import shutil

import pytest
from osgeo import gdal

import check_cell


@pytest.fixture(scope="module")
def converted(run, shared, tmp_path_factory):
    out = tmp_path_factory.mktemp("converted")
    run("ienc", "convert", shared / "corpus" / "inland", "-o", out)
    return out


def faults(cell, dataset):
    return dict(check_cell.compare(str(cell), str(dataset))[2])


@pytest.mark.cells("corpus/inland/**/*.000")
def test_every_geopackage_lost_nothing(converted, cell):
    assert faults(cell, converted / f"{cell.stem}.gpkg") == {}


@pytest.mark.cells("corpus/inland/iehg-set/*/*.000", "cases/cn-updated/*.000")
@pytest.mark.parametrize("name, ending", [("Shapefile", ""), ("OpenFileGDB", ".gdb")])
def test_other_formats_lost_nothing(run, cell, tmp_path, name, ending):
    run("ienc", "convert", cell, "-o", tmp_path, "-f", name)
    assert faults(cell, tmp_path / f"{cell.stem}{ending}") == {}


def test_shapefile_says_what_it_cuts(run, shared, tmp_path):
    cell = shared / "corpus" / "inland" / "flanders" / "7V7DURME.000"
    told = run("ienc", "convert", cell, "-o", tmp_path, "-f", "shp").stderr
    assert "layer C_AGGR" in told and "cut to the 254 bytes" in told and "LNAM_REFS" in told


def test_each_cell_of_a_merge_lost_nothing(run, shared, tmp_path):
    cells = [*(shared / "corpus" / "inland" / "iehg").glob("*.000"),
             *(next((shared / "cases" / case).glob("*.000"))
               for case in ("ru-off-catalogue", "cn-every-class", "ienc-every-class"))]
    run("ienc", "convert", *cells, "-o", tmp_path / "all.gpkg", "--merge")
    merged = gdal.OpenEx(str(tmp_path / "all.gpkg"))
    layers = [merged.GetLayer(i) for i in range(merged.GetLayerCount())]
    layers = [layer for layer in layers if layer.GetName() != "layer_styles"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(check_cell.gdal, "OpenEx", lambda *_, **__: merged)
        for cell in cells:
            for layer in layers:
                layer.SetAttributeFilter(f"CELL = '{cell.stem}'")
            assert faults(cell, "") == {}, cell


@pytest.mark.parametrize("name", ["iehg-set", "flanders-set"])
def test_a_real_set_shows_its_cell_and_finds_its_files(shared, tmp_path, name):
    folder = shared / "corpus" / "inland" / name
    assert faults(next(folder.rglob("*.000")), folder) == {}
    for path in folder, shutil.make_archive(tmp_path / name, "zip", folder):
        dataset = gdal.OpenEx(str(path), open_options=["FILE_PATHS=YES"])
        layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
        pictures = {(f["PICREP"], f["PICREP_F"]) for layer in layers
                    if layer.FindFieldIndex("PICREP", True) >= 0 for f in layer if f["PICREP"]}
        present = {file.name.upper() for file in folder.rglob("*")}
        assert sum(file is not None for _, file in pictures) >= 3
        for value, file in pictures:
            assert (file is not None) == (value.upper() in present)
            assert not file or (file.upper().endswith(value.upper()) and gdal.VSIStatL(file))


def test_a_set_of_sea_charts_is_taken_only_with_a_profile(shared):
    folder = shared / "corpus" / "sea" / "s64-set"
    for path in folder, folder / "CATALOG.031":
        driver = gdal.IdentifyDriverEx(str(path), gdal.OF_VECTOR)
        assert driver is None or driver.ShortName != "InlandENC"
    dataset = gdal.OpenEx(str(folder), open_options=["PROFILE=s57"])
    assert dataset.GetMetadataItem("CELL_COUNT") == "6"
