"""Faults that GDAL's S57 driver or OpenCPN forgives: each row of the table in docs/driver.md."""
import copy
import re
import shutil
import struct
import zipfile

import pytest
from osgeo import gdal, ogr

from support import reach
from support.records import FIELD_END, UNIT_END, Record, join, split

NAME = "8R6A0001.000"
STOCK = {"GDAL_SKIP": "InlandENC"}
EDGE, DELETE, MODIFY = 130, 2, 3
LINE, AREA = 2, 3
SOUNDG = struct.pack("<H", 129)
NOWHERE = b"\xff" * 4


def first(records, *tags):
    return next(record for record in records[1:] if all(tag in record for tag in tags))


def content(path):
    """The dataset's status, each feature's values and geometry by RCID, and the warnings."""
    warnings = []
    gdal.PushErrorHandler(lambda level, number, text: warnings.append(text))
    try:
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
        features = {feature.GetFID(): (reach.values(feature),
                                       feature.geometry() and feature.geometry().ExportToWkt())
                    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount()))
                    if layer.GetName() not in ("DSID", "EDGE_ATTRS") for feature in layer}
    finally:
        gdal.PopErrorHandler()
    return dataset.GetMetadataItem("STATUS"), features, "\n".join(warnings)


def findings(run, path):
    return set(re.findall(r"check (\w+),", run("ienc", "validate", path, code=None).stdout))


def check_write_back_and_edit(run, cell):
    """A copy says the same and makes no update, and an edit changes one value and no more."""
    shown = content(cell)[1]
    (cell.parent / "copy").mkdir()
    run("ogr2ogr", "-f", "InlandENC", cell.parent / "copy" / NAME, cell)
    assert len(content(cell.parent / "copy" / NAME)[1]) == len(shown)
    run("ienc", "diff", cell, cell.parent / "copy" / NAME, "-o", cell.parent / "update")
    assert not list(cell.parent.glob("update/*"))

    run("ogrinfo", cell, "-dialect", "SQLITE", "-sql", "UPDATE DEPCNT SET INFORM = 'edited'")
    edited = content(cell)[1]
    assert any(values.get("INFORM") == "edited" for values, _ in edited.values())
    assert ({fid: shape for fid, (_, shape) in edited.items()}
            == {fid: shape for fid, (_, shape) in shown.items()})


def set_member(tags, **members):
    return lambda records: vars(first(records, *tags.split())).update(members)


def spoil(pattern, replacement):
    def damage(records):
        at = next(i for i in range(1, len(records)) if re.search(pattern, bytes(records[i])))
        records[at] = re.sub(pattern, replacement, bytes(records[at]), count=1)
    return damage


def append_to(tag, tail):
    def damage(records):
        record = first(records, tag)
        record[tag] = record[tag][:-1] + tail
    return damage


def repeat_record(tag):
    return lambda records: records.append(copy.deepcopy(first(records, tag)))


def add_record(*fields):
    return lambda records: records.insert(3, Record(
        records[1].leader, [["0001", b"\0\0" + FIELD_END], *map(list, fields)]))


def add_spare_format(records):
    records[0]["FOID"] = records[0]["FOID"].replace(b"b12)", b"b12,A)")


