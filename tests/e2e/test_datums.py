"""Changes of datum: the user's own operation, epochs, and ballpark operations."""
import math
import re
import shutil

import pytest
from osgeo import gdal, ogr, osr

from support import reach

NAME = "CN7DEMO1.000"
WUHAN = 114.3078, 30.6054
SWAP = "+step +proj=axisswap +order=2,1"
FROM_DEGREES = "+step +proj=unitconvert +xy_in=deg +xy_out=rad"
TO_DEGREES = "+step +proj=unitconvert +xy_in=rad +xy_out=deg"
GRID = "+proj=tmerc +lon_0=114 +x_0=500000 +ellps=krass"
SEVEN = dict(x=15.8, y=-154.4, z=-82.3, rx=0.1, ry=-0.35, rz=0.79, s=-0.22)
HELMERT = "+proj=helmert +convention=position_vector " + \
    " ".join(f"+{key}={value}" for key, value in SEVEN.items())
BOUND = f"{GRID} +towgs84={','.join(map(str, SEVEN.values()))} +type=crs"


def to_grid(ellipsoid="GRS80"):
    return (f"{FROM_DEGREES} +step +proj=cart +ellps={ellipsoid} +step +inv {HELMERT} "
            f"+step +inv +proj=cart +ellps=krass +step {GRID}")


FROM_GRID = (f"+step +inv {GRID} +step +proj=cart +ellps=krass +step {HELMERT} "
             f"+step +inv +proj=cart +ellps=GRS80 {TO_DEGREES}")


def pipeline(*steps):
    return " ".join(["+proj=pipeline", *steps])


def wreck_in(path):
    *_, row = reach.rows(path, "WRECKS_P").values()
    return ogr.CreateGeometryFromWkt(row["wkt"]).GetPoint_2D()


def metres_between(a, b):
    return 111_000 * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])


@pytest.fixture
def cct(run):
    def cct(point, *steps):
        done = run("cct", "-d", "11", *pipeline(*steps).split(), input="%r %r 0 0\n" % point)
        return tuple(map(float, done.stdout.split()[:2]))
    return cct


@pytest.fixture
def survey(tmp_path):
    """survey(point) gives ogr2ogr's arguments for a layer with one wreck and no CRS."""
    def survey(point):
        (tmp_path / "WRECKS_P.csv").write_text("WKT,CATWRK\nPOINT (%r %r),5\n" % point)
        return tmp_path / "WRECKS_P.csv", "-oo", "KEEP_GEOM_COLUMNS=NO"
    return survey


@pytest.fixture
def cell(run, survey, tmp_path):
    """A CGCS2000 cell with a wreck at Wuhan."""
    (tmp_path / "cell").mkdir()
    run("ogr2ogr", "-f", "InlandENC", tmp_path / "cell" / NAME, *survey(WUHAN))
    return tmp_path / "cell" / NAME


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.gpkg"


@pytest.fixture(params=["writer", "editor"])
def put(request, run, survey, cell, tmp_path):
    """put(point, crs, "KEY=VALUE"...) brings a wreck into a CGCS2000 cell, which is `.cell`."""
    def put(point, crs, *options, code=0):
        is_new = request.param == "writer"
        target, before = tmp_path / NAME if is_new else cell, cell.read_bytes()
        flag = "-dsco" if is_new else "-doo"
        done = run("ogr2ogr", *(["-f", "InlandENC"] if is_new else ["-update", "-append"]), target,
                   *survey(point), *(["-a_srs", crs] if crs else []),
                   *(word for option in options for word in (flag, option)), code=code)
        assert code == 0 or (cell.read_bytes() == before and not (tmp_path / NAME).exists())
        done.cell = target
        return done
    return put


