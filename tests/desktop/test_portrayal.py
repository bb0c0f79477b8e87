"""What the map shows of marks, sectors, dates, depths and labels."""
import pytest
from qgis import core
from qgis.PyQt.QtWidgets import QInputDialog
from qgis.utils import iface, plugins
from qgis_desktop import choose, drop, labels, wait_for_map

WHITE = 0xFFFFFFFF
SIDE = 120


def beacons(text, *names, **attributes):
    return [{"BCNSHP": 1, "COLOUR": 3, "NINFOM": text.format(name), **attributes}
            for name in names or [""]]


SHAPES = "квадратный", "прямоугольный", "трапецеидальный"
# Section 2.10 of the Russian requirements, and the categories of Chinese marks.
KINDS = {
    "ru BCNSPP": [
        *beacons("Знак створа {}", *SHAPES, CATSPM=16),
        *beacons("Перевальный знак {}", *SHAPES, CATSPM=42),
        *beacons("{}", "Маяк", "Несветящий знак", "Внимание!", CATSPM=27),
        *beacons("Маяк", CATSPM=27, BCNSHP=3), *beacons("Маяк", CATSPM=27, BCNSHP=4),
        *beacons("Расхождение и обгон {}запрещены!", "", "составов ", CATSPM=22),
        *beacons("{} рейдовый знак", "Передний", "Задний")],
    "ru BCNLAT": [
        *beacons("{}", "Ходовой", "Весенний знак правого берега", "Основание путевого огня",
                 "Знак «Ориентир» прямоугольный", "Знак «Ориентир» трапецеидальный", CATLAM=2)],
    "ru BOYSPP": [{"BOYSHP": 2, "COLOUR": colour, "COLPAT": pattern} for colour, pattern in (
        ("3", ""), ("3,1", 1), ("3,1", 2), ("3,4", 1), ("3,1,3", 1), ("3,1,3,4", 1))],
    "ru TOPMAR": [{"TOPSHP": shape, "COLOUR": 3} for shape in range(1, 34)],
    "cn BCNNVG": [{"CATNGM": kind, "COLOUR": 3}
                  for kind in (1, 3, 5, 7, 9, 11, 12, 13, 14, 15, 16)],
    "cn BCNSGN": [{"CATSGM": kind, "COLOUR": 3} for kind in range(1, 8)],
    "cn BCNIND": [{"CATINM": kind, "COLOUR": 3} for kind in range(1, 7)],
}


def in_a_row(rows):
    return [{"WKT": f"POINT ({45 + number / 100} 56)", **row} for number, row in enumerate(rows)]


def look(number=0, scale=5000):
    """The map around a feature of in_a_row()."""
    canvas = iface.mapCanvas()
    canvas.setCenter(core.QgsCoordinateTransform(
        core.QgsCoordinateReferenceSystem("EPSG:4326"), core.QgsProject.instance().crs(),
        core.QgsProject.instance()).transform(45 + number / 100, 56))
    canvas.zoomScale(scale)
    wait_for_map()
    image = canvas.viewport().grab().toImage()
    return image.copy((image.width() - SIDE) // 2, (image.height() - SIDE) // 2, SIDE, SIDE)


def pixels(image):
    return {(x, y): image.pixel(x, y) for x in range(SIDE) for y in range(SIDE)
            if image.pixel(x, y) != WHITE}


def answer(monkeypatch, menu, text):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (text, True))
    choose(plugins["inlandenc"].actions, menu)


@pytest.mark.parametrize("kinds", KINDS)
def test_each_kind_of_mark_has_its_own_symbol(draw, kinds):
    profile, name = kinds.split()
    rows = KINDS[kinds]
    drop(draw(f"PROFILE={profile}", **{name: in_a_row([*rows, rows[0]])}))
    *images, again = (look(number) for number in range(len(rows) + 1))
    assert again == images[0] and pixels(again)
    assert [(rows[a], rows[b]) for a in range(len(rows)) for b in range(a)
            if images[a] == images[b]] == []