HARMLESS = {
    "leader one short": (set_member("FSPT", length_error=-1), "leader gives a wrong length"),
    "leader far too short": (set_member("SG3D", length_error=-9), "leader gives a wrong length"),
    "leader too long": (set_member("FSPT", length_error=7), "leader gives a wrong length"),
    "last leader too long": (lambda records: setattr(records[-1], "length_error", 1), "leader"),
    "terminator not counted": (set_member("FSPT", length_error=-1, field_errors={"FSPT": -1}),
                               "longer than stated"),
    "field too long": (set_member("FOID ATTF", field_errors={"FOID": 2}), "up to the next one"),
    "field too short": (set_member("ATTF FSPT", field_errors={"ATTF": -3}), "up to the next one"),
    "left-aligned numbers": (set_member("FSPT", number_format="<5"), "not all digits"),
    "unreadable length": (spoil(rb"SG3D0", b"SG3D?"), "not all digits"),
    "unreadable position": (spoil(rb"(FOID.....)0", rb"\1?"), "not all digits"),
    "unreadable leader": (spoil(rb"^0(?=.*FOID)", b"?"), "leader gives a wrong length"),
    "gap after directory": (set_member("FSPT", gap=b"   "), "bytes between are ignored"),
    "text after padding": (lambda records: records.append(b"^^^^end of tape"), "padding"),
    "wide terminator": (append_to("SG2D", FIELD_END + b"\0"), "padding after its last row"),
    "half a row": (append_to("FSPT", b"\x82\x01\0" + FIELD_END), "that row is left out"),
    "spare format": (add_spare_format, "more formats than labels"),
    "second DSPM": (repeat_record("DSPM"), "the first is used"),
    "second DSID": (repeat_record("DSID"), "the first is used"),
    "field of a vector in a feature": (
        lambda records: first(records, "FSPT").fields.append(["SG2D", bytes(8) + FIELD_END]),
        "another kind of record"),
    "record without identifier": (
        add_record(("NATF", b"\x2d\x01x\0" + UNIT_END + b"\0" + FIELD_END + b"\0")),
        "neither a vector nor a feature"),
    "vector of no kind": (add_record(("VRID", struct.pack("<BIHB", 99, 1, 1, 1) + FIELD_END)),
                          "no kind of vector"),
    "vector with and without depths": (
        add_record(("VRID", struct.pack("<BIHB", 110, 9999, 1, 1) + FIELD_END),
                   ("SG2D", bytes(8) + FIELD_END), ("SG3D", bytes(12) + FIELD_END)),
        "both SG2D and SG3D"),
}


@pytest.mark.parametrize("fault", HARMLESS)
def test_a_fault_of_the_encoding_gives_a_warning_and_a_finding(fault, samples, run, tmp_path):
    damage, warning = HARMLESS[fault]
    records = split(samples["ru"].read_bytes())
    damage(records)
    cell = tmp_path / NAME
    cell.write_bytes(join(records))
    _, features, warnings = content(cell)
    assert features == content(samples["ru"])[1]
    assert re.fullmatch(rf"{cell}: record \d+ at byte \d+.*{warning}.*", warnings)
    assert "27" in findings(run, cell)
    check_write_back_and_edit(run, cell)


def test_a_fault_in_every_record_gives_one_warning(samples, tmp_path):
    records = split(samples["ru"].read_bytes())
    for record in records[1:]:
        record.length_error = -1
    (tmp_path / NAME).write_bytes(join(records))
    _, features, warnings = content(tmp_path / NAME)
    assert features == content(samples["ru"])[1]
    assert f", and {len(records) - 2} more: " in warnings and "\n" not in warnings


def test_a_count_that_is_too_high_is_no_cut_where_the_collections_are_whole(samples, tmp_path):
    records = split(samples["ru"].read_bytes())
    records.remove(next(r for r in records[1:] if "FRID" in r and r["FRID"][7:9] == SOUNDG))
    (tmp_path / NAME).write_bytes(join(records))
    assert "fewer features than DSSI states" in content(tmp_path / NAME)[2]


def find_edge(records, primitive):
    """A feature's RCID, and the record of its first edge, which has vertices and two nodes."""
    edges = {record["VRID"][:5]: record for record in records[1:] if "VRID" in record}
    for feature in records[1:]:
        if "FSPT" in feature and feature["FRID"][5] == primitive:
            edge = edges[feature["FSPT"][:5]]
            if "SG2D" in edge and edge["VRPT"][:5] != edge["VRPT"][9:14]:
                return struct.unpack("<I", feature["FRID"][1:5])[0], feature, edge