def test_an_own_operation_gives_what_cct_and_ogr2ogr_give(run, cct, cell, out, tmp_path):
    operation = pipeline(SWAP, to_grid(), SWAP)
    told = run("ienc", "convert", cell, "-o", out, "--t-srs", "EPSG:2435", "--ct", operation,
               "--no-ballpark").stderr
    assert "your own operation" in told and "warning" not in told
    run("ogr2ogr", tmp_path / "theirs.gpkg", cell, "-t_srs", "EPSG:2435", "-ct", operation)
    assert math.dist(wreck_in(out), cct(WUHAN, to_grid())) < 1e-6
    assert math.dist(wreck_in(out), wreck_in(tmp_path / "theirs.gpkg")) < 1e-6


@pytest.mark.parametrize("datum, ellipsoid", [("EPSG:4490", "GRS80"), ("EPSG:7683", "GSK2011")])
def test_towgs84_of_the_target_applies_to_a_fixed_frame(run, cct, cell, out, datum, ellipsoid):
    run("ienc", "convert", cell, "-o", out, "--oo", f"CRS={datum}", "--t-srs", BOUND)
    # PROJ takes CGCS2000 to WGS 84 as it is, and GSK-2011 with its change of ellipsoid.
    assert math.dist(wreck_in(out), cct(WUHAN, to_grid(ellipsoid))) < 1e-3


@pytest.mark.parametrize("crs, options", [
    (BOUND, []), ("EPSG:2435", ["CT=" + pipeline(SWAP, FROM_GRID, SWAP)]),
    (None, ["CT=" + pipeline(FROM_GRID, SWAP)])])
def test_own_parameters_bring_a_survey_into_a_cell(put, cct, crs, options):
    done = put(cct((114.31, 30.61), to_grid()), crs, *options)
    assert wreck_in(done.cell) == (114.31, 30.61)
    assert "tens of metres" not in done.stderr


@pytest.mark.parametrize("crs", [
    "+proj=longlat +ellps=GRS80 +towgs84=0,0,100",
    'GEOGCS["unknown",DATUM["unknown",SPHEROID["GRS 1980",6378137,298.257222101],'
    'TOWGS84[0,0,100,0,0,0,0]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'])
def test_parameters_apply_even_if_nothing_else_differs(put, crs):
    assert metres_between(wreck_in(put(WUHAN, crs).cell), WUHAN) == pytest.approx(86, abs=1)


def test_another_name_for_cgcs2000_is_no_ballpark(put):
    crs = ('GEOGCS["Ours",DATUM["CGCS2000",SPHEROID["CGCS2000",6378137,298.257222101]],'
           'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]')
    assert wreck_in(put((114.31, 30.61), crs, "BALLPARK=NO").cell) == (114.31, 30.61)


@pytest.mark.parametrize("flags", [[], ["--merge"]])
def test_parameters_to_cgcs2000_itself_need_no_ballpark(run, cct, cell, out, flags):
    bound, cgcs2000 = osr.SpatialReference(), osr.SpatialReference()
    bound.SetFromUserInput(BOUND)
    cgcs2000.ImportFromEPSG(4490)
    wkt = bound.ExportToWkt(["FORMAT=WKT2_2019"])
    wkt = re.sub(r"(?<=TARGETCRS\[).*(?=\],ABRIDGED)", cgcs2000.ExportToWkt(["FORMAT=WKT2_2019"]),
                 wkt)
    run("ienc", "convert", cell, "-o", out, "--t-srs", wkt, "--no-ballpark", *flags)
    assert math.dist(wreck_in(out), cct(WUHAN, to_grid())) < 1e-3


def yangtze(years):
    """The steps that turn by 0.334 degrees in a million years about 63.03 N, 116.62 W."""
    angle, north, east = 0.334 * 3600e-6 * years, math.radians(63.03), math.radians(-116.62)
    return (f"{FROM_DEGREES} +step +proj=cart +ellps=GRS80 +step +proj=helmert "
            f"+convention=position_vector +rx={angle * math.cos(north) * math.cos(east)} "
            f"+ry={angle * math.cos(north) * math.sin(east)} +rz={angle * math.sin(north)} "
            f"+step +inv +proj=cart +ellps=WGS84 {TO_DEGREES}")


