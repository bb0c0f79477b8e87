"""ienc validate on the synthetic cases, on real cells, and against the standards' own lists."""
import collections
import csv
import json

import pytest

# What is worse than a warning in the real cells, among the checks that code does. Each kind was
# traced to the records, and those of coverage were confirmed with GDAL's own S57 driver.
TRUE_FAULTS = {
    "1B5X02NE.000": "7 81 1518a",
    "GB4X0000.000": "1001",
    "GB5X01SE.000": "19",
    "GB5X01SW.000": "19 500 544",
    "GB5X02SE.000": "19",
    "US5WA22M.000": "1001",
    "C1513179.000": "19 1001",
    "RU3HKEH0.000": "19",
    "CATALOG.031": "530 1005 1008",
    "1SAD2020.000": "527",
    "2WB72020.000": "16",
    "bug2147_3R7D0889.000": "15 41 42 519 531 554 1518",
    "5I7IENC1.000": "519",
    "5I7IENC2.000": "519",
    "5I7IENC3.000": "519",
    "5I7IENC4.000": "11 42 519 554",
    "5IAIENC3.000": "531",
    "7V7ALBK9.000": "82",
    "7V7DURME.000": "31 42 87 519",
    "7V7RUP02.000": "26 42 82 554",
}


@pytest.fixture(scope="module")
def validate(run):
    return lambda *words: json.loads(run("ienc", "validate", "--json", *words, code=None).stdout)


def rows(path):
    with path.open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


def test_each_case_adds_its_number_to_the_findings_of_its_clean_twin(validate, shared):
    def count(path, number):
        found = validate(shared / "cases" / path)["findings"]
        return sum(finding["check"].rstrip("abcdefg") == number for finding in found)

    cases = rows(shared / "cases" / "VALIDATE.tsv")
    assert cases
    for case in cases:
        assert count(case["path"], case["check"]) > count(case["clean"], case["check"]), case


@pytest.mark.parametrize("profile, least", [("ru", 400), ("cn", 255)])
def test_the_lists_are_those_of_the_standards(validate, shared, profile, least):
    listing = validate("--list", profile)
    ours = {check["check"]: check["severity"][0].upper() for check in listing["checks"]}
    theirs = {row["number"] + row["part"]: row["severity"]
              for row in rows(shared / "catalogue" / f"{profile}_checks.tsv")}
    assert [number for number in ours if number != "C.6"] == list(theirs)
    assert all(ours[number] == severity for number, severity in theirs.items() if severity)
    assert listing["summary"]["numbers_implemented"] >= least


def test_real_cells_break_only_the_structural_checks_that_they_truly_do(validate, shared):
    structural = {(profile, check["check"]) for profile in ("ienc", "s57")
                  for check in validate("--list", profile)["checks"] if check["faults"]}
    report = validate("--skip", "warning",
                      *(shared / "corpus" / part for part in ("sea", "national", "inland")))
    assert report["summary"]["failures"] == 0
    found = collections.defaultdict(set)
    for finding in report["findings"]:
        # The Flemish cells come without their pictures, and name texts that are no files.
        is_flemish_file = finding["cell"].startswith("7V") and finding["check"] in ("527", "1556")
        if (finding["profile"], finding["check"]) in structural and not is_flemish_file:
            found[finding["cell"]].add(finding["check"])
    assert found == {cell: set(numbers.split()) for cell, numbers in TRUE_FAULTS.items()}


@pytest.mark.cells("cases/ru-updated/*.000", "cases/cn-updated/*.000", "cases/ru-reissue/*.000",
                   "cases/ru-folders/**/*.000", "cases/ru-cancelled/*.000")
def test_sound_updates_have_no_findings_of_their_own(validate, cell):
    assert [f for f in validate(cell)["findings"] if not f["file"].endswith(".000")] == []
