"""Cells in GeoPandas, pyogrio and fiona, and in Parquet."""
import re
import shutil
import sys

import pytest
from osgeo import gdal

with_geopandas = pytest.mark.needs("geopandas")
with_parquet = pytest.mark.needs("parquet")
both_ways = pytest.mark.parametrize("arrow", [False, True], ids=["by feature", "by Arrow"])


def column(path, layer, field):
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    return [feature[field] for feature in dataset.GetLayerByName(layer)]


@pytest.fixture
def read(arrow):
    import geopandas
    return lambda path, layer, **more: geopandas.read_file(
        path, layer=layer, use_arrow=arrow, **more)


@pytest.fixture
def write(arrow):
    import pyogrio
    return lambda frame, path, layer, driver="InlandENC", **more: pyogrio.write_dataframe(
        frame, path, layer=layer, driver=driver, use_arrow=arrow, **more)


@with_geopandas
@both_ways
def test_a_frame_has_codes_national_text_and_the_crs(read, samples):
    buoys = read(samples["cn"], "BOYNVG", LABELS="YES")
    assert buoys.crs.to_epsg() == 4490 and buoys.total_bounds[0] > 90
    for field in "BOYSHP", "LNAM":
        assert buoys[field].tolist() == column(samples["cn"], "BOYNVG", field)
    assert buoys["BOYSHP_T"][0].startswith("锥形")


@with_geopandas
@both_ways
def test_filters_and_chosen_columns_are_honoured(read, samples):
    shoals = read(samples["ru"], "SOUNDG", where="DEPTH < 3", columns=["DEPTH"], skip_features=1)
    depths = [depth for depth in column(samples["ru"], "SOUNDG", "DEPTH") if depth < 3]
    assert list(shoals.columns) == ["DEPTH", "geometry"]
    assert shoals["DEPTH"].tolist() == shoals.geometry.z.tolist() == depths[1:] != []


@with_geopandas
@both_ways
@pytest.mark.parametrize("profile", ["ru", "cn"])
def test_all_layers_pass_through_frames_unchanged(read, write, run, samples, tmp_path, profile):
    import pyogrio
    cell = samples[profile]
    for name, _ in pyogrio.list_layers(cell):
        write(read(cell, name), tmp_path / "chart.gpkg", name, driver="GPKG")
    run("ogr2ogr", "-f", "InlandENC", tmp_path / cell.name, tmp_path / "chart.gpkg")
    assert "no differences" in run("ienc", "diff", cell, tmp_path / cell.name).stdout


@with_geopandas
@both_ways
def test_frames_make_a_new_cell_layer_by_layer(read, write, samples, tmp_path):
    cell = tmp_path / "8R6A0002.000"
    write(read(samples["ru"], "BUAARE").to_crs(3857), cell, "BUAARE", PROFILE="ru", CSCL="5000")
    write(read(samples["ru"], "DEPARE"), cell, "DEPARE")
    assert column(cell, "DSID", "DSPM_CSCL") == [5000]
    assert column(cell, "BUAARE", "NOBJNM") == ["Примерово"]
    for name in "BUAARE", "DEPARE":
        made, source = read(cell, name), read(samples["ru"], name)
        assert made["LNAM"].tolist() == source["LNAM"].tolist()
        assert made.geom_equals(source).all()


@with_geopandas
@both_ways
def test_a_layer_that_is_written_back_changes_only_what_was_edited(read, write, run, samples,
                                                                   tmp_path):
    cell = shutil.copy(samples["ru"], tmp_path)
    buoys = read(cell, "BOYLAT")
    buoys.loc[2, "INFORM"] = "Checked"
    write(buoys, cell, "BOYLAT")
    said = run("ienc", "diff", samples["ru"], cell, code=None).stdout
    assert re.findall(r"[0-9A-F]{16}", said) == [buoys["LNAM"][2]] and "Checked" in said

    write(buoys[["BOYSHP", "geometry"]].tail(1), cell, "BOYLAT", append=True)
    assert column(cell, "BOYLAT", "BOYSHP") == [*buoys["BOYSHP"], buoys["BOYSHP"].iloc[-1]]


@with_geopandas
@both_ways
def test_a_cell_that_cannot_be_saved_is_an_exception(read, write, samples, tmp_path):
    with pytest.raises(RuntimeError, match="8R6A0002.000: cannot be written"):
        write(read(samples["ru"], "BUAARE"), tmp_path / "absent/8R6A0002.000", "BUAARE",
              PROFILE="ru")


@with_geopandas
def test_the_manuals_examples_run(run, root, tmp_path):
    shutil.copytree(root / "data", tmp_path / "data")
    examples = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.S)
    assert run(sys.executable, "-c", "".join(examples), cwd=tmp_path).stderr == ""
    assert set(column(tmp_path / "8R6A0001.000", "BOYLAT", "INFORM")) == {"Checked in May"}
    assert column(tmp_path / "8R6A0001.000", "WRECKS", "NOBJNM")[1:] == ["Баржа"]
    assert column(tmp_path / "8R6A0002.000", "WRECKS", "NOBJNM") == ["Баржа"]


@with_geopandas
@pytest.mark.parametrize("arrow", [True])
def test_a_geopackage_without_domains_is_read_by_arrow(read, run, samples, tmp_path):
    run("ienc", "convert", samples["ru"], "-o", tmp_path, "--oo", "DOMAINS=NO")
    assert read(tmp_path / "8R6A0001.gpkg", "BOYLAT")["BOYSHP"].tolist() == \
        column(samples["ru"], "BOYLAT", "BOYSHP")


@with_parquet
@pytest.mark.parametrize("name", ["Parquet", "Arrow"])
@pytest.mark.parametrize("flags", [[], ["--merge"]], ids=["apart", "merged"])
def test_convert_writes_the_codes_to_the_arrow_formats(run, samples, tmp_path, name, flags):
    done = run("ienc", "convert", samples["ru"], "-o", tmp_path / "out", "-f", name, *flags)
    assert "warning" not in done.stderr
    for layer, field in ("BOYLAT", "BOYSHP"), ("SOUNDG", "DEPTH"), ("DSID", "PROFILE"):
        path, = tmp_path.rglob(f"{layer}.{name.lower()}")
        assert column(path, layer, field) == column(samples["ru"], layer, field)


@with_parquet
@pytest.mark.parametrize("suffix, layer, field", [(".000", "BOYLAT", "BOYSHP"),
                                                  (".nmea", "positions", "status")])
def test_ogr2ogr_writes_parquet_without_domains(run, samples, tmp_path, suffix, layer, field):
    source, path = samples["ru"].with_suffix(suffix), tmp_path / f"{layer}.parquet"
    assert run("ogr2ogr", path, source, layer, "-oo", "DOMAINS=NO").stderr == ""
    assert column(path, layer, field) == column(source, layer, field)


@pytest.mark.needs("fiona")
def test_fiona_refuses_the_driver_and_the_manual_has_both_ways_out(run, samples):
    def driver(first="", **options):
        script = f"import fiona, sys\n{first}\n" \
                 "print(fiona.open(sys.argv[1], layer='BOYLAT').driver)"
        return run(sys.executable, "-c", script, samples["ru"], **options)

    assert "unsupported driver: 'InlandENC'" in driver(code=1).stderr
    assert driver('fiona.supported_drivers["InlandENC"] = "r"').stdout == "InlandENC\n"
    assert driver(env={"GDAL_SKIP": "InlandENC"}).stdout == "S57\n"