@pytest.mark.parametrize("target, flags, epoch", [
    ("EPSG:4326", ["--epoch", "2027.0"], 2027), ("EPSG:9000", ["--epoch", "2028-07-02"], 2028.5),
    ("EPSG:4326", ["--epoch", "02.07.2028"], 2028.5), ("EPSG:4326", ["--epoch", "2027.1"], 2027.1),
    ("EPSG:4326", ["--epoch", "2027,5", "--merge"], 2027.5)])
def test_an_epoch_moves_a_chart_with_its_plate_and_is_recorded(run, cct, cell, out, target, flags,
                                                               epoch):
    told = run("ienc", "convert", cell, "-o", out, "--t-srs", target, "--no-ballpark",
               *flags).stderr
    assert "Yangtze" in told and "warning" not in told
    assert metres_between(wreck_in(out), cct(WUHAN, yangtze(epoch - 2000))) < 1e-4
    dataset = gdal.OpenEx(str(out))
    assert dataset.GetLayerByName("WRECKS_P").GetSpatialRef().GetCoordinateEpoch() == epoch


def test_an_epoch_brings_a_gnss_survey_into_a_cell(put, cct):
    to_utm = f"{FROM_DEGREES} +step +proj=utm +zone=50 +ellps=WGS84"
    done = put(cct((114.31, 30.61), yangtze(27), to_utm), "EPSG:32650", "EPOCH=2027.0")
    assert wreck_in(done.cell) == (114.31, 30.61) and "ballpark" not in done.stderr


def test_a_whole_chart_goes_there_and_back_unchanged(run, samples, out, tmp_path):
    run("ienc", "convert", samples["cn"], "-o", out, "--t-srs", "auto:utm", "--epoch", "2027",
        "--no-styles")
    back = ["ogr2ogr", "-f", "InlandENC", tmp_path / NAME, out, "-dsco"]
    assert "the source records the epoch 2027" in run(*back, "EPOCH=2020", code=1).stderr
    run(*back, "EPOCH=2027")
    assert reach.content(tmp_path / NAME) == reach.content(samples["cn"])


def test_the_flags_reach_the_writer_when_the_output_is_a_cell(run, cct, cell, tmp_path):
    command = "ienc", "convert", cell, "-o", tmp_path / NAME, "--dsco", "HDAT=2", "--no-ballpark"
    assert "ballpark" in run(*command, code=1).stderr and not (tmp_path / NAME).exists()
    run(*command, "--epoch", "2027")
    assert metres_between(wreck_in(tmp_path / NAME), cct(WUHAN, yangtze(27))) < 0.01


def test_a_users_plate_goes_before_the_built_in_one(run, cell, out, tmp_path):
    table = tmp_path / "tables" / "cn" / "plates.tsv"
    table.parent.mkdir(parents=True)
    head = "plate;west;south;east;north;pole_latitude;pole_longitude;rate\n"
    command = ("ienc", "convert", cell, "-o", out, "--t-srs", "EPSG:4326", "--epoch", "2010",
               "--profile-dir", tmp_path / "tables")
    table.write_text(head + "Ours +x=9;114;30;115;31;90;0;fast\n")
    assert 'plates.tsv:2: rate is "fast"' in run(*command, code=1).stderr
    table.write_text(head + "Ours +x=9;114;30;115;31;90;0;0,5\n")
    assert "the plate Ours +x=9" in run(*command).stderr
    assert wreck_in(out) == pytest.approx((WUHAN[0] + 5e-6, WUHAN[1]), abs=1e-8, rel=0)


@pytest.mark.parametrize("point, crs, size, option", [
    (WUHAN, "EPSG:4326", "about a metre", "option EPOCH"),
    ((529000, 3386500), "EPSG:2435", "tens of metres", "option CT"),
    ((529000, 3386500), "EPSG:2383", "tens of metres", "option CT")])
