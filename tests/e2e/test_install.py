"""The quickstart, and what is installed and packaged."""
import shutil
from pathlib import Path

from osgeo import gdal

CLEAN = ("env", "-i", "PATH=/usr/bin:/bin")


def test_the_quickstart_ends_by_writing_a_cell_back(root, build, run, tmp_path):
    for name in ("ienc", "ogr_InlandENC.so"):
        (tmp_path / name).symlink_to(build / name)
    for _ in range(2):
        done = run(root / "scripts/quickstart", env={"IENC_BUILD": str(tmp_path)})
    assert "Буй" in done.stdout and "EPSG:4490" in done.stdout
    for name in ("8R6A0001.000", "CN7DEMO1.000"):
        assert "no differences" in run("ienc", "diff", root / "data" / name,
                                       tmp_path / "quickstart" / name).stdout


def test_under_a_prefix_the_printed_lines_are_all_that_gdal_needs(build, run, tmp_path):
    prefix, home = tmp_path / "prefix", tmp_path / "home"
    said = run("cmake", "--install", build, "--prefix", prefix).stdout
    (home / ".gdal").mkdir(parents=True)
    lines = said[said.index("[configoptions]"):].splitlines()[:2]
    (home / ".gdal/gdalrc").write_text("\n".join(lines) + "\n")

    cell = prefix / "share/inlandenc/samples/CN7DEMO1.000"
    assert "InlandENC" in run(*CLEAN, f"HOME={home}", "ogrinfo", "-ro", cell).stdout
    assert "EPSG:4490" in run(*CLEAN, prefix / "bin/ienc", "info", cell).stdout
    assert (prefix / "share/man/man1/ienc.1").exists()
    assert (prefix / "share/inlandenc/profiles/ru/classes.tsv").exists()


def test_the_package_puts_the_plugin_in_gdals_own_folder(build, run, tmp_path):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    package, = tmp_path.glob("*.deb")
    assert "libgdal" in run("dpkg-deb", "--field", package, "Depends").stdout
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    plugin, = (tmp_path / "root").rglob("ogr_InlandENC.so")
    assert Path("/", plugin.relative_to(tmp_path / "root")).with_name("drivers.ini").exists()
    assert (tmp_path / "root/usr/bin/ienc").exists()


def test_the_plugin_exports_only_its_registration(build, run):
    listing = run("nm", "--dynamic", "--defined-only", build / "ogr_InlandENC.so").stdout
    assert [line.split()[-1] for line in listing.splitlines()] == ["RegisterOGRInlandENC"]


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