@pytest.mark.parametrize("offset", [1, 10], ids=["begin node", "end node"])
@pytest.mark.parametrize("primitive", [LINE, AREA])
def test_an_edge_without_a_node_spoils_no_more_than_it_must(primitive, offset, samples, run,
                                                            tmp_path):
    records = split(samples["ru"].read_bytes())
    fid, _, edge = find_edge(records, primitive)
    edge.patch("VRPT", offset, NOWHERE)
    cell = tmp_path / NAME
    cell.write_bytes(join(records))
    _, features, warnings = content(cell)
    sound, shown = (ogr.CreateGeometryFromWkt(each[fid][1])
                    for each in (content(samples["ru"])[1], features))
    if primitive == AREA:
        assert shown.Equals(sound) and "with its ring closed" in warnings
    else:
        assert shown.Within(sound) and 0 < shown.Length() < sound.Length()
        assert re.search(rf"feature {fid} .* only in part: edge \d+ lacks its", warnings)
    assert "2" in findings(run, cell)
    check_write_back_and_edit(run, cell)


def test_a_missing_edge_leaves_the_rest_of_a_line_and_nothing_of_an_area(samples, run, tmp_path):
    records = split(samples["ru"].read_bytes())
    (line, line_record, _), (area, area_record, _) = (find_edge(records, p) for p in (LINE, AREA))
    for record in line_record, area_record:
        record["FSPT"] = bytes([EDGE]) + NOWHERE + record["FSPT"][5:8] + record["FSPT"]
    cell = tmp_path / NAME
    cell.write_bytes(join(records))
    _, features, warnings = content(cell)
    assert features[line] == content(samples["ru"])[1][line] and features[area][1] is None
    assert "only in part" in warnings and "without geometry" in warnings
    assert run("ogrinfo", "-ro", "-al", "-spat", 0, 0, 90, 90, cell).stdout.count("LINESTRING") > 0
    check_write_back_and_edit(run, cell)


@pytest.fixture
def chain(samples, run, tmp_path):
    """A base cell, and the records of an update beside it that changes one attribute."""
    (tmp_path / "new").mkdir()
    new = shutil.copy(samples["ru"], tmp_path / "new")
    run("ogrinfo", new, "-dialect", "SQLITE", "-sql", "UPDATE DEPCNT SET INFORM = 'new'")
    cell = tmp_path / NAME
    shutil.copy(samples["ru"], cell)
    run("ienc", "diff", cell, new, "-o", tmp_path)
    return cell, split(cell.with_suffix(".001").read_bytes())


def change_edge(instruction, *fields, rcid=None):
    def damage(update, base):
        straight = next(record for record in base[1:] if "VRPT" in record and "SG2D" not in record)
        name = bytes([EDGE]) + rcid if rcid else straight["VRID"][:5]
        update.insert(2, Record(update[1].leader, [
            ["0001", b"\0\0" + FIELD_END],
            ["VRID", name + struct.pack("<HB", 2, instruction) + FIELD_END], *map(list, fields)]))
    return damage


FAULTY_INSTRUCTIONS = {
    "absent coordinate": (change_edge(MODIFY, ("SGCC", struct.pack("<BHH", 2, 1, 1) + FIELD_END)),
                          "that the record lacks", "30"),
    "absent pointer": (change_edge(MODIFY, ("VRPC", struct.pack("<BHH", 2, 3, 1) + FIELD_END)),
                       "that the record lacks", "30"),
    "absent record": (change_edge(DELETE, rcid=b"\0\0\1\0"), "that the cell lacks", "32"),
    "null class": (lambda update, _: first(update, "FRID").patch("FRID", 7, b"\xff\xff"),
                   "keeps its class", "32"),
    "short leader": (lambda update, _: setattr(update[-1], "length_error", -1), "leader", "27"),
}