def test_a_ballpark_operation_into_a_cell_is_never_silent(put, point, crs, size, option):
    assert "ballpark" in put(point, crs, "BALLPARK=NO", code=1).stderr
    warning, = (line for line in put(point, crs).stderr.splitlines() if "ballpark" in line)
    assert size in warning and option in warning and NAME in warning


@pytest.mark.parametrize("target, size, option", [("auto:utm", "about a metre", "--epoch"),
                                                  ("EPSG:2435", "tens of metres", "--ct")])
def test_convert_warns_of_a_ballpark_operation_or_fails_each_cell(run, cell, tmp_path, target, size,
                                                                  option):
    shutil.copy(cell, cell.with_name("CN7DEMO2.000"))
    command = ("ienc", "convert", cell.parent, "-o", tmp_path / "out", "--t-srs", target, "-q",
               "-j", "1")
    assert run(*command, "--no-ballpark", code=1).stderr.count("ballpark one") == 2
    assert list((tmp_path / "out").iterdir()) == []
    warning, = run(*command).stderr.splitlines()
    assert size in warning and option in warning


def test_a_set_of_two_datums_warns_once(run, samples, tmp_path):
    for sample in samples.values():
        shutil.copy(sample, tmp_path)
    told = run("ogrinfo", "-ro", "-al", "-q", tmp_path, "-oo", "PROFILE=cn").stderr
    assert told.count("ballpark one") == 1 and "about a metre" in told


@pytest.mark.parametrize("flags, code, cause", [
    (["--t-srs", "EPSG:2435", "--ct", "+proj=helmet"], 2, 'refuses the operation "+proj=helmet"'),
    (["--t-srs", "EPSG:2435", "--ct", "EPSG:4326"], 2, "not a coordinate operation"),
    (["--t-srs", "EPSG:2435", "--ct", GRID], 2, "takes radians"),
    (["--t-srs", "EPSG:2435", "--ct", "+proj=noop"], 1, '"+proj=noop" takes the position'),
    (["--t-srs", "EPSG:2435", "--ct", pipeline(to_grid())], 1, "axis order"),
    (["--t-srs", "EPSG:2435", "--ct", pipeline(SWAP, to_grid())], 1, "outside the target's area"),
    (["--t-srs", "EPSG:2436", "--ct", pipeline(SWAP, to_grid(), SWAP)], 1, "from where it was"),
    (["--t-srs", "auto:utm", "--ct", "+proj=noop"], 2, "family of zones"),
    (["--ct", "+proj=noop"], 2, "--ct needs --t-srs"),
    (["--epoch", "2027"], 2, "--epoch needs --t-srs"),
    (["--t-srs", "auto:utm", "--epoch", "2027-02-30"], 2, 'the epoch is "2027-02-30"'),
    (["--t-srs", "auto:utm", "--epoch", "27"], 2, 'the epoch is "27"'),
    (["--t-srs", "EPSG:4326", "--epoch", "2027", "--ct", "+proj=noop"], 2, "only one of the two"),
    (["--t-srs", "EPSG:2435", "--epoch", "2027"], 1, "the epoch 2027 cannot apply"),
    (["--t-srs", "EPSG:4547", "--epoch", "2027", "--merge"], 1, "the epoch 2027 cannot apply")])
def test_convert_names_a_bad_operation_or_epoch_and_leaves_nothing(run, cell, out, flags, code,
                                                                   cause):
    assert cause in run("ienc", "convert", cell, "-o", out, *flags, code=code).stderr
    assert sorted(path.name for path in out.parent.iterdir()) == ["WRECKS_P.csv", "cell"]


