"""The commands of docs/tutorial.md run as they stand, and print what the page shows."""
import re

from osgeo import gdal

END_OF_STEP = "-- end of step --"


def test_the_tutorial_leads_from_a_cell_to_a_verified_update(root, run, tmp_path):
    page = (root / "docs" / "tutorial.md").read_text(encoding="utf-8")
    steps = re.findall(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", page, re.S)
    assert len(steps) == page.count("```sh")
    assert sum(1 for _, shown in steps if shown) == page.count("```text")
    (tmp_path / "data").symlink_to(root / "data")

    script = "".join(f"{commands}echo '{END_OF_STEP}'\n" for commands, _ in steps)
    done = run("sh", "-e", "-c", script, cwd=tmp_path)

    # ogrinfo exits with 0 even if its SQL fails.
    assert not re.search("error|warning", done.stderr, re.I), done.stderr
    for (commands, shown), printed in zip(steps, done.stdout.split(END_OF_STEP)):
        for line in shown.splitlines():
            assert line.strip() in printed, commands

    chart = gdal.OpenEx(str(tmp_path / "tutorial" / "set" / "ENC_ROOT" / "8R6A0001.000"))
    assert (chart.GetMetadataItem("UPDN"), chart.GetMetadataItem("STATUS")) == ("1", "current")
    assert [buoy["BOYSHP"] for buoy in chart.GetLayer("BOYLAT") if buoy["OBJNAM"] == "1"] == [4]
    wrecks = {wreck["NOBJNM"]: wreck["WATLEV"] for wreck in chart.GetLayer("WRECKS_P")}
    assert wrecks["Баржа"] == 3
