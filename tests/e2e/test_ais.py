"""InlandAIS through GDAL's own programs, and against gpsdecode on sentences built from tables."""
import gzip
import json
import re
import shlex
import sys
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal

from support.needs import need

sys.path.insert(0, str(Path(__file__).parents[2] / "scripts"))
from aivdm import addressed, broadcast, day_and_time, place, sentences  # noqa: E402

COUNTS = {"positions": 266, "tracks": 4, "vessels": 5, "stations": 2, "signals": 1,
          "water_levels": 2, "warnings": 1, "arrivals": 2}


@pytest.fixture
def log(root):
    return root / "data" / "8R6A0001.nmea"


def layers(dataset):
    return [dataset.GetLayer(i) for i in range(dataset.GetLayerCount())]


def contents(path):
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    return {layer.GetName(): [{**feature.items(), "wkt": shape and shape.ExportToWkt()}
                              for feature in layer for shape in [feature.GetGeometryRef()]]
            for layer in layers(dataset)}


def test_a_geopackage_keeps_rows_domains_and_crs(run, log, tmp_path):
    assert run("ogr2ogr", tmp_path / "out.gpkg", log).stderr == ""
    copy = gdal.OpenEx(str(tmp_path / "out.gpkg"), gdal.OF_VECTOR)
    assert {layer.GetName(): layer.GetFeatureCount() for layer in layers(copy)} == COUNTS
    vessels = copy.GetLayerByName("vessels")
    assert vessels.GetSpatialRef().GetAuthorityCode(None) == "4326"
    vessels.SetAttributeFilter("mmsi = 273999002")
    [tanker] = vessels
    assert [tanker[name] for name in ("name", "eni", "draught", "persons", "eta_time")] == [
        "DEMO TANKER", "00000002", 3.45, 12, "2026/06/02 09:30:00+00"]
    domain = copy.GetFieldDomain(tanker.GetFieldDefnRef("eri_type").GetDomainName())
    assert domain.GetEnumeration()[str(tanker["eri_type"])] == "Motor tanker, liquid cargo, type N"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_the_way_a_log_was_saved_changes_nothing(log, tmp_path, encoding, line_end):
    text = ("\ufeff" if "16" in encoding else "") + log.read_text().replace("\n", line_end)
    (tmp_path / "log.txt").write_bytes(text.encode(encoding))
    assert contents(tmp_path / "log.txt") == contents(log)