@pytest.mark.parametrize("point, crs, option, cause", [
    ((529000, 3386500), "EPSG:2435", "CT=+proj=helmet", "+proj=helmet"),
    ((529000, 3386500), "EPSG:2435", "CT=+proj=noop", "outside the target's area"),
    ((529000, 3386500), "EPSG:2435", "EPOCH=2027", "the epoch 2027 cannot apply"),
    ((529000, 3386500), "EPSG:4547", "EPOCH=2027", "the epoch 2027 cannot apply"),
    (WUHAN, None, "EPOCH=2027", "the epoch 2027 cannot apply"),
    (WUHAN, "EPSG:4326", "EPOCH=soon", '"soon"'),
    ((4.3, 51.2), "EPSG:4326", "EPOCH=2027", "no region of the table plates.tsv")])
def test_a_bad_operation_or_epoch_leaves_the_cell_as_it_was(put, point, crs, option, cause):
    assert cause in put(point, crs, option, code=1).stderr


def test_an_own_operation_leaves_the_layers_of_the_chart_alone(run, cct, survey, samples, out,
                                                               tmp_path):
    run("ogr2ogr", out, samples["cn"])
    source = survey(cct((114.31, 30.61), to_grid()))
    run("ogr2ogr", "-update", out, *source, "-a_srs", "EPSG:2435", "-nln", "WRECKS")
    write = "ogr2ogr", "-f", "InlandENC", "-dsco", "CT=" + pipeline(SWAP, FROM_GRID, SWAP)
    run(*write, tmp_path / NAME, out)
    assert wreck_in(tmp_path / NAME) == (114.31, 30.61)
    assert reach.rows(tmp_path / NAME, "SOUNDG").popitem()[1]["wkt"] in \
        [row["wkt"] for row in reach.rows(samples["cn"], "SOUNDG").values()]
    run("ogr2ogr", "-update", out, *source, "-a_srs", "EPSG:2383", "-nln", "OBSTRN")
    assert "CT is for one CRS" in run(*write, tmp_path / "CN7DEMO2.000", out, code=1).stderr


def test_one_operation_for_two_datums_gets_a_warning(run, samples, tmp_path):
    done = run("ienc", "convert", *samples.values(), "-o", tmp_path, "--t-srs", "EPSG:4326", "--ct",
               "+proj=noop")
    assert done.stderr.count("cells of different datums") == 1


def test_an_output_is_stale_after_a_change_of_these_options(run, cell, out):
    for flags in ([], ["--epoch", "2026"], ["--epoch", "2027"], ["--ct", "+proj=noop"],
                  ["--ct", "+proj=affine"], ["--ct", "+proj=affine", "--no-ballpark"]):
        command = "ienc", "convert", cell, "-o", out, "--t-srs", "EPSG:4326", "--refresh", *flags
        assert "1 converted" in run(*command).stderr
        assert "1 up to date" in run(*command).stderr


def test_the_options_of_editing_are_not_silent_in_reading(run, cell):
    assert "only for editing" in run("ogrinfo", "-ro", cell, "-oo", "EPOCH=2027").stderr


def test_the_examples_of_the_manual_run_and_agree_with_plain_ogr2ogr(run, root, samples, tmp_path):
    def first_sounding(path):
        row = next(iter(reach.rows(path, "SOUNDG").values()))
        return ogr.CreateGeometryFromWkt(row["wkt"]).GetPoint_2D()
    page = (root / "docs" / "datums.md").read_text(encoding="utf-8")
    (tmp_path / "data").symlink_to(root / "data")
    run("sh", "-e", "-c", "".join(re.findall(r"```sh\n(.*?)```", page, re.S)), cwd=tmp_path)
    for name in "msk", "beijing", "beijing-ct", "gnss":
        assert math.dist(first_sounding(tmp_path / f"{name}.gpkg"),
                         first_sounding(tmp_path / f"{name}-plain.gpkg")) < 1e-3
    assert reach.content(tmp_path / samples["ru"].name) == reach.content(samples["ru"])
