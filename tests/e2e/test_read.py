"""Reading the samples with GDAL's programs and `ienc info`."""
import json
import re
import shutil
import struct
import zipfile

import pytest
from osgeo import gdal

from support.limits import limit


def rows(path):
    """Each layer's features, as their set fields and their envelope."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    layers = (dataset.GetLayer(i) for i in range(dataset.GetLayerCount()))
    return {layer.GetName(): [({k: v for k, v in f.items().items() if v not in (None, "")},
                               f.geometry() and f.geometry().GetEnvelope()) for f in layer]
            for layer in layers}


@pytest.mark.parametrize("profile", ["ru", "cn"])
@pytest.mark.parametrize("name, options", [
    ("out.gpkg", []), ("out", ["-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8"])])
def test_a_conversion_holds_what_the_cell_does(profile, name, options, samples, run, tmp_path):
    assert run("ogr2ogr", *options, tmp_path / name, samples[profile]).stderr == ""
    expected = rows(samples[profile])
    assert any(not values.get("NOBJNM", "").isascii()
               for layer in expected.values() for values, _ in layer)
    assert rows(tmp_path / name) == expected


def test_a_zipped_cell_opens_in_silence(samples, run, tmp_path):
    with zipfile.ZipFile(tmp_path / "карты.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(samples["cn"], "ENC_ROOT/CN7DEMO1.000")
    path = f"/vsizip/{tmp_path}/карты.zip/ENC_ROOT/CN7DEMO1.000"
    done = run("ogrinfo", "-ro", "-so", path, "SOUNDG")
    assert "InlandENC" in done.stdout and "4490" in done.stdout and done.stderr == ""
    assert rows(path) == rows(samples["cn"])


def test_the_examples_of_the_docs_run(root, run, tmp_path):
    shutil.copytree(root / "data", tmp_path / "data", ignore=shutil.ignore_patterns("s*"))
    for page in ("README.md", "docs/driver.md"):
        commands = re.findall(r"^(?:ogr|ienc ).*", (root / page).read_text(), re.MULTILINE)
        assert commands
        run("sh", "-ec", "rm -rf chart*\n" + "\n".join(commands), cwd=tmp_path)


def test_the_driver_page_lists_the_declared_options(root):
    declared = gdal.GetDriverByName("InlandENC").GetMetadataItem("DMD_OPENOPTIONLIST")
    pages = (root / "docs/driver.md").read_text() + (root / "docs/from-s57.md").read_text()
    names = re.findall(r"<Option name='(\w+)'", declared)
    assert "PROFILE" in names and [name for name in names if f"`{name}`" not in pages] == []


def test_info_describes_each_cell_and_names_each_that_it_cannot(samples, run, tmp_path):
    good, cut = tmp_path / 'a "good" one.000', tmp_path / "cut.000"
    shutil.copy(samples["cn"], good)
    cut.write_bytes(samples["ru"].read_bytes()[:9001])
    done = run("ienc", "info", "--json", tmp_path, code=1)
    first, second = json.loads(done.stdout)["cells"]
    assert (first["path"], first["profile"], first["crs"]) == (str(good), "cn", "EPSG:4490")
    assert first["header"]["STED"] == "01.0" and 113 < first["extent"][0] < first["extent"][2] < 115
    assert sum(layer["features"] for layer in first["layers"]) == first["features"] > 0
    assert re.match(rf"{cut}: record \d+ at byte \d+: truncated", second["error"])
    assert second["error"] in done.stderr

    assert "China Geodetic Coordinate System 2000 (EPSG:4490)" in run("ienc", "info", good).stdout
    assert "unknown option" in run("ienc", "info", good, "--jsn", code=2).stderr
    assert "RUNES" in run("ienc", "info", good, "--encoding", "RUNES", code=2).stderr


def test_settings_for_old_scripts_do_not_change_what_ienc_writes(samples, run, tmp_path):
    old = {"INLANDENC_LAYOUT": "S57", "OGR_S57_OPTIONS": "RETURN_LINKAGES=ON"}
    run("ienc", "convert", samples["ru"], "-o", tmp_path / "gis.gpkg", env=old)
    run("ienc", "convert", samples["ru"], "-o", tmp_path / "old.gpkg", "--oo", "LAYOUT=S57")
    assert "LNDARE_A" in rows(tmp_path / "gis.gpkg") and "LNDARE" in rows(tmp_path / "old.gpkg")


def record(*fields):
    directory, area = b"", b""
    for tag, content in fields:
        directory += b"%s%08d%08d" % (tag, len(content) + 1, len(area))
        area += content + b"\x1e"
    return b"00000 D     %05d   8804" % (25 + len(directory)) + directory + b"\x1e" + area


capped = limit(DATA=300 << 20, CPU=10)


@pytest.mark.needs("linux")
def test_one_long_edge_named_a_million_times_is_refused_under_a_cap(samples, run, tmp_path):
    edge = struct.pack("<BI", 130, 900000)
    bomb = tmp_path / "bomb.000"
    bomb.write_bytes(
        samples["ru"].read_bytes()
        + record((b"VRID", edge + b"\1\0\1"), (b"SG2D", bytes(8 * 100000)))
        + record((b"FRID", struct.pack("<BIBBHHB", 100, 900000, 2, 2, 30, 1, 1)),
                 (b"FSPT", (edge + b"\1\xff\xff") * 1000000)))
    said = run("ogrinfo", "-ro", bomb, code=1, preexec_fn=capped).stderr
    assert f"{bomb}: feature 900000 is past the limit of 10000000 vertices" in said


@pytest.mark.needs("linux")
def test_a_zip_that_swells_is_refused_under_a_cap(samples, run, tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as z:
        with z.open("8R6A0001.000", "w") as member:
            member.write(samples["ru"].read_bytes())
            for _ in range(257):
                member.write(bytes(1 << 20))
    path = f"/vsizip/{tmp_path}/bomb.zip/8R6A0001.000"
    assert "past the limit" in run("ogrinfo", "-ro", path, code=1, preexec_fn=capped).stderr
    said = run("ienc", "info", tmp_path / "bomb.zip", code=1, preexec_fn=capped).stderr
    assert "unpacks to more than 256 MiB" in said
