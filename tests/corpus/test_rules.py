"""The rule tables on real cells: the errors below were each looked into, and there is no other."""
import json

import pytest

TRUE_ERRORS = {
    "sea/noaa/US5WA22M.000": set(),
    "sea/s64-set/GB5X01NW.000": {"1565", "1729", "1790b", "1791"},
    "sea/s64-set/GB5X01SW.000": {"509", "1775", "1791", "1804"},
    "national/russia/RU3HKEH0.000": set(),
    "national/china/CN513146.000": set(),
    "national/china/C1313100.000": {"572", "1515b", "1565", "1669"},
    "inland/austria/1SAD2020.000": set(),
    "inland/austria/2WB72020.000": set(),
    "inland/austria/2W7D2020.000": {"1515"},
    "inland/iehg/5I7IENC4.000": {"508", "549", "1553", "1789"},
    "inland/flanders/7V7DURME.000": {"507", "547", "1515", "1584", "C.6"},
}


@pytest.mark.parametrize("name", TRUE_ERRORS)
def test_rules_raise_no_false_alarm(run, shared, name):
    report = json.loads(run("ienc", "validate", "--json", "--skip", "warning",
                            shared / "corpus" / name, code=None).stdout)
    assert report["summary"]["failures"] == 0
    listing = run("ienc", "validate", "--json", "--list", "ienc" if "inland" in name else "s57")
    by_rules = {check["check"] for check in json.loads(listing.stdout)["checks"]
                if check["rules"] and not check["faults"]}
    assert len(by_rules) > 150
    assert {finding["check"] for finding in report["findings"]} & by_rules == TRUE_ERRORS[name]
