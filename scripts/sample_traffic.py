"""Half an hour of fictional traffic along the fairway of the Russian sample cell."""
import csv
import math
import re
from pathlib import Path
from typing import Iterator, List, NamedTuple, Tuple

from aivdm import (Field, addressed, broadcast, checksummed, class_a_position, class_b_position,
                   day_and_time, dimensions, header, movement, place, sentences, voyage)

Point = Tuple[float, float]
Report = Tuple[int, List[Field]]  # seconds after START, and the message

START = 1780297200  # 2026-06-01 07:00 UTC
DURATION = 1800
POSITION_INTERVAL, STATIC_INTERVAL = 30, 360
METRES_PER_DEGREE = (62250, 111345)
BASE_STATION, BASE_STATION_PLACE = 2739990, (45.0415, 56.0895)
AT_ANCHOR, SIGN_DOWN, SIGN_UP = 1, 1, 2


class Vessel(NamedTuple):
    mmsi: int
    name: str
    ship_type: int
    eri_type: int  # 0 for a class B transponder, which sends no inland data
    length: float
    beam: float
    draught: float
    cones: int
    crew: int
    passengers: int
    destination: str
    start: float  # metres down the fairway
    kmh: float  # negative upstream
    starboard: float  # metres from the axis


VESSELS = [
    Vessel(273999001, "DEMO FREIGHTER", 79, 8010, 108.4, 14.8, 3.2, 0, 9, 0, "KAZAN", 100, 12, 30),
    Vessel(273999002, "DEMO TANKER", 80, 8021, 132.6, 16.9, 3.45, 1, 12, 0, "YAROSLAVL", 7000, -9,
           35),
    Vessel(273999003, "DEMO CRUISER", 69, 8443, 96.3, 14.9, 2.4, 0, 38, 214, "SAMARA", -5600, 20,
           12),
    Vessel(273999004, "DEMO PUSHER", 79, 8220, 154.0, 14.2, 2.75, 0, 7, 0, "PRIMEROVO", 1150, 0,
           170),
    Vessel(273999005, "DEMO YACHT", 37, 0, 11, 3, 0, 0, 0, 0, "", 6300, -11, 100),
]


def read_axis(path: Path) -> List[Point]:
    """The vertices of the fairway's axis, in metres east and north."""
    with path.open(encoding="utf-8") as file:
        legs = [re.findall(r"([\d.]+) ([\d.]+)", row["WKT"]) for row in csv.DictReader(file)]
    return [(float(x) * METRES_PER_DEGREE[0], float(y) * METRES_PER_DEGREE[1])
            for x, y in [legs[0][0]] + [leg[-1] for leg in legs]]


def length_of(axis: List[Point]) -> float:
    return sum(map(math.dist, axis, axis[1:]))


def along(axis: List[Point], distance: float) -> Point:
    """Goes straight on past either end."""
    for start, end in zip(axis, axis[1:]):
        share = distance / math.dist(start, end)
        if share <= 1:
            break
        distance -= math.dist(start, end)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def steer(axis: List[Point], distance: float, upstream: bool,
          starboard: float) -> Tuple[float, float, float]:
    """Longitude, latitude and course, with the corners of the axis rounded off."""
    reach = -150 if upstream else 150
    behind, ahead = along(axis, distance - reach), along(axis, distance + reach)
    course = math.atan2(ahead[0] - behind[0], ahead[1] - behind[1])
    east = (behind[0] + ahead[0]) / 2 + starboard * math.cos(course)
    north = (behind[1] + ahead[1]) / 2 - starboard * math.sin(course)
    return east / METRES_PER_DEGREE[0], north / METRES_PER_DEGREE[1], math.degrees(course) % 360


def static_messages(vessel: Vessel) -> List[List[Field]]:
    size = dimensions(math.ceil(vessel.length), math.ceil(vessel.beam))
    if vessel.eri_type == 0:
        return [header(24, vessel.mmsi) + [(0, 2), (vessel.name, 120)],
                header(24, vessel.mmsi) + [(1, 2), (vessel.ship_type, 8), (0, 84), *size, (0, 6)]]
    return [
        voyage(vessel.mmsi, vessel.name, vessel.ship_type, size, day_and_time(6, 2, 9, 30),
               math.ceil(vessel.draught * 10) / 10, vessel.destination),
        broadcast(vessel.mmsi, 10) + [
            (f"{vessel.mmsi % 1000:08}", 48), (round(vessel.length * 10), 13),
            (round(vessel.beam * 10), 10), (vessel.eri_type, 14), (vessel.cones, 3),
            (round(vessel.draught * 100), 11), (1, 2), (0, 11)],
        addressed(vessel.mmsi, BASE_STATION, 55) + [
            (vessel.crew, 8), (vessel.passengers, 13), (0, 8), (0, 51)]]


