"""ienc catalogue, and a user's tables."""
import re

import pytest

ICE_ROAD = "code\tacronym\tprimitives\tname\r\n\r\n30001\tICERDS\tL\t\"Ледовая переправа\"\r\n"


def test_the_listing_has_the_standards_own_definitions(run):
    lines = run("ienc", "catalogue", "ru").stdout.splitlines()
    assert sum(line.startswith("class ") for line in lines) == 158
    assert not any("notmrk" in line for line in lines)


def test_a_class_shows_its_bindings(run):
    text = run("ienc", "catalogue", "cn", "BOYNVG").stdout
    assert re.match(r"class +BOYNVG +26022 ", text)
    assert re.search(r"^  CATNGM  mandatory ", text, re.M)


def test_an_attribute_shows_its_values_in_both_languages(run):
    assert "3  красный | red\n" in run("ienc", "catalogue", "ru", "colour").stdout


@pytest.mark.parametrize("wanted, found", [
    ("bridge", ["BRIDGE", "bridge"]), ("17050", ["notmrk", "addmrk"]), ("190", ["CLSDEF"])])
def test_all_that_has_the_acronym_or_code_is_shown(run, wanted, found):
    text = run("ienc", "catalogue", "ienc", wanted).stdout
    assert re.findall(r"^(?:class|attribute) +(\S+)", text, re.M) == found


def test_unknown_names_are_told(run):
    done = run("ienc", "catalogue", "ru", "NOSUCH", code=1)
    assert 'no class or attribute "NOSUCH"' in done.stderr
    assert "cn, ienc, ru, s57" in run("ienc", "catalogue", "de", code=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_from_a_spreadsheet_adds_a_class(run, tmp_path, encoding):
    (tmp_path / "ru").mkdir()
    (tmp_path / "ru/classes.tsv").write_bytes(ICE_ROAD.encode(encoding))
    done = run("ienc", "catalogue", "ru", "ICERDS", env={"INLANDENC_PROFILE_DIR": str(tmp_path)})
    assert "30001  Ледовая переправа\n" in done.stdout


def test_a_table_in_a_code_page_is_refused_with_its_line(run, tmp_path):
    (tmp_path / "ru").mkdir()
    (tmp_path / "ru/classes.tsv").write_bytes(ICE_ROAD.encode("cp1251"))
    done = run("ienc", "catalogue", "ru", "--profile-dir", tmp_path, code=1)
    assert "ru/classes.tsv:3: not UTF-8" in done.stderr


@pytest.mark.parametrize("layout", ["GIS", "S57"])
def test_the_driver_reads_by_a_profile_of_the_users(run, samples, tmp_path, layout):
    tables = {"settings": "key\tvalue\nparent\tcn\n",
              "detection": "weight\tDSNM\n60\tCN7DEMO\n",
              "datums": "comment\tepsg\nCGCS2000\t4610\n",
              "classes": "code\tacronym\n26022\tBUOYS\n",
              "attributes": "code\tacronym\n26016\tMARKTY\n"}
    (tmp_path / "local").mkdir()
    for name, text in tables.items():
        (tmp_path / "local" / f"{name}.tsv").write_text(text)
    text = run("ogrinfo", "-ro", "-so", samples["cn"], "BUOYS", "-oo", f"LAYOUT={layout}",
               "-oo", f"PROFILE_DIR={tmp_path}").stdout
    assert "PROFILE=local" in text and 'ID["EPSG",4610]' in text and "MARKTY: String" in text
