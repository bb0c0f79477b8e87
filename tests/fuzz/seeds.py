"""seeds.py FOLDER: makes a folder of seeds for each fuzz target, from the project's own samples."""
import subprocess
import sys
import tempfile
from pathlib import Path

from osgeo import gdal

ROOT = Path(__file__).resolve().parents[2]
TABLES = ("classes", "attributes", "values", "bindings", "datums", "naming", "detection",
          "settings")

# Few enough features that one mutation in some hundreds reaches any given byte.
LAYERS = ("BOYLAT", "LIGHTS", "SOUNDG", "M_COVR", "C_AGGR", "PYLONS_A", "BRIDGE_A", "NAVLNE")


def run(*words):
    subprocess.run([str(word) for word in words], check=True, capture_output=True)


def small_set(sample, work):
    """An excerpt of the sample, an update that changes it, and the catalogue of both."""
    source = gdal.OpenEx(str(sample))
    layers = [name for name in LAYERS if source.GetLayerByName(name)] + ["DSID"]
    old, new = (work / folder / sample.name for folder in ("old", "new"))
    for cell, limit in ((old, 2), (new, 3)):
        cell.parent.mkdir()
        run("ogr2ogr", "-f", "InlandENC", "-limit", limit, "-dsco", "ISDT=20260101", cell, sample,
            *(layers if cell == old else layers[1:]))
    run("ienc", "diff", old, new, "-o", old.parent)
    run("ienc", "pack", old, "-o", work / "set")
    return [path.read_bytes()
            for path in (old, old.with_suffix(".001"), *work.glob("set/ENC_ROOT/CATALOG.*"))]


def main(folder):
    seeds = {"ais": [], "catalogue": [], "cell": [], "diff": [], "iso8211": [], "tables": []}
    for sample in sorted(ROOT.glob("data/*.000")):
        with tempfile.TemporaryDirectory() as work:
            base, update, catalogue = small_set(sample, Path(work))
        seeds["iso8211"] += [base, update, catalogue]
        seeds["cell"] += [base, base + b"\nNEXT\n" + update]
        seeds["diff"].append(base)
        seeds["catalogue"].append(catalogue)
    for profile in sorted(ROOT.glob("profiles/*/settings.tsv")):
        paths = (profile.with_name(f"{table}.tsv") for table in TABLES)
        seeds["tables"].append(b"\f".join(
            b"".join(path.read_bytes().splitlines(True)[:12]) if path.exists() else b""
            for path in paths))
    for log in ROOT.glob("data/*.nmea"):
        lines = log.read_bytes().splitlines(True)
        seeds["ais"] += [b"".join(lines[at:at + 20]) for at in range(0, min(len(lines), 200), 20)]

    seeds["validate"] = seeds["diff"]
    for target, contents in seeds.items():
        (folder / target).mkdir(parents=True)
        for number, content in enumerate(contents):
            (folder / target / str(number)).write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
