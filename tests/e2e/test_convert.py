"""ienc convert, on the sample cells."""
import os
import shutil
import signal
import subprocess
import zipfile

import pytest
from osgeo import gdal, ogr, osr

from support import reach
from support.limits import full_disk


def features(path, cell=None):
    """The values and the vertices of each feature of a class, in order of record number."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    found = []
    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        for feature in layer if layer.FindFieldIndex("OBJL", True) >= 0 else ():
            values = {name.lower(): str(value) for name, value in reach.values(feature).items()
                      if value != ""}
            if values.pop("cell", None) == cell:
                found.append((values, vertices(feature.GetGeometryRef())))
    return sorted(found, key=lambda item: item[0]["rcid"])


def vertices(geometry):
    if geometry is None:
        return []
    if geometry.GetGeometryCount():
        return [point for part in geometry for point in vertices(part)]
    return geometry.GetPoints()


def flat(found):
    return [number for _, points in found for point in points for number in point]


def epsg(path):
    dataset = gdal.OpenEx(str(path))
    return int(dataset.GetLayer(0).GetSpatialRef().GetAuthorityCode(None))


def listing(folder):
    return sorted(os.listdir(folder))


@pytest.fixture
def cells(tmp_path, samples):
    folder = tmp_path / "карты 图"
    folder.mkdir()
    for sample in samples.values():
        shutil.copy(sample, folder)
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def test_a_small_layer_is_indexed_only_on_request(run, samples, tmp_path):
    for name, flags, indexed in ("a.gpkg", (), 0), ("b.gpkg", ("--lco", "SPATIAL_INDEX=YES"), 1):
        run("ienc", "convert", samples["ru"], "-o", tmp_path / name, *flags)
        assert (b"rtree_SOUNDG_geom" in (tmp_path / name).read_bytes()) == indexed


def test_each_cell_becomes_a_styled_geopackage_that_lost_nothing(run, cells, tmp_path):
    done = run("ienc", "convert", cells, "-o", "out", cwd=tmp_path)
    assert sorted(done.stdout.split()) == ["out/8R6A0001.gpkg", "out/CN7DEMO1.gpkg"]
    assert done.stderr == "ienc: 2 converted, 0 up to date, 0 failed\n"
    assert listing(tmp_path / "out") == ["8R6A0001.gpkg", "CN7DEMO1.gpkg"]
    for cell in cells.iterdir():
        output = tmp_path / "out" / f"{cell.stem}.gpkg"
        assert features(output) == features(cell) != []
        dataset = gdal.OpenEx(str(output))
        assert dataset.GetLayerByName("layer_styles").GetFeatureCount() > 5
        assert dataset.GetFieldDomain("BOYSHP") is not None
        assert dataset.GetLayerByName("SOUNDG").GetMetadataItem("DESCRIPTION")


@pytest.mark.parametrize("name, output", [("Shapefile", "8R6A0001"), ("SQLite", "8R6A0001.sqlite"),
                                          ("InlandENC", "8R6A0001.000")])
def test_other_formats_keep_features_and_national_text(run, samples, out, name, output):
    def names(path):
        return sorted((v["lnam"], v.get("nobjnm", "")) for v, _ in features(path))
    run("ienc", "convert", samples["ru"], "-o", out, "-f", name)
    assert names(out / output) == names(samples["ru"])
    assert "1 up to date" in run("ienc", "convert", samples["ru"], "-o", out, "-f", name).stderr
    if name == "Shapefile":
        assert (out / output / "SOUNDG.cpg").read_text() == "UTF-8"


@pytest.mark.parametrize("name, output", [
    ("GeoJSON", "8R6A0001/SOUNDG.geojson"), ("DXF", "8R6A0001/SOUNDG.dxf"),
    ("xlsx", "8R6A0001.xlsx")])
def test_a_format_takes_the_form_that_it_can(run, samples, out, name, output):
    run("ienc", "convert", samples["ru"], "-o", out, "-f", name)
    assert gdal.OpenEx(str(out / output)).GetLayerCount() > 0


@pytest.mark.parametrize("profile, given, code", [
    ("ru", "auto:pulkovo1942-6", 28408), ("cn", "auto:cgcs2000-3", 4547),
    ("ru", "EPSG:4284", 4284)])
def test_reprojection_agrees_with_ogr2ogr(run, samples, tmp_path, profile, given, code):
    ours, theirs = tmp_path / "ours.gpkg", tmp_path / "theirs.gpkg"
    run("ienc", "convert", samples[profile], "-o", ours, "--t-srs", given)
    gdal.VectorTranslate(str(theirs), str(samples[profile]), dstSRS=f"EPSG:{code}")
    assert epsg(ours) == code
    # ogr2ogr takes the depth of a sounding for a height, which moves it by a fraction of a mm.
    tolerance = 1e-8 if code == 4284 else 1e-3
    assert flat(features(ours)) == pytest.approx(flat(features(theirs)), abs=tolerance, rel=0)


def test_an_operation_is_told_once_and_a_ballpark_one_is_a_warning(run, cells, out):
    shutil.copy(cells / "8R6A0001.000", cells / "8R6A0002.000")
    told = run("ienc", "convert", cells, "-o", out, "--t-srs", "EPSG:4284").stderr.splitlines()
    sound, ballpark = sorted(line for line in told if "PROJ operation" in line)
    assert "Pulkovo 1942 to WGS 84" in sound and sound.endswith("accuracy 3 m")
    assert ballpark.startswith("ienc: warning: China") and "ballpark" in ballpark


def test_merging_keeps_every_cell_and_joins_datums(run, cells, tmp_path):
    pulkovo, merged = cells / "PULKOVO1.000", tmp_path / "all.gpkg"
    run("ienc", "convert", cells / "8R6A0001.000", "-o", pulkovo, "--dsco", "HDAT=115")
    assert "Pulkovo 1942 to WGS 84" in run("ienc", "convert", cells, "-o", merged, "--merge").stderr
    assert epsg(merged) == 4326
    for name in "8R6A0001", "CN7DEMO1":
        assert features(merged, name) == features(cells / f"{name}.000")
    to_wgs84 = osr.CoordinateTransformation(*(osr.SpatialReference(osr.GetUserInputAsWKT(name))
                                              for name in ("EPSG:4284", "EPSG:4326")))
    x, y = flat(features(pulkovo))[:2]
    latitude, longitude, _ = to_wgs84.TransformPoint(y, x)
    assert abs(longitude - x) > 1e-3
    assert any(point[:2] == pytest.approx((longitude, latitude), abs=1e-9, rel=0)
               for _, points in features(merged, "PULKOVO1") for point in points)

    dataset = gdal.OpenEx(str(merged))
    types = [dataset.GetLayer(i).GetGeomType() for i in range(dataset.GetLayerCount())]
    dimensions = [(ogr.GT_Flatten(kind) - 1) % 3 for kind in types if kind != ogr.wkbNone]
    assert dimensions == sorted(dimensions), "points are drawn over lines over areas"
    assert dataset.GetLayerByName("layer_styles").GetFeatureCount() >= len(dimensions)


def test_merging_to_shapefiles_does_not_depend_on_the_number_of_threads(run, cells, tmp_path):
    for jobs in "13":
        run("ienc", "convert", cells, "-o", tmp_path / jobs, "--merge", "-f", "shp", "-j", jobs)
    assert len(features(tmp_path / "1", "CN7DEMO1")) == len(features(cells / "CN7DEMO1.000"))
    for file in (tmp_path / "1").glob("*.shp"):
        assert file.read_bytes() == (tmp_path / "3" / file.name).read_bytes()


@pytest.mark.parametrize("flags, outputs", [((), ["8R6A0001.gpkg", "CN7DEMO1.gpkg"]),
                                            (("--merge",), ["all.gpkg"])])
def test_a_bad_cell_is_named_leaves_nothing_and_stops_nothing(run, cells, out, flags, outputs):
    (cells / "BAD.000").write_bytes((cells / "8R6A0001.000").read_bytes()[:5001])
    (cells / "cut.zip").write_bytes(b"PK\3\4")
    for _ in "first run", "repeated":
        done = run("ienc", "convert", cells, cells / "absent", "-o",
                   out / "all.gpkg" if flags else out, *flags, code=1)
        assert all(part in done.stderr for part in ("BAD.000: record", "truncated", "cut.zip",
                                                    "absent: no such file"))
        assert listing(out) == outputs


def test_a_cell_that_fails_half_way_leaves_what_was_there(run, samples, out):
    run("ienc", "convert", samples["ru"], "-o", out)
    before = (out / "8R6A0001.gpkg").read_bytes()
    far_side = "+proj=ortho +lon_0=-140 +lat_0=-55 +datum=WGS84"
    done = run("ienc", "convert", samples["ru"], "-o", out, "--t-srs", far_side, "--overwrite",
               code=1)
    assert "cannot be taken from WGS 84" in done.stderr
    assert listing(out) == ["8R6A0001.gpkg"] and (out / "8R6A0001.gpkg").read_bytes() == before


@pytest.mark.parametrize("lacking", [10, 5000])
@pytest.mark.parametrize("name",
                         ["GPKG", "GeoJSON", "GML", "LIBKML", "CSV", "Shapefile", "FlatGeobuf"])
def test_an_output_that_lacks_room_for_its_last_bytes_does_not_appear(run, samples, tmp_path, name,
                                                                      lacking):
    run("ienc", "convert", samples["ru"], "-o", tmp_path / "whole", "-f", name)
    room = max(file.stat().st_size for file in (tmp_path / "whole").rglob("*.*")) - lacking
    done = run("ienc", "convert", samples["ru"], "-o", tmp_path / "short", "-f", name, code=1,
               preexec_fn=full_disk(room))
    assert listing(tmp_path / "short") == []
    assert "8R6A0001" in done.stderr and "/vsi" not in done.stderr


def test_what_exists_is_skipped_refreshed_or_overwritten_only_as_asked(run, cells, out):
    def totals(*flags, code=0):
        return run("ienc", "convert", cells, "-o", out, *flags, code=code).stderr.splitlines()[-1]
    totals()
    os.utime(cells / "8R6A0001.000", (2e9, 2e9))
    assert totals() == "ienc: 0 converted, 2 up to date, 0 failed"
    assert totals("--t-srs", "auto:utm", code=1) == "ienc: 0 converted, 0 up to date, 2 failed"
    run("ienc", "diff", cells / "8R6A0001.000", "--cancel", "-o", cells)
    assert totals(code=1) == "ienc: 0 converted, 1 up to date, 1 failed"
    (out / "CN7DEMO1.gpkg").write_text("mine")
    assert totals("--refresh", code=1) == "ienc: 1 converted, 0 up to date, 1 failed"
    assert (out / "CN7DEMO1.gpkg").read_text() == "mine"
    assert totals("--overwrite") == "ienc: 2 converted, 0 up to date, 0 failed"


def test_a_folder_is_not_replaced_while_it_holds_a_file_of_the_user(run, samples, out):
    words = "ienc", "convert", samples["ru"], "-o", out, "-f", "shp"
    run(*words)
    (out / "8R6A0001" / "SOUNDG.dbf").unlink()
    (out / "8R6A0001" / "notes.txt").write_text("mine")
    assert "--overwrite replaces it" in run(*words, code=1).stderr
    assert "holds notes.txt" in run(*words, "--overwrite", code=1).stderr
    (out / "8R6A0001" / "notes.txt").unlink()
    run(*words, "--overwrite")
    assert (out / "8R6A0001" / "SOUNDG.dbf").exists() and listing(out) == ["8R6A0001"]


def test_a_warning_names_the_output_and_not_its_draft(run, samples, tmp_path):
    done = run("ienc", "convert", samples["ru"], "-o", "a.b/short.000", cwd=tmp_path)
    assert ": a.b/short.000: the name has 5 characters" in done.stderr


def test_cells_with_one_name_both_come_out_and_one_named_twice_only_once(run, cells, out):
    with zipfile.ZipFile(cells / "more.zip", "w") as archive:
        archive.write(cells / "CN7DEMO1.000", "ENC_ROOT/8r6a0001.000")
    (cells / "loop").symlink_to(cells)
    run("ienc", "convert", cells, cells / "more.zip", cells / "loop" / "CN7DEMO1.000", "-o", out)
    assert listing(out) == ["8R6A0001.gpkg", "8r6a0001_2.gpkg", "CN7DEMO1.gpkg"]
    assert epsg(out / "8r6a0001_2.gpkg") == 4490


def test_cells_written_inside_the_searched_folder_are_not_converted_again(run, cells):
    for _ in "first run", "repeated":
        done = run("ienc", "convert", cells, "-o", cells / "new", "-f", "InlandENC")
    assert "0 converted, 2 up to date" in done.stderr


@pytest.mark.needs("posix")
@pytest.mark.parametrize("stop", ["SIGTERM", "SIGKILL"])
def test_an_interrupted_run_leaves_whole_outputs_and_can_be_repeated(run, cells, out, stop):
    for number in range(2, 6):
        shutil.copy(cells / "8R6A0001.000", cells / f"8R6A{number:04}.000")
    with subprocess.Popen(["ienc", "convert", cells, "-o", out, "-j", "1"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        process.stdout.readline()
        process.send_signal(getattr(signal, stop))
    whole = len(list(out.glob("*.gpkg")))
    assert stop == "SIGKILL" or len(listing(out)) == whole
    (out / ".CN7DEMO1_gpkg.ienc-draft-1" / "new").mkdir(parents=True)
    assert f"{6 - whole} converted, {whole} up" in run("ienc", "convert", cells, "-o", out).stderr
    assert len(listing(out)) == 6


@pytest.mark.needs("posix")
def test_a_terminal_gets_a_progress_bar_with_an_estimate(cells, out):
    ours, theirs = os.openpty()
    subprocess.run(["ienc", "convert", cells, "-o", out], stdout=subprocess.DEVNULL, stderr=theirs)
    os.close(theirs)
    shown = b""
    while b"failed" not in shown:
        shown += os.read(ours, 4096)
    os.close(ours)
    assert b"1/2 cells, about " in shown and b"[########################] 100%" in shown


def test_a_zip_that_unpacks_to_too_much_is_refused(run, tmp_path, out):
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w") as archive:
        for name in "AB":
            archive.writestr(f"{name}.000", "x")
            archive.getinfo(f"{name}.000").file_size = 200 << 20
    assert "unpacks to more than" in run("ienc", "convert", tmp_path / "bomb.zip", "-o", out,
                                         code=1).stderr


@pytest.mark.parametrize("flags, message", [
    ("", "-o OUT is missing"),
    ("-o out -j 0", "-j takes a number"),
    ("-o out -f GTiff", "no vector format"),
    ("-o out --t-srs auto:mars", "auto:utm"),
    ("-o out --t-srs EPSG:5703", "neither a geographic nor a projected"),
    ("-o out --oo LABELS", "KEY=VALUE"),
    ("-o out.gpkg", "add --merge"),
    ("-o out -f InlandENC --merge", "cannot be merged"),
    ("-o /vsizip/out.zip", "not an archive"),
    ("-o out --language fr", "--language takes national, en, ru or zh"),
    ("-o out --updates some", "--updates takes"),
    ("-o . --merge", "is a folder"),
])
def test_misuse_writes_nothing(run, cells, flags, message):
    assert message in run("ienc", "convert", cells, *flags.split(), code=2, cwd=cells).stderr
    assert len(listing(cells)) == 2


@pytest.mark.needs("posix")
@pytest.mark.parametrize("script", ["batch-ogr2ogr", "batch-ienc", "batch-parallel"])
def test_a_batch_script_reprojects_and_tells_of_a_bad_cell(run, root, cells, tmp_path, script):
    out = tmp_path / "the $output; 'x'"
    (cells / "BAD.000").write_text("no cell")
    done = run(root / "scripts" / script, cells, out, "EPSG:3857", code=1,
               env={"HOME": str(tmp_path)})
    assert "BAD.000" in done.stderr
    assert listing(out) == ["8R6A0001.gpkg", "CN7DEMO1.gpkg"]
    assert epsg(out / "CN7DEMO1.gpkg") == 3857
    (cells / "BAD.000").unlink()
    run(root / "scripts" / script, cells, out, "EPSG:3857", env={"HOME": str(tmp_path)})


@pytest.mark.needs("posix")
def test_the_loop_of_ogr2ogr_does_not_pass_over_a_namesake(run, root, samples, tmp_path):
    for profile, cell in samples.items():
        (tmp_path / "in" / profile).mkdir(parents=True)
        shutil.copy(cell, tmp_path / "in" / profile / "SAME.000")
    done = run(root / "scripts/batch-ogr2ogr", "in", "out $'x]", "EPSG:3857", code=1, cwd=tmp_path)
    assert "in/ru/SAME.000: failed, as in/cn/SAME.000 has the same name" in done.stderr
