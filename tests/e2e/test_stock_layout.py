"""LAYOUT=S57, and what else keeps scripts for GDAL's S57 driver working."""
import re
import shutil

import pytest
from osgeo import gdal, ogr

from support.stock_layout import OPTION_SETS, compare


def open_cell(path, *options):
    return gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=list(options))


def layer_names(dataset):
    return [dataset.GetLayer(i).GetName() for i in range(dataset.GetLayerCount())]


def layout_of(run, path, *options, env=None):
    done = run("ogrinfo", "-ro", "-q", path, *(w for o in options for w in ("-oo", o)), env=env)
    assert done.stderr == ""
    return "S57" if re.search(r"^1: DSID", done.stdout, re.M) else "GIS"


@pytest.mark.parametrize("options", OPTION_SETS)
@pytest.mark.parametrize("profile", ["ru", "cn"])
def test_all_that_gdal_shows_is_shown_the_same(samples, profile, options):
    assert compare(samples[profile], OPTION_SETS[options]) == []


@pytest.mark.parametrize("profile", ["ru", "cn"])
def test_every_national_name_arrives_in_silence(run, samples, profile):
    def names(*words):
        done = run("ogrinfo", "-ro", "-al", "-q", samples[profile], *words)
        assert done.stderr == ""
        return sorted(set(re.findall(r"NOBJNM \(String\) = (.*)", done.stdout)) - {"(null)"})
    assert names("-oo", "LAYOUT=S57") == names() != []


def test_classes_that_gdal_lacks_get_layers_with_their_attributes(samples):
    dataset = open_cell(samples["cn"], "LAYOUT=S57", "LANGUAGE=EN")
    assert "Generic" not in layer_names(dataset)
    buoys = dataset.GetLayerByName("BOYNVG")
    assert not dataset.GetLayer(1).TestCapability(ogr.OLCSequentialWrite)
    assert buoys.GetGeomType() == ogr.wkbPoint
    assert buoys.GetSpatialRef().GetAuthorityCode(None) == "4490"
    field = buoys.GetLayerDefn().GetFieldDefn(buoys.GetLayerDefn().GetFieldIndex("CATNGM"))
    assert field.GetType() == ogr.OFTStringList
    assert field.GetAlternativeName().startswith("Category of")
    assert dataset.GetMetadataItem("PROFILE") == "cn"


def test_filters_and_feature_ids_see_the_added_values(samples):
    dataset = open_cell(samples["cn"], "LAYOUT=S57", "LIST_AS_STRING=ON")
    buoys = dataset.GetLayerByName("BOYNVG")
    everything = list(buoys)
    first = everything[0]
    assert buoys.GetFeature(first.GetFID()).Equal(first)
    assert buoys.GetFeature(next(iter(dataset.GetLayerByName("DEPARE"))).GetFID()) is None

    buoys.SetAttributeFilter(f"CATNGM = '{first['CATNGM']}'")
    alike = [f.GetFID() for f in everything if f["CATNGM"] == first["CATNGM"]]
    assert [f.GetFID() for f in buoys] == alike and len(alike) < len(everything)
    assert buoys.GetFeatureCount() == len(alike)
    buoys.SetAttributeFilter(None)
    buoys.SetSpatialFilter(first.GetGeometryRef().Buffer(1e-7))
    assert [f.GetFID() for f in buoys] == [first.GetFID()]


@pytest.mark.parametrize("options, env, layout", [
    ([], {}, "GIS"),
    (["SPLIT_MULTIPOINT=ON", "ADD_SOUNDG_DEPTH=ON", "LNAM_REFS=ON", "UPDATES=IGNORE",
      "RECODE_BY_DSSI=YES", "LIST_AS_STRING=YES"], {}, "GIS"),
    (["SPLIT_MULTIPOINT=OFF"], {}, "S57"),
    (["RETURN_LINKAGES=ON"], {}, "S57"),
    (["RETURN_PRIMITIVES=ON", "LAYOUT=GIS"], {}, "GIS"),
    ([], {"OGR_S57_OPTIONS": "LNAM_REFS=ON"}, "S57"),
    ([], {"OGR_S57_OPTIONS": "LNAM_REFS=ON", "INLANDENC_LAYOUT": "gis"}, "GIS"),
    ([], {"INLANDENC_LAYOUT": "s57"}, "S57"),
    (["LAYOUT=GIS"], {"INLANDENC_LAYOUT": "S57"}, "GIS"),
    ([], {"GDAL_SKIP": "InlandENC"}, "S57"),
])
def test_the_options_select_the_layout(run, samples, options, env, layout):
    assert layout_of(run, samples["ru"], *options, env=env) == layout


