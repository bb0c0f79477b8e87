"""An exchange set as one dataset."""
import shutil

import pytest
from osgeo import gdal

RU, CN = "8R6A0001", "CN7DEMO1"


def open_set(path, *options):
    return gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=list(options))


def cells_in(layer):
    return sorted({feature["CELL"] for feature in layer})


@pytest.fixture(scope="module")
def packed(run, samples, tmp_path_factory):
    """A set of the Russian and the Chinese sample, each with its own catalogue."""
    folder = tmp_path_factory.mktemp("packed")
    for name, sample in samples.items():
        run("ienc", "pack", sample, "-o", folder / name)
    shutil.move(folder / "ru" / "ENC_ROOT", folder)
    shutil.move(folder / "cn" / "ENC_ROOT", folder / "ENC_ROOT" / "CN")
    return folder


@pytest.fixture
def copy(packed, tmp_path):
    return shutil.copytree(packed, tmp_path / "set")


def test_a_set_opens_by_its_folder_its_catalogue_or_a_zip(packed, tmp_path):
    plain = shutil.make_archive(tmp_path / "plain", "zip", packed)
    wrapped = shutil.make_archive(tmp_path / "wrapped", "zip", packed.parent, packed.name)
    for path in packed, packed / "ENC_ROOT", plain, wrapped, f"/vsizip/{plain}":
        dataset = open_set(path)
        assert dataset.GetMetadata() == {"CELL_COUNT": "2", "PROFILE": "ru,cn", "STATUS": "current"}
        assert cells_in(dataset.GetLayerByName("DSID")) == [RU, CN]
    dataset = open_set(packed / "ENC_ROOT" / "CN" / "CATALOG.010")
    assert cells_in(dataset.GetLayerByName("DSID")) == [CN]
    assert dataset.GetLayer(0).GetSpatialRef().GetAuthorityCode(None) == "4490"


def test_counts_extents_and_identifiers_agree_with_the_features(packed):
    for path in packed, packed / "ENC_ROOT" / "CATALOG.031":
        dataset = open_set(path)
        for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
            found = list(layer)
            assert layer.GetFeatureCount() == len({f.GetFID() for f in found}) == len(found)
            assert all(layer.GetFeature(f.GetFID()).Equal(f) for f in found)
            boxes = [f.geometry().GetEnvelope() for f in found if f.geometry()]
            if boxes:
                sides = [pick(side) for pick, side in zip((min, max, min, max), zip(*boxes))]
                assert layer.GetExtent() == pytest.approx(sides, abs=1e-9, rel=0)


def test_filters_and_the_names_of_classes_work(packed, samples):
    dataset = open_set(packed)
    soundings = dataset.GetLayerByName("soundg")
    soundings.SetSpatialFilterRect(100, 0, 130, 50)
    assert cells_in(soundings) == [CN]
    soundings.SetSpatialFilter(None)
    soundings.SetAttributeFilter(f"CELL = '{RU}'")
    assert cells_in(soundings) == [RU]

    cells = [gdal.OpenEx(str(sample)) for sample in samples.values()]
    land = dataset.ExecuteSQL("SELECT CELL FROM LNDARE")
    assert len(list(land)) == sum(c.GetLayerByName("LNDARE").GetFeatureCount() for c in cells)
    dataset.ReleaseResultSet(land)
    assert dataset.GetLayerByName("NOSUCH") is None


def test_ogr2ogr_copies_a_set_in_silence_with_the_options_of_cells(run, packed, tmp_path):
    done = run("ogr2ogr", tmp_path / "out.gpkg", packed / "ENC_ROOT" / "CATALOG.031",
               "-oo", "LABELS=YES")
    assert done.stderr == ""
    copied = open_set(tmp_path / "out.gpkg")
    assert all(buoy["BOYSHP_T"] for buoy in copied.GetLayerByName("BOYLAT"))


def test_bbox_spares_reading_a_cell_and_a_bad_one_costs_a_warning(run, copy):
    next(copy.rglob(f"{CN}.000")).write_bytes(b"damaged")
    near = run("ogrinfo", "-ro", "-so", copy, "-oo", "BBOX=30,50,50,60")
    assert "CELL_COUNT=1" in near.stdout and "STATUS=current" in near.stdout and near.stderr == ""
    whole = run("ogrinfo", "-ro", "-so", copy)
    assert "STATUS=incomplete" in whole.stdout and f"{CN} is left out" in whole.stderr
    assert "meets BBOX" in run("ogrinfo", "-ro", copy, "-oo", "BBOX=170,0,-170,80", code=1).stderr
    assert "BBOX must be" in run("ogrinfo", "-ro", copy, "-oo", "BBOX=1,2,3", code=1).stderr


def test_a_path_or_a_link_that_leads_outside_the_set_is_refused(run, copy, samples):
    catalogue, cell = copy / "ENC_ROOT" / "CATALOG.031", next(copy.rglob(f"{RU}.000"))
    sound = catalogue.read_bytes()
    shutil.copy(cell, copy / "OUT01.000")
    catalogue.write_bytes(sound.replace(cell.name.encode(), b"../OUT01.000"))
    assert "leads outside" in run("ogrinfo", "-ro", copy, code=1).stderr
    assert "leads outside" in run("ienc", "convert", catalogue, "-o", copy / "out", code=1).stderr
    catalogue.write_bytes(sound)
    cell.unlink()
    cell.symlink_to(samples["ru"])
    assert "leads outside" in run("ogrinfo", "-ro", catalogue, code=1).stderr


def test_folders_and_zips_of_other_drivers_are_left_to_them(copy, samples, tmp_path):
    gdal.VectorTranslate(str(copy), str(samples["ru"]), format="ESRI Shapefile", layers=["DEPARE"],
                         layerCreationOptions=["ENCODING=UTF-8"])
    archive = shutil.make_archive(tmp_path / "shapes", "zip", copy)
    for path in copy, f"/vsizip/{archive}":
        assert open_set(path).GetDriver().ShortName == "ESRI Shapefile"


def test_a_folder_without_a_catalogue_opens_only_when_asked_for(samples, tmp_path):
    shutil.copy(samples["ru"], tmp_path)
    assert gdal.IdentifyDriverEx(str(tmp_path), gdal.OF_VECTOR) is None
    dataset = gdal.OpenEx(str(tmp_path), allowed_drivers=["InlandENC"])
    assert dataset.GetMetadataItem("CELL_COUNT") == "1"


def test_an_enc_root_needs_no_catalogue(samples, tmp_path):
    folder = tmp_path / "Волга" / "ENC_ROOT"
    folder.mkdir(parents=True)
    (folder / "OTHER.000").write_text("not one of our cells")
    assert gdal.IdentifyDriverEx(str(folder), gdal.OF_VECTOR) is None
    (folder / "OTHER.000").unlink()
    shutil.copy(samples["ru"], folder)
    zips = [shutil.make_archive(tmp_path / "flat", "zip", folder.parent),
            shutil.make_archive(tmp_path / "deep", "zip", tmp_path, "Волга")]
    for path in folder, f"{folder}/", folder.parent, *zips:
        dataset = open_set(path)
        assert cells_in(dataset.GetLayerByName("BOYLAT")) == [RU]