@pytest.mark.parametrize("limits, east, south", [
    ((0, 90), False, True), ((90, 180), False, False), ((270, 360), True, True)])
def test_a_sector_lies_opposite_to_its_bearings_from_the_water(draw, limits, east, south):
    drop(draw("PROFILE=ru", LIGHTS=in_a_row([
        {"COLOUR": 3, "SECTR1": limits[0], "SECTR2": limits[1]}])))
    red = [place for place, colour in pixels(look()).items()
           if (colour >> 16 & 0xFF) - (colour & 0xFF) > 100]
    x, y = (sum(values) / len(red) - SIDE / 2 for values in zip(*red))
    assert (x > 0, y > 0) == (east, south) and min(abs(x), abs(y)) > 10


@pytest.mark.parametrize("day, faded", [
    ("2027-01-15", [False, True, True, False, False]),
    ("2027-07-15", [False, False, False, True, True])])
def test_marks_outside_their_dates_are_faded(draw, monkeypatch, day, faded):
    dates = [{}, {"DATSTA": "20270601"}, {"PERSTA": "--0401", "PEREND": "--1031"},
             {"PERSTA": "--11", "PEREND": "--03"}, {"DATEND": "20270115"}]
    drop(draw("PROFILE=ru",
              BOYLAT=in_a_row([{"BOYSHP": 2, "COLOUR": 3, **each} for each in dates])))
    answer(monkeypatch, "Date of the chart…", day)
    darkest = [min(colour & 0xFF for colour in pixels(look(number)).values())
               for number in range(len(dates))]
    assert [value > 150 for value in darkest] == faded


def test_the_safety_depth_tints_the_water_that_is_too_shallow(draw, monkeypatch, bar):
    squares = [f"POLYGON (({x - .004} 55.99,{x - .004} 56.01,{x + .004} 56.01,{x + .004} 55.99,"
               f"{x - .004} 55.99))" for x in (45, 45.01, 45.02)]
    drop(draw("PROFILE=ru", DEPARE=[{"WKT": square, "DRVAL1": depth, "DRVAL2": 9}
                                    for square, depth in zip(squares, (3.1, 3.2, ""))]))
    before = [look(number) for number in range(3)]
    answer(monkeypatch, "Safety depth…", "3,2")
    assert [look(number) != before[number] for number in range(3)] == [True, False, True]
    answer(monkeypatch, "Safety depth…", "deep")
    assert "“deep” was not understood" in bar() and look() != before[0]


@pytest.mark.parametrize("scale, is_named", [(10000, False), (60000, True)])
def test_the_scales_of_labels_follow_the_cells_own(draw, scale, is_named):
    drop(draw("PROFILE=ru", f"CSCL={scale}", BOYLAT=in_a_row([{"NOBJNM": "Еловый"}])))
    look(scale=60000)
    assert ("Еловый" in labels()) == is_named


@pytest.mark.parametrize("crossed", range(3))
def test_the_span_over_the_fairway_keeps_its_label(draw, crossed):
    starts = [45 + number / 2000 for number in range(3)]
    middle = starts[crossed] + 0.00025
    drop(draw("PROFILE=ru", RECTRC=[{"WKT": f"LINESTRING ({middle} 55.99,{middle} 56.01)"}],
              BRIDGE=[{"WKT": f"LINESTRING ({x} 56,{x + 0.0005} 56)", "VERCLR": 10 + number}
                      for number, x in enumerate(starts)]))
    look(scale=50000)
    assert labels() == [f"↕ {10 + crossed} м"]


@pytest.mark.parametrize("value, unit, text", [
    (12, 3, "12 km"), (12.5, 3, "12.5"), (120, 4, "12 km"), (125, 4, "12.5"), (300, 1, "300 m")])
def test_a_distance_is_labelled_in_kilometres(draw, value, unit, text):
    drop(draw("PROFILE=ienc", name="1W7TEST1.000",
              dismar=in_a_row([{"wtwdis": value, "hunits": unit}])))
    look()
    assert labels() == [text]