def test_the_options_of_the_environment_reach_gdals_reader_and_ours(run, samples):
    options = "SPLIT_MULTIPOINT=ON,ADD_SOUNDG_DEPTH=ON,LIST_AS_STRING=ON"
    text = run("ogrinfo", "-ro", "-so", samples["cn"], "SOUNDG", "BOYNVG",
               env={"OGR_S57_OPTIONS": options}).stdout
    assert "DEPTH: Real" in text and "CATNGM: String (" in text


@pytest.mark.parametrize("words, env, message", [
    (["-oo", "LAYOUT=S57", "-oo", "UPDATES=2"], {}, "UPDATES=2 needs LAYOUT=GIS"),
    ([], {"INLANDENC_LAYOUT": "S-57"}, 'LAYOUT must be GIS or S57, not "S-57"'),
    (["-oo", "LAYOUT=S57"], {"GDAL_SKIP": "S57"}, "not loaded); LAYOUT=GIS opens it"),
])
def test_what_cannot_be_done_is_told(run, samples, words, env, message):
    assert message in run("ogrinfo", "-ro", samples["ru"], *words, env=env, code=1).stderr


def test_a_cell_that_only_gdal_refuses_points_to_the_gis_layout(run, samples, tmp_path):
    cell = shutil.copy(samples["ru"], tmp_path)
    (tmp_path / samples["ru"].with_suffix(".001").name).write_bytes(
        samples["ru"].read_bytes()[:-10])
    run("ogrinfo", "-ro", cell)
    assert "LAYOUT=GIS opens it" in run("ogrinfo", "-ro", cell, "-oo", "LAYOUT=S57", code=1).stderr


@pytest.mark.parametrize("layout", ["GIS", "S57"])
def test_the_commands_of_tutorials_work_unchanged(run, samples, tmp_path, layout):
    cell, env = samples["ru"], {"INLANDENC_LAYOUT": layout}
    stock = gdal.OpenEx(str(cell), allowed_drivers=["S57"])
    depths = sorted(p.GetZ() for f in stock.GetLayerByName("SOUNDG") for p in f.GetGeometryRef())
    areas = sum(f["PRIM"] == 3 for f in stock.GetLayerByName("LNDARE"))

    command = ["ogr2ogr", "-oo", "SPLIT_MULTIPOINT=ON", "-oo", "ADD_SOUNDG_DEPTH=ON"]
    # A newer ogr2ogr stops at the S57 driver's list fields, which a Shapefile cannot hold.
    if layout == "S57" and run(*command, tmp_path / "stock.shp", cell, "SOUNDG", code=None,
                               env={"GDAL_SKIP": "InlandENC"}).returncode:
        command.append("-skipfailures")
    done = run(*command, tmp_path / "out.shp", cell, "SOUNDG", env=env)
    assert layout == "S57" or done.stderr == ""
    soundings = ogr.Open(str(tmp_path / "out.shp"))
    assert sorted(f["DEPTH"] for f in soundings.GetLayer(0)) == pytest.approx(depths)

    run("ogr2ogr", tmp_path / "land.gpkg", cell, "-sql",
        "SELECT * FROM LNDARE WHERE OGR_GEOMETRY='POLYGON'", env=env)
    land = ogr.Open(str(tmp_path / "land.gpkg"))
    assert land.GetLayer(0).GetFeatureCount() == areas > 0
    assert f"DSID_DSNM (String) = {cell.name}" in run("ogrinfo", cell, "DSID", env=env).stdout


def test_gdal_alone_reads_chinese_classes_with_exported_tables(run, samples, tmp_path):
    run("ienc", "catalogue", "cn", "--gdal-csv", "tables", cwd=tmp_path)
    done = run("ogrinfo", "-ro", samples["cn"], "BOYNVG",
               env={"GDAL_SKIP": "InlandENC", "S57_CSV": str(tmp_path / "tables")})
    assert "driver `S57'" in done.stdout and "CATNGM (StringList) = (1:" in done.stdout


def test_update_mode_opens_in_silence_and_refuses_edits(run, samples, tmp_path):
    cell = tmp_path / samples["ru"].name
    cell.write_bytes(samples["ru"].read_bytes())
    stock = {"INLANDENC_LAYOUT": "S57"}
    done = run("ogrinfo", cell, "-sql", "SELECT PRIM FROM BOYLAT", env=stock)
    assert "PRIM (Integer) = 1" in done.stdout and done.stderr == ""
    done = run("ogr2ogr", "-append", cell, samples["ru"], "BOYLAT", env=stock, code=1)
    assert "LAYOUT=S57 is read-only" in done.stderr
    assert cell.read_bytes() == samples["ru"].read_bytes()
