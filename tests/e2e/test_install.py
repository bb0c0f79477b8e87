"""The quickstart, and what is installed and packaged."""
import re
import shutil
import sys
from pathlib import Path

import pytest
from osgeo import gdal

from support.needs import in_conda

pytestmark = pytest.mark.needs("posix")

CLEAN = ("env", "-i", f"PATH={sys.prefix}/bin:/usr/bin:/bin")


def test_the_quickstart_ends_by_writing_a_cell_back(root, build, run, tmp_path):
    for name in ("ienc", "ogr_InlandENC.so"):
        (tmp_path / name).symlink_to(build / name)
    for _ in range(2):
        done = run(root / "scripts/quickstart", env={"IENC_BUILD": str(tmp_path)})
    assert "Буй" in done.stdout and "EPSG:4490" in done.stdout
    for name in ("8R6A0001.000", "CN7DEMO1.000"):
        assert "no differences" in run("ienc", "diff", root / "data" / name,
                                       tmp_path / "quickstart" / name).stdout


def test_the_quickstart_keeps_the_plugins_that_gdal_had(root, build, run, samples, tmp_path):
    (tmp_path / "ienc").symlink_to(build / "ienc")
    done = run(root / "scripts/quickstart", samples["ru"],
               env={"IENC_BUILD": str(tmp_path), "GDAL_DRIVER_PATH": str(build)})
    assert f"export GDAL_DRIVER_PATH={tmp_path}:{build}\n" in done.stdout
    assert ("sudo cmake" in done.stdout) != in_conda()


def test_under_a_prefix_the_printed_advice_is_all_that_gdal_needs(build, run, tmp_path):
    prefix, home = tmp_path / "prefix", tmp_path / "home"
    said = run("cmake", "--install", build, "--prefix", prefix).stdout
    setting, = re.findall(r"^GDAL_DRIVER_PATH=.*", said, re.M)
    (home / ".gdal").mkdir(parents=True)
    assert ("gdalrc" in said) != in_conda()
    if not in_conda():
        (home / ".gdal/gdalrc").write_text(f"[configoptions]\n{setting}\n")
    advised = (*CLEAN, f"HOME={home}", *([setting] if in_conda() else []))

    cell = prefix / "share/inlandenc/samples/CN7DEMO1.000"
    assert "InlandENC" in run(*advised, "ogrinfo", "-ro", cell).stdout
    assert Path(setting.split(":")[1], "drivers.ini").exists()
    assert "EPSG:4490" in run(*CLEAN, prefix / "bin/ienc", "info", cell).stdout
    assert (prefix / "share/man/man1/ienc.1").exists()
    assert (prefix / "share/inlandenc/profiles/ru/classes.tsv").exists()


def test_by_default_all_is_installed_where_this_gdal_is(build, run, tmp_path):
    assert "GDAL_DRIVER_PATH" not in run("cmake", "--install", build,
                                         env={"DESTDIR": str(tmp_path)}).stdout
    plugin, = (Path("/", path.relative_to(tmp_path)) for path in tmp_path.rglob("ogr_InlandENC.so"))
    assert plugin.with_name("drivers.ini").exists() and plugin.is_relative_to(sys.prefix)
    assert Path(f"{tmp_path}{sys.prefix if in_conda() else '/usr/local'}/bin/ienc").exists()


@pytest.mark.needs("linux")
def test_headers_and_libraries_come_from_one_place(build, run):
    commands = (build / "compile_commands.json").read_text()
    headers = set(re.findall(r"-isystem ?(/\S+)", commands))
    libraries = re.findall(r"lib(?:gdal|geos_c|proj|z)\.\S+ => (\S+)",
                           run(*CLEAN, "ldd", build / "ogr_InlandENC.so").stdout)
    assert headers and len(libraries) == 4
    home = Path(sys.prefix).resolve()
    assert [path for path in [*headers, *libraries]
            if not Path(path).resolve().is_relative_to(home)] == []


def test_a_build_folder_is_not_used_from_another_environment(root, run, tmp_path):
    (tmp_path / "CMakeCache.txt").write_text("IENC_ENVIRONMENT:INTERNAL=/other/environment\n")
    said = run("cmake", "-S", root, "-B", tmp_path, code=1).stderr
    assert 'CONDA_PREFIX="/other/environment"' in said


def test_the_recipe_has_the_version_of_the_program(root, run):
    version = run("ienc", "--version").stdout.split()[1]
    assert f"\n  version: {version}\n" in (root / "packaging/conda/recipe.yaml").read_text()


@pytest.mark.needs("debian")
def test_the_package_puts_the_plugin_in_gdals_own_folder(build, run, tmp_path):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    package, = tmp_path.glob("*.deb")
    assert "libgdal" in run("dpkg-deb", "--field", package, "Depends").stdout
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    plugin, = (tmp_path / "root").rglob("ogr_InlandENC.so")
    assert Path("/", plugin.relative_to(tmp_path / "root")).with_name("drivers.ini").exists()
    assert (tmp_path / "root/usr/bin/ienc").exists()
    assert (tmp_path / "root/usr/share/qgis/python/plugins/inlandenc/metadata.txt").exists()


@pytest.mark.needs("linux")
def test_the_plugin_exports_only_its_registration(build, run):
    listing = run("nm", "--dynamic", "--defined-only", build / "ogr_InlandENC.so").stdout
    assert [line.split()[-1] for line in listing.splitlines()] == ["RegisterOGRInlandENC"]


@pytest.mark.needs("linux")
def test_another_version_of_gdal_is_refused_politely(build, run, tmp_path):
    """A shim makes GDAL take the plugin for one built against the next minor version."""
    (tmp_path / "shim.c").write_text("""
        #define _GNU_SOURCE
        #include <dlfcn.h>
        #include <string.h>
        int GDALCheckVersion(int major, int minor, const char *who) {
            int (*check)(int, int, const char *) = dlsym(RTLD_NEXT, "GDALCheckVersion");
            return check(major, minor + (who && strstr(who, "InlandENC")), who);
        }""")
    run("cc", "-shared", "-fPIC", "-o", tmp_path / "shim.so", tmp_path / "shim.c")
    shutil.copy(build / "ogr_InlandENC.so", tmp_path)
    done = run("ogrinfo", "--formats",
               env={"LD_PRELOAD": str(tmp_path / "shim.so"), "GDAL_DRIVER_PATH": str(tmp_path)})
    assert "S57" in done.stdout and "Inland" not in done.stdout
    assert "InlandENC plugin was compiled against GDAL" in done.stderr
    assert ".".join(gdal.VersionInfo("RELEASE_NAME").split(".")[:2]) in done.stderr