def test_compressed_logs_are_read(log, tmp_path):
    (tmp_path / "log.gz").write_bytes(gzip.compress(log.read_bytes()))
    with zipfile.ZipFile(tmp_path / "log.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(log, "day.log")
    assert contents(f"/vsigzip/{tmp_path}/log.gz") == contents(log)
    assert contents(f"/vsizip/{tmp_path}/log.zip/day.log") == contents(log)


def test_a_compressed_log_cut_short_is_not_taken_for_whole(run, log, tmp_path):
    packed = gzip.compress(log.read_bytes() * 10)
    (tmp_path / "log.gz").write_bytes(packed[:-200])
    done = run("ogr2ogr", tmp_path / "out.csv", f"/vsigzip/{tmp_path}/log.gz", "positions", code=1)
    assert "log.gz: truncated or unreadable after line" in done.stderr


def test_all_layers_together_cost_one_warning(run, log, tmp_path):
    lines = log.read_text().splitlines()
    lines[5:5] = ["!AIVDM,1,1,,A,13aIk", "noise"]
    (tmp_path / "bad.log").write_text("\n".join(lines))
    assert run("ogr2ogr", tmp_path / "out.gpkg", tmp_path / "bad.log").stderr == (
        f"Warning 1: {tmp_path}/bad.log: skipped 2 damaged lines, the first at line 6 "
        "(no checksum)\n")


def test_a_long_preamble_is_passed_and_a_quoted_log_needs_the_prefix(log, tmp_path):
    (tmp_path / "long.log").write_text("# receiver settings\n" * 500 + log.read_text())
    assert contents(tmp_path / "long.log")["vessels"] == contents(log)["vessels"]

    quoted = re.sub(r"\\c:(\d+)\*..\\(.*)", r'\1,"\2"', log.read_text().split("\n", 1)[1])
    (tmp_path / "quoted.csv").write_text("time,sentence\n" + quoted)
    assert list(contents(tmp_path / "quoted.csv")) == ["quoted"]
    assert contents(f"InlandAIS:{tmp_path}/quoted.csv") == contents(log)


def test_filters_counts_and_lookups_agree_with_reading(log):
    dataset = gdal.OpenEx(str(log), gdal.OF_VECTOR)
    layer = dataset.GetLayerByName("positions")
    features = list(layer)
    xs = [feature.GetGeometryRef().GetX() for feature in features]
    assert layer.GetExtent()[:2] == (min(xs), max(xs))

    layer.ResetReading()
    assert layer.GetNextFeature().GetFID() == 1
    for fid in (200, 7, 7, len(features)):
        assert layer.GetFeature(fid).Equal(features[fid - 1])
    assert layer.GetFeature(len(features) + 1) is None
    assert layer.GetNextFeature().GetFID() == 2

    layer.SetSpatialFilterRect(45.05, 56, 46, 57)
    layer.SetAttributeFilter("speed_kmh > 18")
    expected = [f.GetFID() for f, x in zip(features, xs) if x >= 45.05 and f["speed_kmh"] > 18]
    assert [feature.GetFID() for feature in layer] == expected != []
    assert layer.GetFeatureCount() == len(expected)


def test_update_mode_opens_in_silence_but_writes_nothing(run, log, tmp_path):
    copy = tmp_path / "copy.nmea"
    copy.write_bytes(log.read_bytes())
    assert run("ogrinfo", "-update", copy).stderr == ""
    run("ogr2ogr", "-append", copy, log, "positions", code=1)
    assert copy.read_bytes() == log.read_bytes()


def test_refusals_name_the_cause(run, log):
    assert "TRACK_GAP: expected a number" in run("ogrinfo", "-ro", log, "-oo", "TRACK_GAP=0",
                                                 code=1).stderr
    assert "absent.log: no such file" in run("ogrinfo", "InlandAIS:absent.log", code=1).stderr


def test_the_manual_names_every_field_and_its_commands_run(run, root, log, tmp_path):
    manual = (root / "docs" / "ais.md").read_text()
    fields = {name for rows in contents(log).values() for name in rows[0]}
    assert {name for name in fields if f"`{name}`" not in manual} == {
        "wkt", *(f"light_{number}" for number in range(2, 9))}
    (tmp_path / "data").symlink_to(root / "data")
    for command in manual.split("```")[1].splitlines()[1:]:
        run(*shlex.split(command), cwd=tmp_path)
    assert (tmp_path / "fast.csv").read_text().count("273999003") > 20


@pytest.fixture
def both(run, tmp_path):
    """both(layer, message) gives our rows and gpsdecode's object."""
    need("gpsdecode")

    def both(layer, message):
        text = "\n".join(sentences(message)) + "\n"
        (tmp_path / "one.nmea").write_text(text)
        return (contents(tmp_path / "one.nmea")[layer],
                json.loads(run("gpsdecode", "--unscaled", input=text).stdout))
    return both


def test_arrivals_agree_with_gpsdecode(both):
    where = [("RU", 12), ("KZN", 18), ("00012", 30), ("LOCK1", 30), ("13055", 30),
             *day_and_time(11, 28, 19, 30)]
    [eta], their_eta = both("arrivals", addressed(7, 2, 21) + where + [(2, 3), (650, 12), (0, 5)])
    [rta], their_rta = both("arrivals", addressed(2, 7, 22) + where + [(1, 2), (0, 2)])
    names = {"mmsi": "mmsi", "recipient": "dest_mmsi", "country": "country", "locode": "locode",
             "fairway_section": "section", "terminal": "terminal", "hectometre": "hectometre"}
    for ours, theirs in (eta, their_eta), (rta, their_rta):
        assert [ours[name] for name in names] == [theirs[name] for name in names.values()]
        assert ours["arrival"] == theirs["eta"] + "Z"
    assert (eta["tugs"], eta["air_draught"]) == (their_eta["tugs"], their_eta["airdraught"] / 100)
    assert rta["facility_status"] == their_rta["status"] == 1


def test_a_warning_agrees_with_gpsdecode_but_for_its_signs(both):
    [ours], theirs = both("warnings", broadcast(2, 23) + [
        (26, 8), (1, 4), (5, 5), (26, 8), (2, 4), (6, 5), (7, 5), (15, 6), (18, 5), (45, 6),
        *place(45, 50), *place(45.5, 50.5), (6, 4), (25, 8), (1, 1), (3, 8), (0, 1), (2, 2), (8, 4),
        (0, 6)])
    assert [ours[name] for name in ("warning_type", "severity", "wind_direction")] == [
        theirs[name] for name in ("type", "class", "wind")]
    assert ours["wkt"] == "LINESTRING ({:g} {:g},{:g} {:g})".format(
        *(theirs[name] / 600000 for name in ("start_lon", "start_lat", "end_lon", "end_lat")))
    assert (ours["end_time"], theirs["end"]) == ("2026/02/06 18:45:00+00", "2026-02-06T18:45")
    # gpsdecode 3.22 prints the start's day, hour and minute in the wrong order.
    assert ours["start_time"] == "2026/01/05 07:15:00+00"
    # Table 2.11 gives a magnitude and a sign, where gpsdecode reads two's complement.
    assert (ours["minimum"], ours["maximum"]) == (-25, 3)
    assert (theirs["min"], theirs["max"]) == (25 * 2 + 1, 3 * 2)


def test_water_levels_agree_with_gpsdecode_but_for_their_signs(both):
    ours, theirs = both("water_levels", broadcast(2, 24) + [
        ("DE", 12), (1, 11), (215, 13), (1, 1), (2047, 11), (40, 13), (0, 1),
        (3, 11), (1, 13), (1, 1), (4, 11), (4000, 13), (1, 1)])
    assert [(row["country"], row["gauge"]) for row in ours] == [
        (theirs["country"], gauge["id"]) for gauge in theirs["gauges"]]
    # Table 2.12 gives a magnitude and a sign, where gpsdecode reads two's complement.
    assert [row["level"] for row in ours] == [2.15, -0.4, 0.01, 40]
    assert [gauge["level"] // 2 for gauge in theirs["gauges"]] == [215, 40, 1, 4000]


def test_a_signal_agrees_with_gpsdecode(both):
    [ours], theirs = both("signals", broadcast(2, 40) + [
        *place(-4.5, 50.25), (5, 4), (270, 9), (2, 3), (541236777, 30), (0, 11)])
    assert ours["wkt"] == f"POINT ({theirs['lon'] / 600000:g} {theirs['lat'] / 600000:g})"
    assert [ours[name] for name in ("form", "orientation", "impact")] == [
        theirs[name] for name in ("form", "facing", "direction")]
    assert "".join(str(ours[f"light_{number}"]) for number in range(1, 10)) == str(theirs["status"])