def vessel_reports(vessel: Vessel, axis: List[Point]) -> Iterator[Report]:
    for second in range(vessel.mmsi % POSITION_INTERVAL, DURATION, POSITION_INTERVAL):
        distance = vessel.start + vessel.kmh / 3.6 * second
        if not 0 <= distance <= length_of(axis):
            continue
        longitude, latitude, course = steer(axis, distance, vessel.kmh < 0, vessel.starboard)
        moving = movement(longitude, latitude, abs(vessel.kmh) / 1.852, course, second % 60)
        if vessel.eri_type == 0:
            yield second, class_b_position(vessel.mmsi, moving)
        else:
            blue_sign = SIGN_UP if vessel.kmh < 0 and second > DURATION * 0.8 else SIGN_DOWN
            yield second, class_a_position(vessel.mmsi, moving, 0 if vessel.kmh else AT_ANCHOR,
                                           blue_sign)
        if second % STATIC_INTERVAL < POSITION_INTERVAL:
            yield from ((second, message) for message in static_messages(vessel))


def shore_reports(axis: List[Point]) -> Iterator[Report]:
    def at(distance: float, starboard: float = 0) -> List[Field]:
        return place(*steer(axis, distance, False, starboard)[:2])

    for second in range(0, DURATION, STATIC_INTERVAL):
        yield second, header(4, BASE_STATION) + [
            (2026, 14), *day_and_time(6, 1, 7, second // 60), (0, 6), (1, 1),
            *place(*BASE_STATION_PLACE), (7, 4), (0, 30)]
        yield second, header(21, 992739001) + [
            (28, 5), ("DEMO WRECK", 120), (1, 1), *at(3170, -125), (0, 30), (7, 4), (61, 6),
            (0, 10), (1, 1), (0, 2)]
    # Gauge 1 stands at +1.25 m and gauge 2 at -0.18 m.
    yield 40, broadcast(BASE_STATION, 24) + [
        ("RU", 12), (1, 11), (125, 13), (1, 1), (2, 11), (18, 13), (0, 1), (0, 50)]
    # Two green lights face the vessels that come down to the bridge.
    yield 45, broadcast(BASE_STATION, 40) + [
        *at(5900, 110), (2, 4), (235, 9), (1, 3), (440000000, 30), (0, 11)]
    # A north-westerly wind of 12 to 17, from 09:00 to 18:00.
    yield 50, broadcast(BASE_STATION, 23) + [
        *[(26, 8), (6, 4), (1, 5)] * 2, (9, 5), (0, 6), (18, 5), (0, 6), *at(1900), *at(3400),
        (1, 4), (12, 8), (0, 1), (17, 8), (0, 1), (2, 2), (8, 4), (0, 6)]
    bridge: List[Field] = [("RU", 12), ("XXX", 18), ("00001", 30), ("BRDG1", 30), ("10065", 30)]
    yield 300, addressed(VESSELS[0].mmsi, BASE_STATION, 21) + bridge + [
        *day_and_time(6, 1, 7, 30), (0, 3), (1320, 12), (0, 5)]
    yield 320, addressed(BASE_STATION, VESSELS[0].mmsi, 22) + bridge + [
        *day_and_time(6, 1, 7, 32), (0, 4)]


def log(axis_path: Path) -> str:
    axis = read_axis(axis_path)
    reports = [*shore_reports(axis), *(r for v in VESSELS for r in vessel_reports(v, axis))]
    lines = ["# Fictional traffic on the fictional chart 8R6A0001. Not for navigation."]
    for number, (second, message) in enumerate(sorted(reports, key=lambda report: report[0])):
        tag = checksummed(f"c:{START + second}")
        lines += [f"\\{tag}\\{line}" for line in sentences(message, number % 10, "AB"[number % 2])]
    return "\n".join(lines) + "\n"
