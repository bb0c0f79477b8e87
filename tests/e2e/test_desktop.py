"""Runs tests/desktop inside the real QGIS desktop, into which the plugin's zip is installed."""
import ast
import re
import shutil
import sys
import zipfile

import pytest
from osgeo import gdal


@pytest.fixture
def desktop(run, root):
    def desktop(*words, env=None):
        done = run(sys.executable, root / "tests/desktop/start.py", *words, env=env, cwd=root)
        assert " passed" in done.stdout and " skipped" not in done.stdout
    return desktop


@pytest.mark.needs("desktop")
@pytest.mark.parametrize("name", ["adding", "forms", "portrayal", "processing"])
def test_in_the_desktop(desktop, name):
    desktop(f"tests/desktop/test_{name}.py")


@pytest.mark.needs("desktop")
def test_in_a_russian_desktop_that_lacks_the_driver(desktop):
    desktop("--locale=ru_RU", "--no-driver", "tests/desktop/test_no_driver.py")


@pytest.mark.needs("desktop")
def test_the_pictures_of_the_docs_can_be_made(run, root, tmp_path):
    run(sys.executable, root / "scripts/screenshot", tmp_path)
    for name in ("screenshot.png", "form.png"):
        made, shown = (gdal.Open(str(folder / name)) for folder in (tmp_path, root / "docs"))
        assert (made.RasterXSize, made.RasterYSize) == (shown.RasterXSize, shown.RasterYSize)
        assert made.GetRasterBand(1).ComputeRasterMinMax()[0] < 64


@pytest.mark.needs("qgis")
def test_qgis_process_runs_an_algorithm(run, build, samples, tmp_path):
    shutil.unpack_archive(build / "inlandenc-qgis.zip", tmp_path / "plugins")
    env = {"QGIS_PLUGINPATH": str(tmp_path / "plugins"), "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path),
           "PYTHONDONTWRITEBYTECODE": "1"}
    wrapper = shutil.which("qgis_process")
    program = shutil.which(f"{wrapper}.bin") or wrapper  # Debian 12's wrapper is broken
    run(program, "plugins", "enable", "inlandenc", env=env)
    done = run(program, "run", "inlandenc:validate", "--", f"INPUT={samples['ru']}",
               f"OUTPUT={tmp_path / 'findings.gpkg'}", env=env)
    assert re.search(r"ERRORS:\s+0", done.stdout) and (tmp_path / "findings.gpkg").exists()


def test_the_zip_has_the_version_of_the_program(run, build):
    with zipfile.ZipFile(build / "inlandenc-qgis.zip") as archive:
        version = re.search(r"^version=(.*)", archive.read("inlandenc/metadata.txt").decode(), re.M)
    assert version[1] in run("ienc", "--version").stdout.replace(",", " ").split()


def test_every_text_of_the_plugin_is_translated_and_every_translation_is_used(root):
    folder = root / "qgis/inlandenc"
    used = {node.args[0].value for path in folder.glob("*.py")
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"}
    lines = (folder / "translations.tsv").read_text(encoding="utf-8").splitlines()[1:]
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    assert used == {row[0] for row in rows}
    for english, *others in rows:
        assert len(others) == 2 and all(others)
        for other in others:
            assert sorted(re.findall("{.*?}", other)) == sorted(re.findall("{.*?}", english))
