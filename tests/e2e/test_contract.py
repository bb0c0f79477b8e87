"""What OGR promises of every driver, for each kind of dataset that ours open."""
import shutil
from pathlib import Path

import pytest
from osgeo import gdal, ogr

KINDS = ["cell", "cell for update", "S57 layout", "set", "log"]


def open_vector(path, *options, flags=0):
    return gdal.OpenEx(str(path), gdal.OF_VECTOR | flags, open_options=list(options))


@pytest.fixture
def exchange_set(run, samples, tmp_path):
    """The Russian sample with one update."""
    cell = Path(shutil.copy(samples["ru"], tmp_path))
    (tmp_path / "edited").mkdir()
    edited = shutil.copy(cell, tmp_path / "edited")
    run("ogrinfo", edited, "-dialect", "SQLite", "-sql", "UPDATE BOYLAT SET INFORM = 'new'")
    run("ienc", "diff", cell, edited, "-o", tmp_path)
    run("ienc", "pack", cell, "-o", tmp_path / "set")
    return tmp_path / "set"


@pytest.fixture
def opened(request, samples, tmp_path):
    """opened(kind, options...) gives a dataset, and a layer of it with points and coded fields."""
    def opened(kind, *options):
        if kind == "set":
            dataset = open_vector(request.getfixturevalue("exchange_set"), *options)
        elif kind == "log":
            dataset = open_vector(samples["ru"].with_suffix(".nmea"), *options)
        elif kind == "S57 layout":
            dataset = open_vector(samples["ru"], "LAYOUT=S57", *options)
        else:
            dataset = open_vector(shutil.copy(samples["ru"], tmp_path), *options,
                                  flags=gdal.OF_UPDATE if kind == "cell for update" else 0)
        return dataset, dataset.GetLayerByName("positions" if kind == "log" else "BOYLAT")
    return opened


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("index", [-1, 2000000000])
def test_an_index_without_a_feature_gives_the_code_of_this_gdal(opened, kind, index):
    dataset, layer = opened(kind)
    modern = int(gdal.VersionInfo()) >= 3120000
    assert layer.SetNextByIndex(index) == (ogr.OGRERR_NON_EXISTING_FEATURE if modern
                                           else ogr.OGRERR_FAILURE)
    assert not modern or layer.GetNextFeature() is None


@pytest.mark.parametrize("kind", KINDS)
def test_a_features_crs_is_its_layers_own_object(opened, kind):
    dataset, layer = opened(kind)
    first = layer.GetNextFeature()
    for feature in first, layer.GetFeature(first.GetFID()):
        assert feature.GetGeometryRef().GetSpatialReference().this == layer.GetSpatialRef().this


@pytest.mark.parametrize("kind", ["cell", "cell for update", "set", "log"])
def test_domains_can_be_left_out_and_the_codes_stay(opened, kind):
    def facts(*options):
        dataset, layer = opened(kind, *options)
        named = {field.GetDomainName() for field in layer.schema} - {""}
        assert named <= set(dataset.GetFieldDomainNames() or [])
        return bool(named), bool(dataset.GetFieldDomainNames()), [row.items() for row in layer]

    *has_domains, rows = facts()
    assert has_domains == [True, True]
    assert facts("DOMAINS=NO") == (False, False, rows)


def test_a_set_lists_its_files_and_a_zip_itself(exchange_set):
    files = sorted(path for path in exchange_set.rglob("*") if path.is_file())
    assert [path.suffix for path in files].count(".001") == 1
    for path in exchange_set, *exchange_set.rglob("CATALOG.031"):
        assert sorted(map(Path, open_vector(path).GetFileList())) == files
    archive = shutil.make_archive(exchange_set, "zip", exchange_set)
    assert open_vector(archive).GetFileList() == [archive]


@pytest.mark.parametrize("name", ["InlandENC", "InlandAIS"])
def test_the_help_topic_is_the_drivers_page(root, name):
    topic = gdal.GetDriverByName(name).GetMetadataItem(gdal.DMD_HELPTOPIC)
    assert name in (root / topic).read_text().splitlines()[0]


def test_the_driver_declares_the_updates_that_a_cell_takes(opened):
    declared = gdal.GetDriverByName("InlandENC").GetMetadata()
    dataset, layer = opened("cell for update")
    assert declared["DCAP_UPDATE"] == declared["DCAP_DELETE_LAYER"] == "YES"
    assert declared["DMD_UPDATE_ITEMS"] == "Features"
    assert dataset.TestCapability(ogr.ODsCDeleteLayer) and layer.TestCapability(ogr.OLCRandomWrite)


def test_a_layer_that_is_added_has_only_the_fields_that_it_is_given(opened):
    dataset, _ = opened("cell for update")
    layer = dataset.CreateLayer("BOYCAR", geom_type=ogr.wkbPoint)
    assert layer.schema == []
    assert layer.CreateField(ogr.FieldDefn("LNAM")) == 0 and len(layer.schema) == 1


def test_paths_may_be_in_any_script(run, samples, tmp_path):
    folder = tmp_path / "Ока 长江 𠮷"
    folder.mkdir()
    cell = shutil.copy(samples["cn"], folder)
    assert folder.name in run("ienc", "convert", cell, "-o", folder / "выход").stdout
    assert open_vector(folder / "выход/CN7DEMO1.gpkg").GetLayerByName("BOYNVG").GetFeatureCount()
