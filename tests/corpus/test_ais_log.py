"""InlandAIS against gpsdecode, on a real log."""
import json

import pytest
from osgeo import gdal


@pytest.fixture(scope="module")
def log(shared):
    return shared / "corpus" / "ais" / "ais-nmea-type6-fid55.log"


@pytest.fixture(scope="module")
def decode(run):
    def decode(text):
        output = run("gpsdecode", "--unscaled", "--split24", input=text).stdout
        return [json.loads(line) for line in output.splitlines()]
    return decode


def rows(path, layer):
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    return [{**feature.items(), "place": point and point.GetPoint_2D()}
            for feature in dataset.GetLayerByName(layer) for point in [feature.GetGeometryRef()]]


def plain(number, least, most, over=1):
    return number / over if least <= number <= most else None


def place(message):
    longitude, latitude = message["lon"] / 600000, message["lat"] / 600000
    return (longitude, latitude) if abs(longitude) <= 180 and abs(latitude) <= 90 else None


def assert_holds(row, **expected):
    assert {name: row[name] for name in expected} == expected


def test_every_position_agrees(log, decode):
    messages = [m for m in decode(log.read_text()) if m["type"] in (1, 2, 3, 18, 19)]
    positions = rows(log, "positions")
    assert len(positions) == len(messages) == 807
    for row, m in zip(positions, messages):
        turn = m.get("turn", -128)
        assert_holds(row, mmsi=m["mmsi"], message_type=m["type"], place=place(m), time=None,
                     status=plain(m.get("status", 15), 0, 14), raim=m["raim"],
                     speed_kn=plain(m["speed"], 0, 1022, 10), high_accuracy=m["accuracy"],
                     course=plain(m["course"], 0, 3599, 10), heading=plain(m["heading"], 0, 359),
                     second=plain(m["second"], 0, 59), blue_sign=plain(m.get("maneuver", 0), 1, 2),
                     turn_rate=round(turn * abs(turn) / 4.733**2, 1) if abs(turn) < 127 else None)


@pytest.fixture(scope="module")
def singly(log, decode, tmp_path_factory):
    """singly(layer, type, fid) pairs each such message with our row for a log of it alone."""
    chunks = [""]
    for line in log.read_text().splitlines(keepends=True):
        chunks[-1] += line
        if line.split(",")[1] == line.split(",")[2]:
            chunks.append("")
    # An inquiry (type 10) between the messages shows which of them each line of output is for.
    marker = "!AIVDM,1,1,,A,:00000000000,0*2C\n"
    decoded, index = [], 0
    for message in decode(marker.join(chunks)):
        if message["type"] == 10 and message["mmsi"] == 0:
            index += 1
        else:
            decoded.append((chunks[index], message))
    path = tmp_path_factory.mktemp("ais") / "one.nmea"

    def singly(layer, message_type, fid=None):
        pairs = []
        for text, message in decoded:
            if message["type"] == message_type and (fid is None or (
                    message["dac"], message["fid"]) == (200, fid)):
                path.write_text(text)
                [row] = rows(path, layer)
                assert row["mmsi"] == message["mmsi"]
                pairs.append((row, message))
        return pairs
    return singly


def test_every_inland_static_message_agrees(singly):
    pairs = singly("vessels", 8, 10)
    assert len(pairs) == 44
    for row, m in pairs:
        assert_holds(row, eni=m["vin"].strip() if m["vin"].strip("0 ") else None,
                     length=plain(m["length"], 1, 8000, 10), beam=plain(m["beam"], 1, 1000, 10),
                     eri_type=m["shiptype"] or None, dangerous_cargo=plain(m["hazard"], 0, 4),
                     draught=plain(m["draught"], 1, 2000, 100), loaded=plain(m["loaded"], 1, 2),
                     speed_quality=m["speed_q"], course_quality=m["course_q"],
                     heading_quality=m["heading_q"])


def test_every_count_of_persons_agrees(singly):
    pairs = singly("vessels", 6, 55)
    assert len(pairs) == 49
    for row, m in pairs:
        assert_holds(row, crew=plain(m["crew"], 0, 254), personnel=plain(m["personnel"], 0, 254),
                     passengers=plain(m["passengers"], 0, 8190))


@pytest.mark.parametrize("message_type", [5, 19, 24])
def test_static_data_agrees(singly, message_type):
    names = {"shipname": "name", "callsign": "call_sign", "shiptype": "ship_type", "imo": "imo",
             "destination": "destination", "epfd": "fix_device", "to_bow": "to_bow",
             "to_stern": "to_stern", "to_port": "to_port", "to_starboard": "to_starboard"}
    pairs = singly("vessels", message_type)
    assert pairs
    for row, m in pairs:
        if message_type == 24 and "callsign" in m:
            m.pop("shipname", None)  # gpsdecode remembers it from the first part
        assert_holds(row, draught=plain(m.get("draught", 0), 1, 255, 10), **{
            ours: (m[theirs].strip() if isinstance(m[theirs], str) else m[theirs]) or None
            for theirs, ours in names.items() if theirs in m})
        assert row["eta"] is None or m["eta"].startswith(row["eta"])


def test_stations_agree(singly):
    bases, aids, groups = (singly("stations", message_type) for message_type in (4, 21, 23))
    assert (len(bases), len(aids), len(groups)) == (30, 133, 2)
    for row, m in bases:
        assert_holds(row, place=place(m), fix_device=m["epfd"] or None)
        clock = m["timestamp"].translate(str.maketrans("-T", "/ ")).replace("Z", "+00")
        assert row["station_time"] == (None if clock.startswith("0000") else clock)
    for row, m in aids:
        assert_holds(row, place=place(m), name=m["name"].strip() or None,
                     aid_type=m["aid_type"] or None, virtual_aid=m["virtual_aid"],
                     off_position=m["off_position"])
    for row, m in groups:
        assert_holds(row, group_east=m["ne_lon"] / 600, group_north=m["ne_lat"] / 600,
                     group_west=m["sw_lon"] / 600, group_south=m["sw_lat"] / 600,
                     group_stations=m["stationtype"], group_interval=m["interval"])
