"""Where updates are found, and what the chart says when one cannot be had."""
import functools
import http.server
import json
import shutil
import sys
import threading

import pytest
from osgeo import gdal, ogr

from support import reach

STEM = reach.NAME[:-4]


def revise(cell, folder, layer_name, change):
    """Writes the cell into the folder, with the first feature of the layer changed."""
    folder.mkdir()
    copy = gdal.VectorTranslate(str(folder / "copy.gpkg"), str(cell))
    layer = copy.GetLayerByName(layer_name)
    feature = layer.GetFeature(1)
    change(feature)
    layer.SetFeature(feature)
    gdal.VectorTranslate(str(folder / reach.NAME), copy, format="InlandENC")
    return folder / reach.NAME


@pytest.fixture(scope="module")
def chain(tmp_path_factory, run):
    """A folder with a cell and three updates."""
    folder, work = tmp_path_factory.mktemp("chain"), tmp_path_factory.mktemp("work")
    cell = reach.write(folder / reach.NAME)
    for number in "123":
        new = revise(cell, work / number, "BOYLAT", lambda buoy: buoy.SetField("INFORM", number))
        run("ienc", "diff", cell, new, "-o", folder)
    return folder


@pytest.fixture
def server(tmp_path):
    """Serves tmp_path without listings. `refused` maps the ends of paths to status codes."""
    class Handler(http.server.SimpleHTTPRequestHandler):
        def list_directory(self, path):
            self.send_error(404)

        def send_head(self):
            codes = [code for end, code in web.refused.items() if self.path.endswith(end)]
            return self.send_error(codes[0]) if codes else super().send_head()

        def log_message(self, *_):
            pass

    web = http.server.ThreadingHTTPServer(("127.0.0.1", 0),
                                          functools.partial(Handler, directory=str(tmp_path)))
    web.refused, web.url = {}, f"/vsicurl/http://127.0.0.1:{web.server_port}"
    threading.Thread(target=web.serve_forever, daemon=True).start()
    yield web
    web.shutdown()
    web.server_close()


def info(run, path):
    done = run("ienc", "info", "--json", path)
    cell = json.loads(done.stdout)["cells"][0]
    return cell["status"], [update["verdict"] for update in cell["updates"]], done.stderr


def test_a_server_without_listings_gives_the_updates_of_a_tree(chain, server, tmp_path, run):
    for number in range(4):
        (tmp_path / STEM / "1" / str(number)).mkdir(parents=True)
        shutil.copy(chain / f"{STEM}.00{number}", tmp_path / STEM / "1" / str(number))
    assert info(run, f"{server.url}/{STEM}/1/0/{reach.NAME}") == ("current", ["applied"] * 3, "")


@pytest.mark.parametrize("code, verdicts, words", [
    (404, ["applied", "refused"], ".002 is missing"),
    (503, ["applied", "refused"], ".002: it could not be fetched"),
    (403, ["applied", "refused"], ".002: it could not be fetched")])
def test_an_update_that_a_server_withholds_is_told_from_one_that_it_lacks(
        chain, server, tmp_path, run, code, verdicts, words):
    shutil.copytree(chain, tmp_path / "flat")
    server.refused[".002"] = code
    state, found, warnings = info(run, f"{server.url}/flat/{reach.NAME}")
    assert (state, found) == ("incomplete", verdicts) and words in warnings


def test_a_failed_request_is_not_remembered_as_an_absent_update(chain, server, tmp_path, run):
    shutil.copytree(chain, tmp_path / "flat")
    server.refused[".003"] = 503
    twice = ("import sys; from osgeo import gdal\n"
             "for _ in 'ab': print(gdal.OpenEx(sys.argv[1]).GetMetadataItem('STATUS'))")
    done = run(sys.executable, "-c", twice, f"{server.url}/flat/{reach.NAME}")
    assert done.stdout.split() == ["incomplete"] * 2


def test_a_reissue_on_a_server_goes_on_from_its_own_number(chain, server, tmp_path, run):
    for number in range(3):
        shutil.copy(chain / f"{STEM}.00{number}", tmp_path)
    run("ogrinfo", tmp_path / reach.NAME, "-dialect", "SQLite", "-sql",
        "UPDATE M_COVR SET INFORM = 'Re-issued'")
    server.refused.update({".001": 404, ".002": 404})
    shutil.copy(chain / f"{STEM}.003", tmp_path)
    assert info(run, f"{server.url}/{reach.NAME}")[:2] == ("current", ["applied"])


def test_a_conversion_keeps_the_status_and_writing_it_back_warns(chain, tmp_path, run):
    shutil.copytree(chain, tmp_path / "set")
    run("ienc", "pack", tmp_path / "set", "-o", tmp_path / "packed")
    cell = tmp_path / "packed" / "ENC_ROOT" / reach.NAME
    run("ienc", "convert", cell, "-o", tmp_path / "out.gpkg")
    cell.with_suffix(".003").unlink()
    done = run("ienc", "convert", cell, "-o", tmp_path / "out.gpkg", "--refresh")
    assert f"{STEM}.003: the catalogue lists it, but it is missing" in done.stderr
    converted = ogr.Open(str(tmp_path / "out.gpkg"))
    assert [row["STATUS"] for row in converted.GetLayerByName("DSID")] == ["incomplete"]
    done = run("ogr2ogr", "-f", "InlandENC", tmp_path / reach.NAME, tmp_path / "out.gpkg")
    assert "STATUS is incomplete" in done.stderr


def test_diff_warns_if_the_coverage_moves_inside_its_box(chain, tmp_path, run):
    def cut_a_corner(coverage):
        west, east, south, north = coverage.GetGeometryRef().GetEnvelope()
        coverage.SetGeometry(ogr.CreateGeometryFromWkt(
            f"POLYGON(({west} {south},{west} {north},{east} {north},{west} {south}))"))
    new = revise(chain / reach.NAME, tmp_path / "new", "M_COVR", cut_a_corner)
    done = run("ienc", "diff", chain / reach.NAME, new, "-o", tmp_path)
    assert "moves the limits of the data (M_COVR)" in done.stderr