@pytest.mark.parametrize("fault", FAULTY_INSTRUCTIONS)
def test_an_update_with_a_clear_meaning_is_applied(fault, chain, run):
    (cell, update), (damage, warning, check) = chain, FAULTY_INSTRUCTIONS[fault]
    expected = content(cell)[1]
    damage(update, split(cell.read_bytes()))
    cell.with_suffix(".001").write_bytes(join(update))
    status, features, warnings = content(cell)
    assert (status, features) == ("current", expected)
    assert re.fullmatch(rf"{cell.with_suffix('.001')}: .*{warning}.*", warnings)
    assert check in findings(run, cell)


def test_an_update_that_would_lose_a_record_is_not_applied(chain, samples):
    cell, update = chain
    add_record(("VRID", struct.pack("<BIHB", 99, 1, 2, DELETE) + FIELD_END))(update)
    cell.with_suffix(".001").write_bytes(join(update))
    status, features, warnings = content(cell)
    assert (status, features) == ("incomplete", content(samples["ru"])[1])
    assert "no kind of vector; the cell is shown as of update 0" in warnings


def test_a_catalogue_file_with_a_short_leader_opens(samples, run, tmp_path):
    run("ienc", "pack", samples["ru"], "-o", tmp_path / "set")
    catalogue = next(tmp_path.glob("set/**/CATALOG.031"))
    records = split(catalogue.read_bytes())
    records[1].length_error = -1
    catalogue.write_bytes(join(records))
    for path in catalogue, tmp_path / "set":
        done = run("ogrinfo", "-ro", "-so", path)
        assert "LNDARE_A" in done.stdout and done.stderr.count("wrong length") == 1
    for command in "verify", "validate":
        assert "wrong length" in run("ienc", command, tmp_path / "set", code=1).stdout


def second_scale(records):
    repeat_record("DSPM")(records)
    records[-1].patch("DSPM", 16, struct.pack("<I", 5))


REFUSED = {
    "truncated": lambda records: [records.pop() for _ in range(20)],
    "COMF\\) is 0": lambda records: records[2].patch("DSPM", 16, bytes(4)),
    "DSPM record": lambda records: records.pop(2),
    "with another COMF": second_scale,
    "this is update": lambda records: (records[1].patch("DSID", 5, b"\2"), records.pop(2)),
}


@pytest.mark.parametrize("layout", ["GIS", "S57"])
@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_says_how_to_use_the_s57_driver(cause, layout, samples, run, tmp_path):
    records = split(samples["ru"].read_bytes())
    REFUSED[cause](records)
    (tmp_path / NAME).write_bytes(join(records))
    words = "ogrinfo", "-ro", "-so", tmp_path / NAME
    refusal = run(*words, "-oo", f"LAYOUT={layout}", code=1).stderr
    assert re.search(f"{cause}.* set GDAL_SKIP=InlandENC", refusal)
    assert "DEPARE" in run(*words, env=STOCK).stdout


class RawName(zipfile.ZipInfo):
    """An entry whose name is bytes in a code page, as Windows writes it."""
    def __init__(self, name, encoding):
        super().__init__("x")
        self.raw = name.encode(encoding)

    def _encodeFilenameFlags(self):
        return self.raw, self.flag_bits


@pytest.mark.parametrize("encoding, folder", [
    ("gbk", "運河誠/"), ("gbk", "運河誠\\"), ("gbk", "长江/誠/"), ("gbk", "长江/"),
    ("cp866", "Карты\\"), ("cp437", "Häfen\\"), ("utf-8", "河\\")])
def test_a_zip_opens_whatever_code_page_its_names_have(encoding, folder, samples, run, tmp_path):
    with zipfile.ZipFile(tmp_path / "charts.zip", "w") as archive:
        archive.writestr(RawName(folder + "CN7DEMO1.000", encoding), samples["cn"].read_bytes())
        archive.writestr(NAME, samples["ru"].read_bytes())
    run("ienc", "convert", "charts.zip", "-o", "out", cwd=tmp_path)
    assert sorted(path.stem for path in tmp_path.glob("out/*.gpkg")) == ["8R6A0001", "CN7DEMO1"]
